"""Making a backup while people work."""

import base64
import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from django.apps import apps
from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Max, Model
from django.utils import timezone

from labtests import files
from projects.history.models import Change
from projects.snapshot import snapshot

from . import FORMAT, MANIFEST, SECRETS, Manifest, Table, our_labels, read_manifest


class Backup(NamedTuple):
    path: Path
    manifest: Manifest
    damaged: list[Path]  # stored files that were found lost or altered


def _as_text(value: object) -> str:
    """In the form that the field's `to_python` reads."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode


class Archive:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        labels = our_labels()
        applied = MigrationRecorder(connection).applied_migrations()
        self.archive = archive
        self.manifest = Manifest(
            format=FORMAT,
            program=version("gruntweb"),
            made_at=timezone.localtime().isoformat(timespec="seconds"),
            migrations=sorted(key for key in applied if key[0] in labels),
        )

    def add(self, name: str, pieces: Iterable[bytes]) -> str:
        digest = hashlib.sha256()
        with self.archive.open(name, "w", force_zip64=True) as member:
            for piece in pieces:
                digest.update(piece)
                member.write(piece)
        self.manifest.members[name] = digest.hexdigest()
        return digest.hexdigest()

    def add_stored(self, path: Path) -> str | None:
        try:
            data = path.read_bytes()
        except FileNotFoundError:
            return None
        return self.add(f"data/files/{path.relative_to(settings.MEDIA_ROOT)}", [data])

    def add_table(self, model: type[Model]) -> None:
        label, rows = model._meta.label_lower, model._base_manager.order_by("pk")
        ids = (rows.aggregate(id=Max("pk")), Change.objects.filter(model=label).aggregate(id=Max("object_id")))
        table = Table(
            columns=[field.attname for field in model._meta.concrete_fields],
            rows=rows.count(),
            last_id=max(found["id"] if isinstance(found["id"], int) else 0 for found in ids),
        )
        self.manifest.tables[label] = table
        self.add(f"tables/{label}.jsonl", _lines(rows.values_list(*table.columns).iterator(chunk_size=200)))


def _lines(rows: Iterator[object]) -> Iterator[bytes]:
    while some := list(islice(rows, 200)):
        yield "".join(f"{_encode(row)}\n" for row in some).encode()


def write(path: Path) -> Backup:
    """An earlier backup is replaced only by a whole one: it may hold the last good copy of a damaged file."""
    if replacing := path.exists() and path.stat().st_size > 0:
        read_manifest(path)  # nothing else is overwritten
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as scratch:
        draft = Path(scratch, "draft")
        draft.touch(0o600)
        manifest, damaged = _write(draft)
        while damaged and set(damaged) - dict(files.kept()).keys():  # an upload was discarded after the snapshot
            manifest, damaged = _write(draft)
        if damaged and replacing:
            path = path.with_stem(f"{path.stem}-{timezone.localtime():%Y%m%d-%H%M%S}")
        draft.replace(path)
    files.sync(path.parent)
    return Backup(path, manifest, damaged)


def _write(draft: Path) -> tuple[Manifest, list[Path]]:
    with draft.open("wb") as output:
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
            archive = Archive(zipped)
            damaged = _fill(archive)
            zipped.writestr(MANIFEST, archive.manifest.model_dump_json(indent=1))
        output.flush()
        os.fsync(output.fileno())
    return archive.manifest, damaged


def _fill(archive: Archive) -> list[Path]:
    """A stored file is on the disk before the database refers to it, and never changes: it needs no snapshot."""
    with snapshot():
        for model in apps.get_models(include_auto_created=True):
            if model._meta.app_label in our_labels() and not getattr(model, "disposable", False):
                archive.add_table(model)
        stored = dict(files.kept())
    for name in SECRETS:
        archive.add(f"data/{name}", [(settings.DATA / name).read_bytes()])
    roots = settings.GOST_ROOTS
    for root in [roots] if roots.is_file() else filter(Path.is_file, sorted(roots.rglob("*"))):
        archive.add(f"data/gost-roots/{root.name if root == roots else root.relative_to(roots)}", [root.read_bytes()])
    return [path for path, sha256 in stored.items() if archive.add_stored(path) != sha256]
