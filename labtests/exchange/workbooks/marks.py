"""What calamine does not tell of a sheet, though it changes what the cells mean."""

import re
from dataclasses import dataclass, field

from ..sheet import Area, Sheet

Place = tuple[int, int]
UNCOMPUTED = "#формула не вычислена"
PERCENT_FORMATS = (9, 10)  # Excel's built-in ones


@dataclass
class Marks:
    percent: list[Place] = field(default_factory=list)
    failed: dict[Place, str] = field(default_factory=dict)  # formulas that calamine gives as blanks or zeros
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)

    def put_on(self, sheet: Sheet) -> None:
        rows = sheet.rows
        for row, column in self.percent:
            if row < len(rows) and type(value := sheet.cell(row, column)) in (int, float):
                rows[row][column] = f"{value * 100:.12g}%"
        for (row, column), text in self.failed.items():
            rows[row][column] = text
        sheet.hidden_rows = [row for row in self.hidden_rows if row < len(rows) and any(c != "" for c in rows[row])]
        width = len(rows[0]) if rows else 0
        hidden = {column for span in self.hidden_columns for column in range(span.start, min(span.stop, width))}
        sheet.hidden_columns = [column for column in sorted(hidden) if any(row[column] != "" for row in rows)]
        sheet.merged += self.merged


def is_percent(code: str) -> bool:
    """A sign in quotes or after a backslash is only text, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code)
