from django.contrib import messages
from django.db.models import Count, Max, Min, Q
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import redirect, render

from projects.accounts.scope import find, visible
from projects.models import Element, Site
from projects.parsing import show_metres
from projects.web.listing import Column, Listing, counted, link
from projects.web.request import Request, reload_when

from ..charts import paper
from ..models import WAITING, Series
from . import comparing, computing, figures, presentation, wording, worked
from .blocks import Block
from .forms import ComparisonForm
from .models import Exclusion
from .services import GONE
from .values import options_of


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


def _tests(request: Request, blocks: list[Block]) -> dict[int, Series]:
    members = {series for block in blocks for series in block.series}
    return visible(request.user, Series).select_related("sample").in_bulk(members)


def _standing(request: Request, record: Element) -> dict[str, object]:
    """Ask for this before the blocks, so that old ones are never shown as current."""
    return {
        "site": record.site,
        "element": record,
        "state": computing.state(record),
        "options": options_of(record.site),
        "waiting": visible(request.user, Series).filter(sample__element=record, status__in=WAITING).count(),
    }


def element(request: Request, pk: int) -> HttpResponse:
    record = find(request.user, Element, pk)
    context = _standing(request, record)
    blocks = computing.stored_blocks(record)
    series = _tests(request, blocks)
    exclusions = visible(request.user, Exclusion).filter(series__sample__element=record).order_by("pk")
    properties = list(presentation.property_cards(blocks, series))
    strength = list(presentation.strength_tables(blocks, series))
    context |= {
        "sample_count": record.samples.filter(in_situ=False).count(),
        "levels": presentation.levels(blocks[0]) if blocks else [],
        "properties": properties,
        "strength": strength,
        "has_figures": any(section["figures"] for section in (*properties, *strength)),
        "missing": wording.missing(blocks),
        "exclusions": list(presentation.exclusion_rows(exclusions.select_related("series__sample", "author"), blocks)),
    }
    return render(request, "elements/element.html", context)


def element_state(request: Request, pk: int) -> HttpResponse:
    """Polled while the statistics are stale."""
    return reload_when(computing.state(find(request.user, Element, pk)) in ("done", "failed"))


def working(request: Request, pk: int, slug: str) -> HttpResponse:
    record = find(request.user, Element, pk)
    context = _standing(request, record)
    blocks = computing.stored_blocks(record)
    block = next((block for block in blocks if block.slug == slug), None)
    if block is None:
        messages.error(request, GONE)
        return redirect(record)
    subject = ("pooled", block.code, block.conditions)
    points = next((other for other in blocks if (other.kind, other.code, other.conditions) == subject), None)
    units = "" if block.kind == "values" else "; напряжения и c в МПа"
    chart = figures.pooled_chart(block) if block is points else figures.trend_chart(block) if block.depths else None
    context |= {
        "slug": slug,
        "title": wording.title(block),
        "caption": f"{wording.caption(block.conditions)}. {wording.procedure(block)}{units}",
        "steps": worked.working_of(block, points, _tests(request, [block])).steps,
        "findings": block.summary.findings,
        "levels": presentation.levels(block),
        "rows": presentation.figure_rows(block),
        "chart": chart and paper.svg(chart),
    }
    return render(request, "elements/working.html", context)


def compare(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    rows = visible(request.user, Element).filter(site=site).order_by("sort_key")
    asked = "second" in request.GET or "depth" in request.GET
    form = ComparisonForm(request.GET if asked else None, initial={"first": request.GET.get("first")}, elements=rows)
    context: dict[str, object] = {"site": site, "form": form, "options": options_of(site)}
    if not form.is_valid():
        return render(request, "elements/compare.html", context)
    first, second, depth = (form.cleaned_data[name] for name in ("first", "second", "depth"))
    context["stale"] = any(computing.state(record) != "done" for record in (first, second) if record)
    both = comparing.parts(first, second, depth)
    names, pairings = [name for name, _ in both], list(comparing.pairings(request.user, first, both))
    if chosen := next((item for item in pairings if item.slug == request.GET.get("working")), None):
        context |= {
            "title": chosen.item.title,
            "caption": f"{chosen.caption}. Сравнение: {wording.literal(' и '.join(names))}",
            "steps": comparing.working_of(chosen, names).steps,
            "findings": chosen.summary.findings,
        }
        return render(request, "elements/working.html", context)
    context |= {"names": names, "pairings": pairings, "one_element": second is None}
    for verdict in ("split", "unequal_scatter", "merge", "too_few"):
        context[verdict] = ", ".join(dict.fromkeys(item.item.symbol for item in pairings if item.verdict == verdict))
    return render(request, "elements/compare.html", context)
