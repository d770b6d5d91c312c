"""ZIP archives, read within the limits whatever they say of their own size."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from . import limits
from .limits import UnreadableError

SIGNATURE = b"PK\x03\x04"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@contextmanager
def opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    # Counted in the raw bytes, since opening an archive makes an object of every entry.
    if data.count(b"PK\x01\x02") > limits.MAX_MEMBERS:
        raise UnreadableError(f"В архиве больше {limits.spaced(limits.MAX_MEMBERS)} файлов. Разделите его на части.")
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            entries = archive.infolist()
            if sum(entry.file_size for entry in entries) > limits.MAX_UNPACKED_BYTES:
                raise UnreadableError(f"В распакованном виде файл больше {limits.MAX_UNPACKED_BYTES // 2**20} МБ.")
            if any(entry.flag_bits & _ENCRYPTED for entry in entries):
                raise UnreadableError("Архив защищён паролем. Упакуйте файлы без пароля.")
            if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
                raise UnreadableError("Архив сжат необычным способом. Упакуйте файлы в обычный ZIP (Deflate).")
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError):
        raise UnreadableError("Файл не открывается: книга повреждена или архив загружен не целиком.") from None


def content(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Never more than the entry declares: one that understates its size then fails its checksum."""
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)


def files(archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
    """By path, without folders and without what file managers leave behind."""
    named = [(_name(entry).replace("\\", "/"), entry) for entry in archive.infolist()]
    litter = ("/", "/.DS_Store", "/Thumbs.db", "/desktop.ini")
    return [(name, entry) for name, entry in named if not f"/{name}".endswith(litter) and "__MACOSX/" not in name]


def _name(entry: zipfile.ZipInfo) -> str:
    """Russian Windows writes names in CP866, and macOS writes UTF-8 without saying so."""
    if entry.flag_bits & _UTF8_NAME:
        return entry.filename
    raw = entry.filename.encode("cp437")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")
