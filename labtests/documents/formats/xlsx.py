"""A sheet for each table, so that each has its own frozen heading and prints one page wide."""

from collections.abc import Iterable
from itertools import accumulate

from ...spreadsheets import Book, Cell, Sheet, lines_of
from ..description import Document, Progress, placed

MM_PER_CHARACTER = 1.75
LINE_PT = 12.5


def write(document: Document, progress: Progress) -> bytes:
    book, done = Book(), 0
    for table in document.tables:
        widths = [width / MM_PER_CHARACTER for width in table.widths_mm]
        sheet = book.sheet(table.name, widths, document.footer)
        if document.warning:
            sheet.page.set_header(f"&C&B&8 {document.warning}")
        _paragraph(sheet, widths, Cell(document.title, style="title"))
        _paragraph(sheet, widths, Cell(document.warning, style="warning"))
        _paragraph(sheet, widths, Cell(f"{document.footer}. {table.title}", style="note"))
        for line in placed(table.head):
            sheet.add((cell for _, cell in line), max(_height(line, widths), 2 * LINE_PT) + 3)
        sheet.freeze(len(table.head), table.key_columns)
        for number, row in enumerate(table.rows):
            starts = accumulate((cell.across for cell in row), initial=0)
            sheet.add(row, _height(zip(starts, row, strict=False), widths))
            if number % 500 == 0:
                progress(0.6 * (done + number) / document.row_count)  # the rest goes on packing the file
        done += len(table.rows)
        sheet.add([])
        for note in table.notes:
            _paragraph(sheet, widths, Cell(note, style="note", marked_up=True))
        for text in (*document.notes, *(f"{name}: {fact}" for name, fact in document.facts)):
            _paragraph(sheet, widths, Cell(text, style="note"))
    return book.finish()


def _paragraph(sheet: Sheet, widths: list[float], cell: Cell) -> None:
    if cell.value:
        scale = 1.4 if cell.style == "title" else 1
        lines = lines_of(str(cell.value), sum(widths) / scale)
        sheet.add([cell._replace(across=len(widths))], LINE_PT * scale * lines + 2)


def _height(line: Iterable[tuple[int, Cell]], widths: list[float]) -> float:
    """Spreadsheets do not fit a row to the text of merged cells, and some not to any text until it is edited."""
    texts = ((x, cell) for x, cell in line if isinstance(cell.value, str) and len(cell.value) > 5)
    lines = (lines_of(str(cell.value), sum(widths[x : x + cell.across])) / cell.down for x, cell in texts)
    return LINE_PT * max([1, *lines]) + 2
