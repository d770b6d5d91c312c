from dataclasses import dataclass, field
from typing import Any

Rows = list[list[Any]]  # text, numbers, dates; "" for an empty cell
Area = tuple[tuple[int, int], tuple[int, int]]  # the first and last row and column of a merged cell


@dataclass
class Sheet:
    """Cells as the user sees them: one formatted as percent is the text «18.8%», and a failed formula is «#DIV/0!»."""

    name: str  # blank for a text file
    rows: Rows
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: list[int] = field(default_factory=list)  # those that hold something
    hidden_columns: list[int] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Any:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def where(self, row: int | None = None, column: int | None = None) -> str:
        """Blank for a whole text file."""
        parts = [f"лист «{self.name}»"] if self.name else []
        parts += [] if row is None else [f"строка {row + 1}"]
        return ", ".join(parts + ([] if column is None else [f"столбец {column_letters(column)}"]))


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
