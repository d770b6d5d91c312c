"""Signing freezes the contents and takes a number; the worker then renders and signs the file.

Whatever changes a protocol locks its samples, in the order of their ids, and then the laboratory.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import count

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.http import Http404
from django.utils import timezone

from projects import numbering
from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import visible
from projects.history import chain
from projects.keys import fold
from projects.models import Laboratory, Sample, Site

from .. import files, jobs, review
from ..models import Series, Status
from ..signatures.keys import key_for
from . import signals
from .contents import Contents, cited, heading, of_issue, of_test, person
from .models import LONGEST_REASON, Coverage, Protocol, State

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
    rows = lock(seen.keys())
    if len({series.sample.site_id for series in rows}) > 1:
        raise ValidationError("В один протокол входят испытания только одного объекта.")
    make_ready(user, rows, seen)
    return sign(user, rows, annexes=annexes)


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
            with _naming(series, rows):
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
    if other := earlier.live().exclude(pk=former and former.pk).first():
        raise ValidationError(f"Испытание уже входит в протокол {other}.")
    tests = [of_test(series, series.calculation) for series in rows]
    withdrawn = [] if former else earlier.published().in_state(State.WITHDRAWN)
    contents = heading(site) | {
        "tests": tests,
        "annexes": annexes,
        "withdrawn": [*dict.fromkeys(map(cited, withdrawn))],
    }
    protocol = Protocol(site=site, contents=contents, replaces=former, reason=reason)
    protocol.topic, protocol.samples, words = _described(tests)
    register(user, protocol, words)
    for series in rows:
        Coverage.objects.create(protocol=protocol, series=series, checked_version=series.calculation.method_version)
        series.status = Status.ISSUED
        series.save()
    return protocol


def _described(tests: list[Contents]) -> tuple[str, str, str]:
    """For lists: the methods, the samples, and words to search by."""
    titles = list(dict.fromkeys(test["method"]["title"] for test in tests))
    samples = {test["sample"]["number"]: test["sample"] for test in tests}
    topic = "; ".join(titles[:3]) + (f" и ещё {len(titles) - 3}" if len(titles) > 3 else "")
    named = ", ".join(list(samples)[:3]) + (f" и ещё {len(samples) - 3}" if len(samples) > 3 else "")
    if len(samples) == 1:
        named += " · {borehole}, {depth} м".format_map(tests[0]["sample"])
    return topic, named, " ".join([*(f"{number} {sample['borehole']}" for number, sample in samples.items()), *titles])


def register(signer: User, protocol: Protocol, words: str) -> Protocol:
    """Give an unsaved protocol the next number, and order its file. `words` are for search."""
    laboratory = Laboratory.load(lock=True)  # one number at a time
    now, pattern = timezone.localtime(), laboratory.number_pattern
    run = Protocol.objects.filter(year=now.year) if numbering.restarts_yearly(pattern) else Protocol.objects.all()
    for ordinal in count((run.aggregate(last=Max("ordinal"))["last"] or 0) + 1):
        protocol.year, protocol.ordinal = now.year, ordinal
        protocol.number = numbering.compose(pattern, now, ordinal, protocol.site.code)
        if not Protocol.objects.filter(number=protocol.number).exists():  # a former pattern may have given it
            break
    protocol.issued_at, protocol.key = now, key_for(signer, laboratory.name)
    protocol.verification_url = f"{settings.PUBLIC_URL}/v/{protocol.token}/"
    history = dict(zip(("position", "digest"), chain.head(), strict=True))
    protocol.contents |= {"signer": person(signer), "issue": of_issue(protocol), "history": history}
    protocol.search_key = fold(f"{protocol.number} {words}")
    protocol.save()
    make_file.request(protocol.pk)
    return protocol


@jobs.kind("protocol", slow=True)
def make_file(protocol_id: int) -> None:
    protocol = Protocol.objects.get(pk=protocol_id)
    if protocol.state != State.PREPARING:
        return
    try:
        _publish(protocol, _signed(protocol))
    except Exception as error:
        known = isinstance(error, ValidationError) and " ".join(error.messages)
        cause = known or f"Сбой на сервере ({type(error).__name__}); подробности — в его журнале."
        Protocol.objects.filter(pk=protocol_id, sha256="").update(failure=cause)
        raise


def _signed(protocol: Protocol) -> bytes:
    from ..documents import issuing as summaries
    from ..signatures import signing
    from . import rendering  # WeasyPrint and pyHanko take a second to load

    render = rendering.render if protocol.kind == Protocol.Kind.TESTS else summaries.render
    return signing.sign(render(protocol.contents), protocol.key, f"{protocol.title} {protocol}")


@transaction.atomic
def _publish(rendered: Protocol, pdf: bytes) -> None:
    """The new revision begins to stand at the moment when the old one stops."""
    Laboratory.load(lock=True)
    protocol = Protocol.objects.get(pk=rendered.pk)
    if protocol.state != State.PREPARING or protocol.key_id != rendered.key_id:
        return
    protocol.sha256, protocol.failure = files.checksum(pdf), ""
    files.write(protocol.path, pdf)
    protocol.save()
    if former := protocol.replaces:
        former.superseded_at, former.correction = timezone.now(), ""
        former.save()
    signals.ready.send(Protocol, protocol=protocol)
