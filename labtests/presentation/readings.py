"""Tables of readings, as typed and as computed."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ..gost.method import Method
from ..gost.numbers import show
from ..gost.result import Result
from .grids import Grid, heading_of, typed_cells

MOST_PRINTED_ROWS = 300
MOST_EDITED_ROWS = 3000  # the grid builds every cell at once; a longer log is computed, but not laid out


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
            # In the declared order: PostgreSQL does not keep that of a stored result's keys.
            computed = {key: found[key] for key in method.computed if key in found and method.table_of(key) == table}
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
