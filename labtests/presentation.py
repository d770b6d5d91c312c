"""A journal and its result as text and tables, for the editor, the series page and the protocol alike."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .gost.catalogue import CATALOGUE, Characteristic, describe
from .gost.fields import Input
from .gost.journal import is_empty
from .gost.method import Method
from .gost.numbers import is_blank, show
from .gost.result import Heading, Part, Result

MOST_PRINTED_ROWS = 300
MOST_EDITED_ROWS = 3000  # the grid builds every cell at once; a longer log is computed, but not laid out
MOST_ACROSS = 11
MOST_SPECIMENS_ACROSS = 6


@dataclass(frozen=True)
class Grid:
    """A table with every cell already in words."""

    title: str
    headings: list[Heading]
    rows: list[list[str]]
    note: str = ""
    by_rows: bool = False  # the first cell of each row names it


@dataclass(frozen=True)
class Value:
    characteristic: Characteristic
    text: str
    conditions: str = ""

    def __str__(self) -> str:
        unit = self.characteristic.unit
        return f"{self.characteristic.symbol} = {self.text}{'' if unit in ('', '°') else ' '}{unit}"


def value_of(part: Part, code: str) -> Value:
    return Value(CATALOGUE[code], show(part.values[code], part.step(code)), describe(part.conditions.get(code, {})))


def main_values(method: Method, result: Result) -> list[Value]:
    """The values of the series, and those of its specimen when it is tested alone."""
    parts = [result, *result.specimens] if len(result.specimens) == 1 else [result]
    return _first_of_each(method.reports, parts)


def _first_of_each(codes: tuple[str, ...], parts: Sequence[Part]) -> list[Value]:
    found = ((code, next((part for part in parts if code in part.values), None)) for code in codes)
    return [value_of(part, code) for code, part in found if part]


def headline(method: Method, result: Result) -> str:
    values = []
    for code in method.headline:
        parts: Sequence[Part] = (
            [result] if code in result.values else [part for part in result.specimens if code in part.values]
        )
        values += [value_of(part, code) for part in parts]
    return "; ".join(map(str, values[:4])) + ("; …" if len(values) > 4 else "")


def specimens_grids(method: Method, result: Result | None, journal: Mapping[str, Any] | None = None) -> Iterator[Grid]:
    """For each specimen: what was entered, if `journal` is given, and what was found, if there are several.

    A row to a specimen where the columns fit across a page, and otherwise a column to a specimen.
    """
    parts = result.specimens if result and len(result.specimens) > 1 else []
    typed = [specimen["params"] for specimen in journal["specimens"]] if journal else []
    found, entered, notes = [], [], []
    for code in method.reports:
        if values := [
            value_of(part, code) if code in part.values else None
            for part in parts
            if any(code in part.values for part in parts)
        ]:
            item, conditions = CATALOGUE[code], {value.conditions for value in values if value}
            texts = [
                "—" if not value else value.text if len(conditions) == 1 else f"{value.text} ({value.conditions})"
                for value in values
            ]
            found.append((Heading(label=item.label, symbol=item.symbol, unit=item.unit), texts))
            notes += [f"{item.symbol} — {words}" for words in conditions if words and len(conditions) == 1]
    for key, item_in in method.inputs("specimen").items():
        cells = [params.get(key, method.specimen.model_fields[key].default) for params in typed]
        if (
            item_in.kind == "picks"
            or key == "excluded"
            or not any(params.get(key, False) is not False for params in typed)
        ):
            continue  # picks and exclusions are told by the findings
        if item_in.kind == "table":
            notes += _calibrations(item_in, cells)
            continue
        heading = heading_of(item_in)
        if any(heading.symbol == other.symbol for other, _ in found):
            heading.symbol = ""  # its words tell it from the result
        entered.append((heading, typed_cells(item_in, cells, "—")))
    if columns := entered + found:
        yield from _laid_out(columns, "; ".join(notes))


def _calibrations(item: Input, tables: list[Any]) -> list[str]:
    users = defaultdict(list)
    for number, table in enumerate(tables, start=1):
        if table:
            users[item.as_typed(table)].append(str(number))
    headings = " → ".join(item.headings or ())
    return [f"{item.label}, № {', '.join(numbers)} ({headings}): {text}" for text, numbers in users.items()]


def _laid_out(columns: list[tuple[Heading, list[str]]], note: str) -> Iterator[Grid]:
    count = len(columns[0][1])
    if len(columns) <= MOST_ACROSS:
        rows = [[str(index + 1), *(cells[index] for _, cells in columns)] for index in range(count)]
        yield Grid("Образцы", [Heading(label="№"), *(heading for heading, _ in columns)], rows, note)
        return
    for start in range(0, count, MOST_SPECIMENS_ACROSS):
        end = min(start + MOST_SPECIMENS_ACROSS, count)
        headings = [Heading(label=""), *(Heading(label=f"№ {index + 1}") for index in range(start, end))]
        rows = [[heading.title, *cells[start:end]] for heading, cells in columns]
        yield Grid("Образцы", headings, rows, note if end == count else "", by_rows=True)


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


def heading_of(item: Input) -> Heading:
    return Heading(label=item.label, symbol=item.symbol, unit=item.unit)


def parameters(method: Method, typed: Mapping[str, Any], inherited: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each parameter in force: typed, taken from the sample, or the default."""
    defaults = {key: field.default for key, field in method.params.model_fields.items()}
    for key, item in method.inputs("params").items():
        default = defaults[key]
        if key in method.reports or item.kind == "picks":  # shown among the results and the findings
            continue
        if key in inherited and not item.extra and item.applies(defaults | dict(typed)):
            text = inherited_text(item, inherited[key])
        elif not is_empty(typed.get(key)) and typed[key] is not False:
            text = item.as_typed(typed[key])
        elif default is not None and not item.extra and item.applies(defaults | dict(typed)):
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
            if len(cells) <= MOST_EDITED_ROWS
        }
        for part in result.specimens
    ]


def readings_grids(method: Method, journal: Mapping[str, Any], result: Result | None) -> Iterator[Grid]:
    """Each specimen's readings as typed, with the computed columns. A long log is thinned, and says so."""
    for table, title in {**method.tables, "": ""}.items():
        for index, specimen in enumerate(journal["specimens"]):
            readings = specimen["readings"]
            typed = {
                key: item for key, item in method.inputs("readings").items() if key in readings and item.table == table
            }
            if not typed:
                continue
            found = result.specimens[index].columns if result else {}
            computed = {key: cells for key, cells in found.items() if method.table_of(key) == table}
            length = max(len(readings[key]) for key in typed)
            stride = math.ceil(length / MOST_PRINTED_ROWS)
            chosen = sorted({*range(0, length, stride), length - 1})
            columns = [typed_cells(item, _pick(readings[key], chosen)) for key, item in typed.items()]
            columns += [
                [show(cell, method.computed[key].step) for cell in _pick(cells, chosen)]
                for key, cells in computed.items()
            ]
            yield Grid(
                (title or "Отсчёты") if method.single else f"Образец {index + 1}" + (f". {title}" if title else ""),
                [*map(heading_of, typed.values()), *(method.computed[key] for key in computed)],
                [list(row) for row in zip(*columns, strict=True) if any(row[: len(typed)])],
                f"Показан каждый {stride}-й отсчёт из {length}; в расчёт вошли все." if stride > 1 else "",
            )


def _pick(cells: list[Any], rows: list[int]) -> list[Any]:
    return [cells[row] if row < len(cells) else None for row in rows]


def typed_cells(item: Input, cells: list[Any], blank: str = "") -> list[str]:
    """Zeros are added so that the decimals line up. Nothing is rounded."""
    texts = [blank if is_blank(cell) else item.as_typed(cell) for cell in cells]
    parts = {text: text.partition(",") for text in texts if text.removeprefix("-").replace(",", "", 1).isdecimal()}
    places = min(max((len(decimals) for _, _, decimals in parts.values()), default=0), 4)
    padded = {text: f"{whole},{decimals.ljust(places, '0')}" for text, (whole, _, decimals) in parts.items() if places}
    return [padded.get(text, text) for text in texts]


def property_values(values: Mapping[str, float]) -> list[Value]:
    """A sample's stored properties, in the catalogue's order."""
    return _first_of_each(tuple(CATALOGUE), [Part(values=dict(values))])
