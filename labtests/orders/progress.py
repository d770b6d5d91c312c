"""How far orders have got."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.safestring import SafeString

from projects.accounts.models import Role, User
from projects.web.html import fill

from .models import UNFINISHED, Order, OrderedTest, Stage

_STAGES = [(stage.value, str(stage.label)) for stage in reversed(Stage)]
_FOR_CLIENT = ("number", "state", "placed_on", "due_on", "site__code", "site__name")


@dataclass(frozen=True)
class Share:
    """The tests at one stage. `start` and `width` place it on a bar of 100 units."""

    stage: str
    label: str
    count: int
    start: float
    width: float


@dataclass(frozen=True)
class Progress:
    counts: dict[str, int]  # by stage, every stage

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def done(self) -> int:
        return self.counts[Stage.DONE]

    @property
    def left(self) -> int:
        return self.total - self.done

    @cached_property
    def shares(self) -> list[Share]:
        """The stages that have tests, the most advanced first."""
        shares, start, total = [], 0.0, self.total
        for stage, label in _STAGES:
            if count := self.counts[stage]:
                width = 100 * count / total
                shares.append(Share(stage, label, count, round(start, 2), round(width, 2)))
                start += width
        return shares

    @property
    def bar(self) -> SafeString:
        """Not a template, which would take most of the time of a list of orders."""
        rects = "".join(
            f'<rect class="stage-{it.stage}" x="{it.start}" width="{it.width}" height="4">'
            f"<title>{it.label}: {it.count}</title></rect>"
            for it in self.shares
        )
        return fill(
            '<svg class="stage-bar" viewBox="0 0 100 4" preserveAspectRatio="none" role="img" '
            'aria-label="Готово {} из {}">{}</svg>',
            self.done,
            self.total,
            SafeString(rects),
        )


@dataclass(frozen=True)
class ClientOrder:
    """All that a client may know of an order."""

    number: str
    site_id: int
    site_code: str
    site_name: str
    placed_on: date
    due_on: date
    is_open: bool
    progress: Progress


def of(orders: Iterable[Order]) -> dict[int, Progress]:
    """By the order's id, in one query."""
    ids = [order.pk for order in orders]
    counts: dict[int, dict[str, int]] = defaultdict(dict.fromkeys(Stage.values, 0).copy)
    cells = OrderedTest.objects.filter(order__in=ids).values_list("order", "stage").annotate(count=Count("*"))
    for order_id, stage, count in cells:
        counts[order_id][stage] = count
    return {pk: Progress(counts[pk]) for pk in ids}


def attach(orders: Sequence[Order]) -> None:
    """Give each its `progress`."""
    found = of(orders)
    for order in orders:
        order.progress = found[order.pk]


def badge(order: Order) -> SafeString:
    """Of an order with its `progress`."""
    if not order.is_open:
        css, words = "cancelled" if order.state == Order.State.CANCELLED else "", order.get_state_display()
    elif not order.progress.left:
        css, words = "issued", "Выполнен"
    elif order.days_overdue:
        css, words = "returned", f"Просрочен на {order.days_overdue} дн."
    else:
        css, words = "approved", "В работе"
    return fill('<span class="status{}">{}</span>', css and f" status-{css}", words)


def unfinished(orders: QuerySet[Order]) -> QuerySet[Order]:
    work_left = OrderedTest.objects.filter(order=OuterRef("pk"), stage__in=UNFINISHED)
    return orders.filter(Exists(work_left), state=Order.State.OPEN)


def late(orders: QuerySet[Order]) -> QuerySet[Order]:
    return unfinished(orders.filter(due_on__lt=timezone.localdate()))


def for_client(user: User) -> list[ClientOrder]:
    """The orders of a client's sites: the open ones first, by due date. Cancelled ones are left out.

    Orders are not `visible` to clients, since a row also holds the staff's notes.
    """
    if not user.is_active or user.role != Role.CLIENT or user.client_id is None:
        return []
    rows = Order.objects.filter(site__client=user.client_id).exclude(state=Order.State.CANCELLED)
    orders = list(rows.select_related("site").only(*_FOR_CLIENT).order_by("due_on", "pk"))
    progress = of(orders)
    return [
        ClientOrder(
            number=order.number,
            site_id=order.site_id,
            site_code=order.site.code,
            site_name=order.site.name,
            placed_on=order.placed_on,
            due_on=order.due_on,
            is_open=order.is_open,
            progress=progress[order.pk],
        )
        for order in sorted(orders, key=lambda order: not (order.is_open and progress[order.pk].left))
    ]
