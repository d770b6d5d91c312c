"""WeasyPrint holds a whole document's layout in memory, so a long one is laid out a few pages at a time.

The pages are then laid on blank sheets that carry the footer, "page N of M" and the metadata of PDF/A.
"""

import gc
from collections.abc import Iterator, Mapping
from io import BytesIO
from itertools import groupby
from typing import Any

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from weasyprint.text.fonts import FontConfiguration

from ... import markup
from ...protocols.rendering import PDF_VARIANT, as_html, attachments
from ...spreadsheets import Cell, printable
from ..description import Document, Line, Progress, joins_previous, text_of

CELLS_AT_ONCE = 2400
Chunk = tuple[bytes, int]  # a PDF, and how many of its pages are wanted
Entry = tuple[int, Line]  # a row, and the position of its table


def write(document: Document, progress: Progress, issued: Mapping[str, Any] | None = None) -> bytes:
    """`issued` is the frozen contents of a signed document."""
    context, fonts = {**(issued or {}), "document": document}, FontConfiguration()
    chunks = list(_chunks(document, context, fonts, progress))
    sheets = as_html("documents/sheets.html", context | {"pages": range(sum(count for _, count in chunks))})
    return _lay(chunks, sheets.write_pdf(font_config=fonts, pdf_variant=PDF_VARIANT, attachments=attachments(context)))


def _chunks(document: Document, context: dict[str, Any], fonts: Any, progress: Progress) -> Iterator[Chunk]:
    """A chunk's last page is seldom full, so its rows are left to begin the next."""
    entries = [(position, row) for position, table in enumerate(document.tables) for row in table.rows]
    start, budget = 0, CELLS_AT_ONCE
    while True:
        end, cells = start, 0
        while end < len(entries) and cells < budget:
            end, cells = end + 1, cells + len(entries[end][1])
        last = end == len(entries)
        parts = {"first": start == 0, "last": last, "tables": list(_tables(document, entries, start, end))}
        laid_out = as_html("documents/pages.html", context | parts).render(font_config=fonts, pdf_variant=PDF_VARIANT)
        if last:
            yield laid_out.write_pdf(pdf_variant=PDF_VARIANT), len(laid_out.pages)
            return
        # A row taller than a page is left to the next chunk whole, with all the pages that it takes.
        begun: dict[int, int] = {}
        for number, page in enumerate(laid_out.pages):
            for anchor in page.anchors:
                begun.setdefault(int(anchor.removeprefix("row-")), number)
        full = begun[end - 1]
        following = min(row for row, number in begun.items() if number == full)
        if following == start:
            budget *= 2
            continue
        yield laid_out.copy(laid_out.pages[:full]).write_pdf(pdf_variant=PDF_VARIANT), full
        start = following
        del laid_out, page
        gc.collect()  # the layout is full of cycles
        progress(0.95 * start / len(entries))


def _tables(document: Document, entries: list[Entry], start: int, end: int) -> Iterator[dict[str, Any]]:
    for position, group in groupby(range(start, end), key=lambda number: entries[number][0]):
        table, numbers = document.tables[position], list(group)
        finished = numbers[-1] + 1 == len(entries) or entries[numbers[-1] + 1][0] != position
        yield {
            "title": table.title,
            "width": sum(table.widths_mm),
            "widths": table.widths_mm,
            "head": [_cells(line) for line in table.head],
            "rows": [(number, _breaking(entries[number][1]), _cells(entries[number][1])) for number in numbers],
            "notes": table.notes if finished else [],
        }


def _breaking(line: Line) -> str:
    return "opens" if line[0].style in ("band", "group") else "joins" if joins_previous(line) else ""


def _cells(line: Line) -> SafeString:
    return mark_safe("".join(map(_cell, line)))


def _cell(cell: Cell) -> str:
    text = printable(text_of(cell))
    spans = f' colspan="{cell.across}" rowspan="{cell.down}"' if cell.across * cell.down > 1 else ""
    return f'<td class="{cell.style}"{spans}>{markup.html(text) if cell.marked_up else escape(text)}</td>'


def _lay(chunks: list[Chunk], sheets: bytes) -> bytes:
    """Each page becomes a form that its sheet draws. The pages of a chunk share their fonts."""
    writer: Any = IncrementalPdfFileWriter(BytesIO(sheets))
    objects: Any = generic  # pyHanko's objects are not typed
    name, number = objects.pdf_name, 0
    for pdf, count in chunks:
        reader: Any = PdfFileReader(BytesIO(pdf))
        shared = None
        for position in range(count):
            reference, resources = reader.find_page_for_modification(position)
            page = reference.get_object()
            shared = shared or writer.import_object(resources)
            form = {
                name("/Type"): name("/XObject"),
                name("/Subtype"): name("/Form"),
                name("/BBox"): objects.ArrayObject(page["/MediaBox"]),
                name("/Resources"): shared,
                name("/Filter"): name("/FlateDecode"),
            }
            stream = writer.add_object(objects.StreamObject(form, encoded_data=page["/Contents"].encoded_data))
            forms = objects.DictionaryObject({name(f"/Page{number}"): stream})
            drawing = writer.add_object(objects.StreamObject(stream_data=b"q /Page%d Do Q\n" % number))
            writer.add_stream_to_page(
                number, drawing, objects.DictionaryObject({name("/XObject"): forms}), prepend=True
            )
            number += 1
    output = BytesIO()
    writer.write(output)
    return output.getvalue()
