"""What a laboratory holds, read without the code that backs it up."""

import json
from contextlib import suppress

from gruntweb.backup import SECRETS

# Logins, what migrating makes, and documents that can be made again.
LEFT_OUT = ("auth_", "axes_", "django_", "sqlite_", "documents_export")


def _plain(value):
    """PostgreSQL orders the keys of JSON in its own way."""
    if isinstance(value, str) and value.startswith(("{", "[")):
        with suppress(ValueError):
            return json.loads(value)
    return value


def everything(stack):
    """Comparable between laboratories on the same kind of database."""
    listing = "tablename FROM pg_tables WHERE schemaname = 'public'"
    tables = stack.column("SELECT " + (listing if stack.database else "name FROM sqlite_master WHERE type = 'table'"))
    found = {}
    with stack.connect() as database:
        for table in (table for table in tables if not table.startswith(LEFT_OUT)):
            cursor = database.execute(f"SELECT * FROM {table}")
            names = [column[0] for column in cursor.description]
            rows = [dict(zip(names, map(_plain, row), strict=True)) for row in cursor]
            found[table] = sorted(rows, key=lambda row: row.get("id") or row[names[0]])
    stored = (path for path in stack.data.glob("files/**/*") if path.is_file() and path.parent.name != "documents")
    for path in [*stored, *(stack.data / name for name in SECRETS)]:
        found[str(path.relative_to(stack.data))] = path.read_bytes()
    return found


def assert_same(found, expected):
    assert found.keys() == expected.keys()
    for name in expected:
        assert found[name] == expected[name], name


def copy(source, target):
    archive = target.folder / "copy.zip"
    for stack, verb in ((source, "backup"), (target, "restore")):
        done = stack.gruntweb(verb, archive)
        assert done.returncode == 0, done.stderr
    return target
