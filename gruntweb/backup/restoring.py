"""Bringing a backup back. The tables are loaded at the schema they were saved with, and then migrated."""

import hashlib
import json
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from labtests import files
from projects import rows
from projects.accounts.models import User
from projects.models import Site

from ..environment import APPLICATION
from . import DAMAGE, FORMAT, SECRETS, Manifest, Table, read_manifest, writing

_AS_THEY_ARE = ("AutoField", "IntegerField", "CharField", "TextField", "BooleanField", "ForeignKey", "OneToOneField")
_ANOTHER_DATABASE = "Восстановите копию в новую, пустую базу."


def holds_data() -> bool:
    try:
        tables = connection.introspection.table_names()
        return any(model._meta.db_table in tables and model.objects.values("pk").exists() for model in (User, Site))
    except DatabaseError:  # damaged, which is no reason to throw it away unasked
        return True


def restore(path: Path, *, overwrite: bool) -> tuple[Manifest, Path | None]:
    """Returns also the folder where the replaced data was put. Until the archive has loaded, that data is in place."""
    manifest = read_manifest(path)
    known = MigrationLoader(None).graph.nodes
    if manifest.format > FORMAT or not set(manifest.migrations) <= set(known):
        raise ValidationError(f"Копию сделала более новая версия GruntWeb ({manifest.program}). Обновите программу.")
    if connection.vendor == "postgresql":
        _require_own_idle_database()
    occupied = holds_data()
    if occupied and not overwrite:
        raise ValidationError("Здесь уже есть данные. Чтобы заменить их копией, добавьте --overwrite.")
    with zipfile.ZipFile(path) as archive:
        verify(archive, manifest)
        aside = _set_aside() if occupied else None
        _unpack(archive, [name for name in manifest.members if name.startswith("data/files/")])
        with _new_database(aside):
            models = MigrationExecutor(connection).migrate(_leaves(manifest)).apps
            with transaction.atomic():
                for label, table in manifest.tables.items():
                    _load(archive, models.get_model(label), table)
        _unpack(archive, [name for name in manifest.members if not name.startswith(("data/files/", "tables/"))])
    cache.clear()
    return manifest, aside


def _require_own_idle_database() -> None:
    """The lock on the data folder does not show a server that uses this database from another folder."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity "
            "WHERE datname = current_database() AND application_name = %s AND pid <> pg_backend_pid()",
            [APPLICATION],
        )
        if cursor.fetchone():
            raise ValidationError("С этой базой работает сервер или другая команда. Остановите их.")
    loader = MigrationLoader(connection)
    if not loader.applied_migrations.keys() <= loader.graph.nodes.keys():
        raise ValidationError(f"В базе таблицы другой программы или более новой версии GruntWeb. {_ANOTHER_DATABASE}")


def verify(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    needed = [*(f"data/{name}" for name in SECRETS), *(f"tables/{label}.jsonl" for label in manifest.tables)]
    for name in {*manifest.members, *needed}:
        found = None
        with suppress(*DAMAGE), archive.open(name) as member:
            found = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[arg-type]
        parts = PurePosixPath(name).parts
        in_place = name in needed or (parts[:2] in (("data", "files"), ("data", "gost-roots")) and ".." not in parts)
        if found is None or found != manifest.members.get(name) or not in_place:
            raise ValidationError(f"Копия повреждена: {name}. Ничего не изменено.")


def _set_aside() -> Path:
    folder: Path = settings.DATA / f"replaced-{timezone.localtime():%Y%m%d-%H%M%S}"
    folder.mkdir(mode=0o700)
    for name in SECRETS:
        files.write(folder / name, (settings.DATA / name).read_bytes())
    if connection.vendor == "postgresql":
        try:
            writing.write(folder / "backup.zip")
        except DatabaseError as error:
            raise ValidationError(f"Прежние данные не удалось сохранить ({error}). {_ANOTHER_DATABASE}") from None
    return folder


def _unpack(archive: zipfile.ZipFile, names: list[str]) -> None:
    for name in names:
        target = settings.DATA / name.removeprefix("data/")
        files.write(target, archive.read(name))
        target.chmod(0o600)


@contextmanager
def _new_database(aside: Path | None) -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            prefixes = (*(f"{app.label}_" for app in apps.get_app_configs()), "django_")
            for table in connection.introspection.table_names():
                if table.startswith(prefixes):
                    cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)} CASCADE")
            yield
        return
    real = Path(connection.settings_dict["NAME"])
    draft = real.with_name("restoring.sqlite3")
    connection.close()
    for leftover in real.parent.glob(f"{draft.name}*"):
        leftover.unlink()
    connection.settings_dict["NAME"] = str(draft)
    try:
        yield
    except BaseException:
        draft.unlink(missing_ok=True)  # it may be what filled the disk
        raise
    finally:
        connection.close()
        connection.settings_dict["NAME"] = str(real)
    for former in filter(Path.exists, (Path(f"{real}{suffix}") for suffix in ("", "-wal", "-shm"))):
        former.rename(aside / former.name) if aside else former.unlink()
    draft.rename(real)
    files.sync(real.parent)


def _leaves(manifest: Manifest) -> list[tuple[str, str | None]]:
    graph, applied = MigrationLoader(None).graph, set(manifest.migrations)
    return [
        key for key in manifest.migrations if not any(child.key in applied for child in graph.node_map[key].children)
    ]


def _converter(field: Any) -> Callable[[Any], Any] | None:
    kind = field.get_internal_type()
    if kind == "JSONField":
        return lambda value: None if value is None and field.null else json.dumps(value)
    if kind.endswith(_AS_THEY_ARE):
        return None
    return lambda value: field.get_db_prep_save(field.to_python(value), connection)


def _load(archive: zipfile.ZipFile, model: type[Model], table: Table) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    converters = [(index, convert) for index, name in enumerate(table.columns) if (convert := _converter(fields[name]))]
    with archive.open(f"tables/{model._meta.label_lower}.jsonl") as member:
        while some := [json.loads(line) for line in islice(member, 500)]:
            for row in some:
                for index, convert in converters:
                    row[index] = convert(row[index])
            rows.insert(model, table.columns, some)
    key, name = model._meta.pk, model._meta.db_table
    if table.last_id and key.get_internal_type().endswith("AutoField"):
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [name, key.column, table.last_id])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [name, table.last_id])
