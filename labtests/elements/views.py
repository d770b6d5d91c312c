from django.db.models import Count, Max, Min, Q
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.scope import find, visible
from projects.models import Element, Site
from projects.parsing import show_metres
from projects.web.listing import Column, Listing, counted, link
from projects.web.request import Request, reload_when

from ..models import WAITING, Series
from . import computing
from .presentation import property_cards, strength_tables


def _depths(element: Element) -> str | None:
    top, bottom = (getattr(element, name) for name in ("top", "bottom"))
    return None if top is None else f"{show_metres(top)}–{show_metres(bottom)}"


def elements(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    rows = (
        visible(request.user, Element)
        .filter(site=site)
        .annotate(
            sample_count=Count("samples", filter=Q(samples__in_situ=False)),
            top=Min("samples__depth_m"),
            bottom=Max(Coalesce("samples__depth_to_m", "samples__depth_m")),
        )
    )
    columns: list[Column[Element]] = [
        Column("Элемент", link, sort="sort_key"),
        Column("Описание", lambda element: element.description),
        Column("Глубины проб, м", _depths, sort="top", css="num"),
        counted("Проб", "sample_count"),
    ]
    listing = Listing(request, rows, columns, empty="Инженерно-геологических элементов пока нет.")
    return render(request, "projects/site.html", {"site": site, "tab": "elements", "listing": listing})


def element(request: Request, pk: int) -> HttpResponse:
    record = find(request.user, Element, pk)
    state = computing.state(record)  # before the blocks, so that old ones are never shown as current
    blocks = computing.stored_blocks(record)
    tests = visible(request.user, Series).filter(sample__site=record.site)
    members = {member.series for block in blocks for member in block.members}
    series = tests.select_related("sample__borehole").in_bulk(members)
    context = {
        "site": record.site,
        "element": record,
        "state": state,
        "sample_count": record.samples.filter(in_situ=False).count(),
        "waiting": tests.filter(sample__element=record, status__in=WAITING).count(),
        "properties": list(property_cards(blocks, series)),
        "strength": list(strength_tables(blocks, series)),
    }
    return render(request, "elements/element.html", context)


def element_state(request: Request, pk: int) -> HttpResponse:
    """Polled while the statistics are stale."""
    return reload_when(computing.state(find(request.user, Element, pk)) in ("done", "failed"))
