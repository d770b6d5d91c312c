"""A document as plain data. Each format draws the same description, and an issued summary freezes it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..gost.numbers import show
from ..spreadsheets import Cell

PAGE_MM = 273  # landscape A4 between its margins
EMPTY = Cell()
Line = list[Cell]
Progress = Callable[[float], None]  # called now and then with the share that is done


@dataclass
class Table:
    """`name` is short, for a sheet's tab. The first `key_columns` say which row this is."""

    name: str
    title: str
    widths_mm: list[float]
    head: list[Line]
    rows: list[Line]
    key_columns: int = 0
    notes: list[str] = field(default_factory=list)  # our own words, with subscripts


@dataclass
class Document:
    title: str
    footer: str
    warning: str
    facts: list[tuple[str, str]]
    tables: list[Table]
    notes: list[str]

    @property
    def row_count(self) -> int:
        return sum(len(table.rows) for table in self.tables)


def heading(label: str, across: int = 1, down: int = 1) -> Cell:
    return Cell(label, style="head", across=across, down=down, marked_up=True)


def words(text: str, across: int = 1) -> Cell:
    """Users' text."""
    return Cell(text, style="text", across=across)


def label(text: str, across: int = 1, style: str = "text") -> Cell:
    """Our own text, which may hold subscripts."""
    return Cell(text, style=style, across=across, marked_up=True)


def text_of(cell: Cell) -> str:
    if cell.value is None or isinstance(cell.value, str):
        return cell.value or ""
    return show(float(cell.value), cell.step or None) + cell.mark


def joins_previous(line: Line) -> bool:
    """A row of statistics, whose label spans the columns that would say whose it is."""
    return line[0].style == "text" and line[0].across > 1


def placed(lines: list[Line]) -> list[list[tuple[int, Cell]]]:
    """Each cell with its column, which cells that reach down from above have shifted."""
    covered: set[tuple[int, int]] = set()
    result: list[list[tuple[int, Cell]]] = [[] for _ in lines]
    for y, line in enumerate(lines):
        x = 0
        for cell in line:
            while (y, x) in covered:
                x += 1
            result[y].append((x, cell))
            covered |= {(y + dy, x + dx) for dy in range(1, cell.down) for dx in range(cell.across)}
            x += cell.across
    return result
