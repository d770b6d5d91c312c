"""The list of protocols, for the staff and for clients."""

from typing import Any

import django_filters
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from projects.accounts.rights import Right, may
from projects.accounts.scope import find, visible
from projects.models import Site
from projects.web.html import fill
from projects.web.listing import Column, Listing, link, moment
from projects.web.request import Request

from ..signatures import keys
from ..views.filters import method_filter, site_filter
from . import affected
from .models import Coverage, Protocol, ProtocolQuerySet, State

CORRECTED = "corrected"
_WIDE = "d-none d-md-table-cell"  # on a phone, the first column says it all


class SiteProtocolFilter(django_filters.FilterSet):  # type: ignore[misc]
    method = method_filter("series__method")
    state = django_filters.ChoiceFilter(label="Состояние", empty_label="Все состояния", method="in_state")

    def __init__(self, *args: Any, request: Request, **options: Any) -> None:
        super().__init__(*args, request=request, **options)
        shown = [state for state in State if state != State.PREPARING or may(request.user, Right.VIEW_RECORDS)]
        self.filters["state"].extra["choices"] = [
            *((state, state.label) for state in shown),
            (CORRECTED, "Исправляется"),
        ]
        self.filters["method"].method = self.of_method

    def of_method(self, rows: ProtocolQuerySet, name: str, value: str) -> ProtocolQuerySet:
        return rows.filter(pk__in=Coverage.objects.filter(series__method=value).values("protocol"))

    def in_state(self, rows: ProtocolQuerySet, name: str, value: str) -> ProtocolQuerySet:
        return rows.exclude(correction="") if value == CORRECTED else rows.in_state(value)


class ProtocolFilter(SiteProtocolFilter):
    site = site_filter(
        "site", lambda user: Site.objects.filter(Exists(visible(user, Protocol).filter(site=OuterRef("pk"))))
    )


def _number(protocol: Protocol) -> str:
    return fill(
        '<div class="text-nowrap">{}</div><div class="d-md-none">{} {} · {}</div>',
        link(protocol),
        _state(protocol),
        protocol.site.code,
        _about(protocol),
    )


def _about(protocol: Protocol) -> str:
    return fill('{}<div class="text-secondary small">{}</div>', protocol.topic, protocol.samples)


def _state(protocol: Protocol) -> str:
    return render_to_string("protocols/state.html", {"protocol": protocol})


def _download(protocol: Protocol) -> str:
    if not protocol.sha256:
        return "не создан" if protocol.failure else ""
    return fill('<a class="btn btn-sm btn-outline-primary" href="{}">Скачать PDF</a>', protocol.file_url)


def _site(protocol: Protocol) -> str:
    return fill('{}<div class="text-secondary small">{}</div>', protocol.site.code, protocol.site.name)


def protocols(request: Request, site_id: int | None = None) -> HttpResponse:
    site = None if site_id is None else find(request.user, Site, site_id)
    rows = visible(request.user, Protocol).select_related("site").defer("contents")
    columns: list[Column[Protocol]] = [
        Column("Протокол", _number, sort="year ordinal"),
        Column("Выпущен", lambda protocol: moment(protocol.issued_at), sort="issued_at", css=_WIDE),
        *([] if site else [Column("Объект", _site, sort="site__sort_key", css=_WIDE)]),
        Column("Содержание", _about, css=_WIDE),
        Column("Состояние", _state, css=_WIDE),
        Column("Файл", _download, css="text-nowrap"),
    ]
    listing = Listing(
        request,
        rows.filter(site=site) if site else rows,
        columns,
        order=["-year", "-ordinal"],
        search=["search_key", "site__search_key"],
        filters=SiteProtocolFilter if site else ProtocolFilter,
        empty="Выпущенных протоколов пока нет.",
    )
    if site:
        return render(request, "projects/site.html", {"site": site, "tab": "protocols", "listing": listing})
    context = {"title": "Протоколы", "section": "protocols", "listing": listing, "authority": keys.authority()}
    flagged = may(request.user, Right.APPROVE) and affected.count(request.user)
    return render(request, "protocols/list.html", context | {"flagged": flagged})
