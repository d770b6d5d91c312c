"""Signing: series are checked, approved, and frozen in a protocol.

Whatever changes a protocol locks its samples, in the order of their ids, and then the laboratory.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.http import Http404

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import visible
from projects.models import Laboratory, Sample, Site

from .. import review
from ..models import Series, Status
from . import unseen
from .comparing import compare
from .contents import cited, described, heading, of_test
from .models import LONGEST_REASON, Coverage, Protocol, State
from .publishing import make_file as make_file
from .publishing import register as register

MOST_TESTS = 200
MOST_WITH_ANNEXES = 20


def obstacles(series: Series) -> list[str]:
    return missing_details(series.sample.site)


def missing_details(site: Site) -> list[str]:
    """What a protocol must say and nobody has entered."""
    laboratory, found = Laboratory.load(), []
    if not laboratory.name or not laboratory.address:
        found.append("Заполните наименование и адрес на странице «Лаборатория».")
    if site.client is None:
        found.append("Укажите заказчика в карточке объекта.")
    return found


def stated(reason: str, demand: str) -> str:
    reason = reason.replace("\0", "").replace("\r\n", "\n").strip()
    if not reason:
        raise ValidationError(demand)
    if len(reason) > LONGEST_REASON:
        raise ValidationError(f"Причина длиннее {LONGEST_REASON} знаков: сократите её.")
    return reason


def lock(series_ids: Collection[int]) -> list[Series]:
    """The series, in the order in which a protocol lists them."""
    owners = Series.objects.filter(pk__in=series_ids).values("sample")
    list(Sample.objects.filter(pk__in=owners).select_for_update().order_by("pk").values_list("pk"))
    Laboratory.load(lock=True)
    rows = Series.objects.filter(pk__in=series_ids).select_related("sample__borehole", "sample__element")
    return list(rows.order_by("sample__borehole__sort_key", "sample__depth_m", "sample__sort_key", "pk"))


@service
def issue(user: User, series_id: int, seen: int) -> Protocol:
    """Sign an approved series, or approve and sign a submitted one. The caller has checked the signer's password."""
    return issue_many(user, {series_id: seen})


@service
def issue_many(user: User, seen: Mapping[int, int], *, annexes: bool = False) -> Protocol:
    """One protocol over series of one site. `annexes` adds each one's charts and readings to the tables of results.

    Series that are being corrected make a new revision of their protocol.
    """
    if len(seen) > MOST_TESTS:
        raise ValidationError(f"В один протокол входит не больше {MOST_TESTS} испытаний, а выбрано {len(seen)}.")
    if visible(user, Series).filter(pk__in=seen).count() != len(seen):
        raise Http404
    require(user, Right.APPROVE)
    if not seen:
        raise ValidationError("Не выбрано ни одного испытания.")
    former = Protocol.objects.standing().exclude(correction="").filter(series__in=seen).first()
    if former is not None:
        return _finish_correction(user, former, seen)
    rows = lock(seen.keys())
    if len({series.sample.site_id for series in rows}) > 1:
        raise ValidationError("В один протокол входят испытания только одного объекта.")
    make_ready(user, rows, seen)
    return sign(user, rows, annexes=annexes)


def _finish_correction(user: User, former: Protocol, seen: Mapping[int, int]) -> Protocol:
    """Only if the signer has seen all that will differ."""
    rows = lock(list(former.coverage.values_list("series", flat=True)))
    former.refresh_from_db()
    require_settled(former)
    if seen.keys() != {test.series.pk for test in compare(former).tests if test.reopened or test.lines}:
        raise ValidationError(f"Протокол {former} исправляется целиком: подпишите новую редакцию на его странице.")
    return revise(user, former, rows, seen, stated(former.correction, f"Исправление протокола {former} отменено."))


def require_settled(protocol: Protocol) -> None:
    if protocol.state != State.STANDING:
        raise ValidationError(f"Сейчас это сделать нельзя: состояние документа — «{protocol.state_label}».")
    if later := protocol.successors.live().first():
        raise ValidationError(f"Уже подписана новая редакция {later}. Дождитесь её файла или отзовите её.")


def revise(user: User, former: Protocol, rows: list[Series], seen: Mapping[int, int], reason: str) -> Protocol:
    """Sign the next revision over a protocol's locked series. Those cancelled during the correction drop out."""
    rows = [series for series in rows if series.status != Status.CANCELLED]
    if not rows:
        raise ValidationError("Все испытания протокола аннулированы: отзовите его или отмените исправление.")
    make_ready(user, [series for series in rows if series.status != Status.ISSUED], seen)
    if outdated := compare(former).outdated:
        raise ValidationError(f"{outdated[0]}: результат устарел. Сначала пересчитайте его.")
    for series in rows:
        with _naming(series, rows):
            review.check_ready(series, (Status.APPROVED, Status.ISSUED), series.inputs_version)
    return sign(user, rows, annexes=former.contents["annexes"], former=former, reason=reason)


@contextmanager
def _naming(series: Series, among: Collection[Series]) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        if len(among) == 1:
            raise
        raise ValidationError(f"{series.sample.title}, {series}: {' '.join(error.messages)}") from error


def make_ready(user: User, rows: list[Series], seen: Mapping[int, int]) -> None:
    """Approve the submitted ones. All are checked afterwards, since approving one can outdate another."""
    for series in rows:
        if series.status == Status.SUBMITTED:
            with _naming(series, rows), unseen.deciding(seen.keys()):
                review.approve(user, series.pk, seen[series.pk])
    for series in rows:
        series.refresh_from_db()
        with _naming(series, rows):
            review.check_ready(series, (Status.APPROVED,), seen[series.pk])


def sign(
    user: User, rows: list[Series], *, annexes: bool, former: Protocol | None = None, reason: str = ""
) -> Protocol:
    """Freeze series that are locked and ready."""
    site = rows[0].sample.site
    if found := missing_details(site):
        raise ValidationError(found)
    if annexes and len(rows) > MOST_WITH_ANNEXES:
        raise ValidationError(f"В протокол с приложениями входит не больше {MOST_WITH_ANNEXES} испытаний.")
    earlier = Protocol.objects.filter(series__in=rows).defer("contents").order_by("pk")
    if other := next((row for row in earlier.live() if row != former), None):
        raise ValidationError(f"Испытание уже входит в протокол {other}.")
    tests = [of_test(series, series.calculation) for series in rows]
    withdrawn = [] if former else earlier.published().in_state(State.WITHDRAWN)
    contents = heading(site) | {
        "tests": tests,
        "annexes": annexes,
        "withdrawn": [*dict.fromkeys(map(cited, withdrawn))],
    }
    unseen.require_noted(site.pk)
    protocol = Protocol(site=site, contents=contents, replaces=former, reason=reason)
    protocol.topic, protocol.samples, words = described(tests)
    register(user, protocol, words)
    for series in rows:
        Coverage.objects.create(protocol=protocol, series=series, checked_version=series.calculation.method_version)
        series.status = Status.ISSUED
        series.save()
    return protocol
