"""Which standing protocols would read otherwise today.

A change marks the protocols that it may touch, and the worker compares only those. Pages read what it has stored.
"""

import logging
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find, visible
from projects.history.recorded import Line
from projects.models import Laboratory

from .. import jobs
from ..gost.methods import METHODS
from ..models import Series
from ..properties import DESCRIBING
from .comparing import compare, digest
from .models import Coverage, Discrepancy, Dismissal, Protocol, State, live, standing

AT_ONCE = 20
log = logging.getLogger(__name__)


def flagged(user: User) -> QuerySet[Discrepancy]:
    """Those that wait for the head's decision."""
    return visible(user, Discrepancy).filter(standing("protocol__"), protocol__correction="", dismissed=False)


def count(user: User) -> int:
    return flagged(user).count()


@service
def dismiss(user: User, seen: Mapping[int, str]) -> None:
    """Let protocols stand until something else differs. `seen` maps each id to the digest of its differences."""
    require(user, Right.APPROVE)
    Laboratory.load(lock=True)
    for protocol_id, known in seen.items():
        protocol = find(user, Protocol, protocol_id)
        found = Discrepancy.objects.filter(protocol=protocol, digest=known).first()
        if found is None:
            raise ValidationError(f"Отличия протокола {protocol} изменились. Просмотрите их ещё раз.")
        if not found.dismissed:
            text = "\n".join("{}: {} → {}".format(*line) for line in found.lines)
            Dismissal.objects.create(protocol=protocol, differences=text, digest=known)
            found.dismissed = True
            found.save(update_fields=["dismissed"])


@transaction.atomic
def mark(rows: QuerySet[Coverage]) -> None:
    Laboratory.load(lock=True)
    if rows.filter(live("protocol__")).update(checked_version=0):
        check_marked.request(0)


def _unchecked() -> QuerySet[Coverage]:
    behind = (Q(series__method=name, checked_version__lt=method.version) for name, method in METHODS.items())
    return Coverage.objects.filter(live("protocol__"), Q(*behind, _connector=Q.OR))


def note_new_versions() -> None:
    """After an upgrade: compare what an older version of a method computed."""
    if _unchecked().exists():
        check_marked.request(0)


@jobs.kind("affected", slow=True)
def check_marked(_: int) -> None:
    """A few at a time, so that protocols being signed do not wait behind the whole archive."""
    waiting = list(_unchecked().order_by("-protocol").values_list("protocol", flat=True).distinct()[: AT_ONCE + 1])
    for protocol_id in waiting[:AT_ONCE]:
        _check(protocol_id)
    if len(waiting) > AT_ONCE:
        check_marked.request(0)


@transaction.atomic
def _check(protocol_id: int) -> None:
    Laboratory.load(lock=True)  # a mark made meanwhile waits, and so is not lost
    protocol = Protocol.objects.get(pk=protocol_id)
    try:
        lines = _lines(protocol)
    except (ArithmeticError, LookupError, TypeError, ValueError):  # one protocol must not hold up the rest
        log.exception("Protocol %s was not compared", protocol_id)
        lines = [("Сравнение", "—", "не удалось из-за сбоя на сервере")]
    _store(protocol, lines)
    for name in set(protocol.series.values_list("method", flat=True)):
        protocol.coverage.filter(series__method=name).update(checked_version=METHODS[name].version)


def _lines(protocol: Protocol) -> list[Line]:
    comparison = compare(protocol)
    lines = list(comparison.lines)
    for test in comparison.tests:
        place = f"{test.series.sample.title}, испытание № {test.series.pk}. " if len(comparison.tests) > 1 else ""
        lines += [(place + what, old, new) for what, old, new in test.lines if not test.reopened]
    sources = Series.objects.filter(
        sample__in=[test.series.sample_id for test in comparison.tests], method__in=DESCRIBING
    )
    fallen = Protocol.objects.published().filter(withdrawn_at__gt=protocol.issued_at, series__in=sources)
    return lines + [
        (f"Свойства пробы, протокол № {number}", State.STANDING.label, State.WITHDRAWN.label)
        for number in sorted(set(fallen.values_list("number", flat=True)))
    ]


@transaction.atomic
def check_summaries(site_id: int) -> None:
    """A summary rests on the protocols that stood when it was signed."""
    Laboratory.load(lock=True)
    of_site = Protocol.objects.filter(site=site_id)
    for summary in of_site.filter(kind=Protocol.Kind.SUMMARY).live():
        revised = of_site.filter(issued_at__gt=summary.issued_at).published().values("replaces")
        since = Q(withdrawn_at__gt=summary.issued_at) | Q(pk__in=revised)
        fallen = of_site.filter(since, kind=Protocol.Kind.TESTS).published().defer("contents").order_by("pk")
        _store(summary, _lines(summary) + [(f"Протокол {row}", "Действует", row.state_label) for row in fallen])


def _store(protocol: Protocol, lines: list[Line]) -> None:
    rows, known = Discrepancy.objects.filter(protocol=protocol), digest(lines)
    if not lines:
        rows.delete()
    elif not rows.filter(digest=known).exists():
        dismissed = protocol.dismissals.filter(digest=known).exists()
        Discrepancy(protocol=protocol, lines=lines, digest=known, dismissed=dismissed).save()
