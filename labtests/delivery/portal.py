"""The client's home page."""

from collections import defaultdict
from datetime import timedelta
from operator import attrgetter
from typing import Any

import django_filters
from django.db.models import Count, Max, Q, QuerySet
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from projects.accounts.models import Role, User
from projects.accounts.scope import visible
from projects.addresses import address
from projects.web.html import fill
from projects.web.listing import Column, Listing, day, link
from projects.web.request import Request

from ..orders import progress
from ..protocols.models import Protocol, State, standing
from ..views.filters import site_filter
from .downloads import taken_by
from .parcels import sites_of

NEWS_LAST = timedelta(days=30)
MOST_NEWS = 5
SITES_SHOWN = 4  # the others are fetched when they are unfolded
PAGE_SIZE = 25  # on a phone, each row is a card
_LISTED = (
    *("kind", "number", "issued_at", "sha256", "correction", "superseded_at", "withdrawn_at", "topic", "samples"),
    *("site__code", "replaces__number"),
)
_SHOWN = {
    "new": standing() & Q(taken=False),
    "superseded": Q(superseded_at__isnull=False),
    "withdrawn": Q(withdrawn_at__isnull=False),
}


class PortalFilter(django_filters.FilterSet):  # type: ignore[misc]
    site = site_filter("site", sites_of)
    show = django_filters.ChoiceFilter(
        label="Состояние",
        empty_label="Действующие",
        choices=[("new", "Новые: вы их не скачивали"), ("superseded", "Заменённые"), ("withdrawn", "Отозванные")],
        method="only",
    )

    def only(self, rows: QuerySet[Protocol], name: str, value: str) -> QuerySet[Protocol]:
        return rows.filter(_SHOWN[value])


def portal(request: Request) -> HttpResponse:
    user = request.user
    if user.role != Role.CLIENT:
        return redirect("protocols")
    rows = visible(user, Protocol).annotate(taken=taken_by(user))
    listed = rows.select_related("site", "replaces").only(*_LISTED)
    columns: list[Column[Protocol]] = [
        Column("Протокол", _name, sort="year ordinal"),
        Column("Выпущен", lambda protocol: day(timezone.localdate(protocol.issued_at)), sort="issued_at"),
        Column("Объект", attrgetter("site.code"), sort="site__sort_key"),
        Column("Пробы", attrgetter("samples")),
        Column("Содержание", attrgetter("topic")),
        Column("Скачать", _buttons, css="text-nowrap"),
    ]
    # Someone who looks for a number must learn that it was withdrawn, not that it does not exist.
    everything = request.GET.get("show") or request.GET.get("q", "").strip()
    listing = Listing(
        request,
        listed if everything else listed.filter(standing()),
        columns,
        order=["-pk"],
        search=["search_key", "site__search_key"],
        filters=PortalFilter,
        empty="Действующих протоколов пока нет.",
        size=PAGE_SIZE,
    )
    sites = _sites(user, rows)
    context = {"section": "portal", "listing": listing, "sites": sites[:SITES_SHOWN], "more_sites": sites[SITES_SHOWN:]}
    return render(request, "delivery/portal.html", context | _news(user))


def _name(protocol: Any) -> str:
    if protocol.state != State.STANDING:
        return fill('<s>{}</s> <span class="status status-returned">{}</span>', link(protocol), protocol.state_label)
    mark = "" if protocol.taken else fill(' <span class="status status-issued">{}</span>', "новый")
    if protocol.correction:
        mark = fill('{} <span class="flag">исправляется</span>', mark)
    former = protocol.replaces and fill('<div class="text-secondary small">взамен {}</div>', protocol.replaces)
    return fill("{}{}{}", link(protocol), mark, former or "")


def _buttons(protocol: Protocol) -> str | None:
    """One that no longer stands is downloaded from its own page, which says why."""
    if protocol.state != State.STANDING:
        return None
    return fill(
        '<a class="btn btn-sm btn-outline-primary" href="{}">PDF</a> '
        '<a class="btn btn-sm btn-outline-secondary" href="{}">ZIP с подписями</a>',
        protocol.file_url,
        address("protocol-archive", protocol.pk),
    )


def _sites(user: User, protocols: QuerySet[Protocol]) -> list[dict[str, Any]]:
    """Those with work in hand first, then by their latest protocol."""
    totals = protocols.values("site").annotate(
        published=Count("pk"),
        standing=Count("pk", filter=standing()),
        new=Count("pk", filter=_SHOWN["new"]),
        last=Max("pk"),
    )
    by_site = {row["site"]: row for row in totals}
    orders = defaultdict(list)
    for order in progress.for_client(user):
        orders[order.site_id].append(order)
    cards = []
    for site in sites_of(user).order_by("sort_key"):
        own = orders[site.pk]
        in_hand = [order for order in own if order.is_open and (order.progress.left or not order.progress.total)]
        finished = [order for order in own if order not in in_hand]
        cards.append({"last": 0, **by_site.get(site.pk, {}), "record": site, "orders": in_hand, "finished": finished})
    return sorted(cards, key=lambda card: (not card["orders"], -card["last"]))


def _news(user: User) -> dict[str, Any]:
    ended = visible(user, Protocol).annotate(ended=Coalesce("withdrawn_at", "superseded_at")).defer("contents")
    recent = list(
        ended.filter(ended__gte=timezone.now() - NEWS_LAST).prefetch_related("site").order_by("-ended")[: MOST_NEWS + 1]
    )
    if not recent:
        return {}
    successors = visible(user, Protocol).filter(replaces__in=[protocol.pk for protocol in recent]).defer("contents")
    by_former = {protocol.replaces_id: protocol for protocol in successors}
    return {
        "news": [(protocol, by_former.get(protocol.pk)) for protocol in recent[:MOST_NEWS]],
        "more_news": len(recent) > MOST_NEWS,
    }
