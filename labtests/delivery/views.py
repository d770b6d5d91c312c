"""Archives and registers, for clients and staff alike, and the log of downloads."""

from io import BytesIO
from operator import attrgetter

import django_filters
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Site
from projects.web.listing import Column, Listing, moment
from projects.web.request import Request

from ..protocols.models import Protocol
from . import archive, downloads, parcels
from .models import Download


def _record(request: Request, site: Site, what: str, protocols: list[Protocol]) -> None:
    downloads.record(request.user, request.META.get("REMOTE_ADDR", ""), site, what, protocols)


def _zip(request: Request, parcel: parcels.Parcel, what: str) -> HttpResponseBase:
    try:
        parcel.check()
    except ValidationError as error:
        return render(request, "error.html", {"title": "Архив недоступен", "text": error.message}, status=503)
    _record(request, parcel.site, what, parcel.protocols)
    headers = {"Content-Disposition": content_disposition_header(True, f"{parcel.name}.zip")}
    return StreamingHttpResponse(archive.stream(parcel.contents()), content_type="application/zip", headers=headers)


@require_GET
@never_cache
def protocol_archive(request: Request, pk: int) -> HttpResponseBase:
    return _zip(request, parcels.of_protocol(request.user, pk), Download.What.SIGNED)


@require_GET
@never_cache
def site_archive(request: Request, site_id: int) -> HttpResponseBase:
    parcel = parcels.of_site(request.user, site_id, with_former=request.GET.get("former") == "1")
    return _zip(request, parcel, Download.What.SITE)


@require_GET
@never_cache
def site_register(request: Request, site_id: int) -> HttpResponseBase:
    parcel = parcels.of_site(request.user, site_id)
    name = parcels.register_name(parcel.site)
    _record(request, parcel.site, Download.What.REGISTER, [])
    return FileResponse(BytesIO(parcel.made[name]), as_attachment=True, filename=name)


class DownloadFilter(django_filters.FilterSet):  # type: ignore[misc]
    site = django_filters.ModelChoiceFilter(
        label="Объект",
        empty_label="Все объекты",
        queryset=lambda request: visible(request.user, Site).only("code").order_by("sort_key"),
    )
    by = django_filters.ChoiceFilter(
        label="Кто", empty_label="Все", choices=[("clients", "Заказчики"), ("staff", "Сотрудники")], method="by_whom"
    )

    def by_whom(self, rows: QuerySet[Download], name: str, value: str) -> QuerySet[Download]:
        return rows.exclude(organisation="") if value == "clients" else rows.filter(organisation="")


def _who(download: Download) -> str:
    return format_html('{}<div class="text-secondary small">{}</div>', download.user_name, download.organisation)


def download_log(request: Request, pk: int | None = None) -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    protocol = None if pk is None else find(request.user, Protocol, pk)
    rows = visible(request.user, Download).select_related("site")
    columns: list[Column[Download]] = [
        Column("Когда", lambda download: moment(download.at), sort="pk", css="text-nowrap"),
        Column("Кто", _who, sort="user_name"),
        Column("Объект", attrgetter("site.code"), sort="site__sort_key"),
        Column("Что", str),
        Column("Адрес", attrgetter("address")),
    ]
    listing = Listing(
        request,
        rows.filter(protocols=protocol) if protocol else rows,
        columns,
        order=["-pk"],
        search=["search_key", "site__search_key"],
        filters=DownloadFilter,
        empty="Пока ничего не скачивали.",
    )
    title = f"Скачивания: {protocol.title.lower()} {protocol}" if protocol else "Скачивания"
    return render(request, "list.html", {"title": title, "section": "protocols", "listing": listing})
