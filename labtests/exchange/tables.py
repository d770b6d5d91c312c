"""The one place that reads a spreadsheet file: rows of cells, whichever way it was saved."""

from . import archives, limits, texts, workbooks
from .format import Remark, Upload
from .limits import UnreadableError
from .sheet import Area, Rows, Sheet, column_letters
from .texts import text_of

__all__ = [
    "Area",
    "Rows",
    "Sheet",
    "UnreadableError",
    "column_letters",
    "hidden_parts",
    "member_names",
    "members",
    "sheets_of",
    "text_of",
]


def sheets_of(upload: Upload) -> list[Sheet]:
    """The visible sheets; a text file has one. Parsed once and shared between formats, so not to be altered."""
    if "sheets" not in upload.parsed:
        try:
            upload.parsed["sheets"] = _parse(upload.data)
        except UnreadableError as error:
            upload.parsed["sheets"] = str(error)
    found = upload.parsed["sheets"]
    if isinstance(found, str):
        raise UnreadableError(found)
    return [sheet for sheet in found if not sheet.hidden]


def _parse(data: bytes) -> list[Sheet]:
    limits.check_file(len(data))
    if data.startswith(workbooks.SIGNATURES):
        return workbooks.read(data)
    text = text_of(data)
    if not text or text.isspace():
        raise UnreadableError("Файл пуст.")
    return [Sheet("", texts.rows_of(text))]


def hidden_parts(upload: Upload) -> list[Remark]:
    """What a workbook holds that the user does not see in it, once it has been parsed."""
    found, remarks = upload.parsed.get("sheets"), []
    for sheet in found if isinstance(found, list) else []:
        where = sheet.where()
        if sheet.hidden:
            remarks.append(Remark(where, "Лист скрыт и не прочитан. Если он нужен, отобразите его."))
        elif rows := sheet.hidden_rows:
            listed = ", ".join(str(row + 1) for row in rows[:20]) + (f" и ещё {len(rows) - 20}" if rows[20:] else "")
            remarks.append(Remark(where, f"Скрытые строки прочитаны наравне с остальными: {listed}."))
        if letters := ", ".join(map(column_letters, sheet.hidden_columns)):
            remarks.append(Remark(where, f"Скрытые столбцы прочитаны наравне с остальными: {letters}."))
    return remarks


def member_names(data: bytes) -> list[str]:
    """The paths in a ZIP archive, with nothing unpacked."""
    with archives.opened(data) as archive:
        return [name for name, _ in archives.files(archive)]


def members(data: bytes) -> list[Upload]:
    """The files of a ZIP archive, each named by its path."""
    with archives.opened(data) as archive:
        return [Upload(name, archives.content(archive, entry)) for name, entry in archives.files(archive)]
