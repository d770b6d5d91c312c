"""The table of specimens: what was entered for each, beside what was found."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..gost.catalogue import CATALOGUE
from ..gost.fields import Input
from ..gost.method import Method
from ..gost.result import Heading, Part, Result
from .grids import Grid, heading_of, typed_cells
from .values import value_of

MOST_ACROSS = 11
MOST_SPECIMENS_ACROSS = 6


Column = tuple[Heading, list[str]]


def specimens_grids(method: Method, result: Result | None, journal: Mapping[str, Any] | None = None) -> Iterator[Grid]:
    """Inputs are shown if `journal` is given, and results if there are several specimens."""
    parts = result.specimens if result and len(result.specimens) > 1 else []
    codes = [code for code in method.reports if any(code in part.values for part in parts)]
    typed = [specimen["params"] for specimen in journal["specimens"]] if journal else []
    entered, calibrations = _entered(method, typed, codes)
    found, conditions = _found(parts, codes)
    found = [column for column in found if column[0].symbol or column[1] not in [cells for _, cells in entered]]
    if entered or found:
        yield from _laid_out(entered + found, "; ".join(conditions + calibrations))
    elif calibrations:
        yield Grid("Тарировки", [], [], "; ".join(calibrations))


def _entered(method: Method, typed: list[dict[str, Any]], codes: list[str]) -> tuple[list[Column], list[str]]:
    columns, notes = [], []
    symbols = {CATALOGUE[code].symbol for code in codes}
    for key, item in method.inputs("specimen").items():
        told_elsewhere = key in ("picks", "excluded", *codes)  # by the findings, or as a result
        if told_elsewhere or all(params.get(key, False) is False for params in typed):
            continue
        cells = [params.get(key, method.specimen.model_fields[key].default) for params in typed]
        if item.kind == "table":
            notes += _calibrations(item, cells)
            continue
        heading = heading_of(item)
        if heading.symbol in symbols:
            heading.symbol = ""  # its words tell it from the result
        columns.append((heading, typed_cells(item, cells, "—")))
    return columns, notes


def _found(parts: Sequence[Part], codes: list[str]) -> tuple[list[Column], list[str]]:
    """Conditions that all specimens share go into a note. Those that differ get a column before their values."""
    columns: list[Column] = []
    shared, in_force = defaultdict(list), None
    for code in codes:
        item, values = CATALOGUE[code], [value_of(part, code) if code in part.values else None for part in parts]
        conditions = [value and value.conditions for value in values]
        distinct = {words for words in conditions if words is not None}
        if len(distinct) == 1:
            shared[distinct.pop()].append(item.symbol)
        elif in_force is None or any(
            words not in (None, known) for words, known in zip(conditions, in_force, strict=True)
        ):
            in_force = conditions
            columns.append((Heading(label="Условия"), [words or "—" for words in conditions]))
        heading = Heading(label=item.label, symbol=item.symbol, unit=item.unit)
        columns.append((heading, [value.text if value else "—" for value in values]))
    return columns, [f"{', '.join(symbols)} — {words}" for words, symbols in shared.items() if words]


def _calibrations(item: Input, tables: list[Any]) -> list[str]:
    users = defaultdict(list)
    for number, table in enumerate(tables, start=1):
        if table:
            users[item.as_typed(table)].append(str(number))
    headings = " → ".join(item.headings or ())
    return [f"{item.label}, № {', '.join(numbers)} ({headings}): {text}" for text, numbers in users.items()]


def _laid_out(columns: list[Column], note: str) -> Iterator[Grid]:
    """A row to a specimen where the columns fit across a page, and otherwise a column to a specimen."""
    count = len(columns[0][1])
    if sum(1 + (max(map(len, cells)) > 12) for _, cells in columns) <= MOST_ACROSS:
        rows = [[str(index + 1), *(cells[index] for _, cells in columns)] for index in range(count)]
        yield Grid("Образцы", [Heading(label="№"), *(heading for heading, _ in columns)], rows, note)
        return
    for start in range(0, count, MOST_SPECIMENS_ACROSS):
        end = min(start + MOST_SPECIMENS_ACROSS, count)
        headings = [Heading(label=""), *(Heading(label=f"№ {index + 1}") for index in range(start, end))]
        rows = [[heading.title, *cells[start:end]] for heading, cells in columns if set(cells[start:end]) != {"—"}]
        yield Grid("Образцы", headings, rows, note if end == count else "", by_rows=True)
