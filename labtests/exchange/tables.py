"""A spreadsheet file as rows of cells, whichever way it was saved."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20

Rows = list[list[Any]]  # text, numbers, dates; "" for an empty cell
Area = tuple[tuple[int, int], tuple[int, int]]  # the first and last row and column of a merged cell

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1251", "cp866", "koi8-r")


class UnreadableError(Exception):
    """The file as a whole cannot be read. The message is for the user."""


@dataclass
class Sheet:
    name: str  # blank for a text file
    rows: Rows
    merged: list[Area] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Any:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def read_sheets(data: bytes, fits: Callable[[Sheet], bool]) -> list[Sheet]:
    """A workbook's sheets, or a text file in the encoding and with the separator under which it `fits`."""
    if len(data) > MAX_FILE_BYTES:
        raise UnreadableError(f"Файл больше {MAX_FILE_BYTES // 2**20} МБ.")
    if not data.strip():
        raise UnreadableError("Файл пуст.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(data)
    failure = None
    for text in _decodings(data):
        text = re.sub(r"\Asep=.", "", text).rstrip("\x1a")
        for separator in ";\t,|":
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
            sheet = Sheet("", [])
            try:
                sheet.rows.extend(reader)
            except csv.Error:
                if fits(sheet):
                    failure = f"Строка {len(sheet.rows) + 1}: кавычка не закрыта или стоит не на месте."
                continue
            if fits(sheet):
                return [sheet]
    if failure := failure or _damage(data):
        raise UnreadableError(failure)
    return []


def _damage(data: bytes) -> str | None:
    """A text that is Russian in UTF-8 but for a stray byte."""
    text = data.decode("utf-8", "replace")
    stray = re.search("[\0\ufffd]", text)
    if stray and re.search("[а-я]{5}", text):
        line = text.count("\n", 0, stray.start()) + 1
        return f"Строка {line}: посторонний байт, файл повреждён. Сохраните его заново."
    return None


def _decodings(data: bytes) -> Iterator[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            try:
                yield data.decode(encoding)
            except UnicodeDecodeError:
                raise UnreadableError("Файл повреждён: текст не соответствует своей кодировке.") from None
            return
    for encoding in ("utf-16-le", "utf-16-be") if b"\0" in data else ("utf-8", *_CODE_PAGES):
        try:
            yield data.decode(encoding)
        except UnicodeDecodeError:
            continue


def _workbook(data: bytes) -> list[Sheet]:
    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise UnreadableError(f"В распакованном виде книга больше {MAX_UNPACKED_BYTES // 2**20} МБ.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = map(book.get_sheet_by_name, book.sheet_names)
        return [
            Sheet(item.name, item.to_python(skip_empty_area=False), item.merged_cell_ranges or []) for item in sheets
        ]
    except (CalamineError, zipfile.BadZipFile):
        raise UnreadableError("Книга не открывается: она повреждена, защищена паролем или это не таблица.") from None
