"""A text file's encoding and separator, found from the file alone."""

import codecs
import csv
import math
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import islice

from . import limits
from .limits import UnreadableError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp1251": 3.0, "cp866": 0.0, "koi8-r": 0.0, "mac-cyrillic": -5.0}  # each with its head start
_BY_FREQUENCY = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"
_ASCII = bytes(range(128))
_SAMPLE_CHARACTERS, _SAMPLE_ROWS, _SAMPLE_LINE = 200_000, 300, 10_000
_NUMBER = re.compile(r"\s*[-+−]?\d+(?:[ \xa0]\d{3})*(?:[.,]\d*)?(?:[eE][-+]?\d+)?\s*")
_NOT_TEXT = "Это не таблица и не текст. Подойдут xlsx, xls, ods, CSV, журнал прибора, архив ZIP или файл AGS4."
_FOREIGN = {
    (b"%PDF-",): "Это документ PDF, а не таблица. Загрузите файл, из которого он сделан.",
    (b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b"): "Такие архивы не читаются. Упакуйте файлы в ZIP.",
    (b"\x89PNG", b"\xff\xd8\xff", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf"): _NOT_TEXT,
}


def text_of(data: bytes) -> str:
    """Decoded, without a byte-order mark. Raises `UnreadableError` for what is not text."""
    for signatures, message in _FOREIGN.items():
        if data.startswith(signatures):
            raise UnreadableError(message)
    encoding = _encoding(data)
    if len(re.findall("[\0-\x08\x0e-\x19]", data[:2000].decode(encoding, "replace"))) > 20:
        raise UnreadableError(_NOT_TEXT)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _damaged(data[: error.start].decode(encoding, "replace")) from None
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise _damaged(text.partition("\0")[0])
    return text


def _damaged(before: str) -> UnreadableError:
    line = before.count("\n") + 1
    return UnreadableError(f"Строка {line}: посторонний байт, файл повреждён. Сохраните его заново.")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16 every other byte of Latin or Cyrillic text is 0 or 4.
    for encoding, high in (("utf-16-le", data[1:2000:2]), ("utf-16-be", data[:2000:2])):
        if high.count(0) + high.count(4) > 0.8 * len(high) > 0:
            return encoding
    lenient = data.decode("utf-8", "replace")
    if "\ufffd" not in lenient or re.search("[а-яА-Я]{5}", lenient):
        return "utf-8"
    counts = Counter(data.translate(None, _ASCII)[:_SAMPLE_CHARACTERS])

    def likelihood(page: str) -> float:
        letters = bytes(counts).decode(page, "replace")
        return _CODE_PAGES[page] + sum(_weight(char) * n for char, n in zip(letters, counts.values(), strict=True))

    return max(_CODE_PAGES, key=likelihood)


def _weight(char: str) -> float:
    """Roughly the logarithm of a character's frequency in a Russian table."""
    if (rank := _BY_FREQUENCY.find(char.lower())) >= 0:
        return -math.log(10) - rank / 8 - 0.5 * char.isupper()
    return -4 if char in "№°«»–—\xa0·±µ" else -12


def rows_of(text: str) -> list[list[str]]:
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head|body)|MIME-Version:", text, re.IGNORECASE):
        raise UnreadableError(
            "Это веб-страница или XML, а не таблица. Откройте файл в Excel и сохраните как «Книга Excel» (xlsx)."
        )
    declared = re.match(r'"?sep=([^\r\n"])"?(?=[\r\n])', text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:_SAMPLE_CHARACTERS])
    lines = max(text.count("\n"), text.count("\r"))
    _check(lines, 0, 0 if separator == " " else lines + text.count(separator))
    rows: list[list[str]] = []
    cells = 0
    try:
        for row in _reader(text, separator, strict=True):
            rows.append(row)
            cells += len(row)
            if len(row) > limits.MAX_COLUMNS or cells > limits.MAX_CELLS:
                _check(len(rows), len(row), cells)
    except csv.Error as error:
        cause = "слишком длинная ячейка или не закрыта кавычка"
        cause = cause if "limit" in str(error) else "кавычка не закрыта или стоит не на месте"
        raise UnreadableError(f"Строка {len(rows) + 1}: {cause}.") from None
    return rows


def _check(rows: int, columns: int, cells: int) -> None:
    if excess := limits.excess(rows, columns, cells):
        raise UnreadableError(f"В таблице {excess}. Разделите её на части.")


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = StringIO(text, newline="")
    source = map(str.strip, lines) if separator == " " else lines
    return csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(sample: str) -> str:
    """Of those that split most rows, the one that leaves most numbers whole. A tie goes against the comma."""
    tables = {separator: _sample_rows(sample, separator) for separator in "\t;|,"}
    split = {separator: sum(len(row) > 1 for row in rows) for separator, rows in tables.items()}
    likely = [separator for separator, count in split.items() if count and 2 * count >= max(split.values())]
    if likely in ([], [","]) and _is_aligned(spaced := _sample_rows(sample, " ")):
        tables[" "] = spaced
        likely.append(" ")

    def numbers(separator: str) -> int:
        return sum(bool(_NUMBER.fullmatch(cell)) for row in tables[separator] if len(row) > 1 for cell in row)

    return max(likely, key=numbers, default=";")


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    """Line by line, so that an unclosed quote does not swallow the rest."""
    lines = islice(filter(str.strip, (line[:_SAMPLE_LINE] for line in sample.splitlines())), _SAMPLE_ROWS)
    return [next(_reader(line, separator)) for line in lines]


def _is_aligned(rows: list[list[str]]) -> bool:
    """Spaces separate columns only in a logger's table: numbers, under a heading of one word for each."""
    first = next((index for index, row in enumerate(rows) if all(map(_NUMBER.fullmatch, row))), 0)
    return first > 0 and len(rows[first]) > 1 and all(len(row) == len(rows[first]) for row in rows[first - 1 :])
