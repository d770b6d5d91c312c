"""Finding a statement's table on a sheet: where the header ends, and what each column holds."""

from dataclasses import dataclass, replace
from itertools import pairwise

from ..gost.numbers import is_blank
from .headings import Words, field_named, fraction, meaning
from .tables import Sheet

DEEPEST_HEADER = 60
MOST_HEADER_ROWS = 6
OF_SAMPLE = (
    "number",
    "borehole",
    "depth",
    "depth_to",
    "element",
    "description",
    "structure",
    "sampled_on",
    "received_on",
)


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    field: str | None
    unit: str
    state: str
    sizes: tuple[float, float] | None = None  # of a fraction of the grading, in mm


@dataclass(frozen=True)
class Layout:
    header_row: int
    first_row: int
    columns: list[Column]

    def column(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)


def is_numbering(cells: list[object]) -> bool:
    """The row «1 2 3 …» that stands under a header or closes a table. Deleted columns leave gaps in it."""
    texts = [str(cell).strip().removesuffix(".0") for cell in cells if not is_blank(cell)]
    if len(texts) < 4 or not all(text.isdecimal() and len(text) < 4 for text in texts):
        return False
    steps = [int(right) - int(left) for left, right in pairwise(["0", *texts])]
    return steps.count(1) >= 0.8 * len(steps)


def find_layout(sheet: Sheet) -> Layout | None:
    for row, cells in enumerate(sheet.rows[:DEEPEST_HEADER]):
        if sum(not is_blank(cell) for cell in cells) < 3:
            continue
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and field_named(Words.of(cell).words) == "number":
                return _layout(sheet, row, index)
    return None


def _layout(sheet: Sheet, top: int, number: int) -> Layout:
    end = top + 1
    while end < min(len(sheet.rows), top + MOST_HEADER_ROWS) and _continues_header(sheet, end, number):
        end += 1
    above = top
    while above > max(top - 3, 0) and is_blank(sheet.cell(above - 1, number)):
        above -= 1
    width = max(map(len, sheet.rows[top:end]))
    texts = _spread(sheet, above, end, width)
    columns = []
    for index in range(width):
        stack = [Words.of(row[index]) for row in texts]
        own = [cell for cell in stack[top - above :] if cell.words or cell.symbol or cell.unit]
        sizes = next(filter(None, (fraction(row[index]) for row in texts[top - above :])), None)
        field = "fraction" if sizes else meaning(own)
        saturated = any(cell.saturated for cell in stack) and field not in OF_SAMPLE
        title = " ".join(" ".join(row[index] for row in texts[top - above :]).split())
        unit = next((cell.unit for cell in reversed(own) if cell.unit), "")
        columns.append(Column(index, title, field, unit, "saturated" if saturated else "natural", sizes))
    for state in ("natural", "saturated"):
        fractions = [column for column in columns if column.sizes and column.state == state]
        if not _cover_all_sizes([column.sizes for column in fractions if column.sizes]):
            for column in fractions:  # ranges of something else, such as pressures, or a grading with a gap
                columns[column.index] = replace(column, field=None, sizes=None)
    return Layout(top, end, columns)


def _cover_all_sizes(ranges: list[tuple[float, float]]) -> bool:
    ordered = sorted(ranges)
    return len(ordered) > 3 and ordered[0][0] == 0 and all(low[1] == high[0] for low, high in pairwise(ordered))


def _continues_header(sheet: Sheet, row: int, number: int) -> bool:
    cells = [str(cell).strip() for cell in sheet.rows[row] if not is_blank(cell)]
    has_numbers = any(cell.replace(",", "", 1).replace(".", "", 1).isdecimal() for cell in cells)
    return is_blank(sheet.cell(row, number)) and not has_numbers


def _spread(sheet: Sheet, first: int, end: int, width: int) -> list[list[str]]:
    """The header's texts, with each group's title repeated over its columns.

    A merged cell says how far it reaches. Otherwise a title reaches to the next one in its own or a higher row.
    """
    typed = [[str(sheet.cell(row, index)).strip() for index in range(width)] for row in range(first, end)]
    reach = {(row - first, left): right for (row, left), (_, right) in sheet.merged}
    exact = any(first <= row < end and right > left for (row, left), (_, right) in sheet.merged)
    texts = [list(row) for row in typed]
    for row in range(len(typed) - 1):
        title, last = "", -1
        for index in range(width):
            if typed[row][index]:
                title, last = typed[row][index], reach.get((row, index), index if exact else width)
            elif any(higher[index] for higher in typed[:row]):
                title = ""
            elif index <= last and any(lower[index] for lower in typed[row + 1 :]):
                texts[row][index] = title
    return texts
