"""Carrying out a batch: sample by sample, and then protocol by protocol.

A step is one transaction, which also marks its items, so a batch that was cut short goes on from where it stopped.
Nothing is signed until everything is approved, because approving one series can outdate another of its sample.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import Http404

from projects.conflict import ConflictError

from .. import jobs, journals, review
from ..computing import compute_series, locked
from ..models import EDITABLE, Series, Status
from ..protocols import issuing, unseen
from ..protocols.models import Coverage, live
from .models import SIGNING, Action, Batch, Item

TURN_S = 2  # then it goes to the back of the queue, behind the journals saved meanwhile


@jobs.kind("batch")
def run_batch(batch_id: int) -> None:
    until = monotonic() + TURN_S
    while step(batch_id):
        if monotonic() > until:
            run_batch.request(batch_id)
            return


@transaction.atomic
def step(batch_id: int) -> bool:
    """False when nothing is left."""
    batch = Batch.objects.select_for_update().get(pk=batch_id)
    items = batch.items.select_related("series__sample").order_by("pk")
    pending = items.filter(state=Item.State.PENDING)
    if first := pending.first():
        locked(first.series_id)
        handled = list(pending.filter(series__sample=first.series.sample_id))
        (_submit if batch.action == Action.SUBMIT else _approve)(batch, handled)
    elif approved := list(items.filter(state=Item.State.APPROVED)):
        handled = _next_protocol(batch, approved)
        _sign(batch, handled)
    else:
        return False
    Item.objects.bulk_update(handled, ["state", "reason", "protocol"])
    return True


@contextmanager
def _attempt(*items: Item, preface: str = "") -> Iterator[None]:
    """A refusal undoes what was done inside, and is noted on the items."""
    try:
        with transaction.atomic():
            yield
    except (ValidationError, PermissionDenied, Http404) as error:
        reason = " ".join(error.messages) if isinstance(error, ValidationError) else "У вас больше нет такого права."
        for item in items:
            item.state, item.reason = Item.State.REFUSED, preface + reason


def _compute_now(series: Series) -> None:
    """While one test of a sample is stale, the next may have to wait for it."""
    for job in compute_series.owed().filter(target__in=Series.objects.filter(sample=series.sample_id).values("pk")):
        jobs.run(job.pk)


def _submit(batch: Batch, items: list[Item]) -> None:
    for item in items:
        with _attempt(item):
            series = locked(item.series_id)
            review.check_seen(series, EDITABLE, item.seen)
            dates = {
                name: day
                for name in ("started_on", "finished_on")
                if (day := getattr(batch, name)) and (batch.replace_dates or getattr(series, name) is None)
            }
            if dates:
                series = journals.save(batch.user, series.pk, series.version, series.journal(), dates)
                _compute_now(series)
            review.submit(batch.user, series.pk, series.inputs_version)
            item.state = Item.State.DONE


def _approve(batch: Batch, items: list[Item]) -> None:
    for item in items:
        with _attempt(item):
            review.check_seen(locked(item.series_id), (Status.SUBMITTED, Status.APPROVED), item.seen)
    items = [item for item in items if item.state != Item.State.REFUSED]
    for item in items:
        with _attempt(item), unseen.deciding([other.series_id for other in items]):
            if _unchanged(item).status == Status.SUBMITTED:
                review.approve(batch.user, item.series_id, item.seen)
                _compute_now(item.series)
            item.state = Item.State.APPROVED if batch.action in SIGNING else Item.State.DONE
    for item in items:
        with _attempt(item):
            _unchanged(item)


def _unchanged(item: Item) -> Series:
    series = locked(item.series_id)
    if series.inputs_version != item.seen:
        message = (
            "Утверждение другого испытания этой пробы изменило её свойства, и результат пересчитан. "
            "Посмотрите его ещё раз."
        )
        raise ConflictError(message, series.inputs_version)
    return series


def _next_protocol(batch: Batch, items: list[Item]) -> list[Item]:
    """Series under correction go into the new revision of their own protocol, however the rest are grouped."""
    covered = Coverage.objects.filter(live("protocol__"), series__in=[item.series_id for item in items])
    former = dict(covered.values_list("series", "protocol"))
    keys = [(former.get(item.series_id), item.series_id in former or batch.group_of(item.series)) for item in items]
    return [item for item, key in zip(items, keys, strict=True) if key == keys[0]]


def _sign(batch: Batch, items: list[Item]) -> None:
    rows = {series.pk: series for series in issuing.lock([item.series_id for item in items])}
    for item in items:
        with _attempt(item):
            review.check_ready(rows[item.series_id], (Status.APPROVED,), item.seen)
    if ready := [item for item in items if item.state != Item.State.REFUSED]:
        with _attempt(*ready, preface="Утверждено, но не подписано. "):
            seen = {item.series_id: item.seen for item in ready}
            protocol = issuing.issue_many(batch.user, seen, annexes=batch.annexes)
            for item in ready:
                item.state, item.protocol = Item.State.DONE, protocol
