"""The one place that writes xlsx and CSV. Numbers stay numbers, and text stays text whatever it begins with."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from io import BytesIO, StringIO
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from . import markup
from .gost.numbers import round_to, show

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_LINKS = 65_000  # Excel refuses a sheet with more than 65,530
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_POWER_OF_TEN = re.compile(r"1|0\.0*1")
_CELL = {"border": 1, "border_color": "#9AA7B1", "valign": "vcenter", "align": "center"}
_STYLES: dict[str, dict[str, Any]] = {
    "": _CELL,
    "text": _CELL | {"align": "left", "text_wrap": True},
    "head": _CELL | {"bg_color": "#EEF2F5", "text_wrap": True},
    "band": _CELL | {"align": "left", "bold": True, "bg_color": "#F5F7F9", "text_wrap": True},
    "group": _CELL | {"align": "left", "italic": True, "text_wrap": True},
    "strong": _CELL | {"bold": True},
    "excluded": _CELL | {"font_strikeout": True, "font_color": "#A3202D"},
    "unapproved": _CELL | {"italic": True, "font_color": "#8A5A00"},
    "title": {"bold": True, "font_size": 12, "valign": "top", "text_wrap": True},
    "note": {"valign": "top", "text_wrap": True},
    "warning": {"bold": True, "font_color": "#A3202D", "valign": "top", "text_wrap": True},
}

Value = str | float | Decimal | None


class Cell(NamedTuple):
    value: Value = None
    step: str = ""  # what a number is shown to, such as "0.01"
    style: str = ""
    mark: str = ""  # shown after a number, which stays a number
    across: int = 1
    down: int = 1
    marked_up: bool = False  # our own label, in which `E_{oed}` is a subscript; never set for users' text
    link: str = ""


class Column(NamedTuple):
    """`title` may hold subscripts. A column without a step is one of text."""

    title: str
    step: str = ""
    width: float = 11


def printable(text: str) -> str:
    """Without the characters that XML cannot hold."""
    return _CONTROL.sub(" ", text)


class Book:
    def __init__(self) -> None:
        self._output = BytesIO()
        # Widths are counted in the default font, and Calibri is replaced by a wider one where it is missing.
        font = {"font_name": "Arial", "font_size": 10}
        self.workbook = Workbook(self._output, {"in_memory": True, "default_format_properties": font})
        self._formats: dict[tuple[str, str, str], Any] = {}
        self.subscript = self.workbook.add_format({"font_name": "Arial", "font_size": 9, "font_script": 2})

    def format(self, style: str, step: str = "", mark: str = "") -> Any:
        key = style, step, mark
        if key not in self._formats:
            digits = "0" + ("." + "0" * len(step.partition(".")[2]) if "." in step else "") if step else "General"
            number = "@" if step == "@" else digits + (f'"{mark}"' if mark else "")
            common = {"font_name": "Arial", "font_size": 9, "num_format": number}
            self._formats[key] = self.workbook.add_format(common | _STYLES[style])
        return self._formats[key]

    def sheet(self, name: str, widths: Sequence[float], footer: str = "") -> "Sheet":
        """A landscape A4 sheet that prints one page wide. The name is made legal and unique."""
        stem = re.sub(r"[\[\]:*?/\\']", " ", printable(name))[:31].strip() or "Лист"
        taken, name, number = {sheet.name.lower() for sheet in self.workbook.worksheets()}, stem, 1
        while name.lower() in taken:
            number += 1
            name = f"{stem[:25]} ({number})"
        page = self.workbook.add_worksheet(name)
        page.set_landscape()
        page.set_paper(9)
        page.fit_to_pages(1, 0)
        page.set_margins(0.4, 0.4, 0.7, 0.65)
        page.set_footer(f"&L&8 {printable(footer)[:100].replace('&', '&&')}&R&8 Страница &P из &N")
        for position, width in enumerate(widths):
            page.set_column(position, position, width)
        return Sheet(self, page)

    def finish(self) -> bytes:
        self.workbook.close()
        return self._output.getvalue()


class Sheet:
    def __init__(self, book: Book, page: Any) -> None:
        self.book, self.page, self.row = book, page, 0
        self._covered: set[tuple[int, int]] = set()
        self._links = 0

    def add(self, cells: Iterable[Cell], height: float | None = None) -> None:
        """A row. As in HTML, it skips the places that cells of earlier rows reach down into."""
        column = 0
        for cell in cells:
            while (self.row, column) in self._covered:
                column += 1
            if cell.across > 1 or cell.down > 1:
                bottom, right = self.row + cell.down - 1, column + cell.across - 1
                self.page.merge_range(self.row, column, bottom, right, "", self.book.format(cell.style))
                self._covered |= {(y, x) for y in range(self.row + 1, bottom + 1) for x in range(column, right + 1)}
            self._write(column, cell)
            column += cell.across
        if height:
            self.page.set_row(self.row, min(height, 409))
        self.row += 1

    def freeze(self, heading_rows: int, columns: int = 0) -> None:
        """The rows just added are the heading: it stays in view, and prints on every page."""
        self.page.freeze_panes(self.row, columns)
        self.page.repeat_rows(self.row - heading_rows, self.row - 1)

    def _write(self, column: int, cell: Cell) -> None:
        value, place = cell.value, (self.row, column)
        if value is None or value == "":
            self.page.write_blank(*place, None, self.book.format(cell.style))
            return
        if cell.link and self._links < MOST_LINKS:
            self._links += 1
            self.page.write_url(*place, cell.link)  # the value then replaces the link's own text
        if not isinstance(value, str):
            exact = not cell.step or _POWER_OF_TEN.fullmatch(cell.step)
            number = float(value) if exact else round_to(float(value), cell.step)
            self.page.write_number(*place, number, self.book.format(cell.style, cell.step, cell.mark))
            return
        text, style = printable(value), self.book.format(cell.style, "@" if len(value) < 255 else "")
        runs = markup.runs(text) if cell.marked_up else []
        if len(runs) > 1:
            pieces = [part for piece, low in runs for part in (self.book.subscript if low else style, piece)]
            self.page.write_rich_string(*place, *pieces, style)
        elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
            self.page.write_rich_string(*place, style, text[:1], style, text[1:], style)
        else:
            self.page.write_string(*place, text, style)


def lines_of(text: str, width: float) -> int:
    """About how many lines text takes in a cell; spreadsheets do not fit the height of merged cells themselves."""
    return sum(max(math.ceil(len(line) * 1.05 / width), 1) for line in markup.plain(text).split("\n"))


def _cell(value: Value | Cell, column: Column) -> Cell:
    if isinstance(value, Cell):
        return value if value.step else value._replace(step=column.step)
    return Cell(value, column.step, "" if column.step else "text")


def as_xlsx(
    name: str, columns: Sequence[Column], rows: Iterable[Sequence[Value | Cell]], frozen_columns: int = 1
) -> bytes:
    """One plain table with a filter."""
    book = Book()
    sheet = book.sheet(name, [column.width for column in columns], name)
    lines = max((lines_of(column.title, column.width * 0.8) for column in columns), default=1)
    sheet.add((Cell(column.title, style="head", marked_up=True) for column in columns), 12.5 * lines + 14)
    sheet.freeze(1, frozen_columns)
    for row in rows:
        sheet.add(map(_cell, row, columns))
    sheet.page.autofilter(0, 0, sheet.row - 1, max(len(columns) - 1, 0))
    return book.finish()


def _csv_text(cell: Cell) -> str:
    if cell.value is None:
        return ""
    if not isinstance(cell.value, str):
        text = show(float(cell.value), cell.step) if cell.step else f"{Decimal(str(cell.value)).normalize():f}"
        return text.replace("−", "-").replace(".", ",")
    text = printable(cell.value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text


def as_csv(columns: Sequence[Column], rows: Iterable[Sequence[Value | Cell]]) -> bytes:
    """As Russian Excel reads it: UTF-8 with a signature, semicolons, decimal commas."""
    output = StringIO()
    writer = csv.writer(output, delimiter=";")
    writer.writerow(_csv_text(Cell(markup.plain(column.title))) for column in columns)
    writer.writerows(map(_csv_text, map(_cell, row, columns)) for row in rows)
    return output.getvalue().encode("utf-8-sig")
