import posixpath
import re
from xml.etree import ElementTree
from xml.parsers import expat

from .. import archives
from .marks import PERCENT_FORMATS, UNCOMPUTED, Marks, is_percent

_WORTH_READING = re.compile(rb"""t=["']e["']|[<:]f[ >/]|hidden=["'][1t]""")
_YES = ("1", "true")


def marks_of(data: bytes) -> dict[str, Marks]:
    with archives.opened(data) as archive:
        parts = {name.lower(): archives.content(archive, entry) for name, entry in archives.files(archive)}
    book = ElementTree.fromstring(parts["xl/workbook.xml"])
    links = {
        link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    }
    percent = _percent_styles(ElementTree.fromstring(parts.get("xl/styles.xml", b"<none/>")))
    # A program that cannot compute stores zeros, and asks Excel to compute on opening.
    zeros = any(item.get("fullCalcOnLoad") in _YES for item in book.iterfind("{*}calcPr"))
    found = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = next((links.get(value, "") for key, value in sheet.items() if key.endswith("}id")), "")
        xml = parts.get(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/").lower(), b"")
        scan = _Scan(percent, zeros)
        if xml and (percent or _WORTH_READING.search(xml)):
            scan.parser.Parse(xml, True)
        found[sheet.get("name", "")] = scan.marks
    return found


def _percent_styles(styles: ElementTree.Element) -> set[str]:
    codes = {str(number): "%" for number in PERCENT_FORMATS}
    codes |= {item.get("numFmtId", ""): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, style in used if is_percent(codes.get(style.get("numFmtId", ""), ""))}


class _Scan:
    def __init__(self, percent: set[str], zeros: bool) -> None:
        self.marks, self.percent, self.zeros = Marks(), percent, zeros
        self.row = self.column = -1
        self.kind, self.formula, self.value = "", False, ""
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.column = _column(attributes["r"]) if "r" in attributes else self.column + 1
            self.kind, self.formula, self.value = attributes.get("t", "n"), False, ""
            if attributes.get("s", "0") in self.percent:
                self.marks.percent.append((self.row, self.column))
            if self.kind == "e":
                self._watch()
        elif tag == "f" and self.kind:
            self.formula = True
            self._watch()
        elif tag == "v" and (self.formula or self.kind == "e"):
            self.parser.CharacterDataHandler = self._text
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in _YES:
                self.marks.hidden_rows.append(self.row)
        elif tag == "col" and attributes.get("hidden") in _YES:
            self.marks.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "extLst":  # its rules have formulas too
            self.parser.StartElementHandler = None

    def _watch(self) -> None:
        """Text and closing tags are followed only inside the few cells that need it."""
        self.parser.EndElementHandler = self._end

    def _text(self, text: str) -> None:
        self.value += text

    def _end(self, tag: str) -> None:
        self.parser.CharacterDataHandler = None
        if tag.rpartition(":")[2] != "c":
            return
        self.parser.EndElementHandler = None
        if self.kind == "e":
            self.marks.failed[self.row, self.column] = self.value or "#N/A"
        elif self.kind == "n" and (not self.value or (self.zeros and self.value == "0")):
            self.marks.failed[self.row, self.column] = UNCOMPUTED


def _column(address: str) -> int:
    number = 0
    for letter in address.rstrip("0123456789").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
