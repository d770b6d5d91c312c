"""Writing changes into the record."""

import json
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

from django.db import connection
from django.utils import timezone

from .. import rows
from ..keys import fold
from . import actor, digest
from .models import Change


class Entry(NamedTuple):
    action: str
    model: str
    object_id: int
    label: str
    subject: str
    site_id: int | None
    before: dict[str, Any]
    after: dict[str, Any]


DIGESTED = ("at", "actor_id", "actor_name", *Entry._fields)


def digest_of(at: datetime, *others: Any) -> str:
    """Of a change's values in the order of DIGESTED. The history of every installation depends on this form."""
    return digest.of([at.astimezone(UTC).isoformat(timespec="microseconds"), *others])


def write(entries: Iterable[Entry]) -> None:
    now, (actor_id, actor_name) = timezone.now(), actor.current()
    stored_now, searched_name = connection.ops.adapt_datetimefield_value(now), fold(actor_name)

    def row(entry: Entry) -> Iterator[Any]:
        yield from (stored_now, actor_id, actor_name, *entry[:-2], json.dumps(entry.before), json.dumps(entry.after))
        yield from (f"{fold(entry.label)} {searched_name}", digest_of(now, actor_id, actor_name, *entry))

    rows.insert(Change, (*DIGESTED, "search_key", "digest"), [tuple(row(entry)) for entry in entries])
