"""The whole installation in one ZIP archive that any later version can restore, into either database.

manifest.json         the format, the applied migrations, each table's columns, each member's SHA-256
tables/LABEL.jsonl    a row a line; bytes are in Base64
data/...              secrets, trusted roots and stored files, as they lie in the data folder
"""

import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from django.apps import apps
from django.core.exceptions import ValidationError
from pydantic import BaseModel

FORMAT = 1
MANIFEST = "manifest.json"
SECRETS = ("secret-key", "signing-secret")
# What `zipfile` raises, depending on which byte is wrong.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


class Table(BaseModel):
    columns: list[str]
    rows: int
    last_id: int  # deleted rows included: the history still speaks of their ids


class Manifest(BaseModel):
    format: int
    program: str
    made_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table] = {}
    members: dict[str, str] = {}


def our_labels() -> set[str]:
    """Of the applications that are GruntWeb's own."""
    ours = ("projects", "labtests", "gruntweb")
    return {app.label for app in apps.get_app_configs() if app.name.partition(".")[0] in ours}


def read_manifest(path: Path) -> Manifest:
    with path.open("rb") as file, suppress(*DAMAGE), zipfile.ZipFile(file) as archive:
        return Manifest.model_validate_json(archive.read(MANIFEST))
    raise ValidationError(f"{path}: это не резервная копия GruntWeb, или она повреждена.")
