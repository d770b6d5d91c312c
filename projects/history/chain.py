"""The hash chain over the record of changes.

A change gets its own digest when it is written, and joins the chain a few seconds later. Chaining it at once would
make every writer wait for one lock until its transaction ends.
"""

import hashlib
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from django.db import connection, transaction

from .entries import DIGESTED, digest_of
from .models import Change, Link

MOST_IN_LINK = 10_000
_LOCK = 20522


def _digest(previous: str, changes: Iterable[tuple[int, str]]) -> str:
    return hashlib.sha256(" ".join([previous, *(f"{pk}:{own}" for pk, own in changes)]).encode()).hexdigest()


def _last() -> tuple[int, str]:
    return Link.objects.order_by("position").values_list("position", "digest").last() or (0, "")


def extend() -> None:
    """Chain the changes that are not chained yet."""
    loose = Change._base_manager.filter(link=None)  # the one place that may update them
    while loose.exists():
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
            position, previous = _last()
            if changes := list(loose.order_by("pk").values_list("pk", "digest")[:MOST_IN_LINK]):
                Link.objects.create(position=position + 1, digest=_digest(previous, changes))
                loose.filter(pk__in=[pk for pk, _ in changes]).update(link=position + 1)
            if len(changes) < MOST_IN_LINK:
                return


def head() -> tuple[int, str]:
    """The position and digest that vouch for all history so far. Signed protocols carry them out of the laboratory."""
    extend()
    return _last()


def holds(position: int, digest: str) -> bool:
    """Whether a head given out earlier is still part of the chain."""
    return position == 0 or Link.objects.filter(position=position, digest=digest).exists()


def faults() -> Iterator[str]:
    """What has been altered in the history, removed from it or slipped into it. Call it on one snapshot."""
    for pk, own, *values in Change.objects.values_list("pk", "digest", *DIGESTED).iterator():
        if digest_of(*values) != own:
            yield f"Запись истории № {pk} изменена."
    links = dict(Link.objects.values_list("position", "digest")) | {0: ""}
    unseen = set(links) - {0}
    chained = Change.objects.exclude(link=None).order_by("link", "pk").values_list("link", "pk", "digest")
    for position, group in groupby(chained.iterator(), key=itemgetter(0)):
        changes = [row[1:] for row in group]
        unseen.discard(position)
        if position is None or links.get(position) != _digest(links.get(position - 1, "?"), changes):
            yield f"Цепочка истории нарушена в звене {position}: записи с № {changes[0][0]} по № {changes[-1][0]}."
    for position in sorted(unseen):
        yield f"Из истории удалены все записи звена {position}."
