"""Deciding on many series at once. The decision is stored here, and `tasks.run_batch` carries it out."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, may, require, service
from projects.accounts.scope import find, visible
from projects.models import Site

from ..models import Series
from ..protocols import issuing
from .models import SIGNING, Action, Batch, Item
from .tasks import run_batch

MOST_SERIES = issuing.MOST_TESTS
Seen = Mapping[int, int]  # the `inputs_version` that the user looked at, by the id of the series


@service
def submit(
    user: User, seen: Seen, started_on: date | None = None, finished_on: date | None = None, *, replace: bool = False
) -> Batch:
    """The dates go into the drafts that lack them, or with `replace` into all."""
    require(user, Right.ENTER_DATA)
    if started_on and finished_on and finished_on < started_on:
        raise ValidationError("Дата окончания раньше даты начала.")
    if any(day and day > timezone.localdate() for day in (started_on, finished_on)):
        raise ValidationError("Дата испытания ещё не наступила.")
    _chosen(user, seen)
    dates = {"started_on": started_on, "finished_on": finished_on, "replace_dates": replace}
    return _start(Batch(user=user, action=Action.SUBMIT, **dates), seen)


@service
def approve(user: User, seen: Seen) -> Batch:
    require(user, Right.APPROVE)
    _chosen(user, seen)
    return _start(Batch(user=user, action=Action.APPROVE), seen)


@service
def sign(user: User, seen: Seen, action: str, *, annexes: bool = False) -> Batch:
    """Approve those that need it, and sign. The caller has confirmed who the signer is."""
    require(user, Right.APPROVE)
    if action not in SIGNING:
        raise ValidationError("Выберите, как объединить испытания в протоколы.")
    rows = _chosen(user, seen)
    for site in Site.objects.filter(pk__in={series.sample.site_id for series in rows}).order_by("sort_key"):
        if found := issuing.missing_details(site):
            raise ValidationError(f"Объект {site}: {' '.join(found)}")
    batch = Batch(user=user, action=action, annexes=annexes and action != Action.SIGN_EACH)
    if batch.annexes and max(Counter(map(batch.group_of, rows)).values()) > issuing.MOST_WITH_ANNEXES:
        raise ValidationError(
            f"В протокол с графиками и отсчётами входит не больше {issuing.MOST_WITH_ANNEXES} испытаний. "
            "Снимите эту отметку или выберите меньше испытаний."
        )
    return _start(batch, seen)


def _chosen(user: User, seen: Seen) -> list[Series]:
    if not 0 < len(seen) <= MOST_SERIES:
        raise ValidationError(f"Отметьте хотя бы одно испытание, но не более {MOST_SERIES}.")
    if not all(0 < number < 2**31 for number in seen.values()):
        raise ValidationError("Не указано, какую версию испытания вы видели. Обновите страницу.")
    rows = list(visible(user, Series).filter(pk__in=seen).select_related("sample"))
    if len(rows) != len(seen):
        raise Http404
    return rows


def _start(batch: Batch, seen: Seen) -> Batch:
    batch.save()
    Item.objects.bulk_create(Item(batch=batch, series_id=pk, seen=version) for pk, version in seen.items())
    run_batch.request(batch.pk)
    return batch


def find_batch(user: User, pk: int) -> Batch:
    """One's own, or anyone's for a head."""
    batch = find(user, Batch, pk)
    if batch.user_id != user.pk and not may(user, Right.APPROVE):
        raise Http404
    return batch
