import re
from itertools import product
from xml.parsers import expat

from .. import archives, limits
from ..limits import UnreadableError
from . import STRAY_CELL
from .marks import UNCOMPUTED, Marks, Place

_CELLS = ("table:table-cell", "table:covered-table-cell")


def marks_of(data: bytes) -> dict[str, Marks]:
    scan = _Scan()
    with archives.opened(data) as archive:
        scan.parser.Parse(archives.content(archive, archive.getinfo("content.xml")), True)
    return scan.found


class _Scan:
    """A row or a cell may stand for any number of copies of itself, so the size is checked on the way."""

    def __init__(self) -> None:
        self.found: dict[str, Marks] = {}
        self.name, self.marks, self.hidden = "", Marks(), False
        self.rows = self.columns = range(0)
        self.filled = 0
        self.failing: list[Place] = []
        self.value = ""
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.parser.CharacterDataHandler = None
            self.columns = _following(self.columns, attributes.get("table:number-columns-repeated", "1"))
            self._cell(attributes)
        elif tag == "table:table-row":
            self.rows = _following(self.rows, attributes.get("table:number-rows-repeated", "1"))
            self.columns, self.hidden = range(0), attributes.get("table:visibility", "visible") != "visible"
        elif tag == "office:annotation":
            self._skip(tag)
        elif tag == "table:table-column":
            self.columns = _following(self.columns, attributes.get("table:number-columns-repeated", "1"))
            if attributes.get("table:visibility", "visible") != "visible":
                self.marks.hidden_columns.append(self.columns)
        elif tag == "table:table":
            self.name, self.rows, self.columns = attributes.get("table:name", ""), range(0), range(0)
            self.marks = self.found[self.name] = Marks()

    def _skip(self, tag: str) -> None:
        """Pass over all that is inside it."""
        parser = self.parser
        handlers = parser.StartElementHandler, parser.CharacterDataHandler, parser.EndElementHandler

        def end(closed: str) -> None:
            if closed == tag:
                parser.StartElementHandler, parser.CharacterDataHandler, parser.EndElementHandler = handlers

        parser.StartElementHandler, parser.CharacterDataHandler, parser.EndElementHandler = None, None, end

    def _cell(self, attributes: dict[str, str]) -> None:
        down, across = (int(attributes.get(f"table:number-{way}-spanned", "1")) for way in ("rows", "columns"))
        top, left = self.rows.start, self.columns.start
        if down > 1 or across > 1:
            self.marks.merged.append(((top, left), (top + down - 1, left + across - 1)))
        kind = attributes.get("office:value-type")
        if kind is None and "table:formula" not in attributes:
            return
        self.filled += len(self.rows) * len(self.columns)
        if excess := limits.excess(self.rows.stop, self.columns.stop, self.filled):
            raise UnreadableError(f"На листе «{self.name}» {excess}. {STRAY_CELL}")
        if self.hidden:
            self.marks.hidden_rows += self.rows
            self.hidden = False
        if kind == "percentage":
            self.marks.percent += product(self.rows, self.columns)
        elif kind is None or attributes.get("calcext:value-type") == "error":
            self.failing = list(product(self.rows, self.columns))
            self.marks.failed |= dict.fromkeys(self.failing, UNCOMPUTED)
            self.parser.CharacterDataHandler = self._shown
            if kind is None:
                self.parser.EndElementHandler = self._end
        elif kind == "float":
            self.value, self.parser.CharacterDataHandler = attributes.get("office:value", "0"), self._number

    def _number(self, text: str) -> None:
        """Under a format of several sections a percentage is typed as a plain number, and only its text tells."""
        if "%" in text and (match := re.search(r"\d+([.,]\d+)?", text)):
            shown, value = float(match[0].replace(",", ".")), abs(float(self.value))
            if abs(shown - 100 * value) < abs(shown - value):
                self.marks.percent += product(self.rows, self.columns)

    def _shown(self, text: str) -> None:
        if text.strip():
            self.marks.failed |= dict.fromkeys(self.failing, text.strip())
            self.parser.CharacterDataHandler = None

    def _end(self, tag: str) -> None:
        """A formula that gave an empty text has no type either, but has its paragraph."""
        self.parser.EndElementHandler = self.parser.CharacterDataHandler = None
        for place in self.failing if tag == "text:p" else ():
            if self.marks.failed[place] == UNCOMPUTED:
                del self.marks.failed[place]


def _following(previous: range, repeated: str) -> range:
    return range(previous.stop, previous.stop + int(repeated))
