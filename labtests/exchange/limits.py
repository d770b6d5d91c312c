"""How large an imported file may be. Each limit is checked before the memory that it guards is taken."""

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20  # of a workbook or an archive
MAX_MEMBERS = 5_000  # files and folders in an archive
MAX_ROWS = 250_000  # on a sheet
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000  # in a file, with the empty ones between them
WORKBOOK_MEMORY_BYTES = 2**30
WORKBOOK_SECONDS = 60  # of processor time


class UnreadableError(Exception):
    """The file as a whole cannot be read. The message is for the user."""


def spaced(number: int) -> str:
    return f"{number:_}".replace("_", "\xa0")


def check_file(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableError(f"Файл больше {MAX_FILE_BYTES // 2**20} МБ. Разделите его на части.")
    if not size:
        raise UnreadableError("Файл пуст.")


def excess(rows: int, columns: int, cells: int) -> str:
    """Which limit a table is past, if any."""
    sizes = ((rows, MAX_ROWS, "строк"), (columns, MAX_COLUMNS, "столбцов"), (cells, MAX_CELLS, "ячеек"))
    return next((f"больше {spaced(most)} {what}" for count, most, what in sizes if count > most), "")
