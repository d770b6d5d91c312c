"""A ZIP that is sent as it is made, with one file in memory at a time."""

from collections.abc import Iterable, Iterator
from io import BytesIO
from zipfile import ZipFile, ZipInfo

from django.utils import timezone


class _Window(BytesIO):
    """The end of a file whose beginning has been sent.

    `ZipFile` seeks only within the entry that it is writing. Allowing that puts the sizes before the data, where
    every unpacker finds them.
    """

    sent = 0

    def tell(self) -> int:
        return self.sent + super().tell()

    def seek(self, position: int, whence: int = 0, /) -> int:
        return self.sent + super().seek(position - self.sent if whence == 0 else position, whence)

    def take(self) -> bytes:
        data = self.getvalue()
        self.sent += len(data)
        super().seek(0)
        self.truncate()
        return data


def stream(entries: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    """If `entries` raises, the ZIP's directory is never sent, so a part cannot pass for the whole."""
    window, now = _Window(), timezone.localtime().timetuple()[:6]
    with ZipFile(window, "w") as archive:  # stored: PDF and xlsx are compressed already
        for name, data in entries:
            entry = ZipInfo(name, now)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data)
            yield window.take()
    yield window.take()
