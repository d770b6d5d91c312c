"""The whole installation in one ZIP archive that any later version can restore, into either database.

manifest.json         the format, the applied migrations, each table's columns, each member's SHA-256
tables/LABEL.jsonl    a row a line
data/...              secrets, trusted roots and stored files, as they lie in the data folder
"""

import zipfile
from pathlib import Path

from django.core.exceptions import ValidationError
from pydantic import BaseModel

FORMAT = 1
MANIFEST = "manifest.json"
SECRETS = ("secret-key", "signing-secret")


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


def is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("projects", "labtests")


def read_manifest(path: Path) -> Manifest:
    try:
        with zipfile.ZipFile(path) as archive:
            return Manifest.model_validate_json(archive.read(MANIFEST))
    except (zipfile.BadZipFile, KeyError, ValueError):
        raise ValidationError(f"{path}: это не резервная копия GruntWeb, или она повреждена.") from None
