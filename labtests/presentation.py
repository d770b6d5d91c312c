"""A journal and its result as text and tables, for the editor, the series page and the protocol alike."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from .gost.catalogue import CATALOGUE, Characteristic, describe
from .gost.fields import Input
from .gost.journal import is_empty
from .gost.method import Method
from .gost.numbers import is_blank, show
from .gost.result import Heading, Result

MOST_PRINTED_ROWS = 300


@dataclass(frozen=True)
class Grid:
    """A table with every cell already in words."""

    title: str
    headings: list[Heading]
    rows: list[list[str]]
    note: str = ""


@dataclass(frozen=True)
class Value:
    characteristic: Characteristic
    text: str
    conditions: str = ""

    def __str__(self) -> str:
        unit = self.characteristic.unit
        return f"{self.characteristic.symbol} = {self.text}{'' if unit in ('', '°') else ' '}{unit}"


def value_of(code: str, number: float, conditions: str = "") -> Value:
    return Value(CATALOGUE[code], show(number, CATALOGUE[code].step), conditions)


def main_values(method: Method, result: Result) -> list[Value]:
    """The values of the series, and those of its specimen when it is tested alone."""
    alone = result.specimens if len(result.specimens) == 1 else []
    return [
        value_of(code, part.values[code], describe(part.conditions.get(code, {})))
        for code in method.reports
        for part in (result, *alone)
        if code in part.values
    ]


def headline(method: Method, result: Result) -> str:
    parts = (result, *result.specimens)
    values = [value_of(code, part.values[code]) for code in method.headline for part in parts if code in part.values]
    return "; ".join(map(str, values[:4])) + ("; …" if len(values) > 4 else "")


def result_grids(method: Method, result: Result) -> Iterator[Grid]:
    codes = [code for code in method.reports if any(code in part.values for part in result.specimens)]
    if len(result.specimens) > 1 and codes:
        items = [CATALOGUE[code] for code in codes]
        conditions = {code: describe(own) for part in result.specimens for code, own in part.conditions.items()}
        yield Grid(
            "Результаты по образцам",
            [Heading(label="Образец"), *(Heading(label=i.label, symbol=i.symbol, unit=i.unit) for i in items)],
            [
                [str(number), *(show(part.values.get(item.code), item.step) for item in items)]
                for number, part in enumerate(result.specimens, start=1)
            ],
            "; ".join(f"{CATALOGUE[code].symbol} — {words}" for code, words in conditions.items()),
        )
    for table in result.tables:
        rows = [
            [
                cell if isinstance(cell, str) else show(cell, head.step)
                for cell, head in zip(row, table.headings, strict=True)
            ]
            for row in table.rows
        ]
        yield Grid(table.title, table.headings, rows)


def _heading(item: Input) -> Heading:
    return Heading(label=item.label, symbol=item.symbol, unit=item.unit)


def parameters(method: Method, typed: Mapping[str, Any], inherited: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each parameter in force: typed, taken from the sample, or the default."""
    for key, item in method.inputs("params").items():
        default = method.params.model_fields[key].default
        if key in method.reports:  # a measured value is shown among the results
            continue
        if key in inherited and not item.extra:
            value = inherited[key]
            yield item.title, show(value, "0.001") if isinstance(value, float) else item.as_typed(value)
        elif not is_empty(typed.get(key)) and typed[key] is not False:
            yield item.title, item.as_typed(typed[key])
        elif default is not None and not item.extra:
            yield item.title, item.as_typed(default)


def specimens_grid(method: Method, journal: Mapping[str, Any]) -> Grid | None:
    typed = [specimen["params"] for specimen in journal["specimens"]]
    given = {key for params in typed for key, value in params.items() if value is not False}
    used = {key: item for key, item in method.inputs("specimen").items() if key in given}
    if not used:
        return None
    defaults = {key: method.specimen.model_fields[key].default for key in used}
    rows = [
        [str(number), *(item.as_typed(params.get(key, defaults[key])) for key, item in used.items())]
        for number, params in enumerate(typed, start=1)
    ]
    return Grid("Образцы", [Heading(label="Образец"), *map(_heading, used.values())], rows)


def computed_columns(method: Method, result: Result) -> list[dict[str, list[str]]]:
    return [
        {
            key: ["" if cell is None else show(cell, method.computed[key].step) for cell in cells]
            for key, cells in part.columns.items()
        }
        for part in result.specimens
    ]


def readings_grids(method: Method, journal: Mapping[str, Any], result: Result | None) -> Iterator[Grid]:
    """Each specimen's readings as typed, with the computed columns. A long log is thinned, and says so."""
    for index, specimen in enumerate(journal["specimens"]):
        typed = {key: item for key, item in method.inputs("readings").items() if key in specimen["readings"]}
        if not typed:
            continue
        computed = result.specimens[index].columns if result else {}
        length = max(map(len, specimen["readings"].values()))
        stride = math.ceil(length / MOST_PRINTED_ROWS)
        chosen = sorted({*range(0, length, stride), length - 1})
        columns = [_typed_cells(item, specimen["readings"][key], chosen) for key, item in typed.items()]
        columns += [
            [show(cells[row], method.computed[key].step) if row < len(cells) else "—" for row in chosen]
            for key, cells in computed.items()
        ]
        yield Grid(
            f"Образец {index + 1}",
            [*map(_heading, typed.values()), *(method.computed[key] for key in computed)],
            [list(row) for row in zip(*columns, strict=True) if any(row[: len(typed)])],
            f"Показан каждый {stride}-й отсчёт из {length}; в расчёт вошли все." if stride > 1 else "",
        )


def _typed_cells(item: Input, cells: list[Any], rows: list[int]) -> list[str]:
    """Zeros are added so that the decimals line up. Nothing is rounded."""
    texts = [item.as_typed(cells[row]) if row < len(cells) and not is_blank(cells[row]) else "" for row in rows]
    parts = {text: text.partition(",") for text in texts if text.removeprefix("-").replace(",", "", 1).isdecimal()}
    places = min(max((len(decimals) for _, _, decimals in parts.values()), default=0), 4)
    padded = {text: f"{whole},{decimals.ljust(places, '0')}" for text, (whole, _, decimals) in parts.items() if places}
    return [padded.get(text, text) for text in texts]


def property_values(values: Mapping[str, float]) -> list[Value]:
    """A sample's stored properties, in the catalogue's order."""
    return [value_of(code, values[code]) for code in CATALOGUE if code in values]
