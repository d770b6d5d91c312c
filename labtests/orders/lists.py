"""Lists of orders."""

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Site
from projects.web.listing import Column, Listing, day, link
from projects.web.request import Request

from ..views.filters import site_filter
from . import progress
from .models import Order

_SHOWN = ("number", "state", "placed_on", "due_on", "site__code", "assignee__full_name")


class SiteOrderFilter(django_filters.FilterSet):  # type: ignore[misc]
    state = django_filters.ChoiceFilter(
        choices=[("unfinished", "В работе"), ("late", "Просрочен"), *Order.State.choices],
        label="Состояние",
        empty_label="Все состояния",
        method="in_state",
    )

    def in_state(self, rows: QuerySet[Order], name: str, value: str) -> QuerySet[Order]:
        narrow = {"unfinished": progress.unfinished, "late": progress.late}.get(value)
        return narrow(rows) if narrow else rows.filter(state=value)


class OrderFilter(SiteOrderFilter):
    site = site_filter("site")


def order_rows(user: User) -> QuerySet[Order]:
    return visible(user, Order).select_related("site", "assignee").only(*_SHOWN)


def orders(request: Request, site_id: int | None = None) -> HttpResponse:
    site = None if site_id is None else find(request.user, Site, site_id)
    require(request.user, Right.VIEW_RECORDS)
    columns: list[Column[Order]] = [
        Column("Заказ", link, sort="sort_key", css="text-nowrap"),
        *([] if site else [Column[Order]("Объект", lambda order: link(order.site), sort="site__sort_key")]),
        Column("Принят", lambda order: day(order.placed_on), sort="placed_on"),
        Column("Срок", lambda order: day(order.due_on), sort="due_on"),
        Column("Исполнитель", lambda order: order.assignee, sort="assignee__sort_key"),
        Column("Ход работы", lambda order: order.progress.bar),
        Column("Готово", lambda order: f"{order.progress.done} из {order.progress.total}", css="num"),
        Column("Состояние", progress.badge),
    ]
    rows = order_rows(request.user)
    listing = Listing(
        request,
        rows.filter(site=site) if site else rows,
        columns,
        order=["-placed_on", "-pk"],
        search=["search_key", "site__search_key"],
        filters=SiteOrderFilter if site else OrderFilter,
        empty="Заказов пока нет.",
        prepare=progress.attach,
    )
    if site:
        return render(request, "orders/site.html", {"site": site, "tab": "orders", "listing": listing})
    return render(request, "orders/list.html", {"section": "orders", "listing": listing})
