"""What a home page lists. Each part costs a few queries on indexed columns, however large the laboratory."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Case, Count, Exists, OuterRef, Q, When, Window, prefetch_related_objects
from django.urls import reverse
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.scope import visible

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
    *("sample__number", "sample__depth_m", "sample__depth_to_m", "sample__site__code"),
    *("sample__borehole__name", "sample__borehole__kind"),
)
_TOTAL = Window(Count("*"))  # of all the rows, beside each of those shown


@dataclass(frozen=True)
class Queue:
    count: int
    rows: list[Any]
    url: str

    def __bool__(self) -> bool:
        return self.count > 0


def _series(user: User, wanted: Q, url: str, *order: Any) -> Queue:
    """The ids are chosen first, so that only the rows shown are joined to their samples and results."""
    rows = visible(user, Series).filter(wanted)
    totals = dict(rows.order_by(*order, "pk").values_list("pk", _TOTAL)[:SHOWN])
    shown = series_rows(user).in_bulk(totals)
    return Queue(max(totals.values(), default=0), [shown[pk] for pk in totals], url)


def returned(user: User) -> Queue:
    """The user's own first. A colleague's are listed too, or they would wait out that colleague's leave."""
    own_first = Case(When(performer=user, then=0), default=1)
    queue = _series(user, Q(status=Status.RETURNED), f"{reverse('series-list')}?status=returned", own_first, "saved_at")
    prefetch_related_objects(queue.rows, "saved_by")
    return queue


def drafts(user: User) -> Queue:
    return _series(user, Q(status=Status.DRAFT, saved_by=user), f"{reverse('drafts')}?mine=1", "-saved_at")


def awaiting(user: User, status: str) -> Queue:
    """For the head: the longest waiting first."""
    return _series(user, Q(status=status), f"{reverse('review')}?status={status}", "saved_at")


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
