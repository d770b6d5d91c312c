"""Stored files. Each is named by its checksum, written once and checked when it is read."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def write(path: Path, data: bytes) -> None:
    """The file is whole and on the disk before the database says that it exists."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch, Path(scratch, "draft").open("wb") as draft:
        draft.write(data)
        draft.flush()
        os.fsync(draft.fileno())
        Path(draft.name).replace(path)
    sync(path.parent)


def sync(folder: Path) -> None:
    """Make a rename in this folder outlast a power cut."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def read(path: Path, sha256: str) -> bytes:
    """A file that is gone or altered is never handed out."""
    data = path.read_bytes() if path.is_file() else b""
    if checksum(data) != sha256:
        raise ValidationError(f"Файл {path.name} утерян или изменён. Его нужно восстановить из резервной копии.")
    return data


def kept() -> Iterator[tuple[Path, str]]:
    """Every file that the database refers to, with its checksum: a model with a file has `sha256` and `path`.

    One that sets `disposable` can make its file again.
    """
    for model in apps.get_models():
        if any(field.name == "sha256" for field in model._meta.fields) and not getattr(model, "disposable", False):
            heavy = [field.name for field in model._meta.fields if field.get_internal_type() == "JSONField"]
            row: Any
            for row in model._base_manager.exclude(sha256="").defer(*heavy).iterator():
                yield row.path, row.sha256
