"""Excel 97–2003: BIFF8 records ([MS-XLS]) in a compound file ([MS-CFB])."""

from collections.abc import Iterator, Sequence
from struct import unpack, unpack_from

from ..limits import UnreadableError
from .marks import PERCENT_FORMATS, Marks, is_percent

_FORMULA, _END, _SHEET, _NUMBERS, _STYLE = 0x06, 0x0A, 0x85, 0xBD, 0xE0
_NUMBER, _ERROR, _ROW, _SHORT_NUMBER, _FORMAT, _BEGIN = 0x203, 0x205, 0x208, 0x27E, 0x41E, 0x809
_WRITER, _COLUMNS = 0x5C, 0x7D
_ZERO_OR_TEXT = "#формула: сохраните книгу как ods"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_LAST_SECTOR = 0xFFFFFFFA
_OLD = "Книга сохранена в формате Excel 95 или старше. Сохраните её как «Книга Excel» (xlsx)."


def marks_of(data: bytes) -> dict[str, Marks]:
    stream = _workbook_stream(data)
    codes, styles, starts = dict.fromkeys(PERCENT_FORMATS, "%"), [], {}
    by_calc = False
    for kind, body in _records(stream, 0):
        if kind == _BEGIN and body[:2] != b"\x00\x06":
            raise UnreadableError(_OLD)
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _text(body[4:])
        elif kind == _STYLE:
            styles.append(unpack_from("<H", body, 2)[0])
        elif kind == _WRITER:
            by_calc = body[3:].rstrip() == b"Calc"
        elif kind == _SHEET:
            starts[_text(body[7:])[: body[6]]] = unpack_from("<I", body)[0]
    percent = {index for index, number in enumerate(styles) if is_percent(codes.get(number, ""))}
    return {name: _marks(stream, start, percent, by_calc) for name, start in starts.items()}


def _marks(stream: bytes, start: int, percent: set[int], by_calc: bool) -> Marks:
    """LibreOffice Calc may store 0 for a formula that gives a text, such as a blank or a dash."""
    marks = Marks()
    for kind, body in _records(stream, start):
        if kind in (_NUMBER, _SHORT_NUMBER, _FORMULA, _ERROR):
            row, column, style = unpack_from("<3H", body)
            if kind == _ERROR and body[7]:
                marks.failed[row, column] = _ERRORS.get(body[6], "#N/A")
            elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
                marks.failed[row, column] = _ERRORS.get(body[8], "#N/A")
            elif kind == _FORMULA and by_calc and not any(body[6:14]):
                marks.failed[row, column] = _ZERO_OR_TEXT
            elif style in percent:
                marks.percent.append((row, column))
        elif kind == _NUMBERS:
            row, first = unpack_from("<2H", body)
            styles = (unpack_from("<H", body, offset)[0] for offset in range(4, len(body) - 2, 6))
            marks.percent += [(row, column) for column, style in enumerate(styles, first) if style in percent]
        elif kind == _ROW and body[12] & 0x20:
            marks.hidden_rows.append(unpack_from("<H", body)[0])
        elif kind == _COLUMNS and body[8] & 1:
            first, last = unpack_from("<2H", body)
            marks.hidden_columns.append(range(first, last + 1))
    return marks


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """Up to the first end mark. A chart inside a sheet has its own, but follows the cells."""
    while offset + 4 <= len(stream):
        kind, size = unpack_from("<2H", stream, offset)
        if kind == _END:
            return
        yield kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _text(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[0] & 1 else "latin-1", "replace")


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << min(unpack_from("<H", data, 30)[0], 12)
    directory, _, smallest, first_small_table, _, more, _ = unpack_from("<7I", data, 48)
    sectors = [data[offset : offset + size] for offset in range(size, len(data), size)]
    table_sectors = list(unpack_from("<109I", data, 76))
    while more < _LAST_SECTOR and len(table_sectors) < len(sectors):
        *listed, more = _integers(sectors[more])
        table_sectors += listed
    table = _integers(b"".join(sectors[number] for number in table_sectors if number < len(sectors)))
    entries = _chain(sectors, table, directory)
    streams: dict[str, tuple[int, ...]] = {}
    for offset in range(0, len(entries) - 127, 128):
        name = entries[offset : offset + 64].decode("utf-16-le", "replace").partition("\0")[0].lower()
        streams[name] = streams.get(name) or unpack_from("<2I", entries, offset + 116)
    if "workbook" not in streams and "book" in streams:
        raise UnreadableError(_OLD)
    start, length = streams["workbook"]
    if length < smallest:
        small = _chain(sectors, table, unpack_from("<I", entries, 116)[0])
        table = _integers(_chain(sectors, table, first_small_table))
        sectors = [small[offset : offset + 64] for offset in range(0, len(small), 64)]
    return _chain(sectors, table, start)[:length]


def _integers(data: bytes) -> Sequence[int]:
    return unpack(f"<{len(data) // 4}I", data)


def _chain(sectors: list[bytes], table: Sequence[int], number: int) -> bytes:
    parts: list[bytes] = []
    while number < _LAST_SECTOR and len(parts) < len(sectors):
        parts.append(sectors[number])
        number = table[number]
    return b"".join(parts)
