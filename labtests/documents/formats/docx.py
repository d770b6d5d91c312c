"""python-docx makes the file, and rows are streamed into it: as a tree, 5,000 samples take 350 MB more."""

from io import BytesIO
from itertools import accumulate, zip_longest
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from django.utils import timezone
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from ... import markup
from ...spreadsheets import Cell, printable
from ..description import Document, Progress, Table, joins_previous, placed, text_of

_LEFT, _CENTRE, _RED = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER, RGBColor(0xA3, 0x20, 0x2D)
# By a cell's style: the paragraph style's name, its alignment and its font.
_STYLES: dict[str, tuple[str, Any, dict[str, bool]]] = {
    "": ("Value", _CENTRE, {}),
    "text": ("Words", _LEFT, {}),
    "head": ("Head", _CENTRE, {}),
    "band": ("Band", _LEFT, {"bold": True}),
    "group": ("Group", _LEFT, {"italic": True}),
    "strong": ("Chief", _CENTRE, {"bold": True}),
    "excluded": ("Excluded", _CENTRE, {"strike": True}),
    "unapproved": ("Unapproved", _CENTRE, {"italic": True}),
}
_BODY, _ROWS = "word/document.xml", "<!--rows-->"
_FILLS = {"head": "EEF2F5", "band": "F5F7F9"}
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="9AA7B1"/>' for side in _SIDES)


def write(document: Document, progress: Progress) -> bytes:
    file = _blank(document)
    file.add_paragraph(printable(document.title), "Heading 1")
    for name, fact in document.facts:
        file.add_paragraph(printable(f"{name}: {fact}"))
    for table in document.tables:
        file.add_paragraph(printable(table.title), "Heading 2")
        file.element.body.sectPr.addprevious(parse_xml(_frame(table)))
        for note in table.notes or [""]:
            paragraph = file.add_paragraph(style="Note")
            for piece, low in markup.runs(note):
                paragraph.add_run(piece).font.subscript = low
    for note in document.notes:
        file.add_paragraph(printable(note), "Note")
    output = BytesIO()
    file.save(output)
    return _filled(ZipFile(output), document, progress)


def _filled(empty: ZipFile, document: Document, progress: Progress) -> bytes:
    output, done = BytesIO(), 0
    with ZipFile(output, "w", ZIP_DEFLATED) as full:
        for name in empty.namelist():
            if name != _BODY:
                full.writestr(name, empty.read(name))
        *before, rest = empty.read(_BODY).split(_ROWS.encode())
        with full.open(_BODY, "w") as body:
            for text, table in zip(before, document.tables, strict=True):
                body.write(text)
                edges = _edges(table)
                for line, following in zip_longest(table.rows, table.rows[1:]):
                    row = _row(placed([line])[0], edges)
                    kept = following and joins_previous(following)
                    body.write((row.replace("</w:pPr>", "<w:keepNext/></w:pPr>") if kept else row).encode())
                    done += 1
                    if done % 500 == 0:
                        progress(done / document.row_count)
            body.write(rest)
    return output.getvalue()


def _style(file: Any, name: str, size: float, before: float = 0, after: float = 0) -> Any:
    style = file.styles[name] if name in file.styles else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for inherited in style.element.xpath("w:rPr"):  # the theme's fonts and colours
        style.element.remove(inherited)
    style.font.name, style.font.size = "Arial", Pt(size)
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    return style


def _blank(document: Document) -> Any:
    file = docx.Document()
    about = file.core_properties
    about.title, about.author, about.comments, about.language = document.title, "GruntWeb", "", "ru-RU"
    about.created = about.modified = timezone.now()
    for language in file.styles.element.xpath("//w:lang/@w:val"):
        language.getparent().set(language.attrname, "ru-RU")
    _style(file, "Normal", 9, after=1)
    _style(file, "Note", 7.5, before=3)
    _style(file, "Heading 1", 13, after=6).font.bold = True
    _style(file, "Heading 2", 9.5, before=10, after=3).font.bold = True
    for key, (name, alignment, font) in _STYLES.items():
        style = _style(file, name, 7.5, 1, 1)
        style.paragraph_format.alignment = alignment
        style.paragraph_format.keep_with_next = key in ("head", "band", "group")
        for option, value in font.items():
            setattr(style.font, option, value)
    file.styles["Excluded"].font.color.rgb = _RED
    section = file.sections[0]
    section.orientation, section.page_width, section.page_height = WD_ORIENT.LANDSCAPE, Mm(297), Mm(210)
    section.left_margin = section.right_margin = Mm(12)
    section.top_margin, section.bottom_margin = Mm(20), Mm(15)
    section.header_distance = section.footer_distance = Mm(8)
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.style = footer.style = file.styles["Note"]
    header.alignment = _CENTRE
    warning = header.add_run(document.warning)
    warning.font.bold, warning.font.color.rgb = True, _RED
    for text, code in ((f"{printable(document.footer)}. Страница ", "PAGE"), (" из ", "NUMPAGES")):
        footer.add_run(text)
        footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="{code}">{_run("1")}</w:fldSimple>'))
    return file


def _edges(table: Table) -> list[int]:
    return [0, *accumulate(Mm(width).twips for width in table.widths_mm)]


def _frame(table: Table) -> str:
    """The table with its heading, which repeats on each page."""
    edges, head = _edges(table), placed(table.head)
    for y, line in enumerate(placed(table.head)):
        for x, cell in line:
            for below in head[y + 1 : y + cell.down]:
                below.append((x, cell._replace(value=None, down=0)))
    rows = "".join(_row(sorted(line, key=lambda item: item[0]), edges, "<w:tblHeader/>") for line in head)
    grid = "".join(f'<w:gridCol w:w="{Mm(width).twips}"/>' for width in table.widths_mm)
    return (
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{edges[-1]}" w:type="dxa"/>'
        f'<w:tblBorders>{_BORDERS}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        '<w:tblCellMar><w:left w:w="35" w:type="dxa"/><w:right w:w="35" w:type="dxa"/></w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}{_ROWS}</w:tbl>"
    )


def _row(line: list[tuple[int, Cell]], edges: list[int], options: str = "") -> str:
    cells = "".join(_cell(cell, edges[x + cell.across] - edges[x]) for x, cell in line)
    return f"<w:tr><w:trPr><w:cantSplit/>{options}</w:trPr>{cells}</w:tr>"


def _cell(cell: Cell, width: int) -> str:
    """A `down` of 0 continues the cell above."""
    options = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    if cell.across > 1:
        options += f'<w:gridSpan w:val="{cell.across}"/>'
    if cell.down != 1:
        options += f'<w:vMerge w:val="{"restart" if cell.down else "continue"}"/>'
    if cell.style in _FILLS:
        options += f'<w:shd w:val="clear" w:color="auto" w:fill="{_FILLS[cell.style]}"/><w:vAlign w:val="center"/>'
    text = text_of(cell)
    runs = "".join(_run(*run) for run in (markup.runs(text) if cell.marked_up else [(text, False)]) if run[0])
    style = _STYLES[cell.style][0]
    return f'<w:tc><w:tcPr>{options}</w:tcPr><w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p></w:tc>'


def _run(text: str, low: bool = False) -> str:
    font = '<w:rPr><w:vertAlign w:val="subscript"/></w:rPr>' if low else ""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).splitlines())
    return f"<w:r>{font}{'<w:br/>'.join(lines)}</w:r>"
