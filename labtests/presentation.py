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


def specimens_grid(method: Method, result: Result | None, journal: Mapping[str, Any] | None = None) -> Grid | None:
    """A row for each specimen: what was entered, if `journal` is given, and what was found, if there are several."""
    columns: list[tuple[Heading, list[str]]] = []
    parts = result.specimens if result and len(result.specimens) > 1 else []
    found = [CATALOGUE[code] for code in method.reports if any(code in part.values for part in parts)]
    typed = [specimen["params"] for specimen in journal["specimens"]] if journal else []
    for key, item in method.inputs("specimen").items():
        if any(params.get(key, False) is not False for params in typed):
            default = method.specimen.model_fields[key].default
            columns.append((_heading(item), _typed_cells(item, [params.get(key, default) for params in typed], "—")))
    for value in found:
        heading = Heading(label=value.label, symbol=value.symbol, unit=value.unit)
        # An input that shares its symbol with a result is told from it by its words.
        for entered, _ in columns:
            entered.symbol = "" if entered.symbol == value.symbol else entered.symbol
        columns.append((heading, [show(part.values.get(value.code), value.step) for part in parts]))
    if not columns:
        return None
    conditions = {code: describe(own) for part in parts for code, own in part.conditions.items()}
    return Grid(
        "Образцы",
        [Heading(label="№"), *(heading for heading, _ in columns)],
        [[str(n), *row] for n, row in enumerate(zip(*(cells for _, cells in columns), strict=True), start=1)],
        "; ".join(f"{CATALOGUE[code].symbol} — {words}" for code, words in conditions.items()),
    )


def result_grids(result: Result) -> Iterator[Grid]:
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
            text = inherited_text(item, inherited[key])
        elif not is_empty(typed.get(key)) and typed[key] is not False:
            text = item.as_typed(typed[key])
        elif default is not None and not item.extra:
            text = item.as_typed(default)
        else:
            continue
        yield f"{item.label} {item.symbol}".strip(), f"{text} {item.unit}".strip()


def inherited_text(item: Input, value: object) -> str:
    return show(value, "0.001") if isinstance(value, float) else item.as_typed(value)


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
        columns = [_typed_cells(item, _pick(specimen["readings"][key], chosen)) for key, item in typed.items()]
        columns += [
            [show(cell, method.computed[key].step) for cell in _pick(cells, chosen)] for key, cells in computed.items()
        ]
        yield Grid(
            f"Образец {index + 1}",
            [*map(_heading, typed.values()), *(method.computed[key] for key in computed)],
            [list(row) for row in zip(*columns, strict=True) if any(row[: len(typed)])],
            f"Показан каждый {stride}-й отсчёт из {length}; в расчёт вошли все." if stride > 1 else "",
        )


def _pick(cells: list[Any], rows: list[int]) -> list[Any]:
    return [cells[row] if row < len(cells) else None for row in rows]


def _typed_cells(item: Input, cells: list[Any], blank: str = "") -> list[str]:
    """Zeros are added so that the decimals line up. Nothing is rounded."""
    texts = [blank if is_blank(cell) else item.as_typed(cell) for cell in cells]
    parts = {text: text.partition(",") for text in texts if text.removeprefix("-").replace(",", "", 1).isdecimal()}
    places = min(max((len(decimals) for _, _, decimals in parts.values()), default=0), 4)
    padded = {text: f"{whole},{decimals.ljust(places, '0')}" for text, (whole, _, decimals) in parts.items() if places}
    return [padded.get(text, text) for text in texts]


def property_values(values: Mapping[str, float]) -> list[Value]:
    """A sample's stored properties, in the catalogue's order."""
    return [value_of(code, values[code]) for code in CATALOGUE if code in values]
