import logging
from io import BytesIO
from operator import attrgetter

import django_filters
from django.contrib import messages
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Site
from projects.web.listing import Column, Listing, link, moment
from projects.web.request import Request

from .. import files
from ..models import FROZEN, Series
from ..signatures import keys
from ..views.actions import refusals_shown, seen
from ..views.filters import method_filter
from . import issuing, signals
from .contents import heading, of_test
from .models import Protocol

log = logging.getLogger(__name__)


class SiteProtocolFilter(django_filters.FilterSet):  # type: ignore[misc]
    method = method_filter("series__method")


class ProtocolFilter(SiteProtocolFilter):
    site = django_filters.ModelChoiceFilter(
        label="Объект",
        empty_label="Все объекты",
        queryset=lambda request: Site.objects.filter(pk__in=visible(request.user, Protocol).values("site")).order_by(
            "sort_key"
        ),
    )


def _download(protocol: Protocol) -> str:
    if not protocol.sha256:
        return "готовится…"
    return format_html('<a class="btn btn-sm btn-outline-primary" href="{}">Скачать PDF</a>', protocol.file_url)


def _site(protocol: Protocol) -> str:
    return format_html('{}<div class="text-secondary small">{}</div>', protocol.site.code, protocol.site.name)


def protocols(request: Request, site_id: int | None = None) -> HttpResponse:
    site = None if site_id is None else find(request.user, Site, site_id)
    rows = visible(request.user, Protocol).select_related("site").defer("contents")
    columns: list[Column[Protocol]] = [
        Column("Протокол", link, sort="year ordinal", css="text-nowrap"),
        Column("Выпущен", lambda protocol: moment(protocol.issued_at), sort="issued_at"),
        *([] if site else [Column("Объект", _site, sort="site__sort_key")]),
        Column("Пробы", attrgetter("samples")),
        Column("Содержание", attrgetter("topic")),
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
    return render(request, "protocols/list.html", context)


@never_cache
def protocol_file(request: Request, pk: int) -> HttpResponseBase:
    protocol = find(request.user, Protocol, pk)
    if not protocol.sha256:
        raise Http404
    try:
        data = files.read(protocol.path, protocol.sha256)
    except ValidationError as error:
        log.error("%s is missing or does not match its checksum", protocol.path)
        return render(request, "error.html", {"title": "Файл недоступен", "text": error.message}, status=503)
    signals.downloaded.send(Protocol, protocol=protocol, request=request)
    return FileResponse(BytesIO(data), as_attachment=True, filename=protocol.file_name)


def protocol_page(request: Request, pk: int) -> HttpResponse:
    return render(request, "protocols/page.html", {"protocol": find(request.user, Protocol, pk)})


@never_cache
def preview(request: Request, pk: int) -> HttpResponseBase:
    from .rendering import render as render_pdf

    series = find(request.user, Series, pk)
    require(request.user, Right.ENTER_DATA)
    if series.status in FROZEN:  # its result no longer follows the journal and the sample that would be printed with it
        messages.error(request, f"Проекта протокола нет: состояние испытания — «{series.get_status_display()}».")
        return redirect(series)
    calculation = series.current
    if calculation is None or calculation.result is None:
        messages.error(request, "Проект протокола можно посмотреть, когда расчёт завершён без ошибок.")
        return redirect(series)
    pdf = render_pdf(heading(series.sample.site) | {"tests": [of_test(series, calculation)]})
    return FileResponse(BytesIO(pdf), filename=f"Проект протокола, испытание {pk}.pdf")


@never_cache
def journal_form(request: Request, pk: int) -> HttpResponseBase:
    from . import blank

    series = find(request.user, Series, pk)
    require(request.user, Right.ENTER_DATA)
    return FileResponse(BytesIO(blank.journal_form(series)), filename=f"Журнал испытания {pk}.pdf")


def check_password(request: Request, outcome: str) -> None:
    if authenticate(request, username=request.user.username, password=request.POST.get("password", "")) is None:
        raise ValidationError(f"Неверный пароль. {outcome}")


@require_POST
def sign(request: Request, pk: int) -> HttpResponse:
    series = find(request.user, Series, pk)
    require(request.user, Right.APPROVE)
    with refusals_shown(request):
        check_password(request, "Протокол не подписан.")
        protocol = issuing.issue(request.user, pk, seen(request))
        messages.success(request, f"Протокол {protocol} подписан.")
    return redirect(series)


def authority_certificate(request: Request) -> HttpResponseBase:
    key = keys.authority()
    if key is None:
        raise Http404
    return FileResponse(BytesIO(key.certificate.encode()), as_attachment=True, filename="laboratory.crt")
