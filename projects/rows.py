"""Inserting many rows without the cost of model instances, where their ids are not needed."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model


def insert(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values go to the database as they are: JSON as text, a time through `adapt_datetimefield_value`."""
    quote = connection.ops.quote_name
    columns = {name: quote(field.column or "") for field in model._meta.fields for name in (field.name, field.attname)}
    into = f"{quote(model._meta.db_table)} ({', '.join(columns[name] for name in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})", list(rows))
