import re
from io import BytesIO

import django_filters
from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from projects.accounts.scope import find, visible
from projects.models import Site
from projects.web.listing import Column, Listing, link
from projects.web.request import Request

from .. import spreadsheets
from . import export, presentation, services
from .kinds import KINDS
from .models import ExternalResult

_ORDER = ("sample__borehole__sort_key", "sample__depth_m", "sample__sort_key", "kind")


class KindFilter(django_filters.FilterSet):  # type: ignore[misc]
    kind = django_filters.ChoiceFilter(
        choices=[(key, kind.title) for key, kind in KINDS.items()], label="Вид испытания", empty_label="Все испытания"
    )


def results(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    columns: list[Column[ExternalResult]] = [
        Column("Проба", lambda row: link(row.sample, row.get_absolute_url()), "sample__sort_key", "text-nowrap"),
        Column("Выработка", lambda row: row.sample.borehole, sort="sample__borehole__sort_key sample__depth_m"),
        Column("Глубина, м", lambda row: row.sample.depth, sort="sample__depth_m", css="num"),
        Column("Испытание", str, sort="kind"),
        Column("Результат", presentation.headline),
        Column("Метод", lambda row: presentation.distinct(row, "_METH"), css="small"),
        Column("Лаборатория", lambda row: presentation.distinct(row, "_LAB"), css="small"),
    ]
    rows = visible(request.user, ExternalResult).filter(sample__site=site).select_related("sample__borehole")
    search = ("sample__search_key", "sample__borehole__search_key")
    empty = "Внешних результатов нет. Они появляются после импорта файла AGS4."
    listing = Listing(request, rows, columns, order=_ORDER, search=search, filters=KindFilter, empty=empty)
    context = {"site": site, "tab": "external", "listing": listing, "any_results": rows.exists()}
    return render(request, "external/results.html", context)


def workbook(request: Request, site_id: int) -> HttpResponseBase:
    site = find(request.user, Site, site_id)
    rows = visible(request.user, ExternalResult).filter(sample__site=site).select_related("sample__borehole")
    data = presentation.workbook(rows.order_by(*_ORDER).iterator())
    name = f"{_stem(site)} внешние результаты.xlsx"
    return FileResponse(BytesIO(data), as_attachment=True, filename=name, content_type=spreadsheets.XLSX)


def ags(request: Request, site_id: int) -> HttpResponseBase:
    site = find(request.user, Site, site_id)
    data = export.ags_file(request.user, site)
    return FileResponse(BytesIO(data), as_attachment=True, filename=f"{_stem(site)}.ags", content_type="text/plain")


def _stem(site: Site) -> str:
    return re.sub(r"[^\w .-]", "-", site.code)


@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    sample = services.remove(request.user, pk)
    messages.success(request, "Внешний результат удалён. Его значения остались в истории пробы.")
    return redirect(sample)
