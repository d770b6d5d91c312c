"""Inserting many rows at less cost than `bulk_create`."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import BooleanField, CharField, ForeignKey, Model, TextField

_AS_IS = (BooleanField, CharField, ForeignKey, TextField)


def _into(model: type[Model], fields: Sequence[str]) -> str:
    quote = connection.ops.quote_name
    columns = {name: quote(field.column or "") for field in model._meta.fields for name in (field.name, field.attname)}
    return f"{quote(model._meta.db_table)} ({', '.join(columns[name] for name in fields)})"


def insert(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values go to the database as they are: JSON as text, a time through `adapt_datetimefield_value`."""
    into = _into(model, fields)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})", list(rows))


def insert_records(model: type[Model], records: Sequence[Model]) -> None:
    """As `bulk_create` does, giving each its id, but converting only the values that need it."""
    database = connections[DEFAULT_DB_ALIAS]
    fields = [field for field in model._meta.fields if not field.primary_key]
    for record in records:
        record._prepare_related_fields_for_save("insert")  # type: ignore[attr-defined]
    columns = [
        [getattr(record, field.attname) for record in records]
        if isinstance(field, _AS_IS)
        else [field.get_db_prep_save(field.pre_save(record, True), database) for record in records]
        for field in fields
    ]
    values, size = list(zip(*columns, strict=True)), 30_000 // len(fields)
    into = _into(model, [field.name for field in fields])
    with database.cursor() as cursor:
        for start in range(0, len(values), size):
            batch = values[start : start + size]
            marks = ", ".join([f"({', '.join(['%s'] * len(fields))})"] * len(batch))
            cursor.execute(f"INSERT INTO {into} VALUES {marks} RETURNING id", list(chain.from_iterable(batch)))
            for record, (pk,) in zip(records[start : start + size], sorted(cursor.fetchall()), strict=True):
                record.pk, record._state.adding, record._state.db = pk, False, database.alias
