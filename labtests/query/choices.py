"""What the page's form offers. Sites, elements and boreholes are only the user's own."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import Q
from django.http import QueryDict
from django.utils.safestring import SafeString

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Borehole, Element, Site
from projects.web.html import fill

from .. import markup
from ..gost.methods import METHODS
from .facts import FACTS
from .measures import STORED, Measure, condition_words
from .question import NO_ELEMENT, PARAMETERS, STATUSES, Question

MOST_LISTED = 600  # elements or boreholes, while no site is chosen


class Option(NamedTuple):
    value: str
    label: str
    group: str = ""
    site: int | None = None
    nested: bool = False


def form(user: User, question: Question, params: QueryDict, present: list[Measure]) -> dict[str, Any]:
    sites = {site.pk: site for site in visible(user, Site).only("code", "name").order_by("sort_key")}
    named = [Option(str(pk), " · ".join(dict.fromkeys((site.code, site.name)))) for pk, site in sites.items()]
    elements, more_elements = _places(user, Element, question, [*filter(None, question.elements)], sites)
    boreholes, more_boreholes = _places(user, Borehole, question, question.boreholes, sites)
    found = {part for measure in present for part in measure.conditions.split(";") if not part.startswith("method=")}
    conditions = [Option(text, condition_words(text)) for text in sorted(found.union(question.conditions))]
    measures = list(_measures(present, [*question.measures, *(item.measure for item in question.ranges)]))
    facts = [Option(name, fact.title, "Проба") for name, fact in FACTS.items() if name != "number"]
    columns = [*question.facts, *(measure.key for measure in question.measures)]

    def picker(name: str, options: list[Option], marked_up: bool = False, **more: Any) -> dict[str, Any]:
        chosen = columns if name == "column" else params.getlist(name)
        groups = [
            (group, SafeString("".join(_box(name, option, option.value in chosen, marked_up) for option in members)))
            for group, members in groupby(options, attrgetter("group"))
        ]
        return {"name": name, "title": PARAMETERS[name][0], "groups": groups} | more

    return {
        "places": [
            picker("site", named),
            picker("element", [Option(NO_ELEMENT, "Без ИГЭ"), *elements], partial=more_elements),
            picker("borehole", boreholes, partial=more_boreholes),
        ],
        "tests": [
            picker("method", [Option(name, method.title) for name, method in METHODS.items()], marked_up=True),
            picker("condition", conditions, marked_up=True),
            picker("status", [Option(name, label) for name, (label, _) in STATUSES.items()]),
        ],
        "columns": picker("column", facts + measures, marked_up=True, usual="column" not in params),
        "measures": [
            (group, SafeString("".join(map(_option, members))))
            for group, members in groupby(measures, attrgetter("group"))
        ],
        "ranges": [text.split(":") for text in params.getlist("range")[:50] if text.count(":") == 2],
    }


def _option(option: Option) -> str:
    return fill('<option value="{}">{}{}</option>', option.value, "\u2003" * option.nested, markup.plain(option.label))


def _box(name: str, option: Option, checked: bool, marked_up: bool) -> str:
    return fill(
        '<label{}{}><input type="checkbox" name="{}" value="{}"{}><span>{}</span></label>\n',
        fill(' class="nested"') if option.nested else "",
        fill(' data-site="{}"', option.site) if option.site else "",
        name,
        option.value,
        " checked" * checked,
        markup.html(option.label) if marked_up else option.label,
    )


def _places(
    user: User, model: type[Element | Borehole], question: Question, chosen: list[int], sites: dict[int, Site]
) -> tuple[list[Option], bool]:
    """Also whether some were left out."""
    rows: Any = visible(user, model)
    partial = not question.sites and rows.count() > MOST_LISTED
    if question.sites or partial:
        rows = rows.filter(Q(site__in=question.sites) | Q(pk__in=chosen))
    shown = ("site", "name", "kind") if model is Borehole else ("site", "name")
    grouped = len(question.sites or sites) > 1
    return [
        Option(str(row.pk), str(row), sites[row.site_id].code if grouped else "", row.site_id)
        for row in rows.filter(site__in=list(sites)).only(*shown).order_by("site__sort_key", "sort_key")
    ], partial


def _measures(present: list[Measure], asked: list[Measure]) -> Iterator[Option]:
    variants: dict[str, list[Measure]] = defaultdict(list)
    for measure in dict.fromkeys([*present, *asked]):
        if measure.conditions:
            variants[measure.code].append(measure)
    found = {measure.code for measure in present}
    for code in sorted(STORED, key=lambda code: code not in found):
        group = "Есть в выборке" if code in found else "Остальные характеристики"
        yield Option(code, STORED[code].title, group)
        for measure in variants[code]:
            if len(variants[code]) > 1 or measure in asked:
                yield Option(measure.key, f"{measure.item.symbol}: {measure.words}", group, nested=True)
