from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from django.core.exceptions import ValidationError
from django.http import FileResponse

from projects.keys import tidy

from .. import files
from .errors import RefusalError

BINARY, PDF = "application/octet-stream", "application/pdf"


@contextmanager
def intact() -> Iterator[None]:
    """A lost file is the server's fault, not the caller's."""
    try:
        yield
    except ValidationError as error:
        raise RefusalError(503, "file_lost", str(error.message)) from None


def attachment(data: bytes, name: str, media: str) -> FileResponse:
    return FileResponse(BytesIO(data), as_attachment=True, filename=tidy(name), content_type=media)


def stored(path: Path, sha256: str, name: str, media: str) -> FileResponse:
    with intact():
        return attachment(files.read(path, sha256), name, media)
