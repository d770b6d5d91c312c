"""Reads a workbook from the standard input, and answers with its sheets or a refusal."""

import pickle
import resource
import sys
from contextlib import suppress
from importlib import import_module
from io import BytesIO

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .. import limits
from ..limits import UnreadableError
from ..sheet import Sheet, column_letters
from . import DAMAGED, STRAY_CELL, TOO_LARGE
from .marks import Marks


def _sheets(data: bytes, kind: str) -> list[Sheet]:
    # Before calamine, since this unpacks an archive within its declared size.
    marked: dict[str, Marks] = import_module(f"{__package__}.{kind}").marks_of(data)
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            sheets.append(Sheet(about.name, [], hidden=True))
            continue
        page, marks = book.get_sheet_by_name(about.name), marked[about.name]
        corners = [page.end or (-1, -1), *marks.failed]
        height, width = (max(corner[axis] for corner in corners) + 1 for axis in (0, 1))
        cells += height * width
        if excess := limits.excess(height, width, cells):
            corner = f"{column_letters(max(width - 1, 0))}{height}"
            raise UnreadableError(f"Лист «{about.name}» доходит до ячейки {corner}: это {excess}. {STRAY_CELL}")
        rows = page.to_python(skip_empty_area=False) if page.end else []
        rows += [[] for _ in range(height - len(rows))]
        for row in rows:
            row.extend([""] * (width - len(row)))
        sheet = Sheet(about.name, rows, page.merged_cell_ranges or [])
        marks.put_on(sheet)
        sheet.merged = [
            (first, (min(bottom, height - 1), min(right, width - 1)))
            for first, (bottom, right) in sheet.merged
            if first[0] < height and first[1] < width
        ]
        _clear_covered(sheet)
        sheets.append(sheet)
    return sheets


def _clear_covered(sheet: Sheet) -> None:
    """Merging may leave the former values unseen beneath. Copies of the visible one stay."""
    for (top, left), (bottom, right) in sheet.merged:
        visible = sheet.rows[top][left]
        for row in sheet.rows[top : bottom + 1]:
            row[left : right + 1] = [cell if cell == visible else "" for cell in row[left : right + 1]]


def answer(data: bytes, kind: str) -> bytes:
    try:
        return pickle.dumps(_sheets(data, kind))
    except UnreadableError as error:
        refusal = str(error)
    except MemoryError:
        refusal = TOO_LARGE
    except BaseException as error:  # a panic in Rust is not an Exception
        refusal = TOO_LARGE if "limit exceeded" in str(error) else DAMAGED
    return pickle.dumps(refusal)


if __name__ == "__main__":
    for limit, most in (
        (resource.RLIMIT_AS, limits.WORKBOOK_MEMORY_BYTES),
        (resource.RLIMIT_CPU, limits.WORKBOOK_SECONDS),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(limit, (most, most))
    sys.stdout.buffer.write(answer(sys.stdin.buffer.read(), sys.argv[1]))
