"""A table on a sheet: its headings, its rows of readings, and what stands around them."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any

from projects.keys import fold, tidy

from ...gost.methods import TESTS
from .. import cells
from ..tables import Sheet
from ..units import unit_named
from .clock import is_clock
from .headings import SAMPLE, fields_of, recognise, service_of, split

SEARCHED_ROWS = 100
_NUMERIC = re.compile(r"[-+−–]?[\d .,'’\xa0\u202f]*\d[.,]?(?:[eE][-+]?\d+)?", re.ASCII)
_DIVISION = re.compile(r"0[.,]0+1 ?мм")
_INCREMENT = re.compile("приращ|прирост|за ступень|за интервал", re.IGNORECASE)
_QUALITY = re.compile(r"[а-яё]+(ая|ое|ый|ее)|vertical|horizontal|lateral|radial|normal|shear|pore|cell", re.IGNORECASE)
_TOTAL = re.compile(
    r"(итого?|всего|сумма|средн(ее|яя)?|ср(?=\.)|макс(имум)?|минимум|total|sum|average|avg|mean|max|min)\b",
    re.IGNORECASE,
)
_LABEL = re.compile(r"(?:образец|обр\.?|опыт|specimen) ?(?:№|no\.?|#)? ?(\d+)", re.IGNORECASE)
_NUMBERED = re.compile(_LABEL.pattern + r"\b(?![-./]\d)[ ,.:;]*", re.IGNORECASE)  # not «1а» or «1-2»


def is_value(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is not None
    if len(cell) > 50:
        return False
    return bool(_NUMERIC.fullmatch(cell) or _NUMERIC.fullmatch(str(cells.own_unit(cell.strip())[0])) or is_clock(cell))


def is_total(cell: object, *, exactly: bool) -> bool:
    match = _TOTAL.match(cell.strip()) if isinstance(cell, str) else None
    return match is not None and not (exactly and match.string[match.end() :].strip(" :."))


def filled(row: list[Any]) -> list[Any]:
    return [cell for cell in row if not (isinstance(cell, str) and not cell.strip())]


def names_specimen(text: str) -> bool:
    return bool(_LABEL.match(text))


def specimen_label(text: str) -> tuple[int | None, str]:
    """The number in «Образец 2», and the rest of the text."""
    match = _NUMBERED.search(text := tidy(text))
    return (int(match[1][:6]), (text[: match.start()] + text[match.end() :]).strip(" ,")) if match else (None, text)


@dataclass
class Heading:
    index: int
    parts: list[str]  # from the top row down
    key: str = ""

    @property
    def text(self) -> str:
        return " ".join(self.parts)


@dataclass
class Grid:
    sheet: Sheet
    top: int  # the first and last rows of the headings
    bottom: int
    headings: list[Heading] = field(default_factory=list)

    def where(self, row: int | None = None, column: int | None = None) -> str:
        return self.sheet.where(row, column)

    @property
    def body(self) -> range:
        return range(self.bottom + 1, len(self.sheet.rows))

    def is_heading(self, row: int) -> bool:
        """Whether the row repeats one of the headings' own."""
        return self.sheet.rows[row] in self.sheet.rows[self.top : self.bottom + 1]

    def is_numbering(self, row: int) -> bool:
        """The row 1, 2, 3… under the headings of a printed table."""
        found = [cells.shown(cell) for cell in filled(self.sheet.rows[row])]
        return len(found) == len(self.headings) > 2 and found == [str(number) for number in range(1, len(found) + 1)]


@lru_cache(4096)
def is_known(heading: str) -> bool:
    """Whether any method has such a column."""
    groups = (fields_of(name, "readings") + fields_of(name, "specimen") for name in TESTS)
    return bool(service_of(heading)) or any(recognise(heading, fields) for fields in groups)


def find_grid(sheet: Sheet) -> Grid | None:
    """Headings are words over numbers. Of several such places, the one with most known words, then the widest."""
    rows = [(at, found) for at, row in enumerate(sheet.rows[: 3 * SEARCHED_ROWS]) if (found := filled(row))]
    rows = rows[:SEARCHED_ROWS]
    counts = [0 if _holds_units(found) else sum(map(is_value, found)) for _, found in rows]
    places = []
    for position, (at, found) in enumerate(rows[:-1]):
        below = [counts[later] for later in range(position + 1, len(rows)) if len(rows[later][1]) > 1][:3]
        if not counts[position] and len(found) > 1 and below and below[0] and max(below) > 1:
            places.append((grid_at(sheet, at + _numbers_columns(sheet, at + 1)), max(below)))
    if len(places) < 2:
        return places[0][0] if places else None
    return max(places[:8], key=lambda place: (_known_count(place[0]), place[1]))[0]


def _holds_units(found: list[Any]) -> bool:
    """In a row of units «0,01 мм» is a gauge's division, not a reading."""
    others = [cell for cell in found if not (isinstance(cell, str) and _DIVISION.fullmatch(cell.strip()))]
    return len(others) < len(found) and not any(map(is_value, others)) and any(map(unit_named, others))


def _known_count(grid: Grid) -> int:
    return sum(any(map(is_known, spellings(heading))) for heading in grid.headings[:20])


def _numbers_columns(sheet: Sheet, row: int) -> bool:
    """«1» and «2» under «Индикатор», beside headings that take both rows."""
    numbers = [cells.shown(cell) for cell in filled(sheet.rows[row]) if is_value(cell)]
    first = next(column for column, cell in enumerate(sheet.rows[row - 1]) if filled([cell]))
    above = [sheet.cell(row - 1, column) for column, cell in enumerate(sheet.rows[row]) if is_value(cell)]
    grouped = len(filled(above)) < len(above) and not is_value(sheet.cell(row, first))
    return grouped and numbers == [str(number + 1) for number in range(len(numbers))]


def grid_at(sheet: Sheet, bottom: int, most_rows: int = 4) -> Grid:
    top = bottom
    while top and bottom - top + 1 < most_rows and _belongs(sheet, top - 1, bottom):
        top -= 1
    width = max(map(len, sheet.rows[top:]))
    table = [[cells.shown(sheet.cell(row, column))[:300] for column in range(width)] for row in range(top, bottom + 1)]
    for (first, left), (last, right) in sheet.merged:
        for row in range(max(first, top), min(last, bottom) + 1):
            table[row - top][left : right + 1] = [cells.shown(sheet.cell(first, left))[:300]] * (
                min(right + 1, width) - left
            )
    for line, below in pairwise(table):
        for column in range(1, width):  # a text file keeps only the first cell of a merged heading
            group = line[column - 1] and below[column - 1] and not _is_unit(below[column - 1])
            if not line[column] and below[column] and (group or _LABEL.search(line[column - 1])):
                line[column] = line[column - 1]
    grid, seen = Grid(sheet, top, bottom), list[str]()
    for column in range(width):
        parts = list(dict.fromkeys(line[column] for line in table if line[column]))
        if parts or any(column < len(row) and row[column] != "" for row in sheet.rows[bottom + 1 :]):
            seen.append(key := fold(" ".join(parts)))
            grid.headings.append(Heading(column, parts, key + (f" #{n}" if (n := seen.count(key)) > 1 else "")))
    return grid


def _is_unit(text: str) -> bool:
    return split(f"x, {text.strip('()[]')}")[0] == "x"


def _belongs(sheet: Sheet, row: int, bottom: int) -> bool:
    """A row above the headings is one of them, unless it is a title or a parameter with its value."""
    found = filled(sheet.rows[row])
    if not found or any(map(is_value, found)):
        return False
    if service_of(found[0].partition(":")[0]) == SAMPLE and len(found) < 3:
        return False
    if _QUALITY.fullmatch(found[0].strip()):
        return True
    if len(found) > 1:
        under = filled(sheet.rows[row + 1])
        labelled = any(_LABEL.search(cell) for cell in found)
        return labelled or len(found) > 2 or len(under) < len(sheet.rows[bottom + 1]) or any(map(_is_unit, under))
    return sheet.rows[row].index(found[0]) > 0 and len(filled(sheet.rows[row + 1][:1])) == 1


def spellings(heading: Heading) -> list[str]:
    """What a heading of several rows may mean: all of it, or its lower rows, with the unit of any of them."""
    parts = [rest for part in heading.parts if (rest := specimen_label(part)[1]) and "=" not in rest]
    unit = ""
    if len(parts) > 1 and _is_unit(parts[-1]):
        unit = parts.pop().strip("()[]")
    unit = unit or next((unit for part in reversed(parts) if (unit := split(part)[1])), "")
    names = [split(part)[0] for part in parts]
    # «Поровое» over «давление» is one name broken in two, not a group of columns.
    starts = [0] if any(_INCREMENT.search(name) or _QUALITY.fullmatch(name) for name in names) else range(len(names))
    whole = [" ".join(names[start:]) for start in starts] + [" ".join(reversed(names))]
    return [*parts[-1:] * (len(heading.parts) == 1), *(f"{name}, {unit}" if unit else name for name in whole if name)]
