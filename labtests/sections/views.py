from collections import defaultdict
from itertools import groupby
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.models import User
from projects.accounts.scope import find, visible
from projects.models import Borehole, Element, Sample, Site, Stratum
from projects.web.request import Request

from .. import markup
from ..elements import computing
from ..elements.wording import caption
from ..gost.catalogue import CATALOGUE, unpack
from . import columns, distribution, plan, soils
from .choices import Choices
from .population import Population, Quantity

MOST_COLUMNS = 10 * columns.PER_SHEET


def element_charts(request: Request, pk: int) -> HttpResponse:
    element, choices = find(request.user, Element, pk), Choices(request.GET)
    neighbours = visible(request.user, Element).filter(site=element.site_id).exclude(pk=pk).order_by("sort_key")
    overlays: dict[str, Element | None] = {"none": None, **{str(other.pk): other for other in neighbours}}
    others = choices.many("with", overlays, "На объекте нет такого элемента для сравнения")
    state = computing.state(element)  # before the blocks, so that old ones are never shown as current
    population = Population(request.user, element, others, computing.stored_blocks(element) if state == "done" else [])
    known: dict[str, Quantity | None] = {item.key: item for item in population.quantities()}
    complaint = "У показанных проб нет такой характеристики; выбрана первая из имеющихся"
    quantity = choices.one("value", known, complaint, next(iter(known.values()), None))
    by_elevation = choices.by_elevation(default=False)
    context = {
        "site": element.site,
        "element": element,
        "state": state,
        "population": population,
        "overlays": [(key, str(other or "Без ИГЭ"), other in others) for key, other in overlays.items()],
        "compared": ", ".join(group.title for group in population.groups[1:]),
        "menu": [
            (markup.plain(caption(conditions)), [(i.key, markup.plain(CATALOGUE[i.code].title)) for i in items])
            for conditions, items in groupby(population.quantities(), key=lambda item: item.conditions)
        ],
        "by_elevation": by_elevation,
        "problems": choices.problems,
    }
    if quantity:
        context |= _charts(population, quantity, by_elevation)
    return render(request, "sections/charts.html", context)


def _charts(population: Population, quantity: Quantity, by_elevation: bool) -> dict[str, Any]:
    profile, state = distribution.profile(population, quantity, by_elevation), unpack(quantity.conditions).get("state")
    points = list(population.points(quantity))
    return {
        "quantity": quantity,
        "characteristic": CATALOGUE[quantity.code],
        "conditions": caption(quantity.conditions),
        "count": len(points),
        "unplaced": sum(point.place.elevation is None for point in points) if by_elevation else 0,
        "hidden_trend": by_elevation and distribution.trend(population, quantity),
        "data": {
            "own": [*filter(None, [profile]), distribution.histogram(population, quantity)],
            "soils": [*soils.plasticity(population, state), *soils.grading(population, state)],
            "places": [vars(place) for place in population.places.values()],
            "values": [(point.place.id, point.row.value) for point in points],
            "step": float(CATALOGUE[quantity.code].step),
        },
    }


def section(request: Request, site_id: int) -> HttpResponse:
    site, choices = find(request.user, Site, site_id), Choices(request.GET)
    holes = list(visible(request.user, Borehole).filter(site=site).order_by("sort_key"))
    chosen = choices.many("hole", {str(hole.pk): hole for hole in holes}, "На объекте нет такой выработки")
    if "hole" not in request.GET:
        chosen = holes[: columns.PER_SHEET]
    if len(chosen) > MOST_COLUMNS:
        choices.problems.append(f"Выбрано выработок: {len(chosen)}. Показаны первые {MOST_COLUMNS}.")
        chosen = chosen[:MOST_COLUMNS]
    unlevelled = [hole for hole in chosen if hole.elevation_m is None]
    by_elevation = choices.by_elevation(default=not unlevelled)
    logs = _logs(request.user, [hole for hole in chosen if not by_elevation or hole not in unlevelled])
    elements = list(visible(request.user, Element).filter(site=site).order_by("sort_key"))
    colours = columns.palette(elements)
    drawn = {item.element_id for log in logs for items in (log.strata, log.samples) for item in items}
    context = {
        "site": site,
        "tab": "section",
        "holes": holes,
        "chosen": chosen,
        "data": {"plan": plan.figure(holes, chosen), "chosen": [hole.pk for hole in chosen]},
        "unlocated": [hole for hole in holes if plan.position(hole) is None],
        "unlevelled": unlevelled if by_elevation else [],
        "unlayered": [log.hole for log in logs if not log.strata],
        "by_elevation": by_elevation,
        "drawing": columns.Section(logs, by_elevation, colours) if logs else None,
        "legend": [(element, colours[element.pk]) for element in elements if element.pk in drawn],
        "problems": choices.problems,
    }
    return render(request, "sections/site.html", context)


def _logs(user: User, holes: list[Borehole]) -> list[columns.Log]:
    strata: dict[int, list[Stratum]] = defaultdict(list)
    samples: dict[int, list[Sample]] = defaultdict(list)
    for stratum in visible(user, Stratum).filter(borehole__in=holes).select_related("element"):
        strata[stratum.borehole_id].append(stratum)
    for sample in visible(user, Sample).filter(borehole__in=holes).select_related("element").order_by("sort_key"):
        samples[sample.borehole_id].append(sample)
    return [columns.Log(hole, strata[hole.pk], samples[hole.pk]) for hole in holes]
