"""Numbers in a table that may not be readings, or may not stand under their own headings."""

from itertools import pairwise

from .. import cells
from .content import Dialogue, spans
from .grid import Grid, filled, is_value, spellings
from .headings import service_of
from .mapping import Bound
from .sides import Sides
from .values import is_gap

_ROWS = [("skip", "это не отсчёты: пропустить"), ("read", "это отсчёты: прочитать")]
_SHORT = [("last", "значения не сдвинуты: пусты последние столбцы")]
_SURPLUS = [("ignore", "значения не сдвинуты, а столбцы без заголовка не нужны")]


def ask_about_surplus(dialogue: Dialogue, grid: Grid, bound: list[Bound]) -> None:
    """In a text file an unquoted decimal comma or an unnamed first column moves every value after it."""
    last = grid.headings[-1]
    if grid.sheet.name or last.parts or any(item.heading is last for item in bound):
        return
    if rows := [row + 1 for row in grid.body if is_value(grid.sheet.cell(row, last.index))]:
        text = f"В строках {spans(rows)} чисел больше, чем заголовков. Если значения сдвинуты, исправьте файл."
        dialogue.ask("surplus", text, _SURPLUS)


def ask_about_short_rows(dialogue: Dialogue, grid: Grid, bound: list[Bound]) -> None:
    """A line of a text file may have left out its last cells, or lost one in the middle."""
    numeric = {item.heading.index: item.field.key for item in bound if item.field and item.field.item.kind == "number"}
    keys = list(numeric.values())
    repeated = next((key for key in keys if keys.count(key) > 1), None)  # it begins each of specimens side by side
    doubtful = {length for length in range(1, max(numeric, default=0) + 1) if numeric.get(length, "") != repeated}
    lines = () if grid.sheet.name else ((row, grid.sheet.rows[row]) for row in grid.body)
    if rows := [row + 1 for row, line in lines if len(line) in doubtful and all(map(is_value, filled(line) or [""]))]:
        text = f"В строках {spans(rows)} ячеек меньше, чем заголовков. Если значения сдвинуты, исправьте файл."
        dialogue.ask("short", text, _SHORT)


def rows_to_skip(dialogue: Dialogue, grid: Grid, rows: list[int], sides: Sides) -> list[int]:
    """Of the `rows` with numbers, those that look like no readings, unless the user says that they are."""
    odd = [row for row in rows[:1] if _may_number_columns(grid, row)]
    if None in sides and not any(map(service_of, spellings(grid.headings[0]))):
        first = next((item.field for item in sides[None] if item.heading is grid.headings[0]), None)
        if first is None or first.is_time:
            odd += _out_of_line(grid, rows, worded=first is None)
    if not odd:
        return []
    text = f"Строки {spans([row + 1 for row in odd])} похожи на итоги или номера столбцов. Что это? {grid.where()}"
    return [] if dialogue.ask(f"rows:{grid.sheet.name}", text.strip(), _ROWS) == "read" else odd


def _may_number_columns(grid: Grid, row: int) -> bool:
    """«1 2», or «1 2 4» after a column was deleted."""
    found = [cells.shown(cell) for cell in filled(grid.sheet.rows[row])]
    if len(found) != len(grid.headings) or found[0] != "1" or not all(t.isdecimal() and len(t) < 3 for t in found):
        return False
    return len(found) > 1 and all(0 < int(later) - int(earlier) <= 3 for earlier, later in pairwise(found))


def _out_of_line(grid: Grid, rows: list[int], *, worded: bool) -> list[int]:
    """Where most rows begin with a number: the last ones if they alone are blank there, and any `worded` there."""
    first = {row: grid.sheet.cell(row, grid.headings[0].index) for row in rows}
    others = {row: cell for row, cell in first.items() if not is_value(cell)}
    if 2 * len(others) >= len(rows):
        return []
    last = max(first.keys() - others.keys())
    trailing = all(row > last for row, cell in others.items() if is_gap(cell))
    return [row for row, cell in others.items() if (trailing if is_gap(cell) else worded)]
