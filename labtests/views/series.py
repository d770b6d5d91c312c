"""Lists of series, and the page where one is read and reviewed."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Sample, Site
from projects.web.listing import Column, Listing, link, moment
from projects.web.request import Request, reload_when

from .. import jobs, presentation, review
from ..charts.screen import figure
from ..computing import compute_series
from ..gost.method import Method
from ..gost.result import Result
from ..instruments import usage
from ..models import COUNTED, FROZEN, Properties, Series, Status
from ..properties import sources
from ..protocols import issuing
from ..protocols.models import State
from ..templatetags.lab import outcome, status_badge
from .filters import SeriesFilter, SiteSeriesFilter


def series_rows(user: User) -> QuerySet[Series]:
    """With only what a line of a list shows."""
    rows = visible(user, Series).select_related("sample__site", "sample__borehole", "calculation")
    return rows.only(
        *("method", "status", "inputs_version", "saved_at", "saved_by", "performer", "review_comment"),
        *("started_on", "finished_on", "sample__site__code", *Sample.listed_fields("sample__")),
        *(f"calculation__{name}" for name in ("inputs_version", "method_version", "errors", "headline")),
        "calculation__finding_count",
    )


def result_context(method: Method, result: Result | None) -> dict[str, Any]:
    """For templates/labtests/result.html."""
    if result is None:
        return {}
    values = presentation.main_values(method, result)
    return {
        "result": result,
        "headline": [value for value in values if value.characteristic.code in method.headline],
        "values": [value for value in values if value.characteristic.code not in method.headline],
        "grids": [*presentation.specimens_grids(method, result), *presentation.result_grids(result)],
        "figures": [figure(chart, result.picks) for chart in result.charts],
    }


def computation_state(series: Series) -> jobs.State:
    if series.current or series.status in FROZEN:
        return "done"
    state = compute_series.state(series.pk)
    return "queued" if state == "done" else state  # the job finished after this series was read


def series_list(request: Request, site_id: int | None = None) -> HttpResponse:
    site = None if site_id is None else find(request.user, Site, site_id)
    require(request.user, Right.VIEW_RECORDS)
    columns: list[Column[Series]] = [
        Column("Испытание", link, sort="pk"),
        *([] if site else [Column[Series]("Объект", lambda row: link(row.sample.site), sort="sample__site__sort_key")]),
        Column("Проба", lambda row: link(row.sample), sort="sample__sort_key"),
        Column("Выработка", lambda row: row.sample.borehole, sort="sample__borehole__sort_key sample__depth_m"),
        Column("Глубина, м", lambda row: row.sample.depth, sort="sample__depth_m", css="num"),
        Column("Результат", outcome),
        Column("Состояние", status_badge, sort="status"),
        Column("Сохранено", lambda row: moment(row.saved_at), sort="saved_at", css="text-nowrap"),
    ]
    rows = series_rows(request.user)
    listing = Listing(
        request,
        rows.filter(sample__site=site) if site else rows,
        columns,
        order=["-saved_at"],
        search=["sample__search_key", "sample__borehole__search_key", "sample__properties__search_key"],
        filters=SiteSeriesFilter if site else SeriesFilter,
        empty="Испытаний пока нет. Новое начинают со страницы пробы.",
    )
    if site:
        return render(request, "projects/site.html", {"site": site, "tab": "series", "listing": listing})
    return render(request, "list.html", {"title": "Испытания", "section": "series", "listing": listing})


def series_page(request: Request, pk: int) -> HttpResponse:
    shown = ("sample__site__client", "sample__borehole", "sample__element", "calculation", "performer")
    series = get_object_or_404(visible(request.user, Series).select_related(*shown), pk=pk)
    method, journal, current = series.declaration, series.journal(), series.current
    stored = getattr(series, "calculation", None)
    result = Result.model_validate(stored.result) if stored and stored.result else None
    matches_journal = stored is not None and stored.inputs_version == series.inputs_version
    properties = Properties.objects.filter(sample=series.sample).first()
    protocols = list(series.protocols.select_related("key", "discrepancy").defer("contents").order_by("-pk"))
    protocol = next((row for row in protocols if row.state in (State.PREPARING, State.STANDING)), None)
    under_way = series.status not in (*FROZEN, Status.IMPORTED)
    context = result_context(method, result) | {
        "site": series.sample.site,
        "series": series,
        "method": method,
        "state": computation_state(series),
        "stale": not matches_journal or current is None,
        "errors": current.errors if current else [],
        "parameters": list(presentation.parameters(method, series.params, stored.inherited if stored else {})),
        "specimens": list(presentation.specimens_grids(method, None, journal)),
        "instruments": usage.described(series),
        "readings": list(presentation.readings_grids(method, journal, result if matches_journal else None)),
        "obstacles": review.obstacles(series) if under_way else [],
        "approval_obstacles": review.approval_obstacles(request.user, series),
        "signing_obstacles": issuing.obstacles(series) if under_way else [],
        "properties": properties,
        "returnable": series.status in review.RETURNABLE,
        "properties_unapproved": any(
            source != series and source.status not in COUNTED for source in sources(series.sample)
        ),
        "protocol": protocol,
        "former_protocols": [row for row in protocols if row != protocol],
        "shares_protocol": protocol and protocol.coverage.exclude(series=series).exists(),
        "protocol_state": protocol and issuing.make_file.state(protocol.pk),
    }
    context["legend"] = presentation.legend([*context.get("grids", []), *context["specimens"], *context["readings"]])
    if not method.describes_sample:
        context["physical"] = presentation.property_values(properties.values if properties else {})
    return render(request, "labtests/series.html", context)


def series_state(request: Request, pk: int) -> HttpResponse:
    """Polled while a result or a protocol is being made."""
    series = find(request.user, Series, pk)
    states = [computation_state(series), *(issuing.make_file.state(item.pk) for item in series.protocols.only("pk"))]
    return reload_when(not {"queued", "running"} & set(states))
