"""Writing changes into the record."""

import json
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any, NamedTuple

from django.db import connection
from django.utils import timezone
from pydantic_core import to_json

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


def _moment(at: datetime) -> str:
    return at.astimezone(UTC).isoformat(timespec="microseconds")


def digest_of(at: datetime, *others: Any) -> str:
    """Of a change's values in the order of DIGESTED. The history of every installation depends on this form."""
    return digest.of([_moment(at), *others])


def write(entries: Iterable[Entry]) -> None:
    now, (actor_id, actor_name) = timezone.now(), actor.current()
    stored_now, searched_name = connection.ops.adapt_datetimefield_value(now), fold(actor_name)
    start = json.dumps([_moment(now), actor_id, actor_name])[:-1]

    def row(entry: Entry) -> tuple[Any, ...]:
        """With `digest_of` its values, from JSON that is encoded once."""
        before, after = to_json(entry.before).decode(), to_json(entry.after).decode()
        own = digest.of_text(f"{start},{to_json(entry[:-2]).decode()[1:-1]},{before},{after}]")
        return stored_now, actor_id, actor_name, *entry[:-2], before, after, f"{fold(entry.label)} {searched_name}", own

    rows.insert(Change, (*DIGESTED, "search_key", "digest"), [row(entry) for entry in entries])
