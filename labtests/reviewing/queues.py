"""What a home page lists. Each part costs a few queries on indexed columns, however large the laboratory."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Case, Count, Exists, OuterRef, Q, When, Window, prefetch_related_objects
from django.urls import reverse
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, may
from projects.accounts.scope import visible
from projects.models import Sample

from ..models import Series, Status
from ..orders import progress
from ..orders.lists import order_rows
from ..orders.models import Order, OrderedTest, Stage
from ..views.series import series_rows
from .models import OUTSTANDING, Batch, Item

SHOWN = 8
SHOWN_ORDERED = 20
SOON = timedelta(days=3)
_ORDERED = (
    *("method", "series", "order__number", "order__state", "order__due_on", "order__note"),
    *("sample__site__code", *Sample.listed_fields("sample__")),
)
_TOTAL = Window(Count("*"))  # of all the rows, beside each of those shown


@dataclass(frozen=True)
class Queue:
    count: int
    rows: list[Any]
    url: str

    def __bool__(self) -> bool:
        return self.count > 0


def of_series(user: User) -> dict[str, Queue]:
    """Returned work, the user's drafts and, for the head, what waits longest for review or a signature.

    Of returned work the user's own comes first. A colleague's is listed too, or it would wait out their leave.
    """
    own_first = Case(When(performer=user, then=0), default=1)
    wanted: dict[str, tuple[Q, list[Any], str]] = {
        "returned": (Q(status=Status.RETURNED), [own_first, "saved_at"], f"{reverse('series-list')}?status=returned"),
        "drafts": (Q(status=Status.DRAFT, saved_by=user), ["-saved_at"], f"{reverse('drafts')}?mine=1"),
    }
    for status in (Status.SUBMITTED.value, Status.APPROVED.value) if may(user, Right.APPROVE) else ():
        wanted[status] = Q(status=status), ["saved_at"], f"{reverse('review')}?status={status}"
    # The ids are chosen first, so that only the rows shown are joined to their samples and results.
    totals = {
        name: dict(visible(user, Series).filter(condition).order_by(*order, "pk").values_list("pk", _TOTAL)[:SHOWN])
        for name, (condition, order, _) in wanted.items()
    }
    shown = series_rows(user).in_bulk([pk for own in totals.values() for pk in own])
    prefetch_related_objects([shown[pk] for pk in totals["returned"]], "saved_by")
    return {
        name: Queue(max(own.values(), default=0), [shown[pk] for pk in own], wanted[name][2])
        for name, own in totals.items()
    }


def ordered(user: User) -> Queue:
    """Tests not yet started, of the user's orders and of nobody's, by due date."""
    orders = visible(user, Order).filter(Q(assignee=user) | Q(assignee=None), state=Order.State.OPEN)
    waiting = OrderedTest.objects.filter(order__in=orders, stage=Stage.WAITING)
    counts = list(waiting.values_list("order").annotate(count=Count("*")).order_by("order__due_on", "order"))
    urgent, listed = [], 0
    for pk, count in counts:
        if listed < SHOWN_ORDERED:
            urgent.append(pk)
            listed += count
    rows = OrderedTest.objects.filter(order__in=urgent, stage=Stage.WAITING)
    rows = rows.select_related("order", "sample__site", "sample__borehole").only(*_ORDERED)
    shown = rows.order_by("order__due_on", "order", "sample__sort_key", "pk")[:SHOWN_ORDERED]
    return Queue(sum(count for _, count in counts), list(shown), f"{reverse('orders')}?state=unfinished")


def _orders(rows: Any, state: str) -> Queue:
    shown = list(rows.annotate(total=_TOTAL).order_by("due_on", "pk")[:SHOWN])
    progress.attach(shown)
    return Queue(shown[0].total if shown else 0, shown, f"{reverse('orders')}?state={state}&sort=due_on")


def late(user: User) -> Queue:
    return _orders(progress.late(order_rows(user)), "late")


def due_soon(user: User) -> Queue:
    today = timezone.localdate()
    return _orders(progress.unfinished(order_rows(user).filter(due_on__range=(today, today + SOON))), "unfinished")


def batches(user: User) -> list[Batch]:
    """The user's latest batches: of the last day, or still under way."""
    outstanding = Exists(Item.objects.filter(batch=OuterRef("pk"), state__in=OUTSTANDING))
    latest = Batch.objects.filter(user=user).order_by("-pk").annotate(under_way=outstanding)[:3]
    return [batch for batch in latest if batch.under_way or timezone.now() - batch.at < timedelta(days=1)]
