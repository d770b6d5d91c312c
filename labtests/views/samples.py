"""Pages that show samples together with what the tests have found."""

from typing import Any, cast

from django.db.models import OuterRef, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.rights import Right, may, require
from projects.accounts.scope import find, visible
from projects.forms import FieldPointForm
from projects.models import Borehole, Sample, Site
from projects.web.api import user_of
from projects.web.editing import edit_page
from projects.web.html import fill
from projects.web.listing import Column, Listing, counted, how_many, link
from projects.web.request import Request

from .. import journals, markup
from ..gost.catalogue import CATALOGUE
from ..gost.methods import TESTS
from ..gost.numbers import show
from ..models import Properties, Series, Status
from ..presentation import property_values
from .filters import SampleFilter, SiteSampleFilter, SoilFilter
from .series import series_rows

_LISTED = (
    *Sample.listed_fields(),
    "description",
    "site__code",
    "element__name",
    "properties__name",
    "properties__values",
)


def _properties(sample: Sample) -> Properties:
    return getattr(sample, "properties", None) or Properties(values={})


def _property_column(code: str) -> Column[Sample]:
    item = CATALOGUE[code]
    title = markup.html(item.symbol + (f", {item.unit}" if item.unit else ""))
    return Column(title, lambda sample: show(_properties(sample).values.get(code), item.step), css="num text-nowrap")


def _check_boxes() -> Column[Sample]:
    box = '<input type="checkbox" data-pick value="{}" aria-label="Выбрать пробу {}">'
    every = fill('<input type="checkbox" data-pick-page aria-label="{}">', "Выбрать все на странице")
    return Column(every, lambda sample: fill(box, sample.pk, sample), css="pick")


def _listing(request: Request, rows: QuerySet[Sample], filters: Any, *, with_site: bool = False) -> Listing[Sample]:
    columns: list[Column[Sample]] = [
        *([_check_boxes()] if not with_site and may(request.user, Right.MANAGE_ELEMENTS) else []),
        Column("Лаб. номер", link, sort="sort_key", css="text-nowrap"),
        *([Column[Sample]("Объект", lambda sample: link(sample.site), sort="site__sort_key")] if with_site else []),
        Column("Выработка", lambda sample: link(sample.borehole), sort="borehole__sort_key depth_m", css="text-nowrap"),
        Column("Глубина, м", lambda sample: sample.depth, sort="depth_m", css="num"),
        Column("ИГЭ", lambda sample: link(sample.element), sort="element__sort_key", css="text-nowrap"),
        Column("Грунт", lambda sample: _properties(sample).name or sample.description, sort="properties__search_key"),
        *map(_property_column, ("w_pct", "rho_g_cm3", "e", "i_l")),
        counted("Испытаний", "series_count"),
    ]
    rows = rows.filter(in_situ=False).select_related("site", "borehole", "element", "properties").only(*_LISTED)
    tests = Series.objects.filter(sample=OuterRef("pk")).exclude(status=Status.CANCELLED)
    return Listing(
        request,
        rows.annotate(series_count=how_many(tests)),
        columns,
        order=["site__sort_key", "sort_key"],
        search=["search_key", "borehole__search_key", "element__search_key", "properties__search_key"],
        filters=filters,
        empty="Проб пока нет.",
    )


def samples(request: Request) -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    listing = _listing(request, visible(request.user, Sample), SampleFilter, with_site=True)
    return render(request, "list.html", {"title": "Пробы", "section": "samples", "listing": listing})


def site(request: Request, site_id: int) -> HttpResponse:
    record = find(request.user, Site, site_id)
    listing = _listing(request, visible(request.user, Sample).filter(site=record), SiteSampleFilter)
    return render(request, "projects/site.html", {"site": record, "tab": "samples", "listing": listing})


@api_view(["GET"])
def found(request: ApiRequest, site_id: int) -> Response:
    """The ids of the samples on all pages of the site's table, under the same search and filters."""
    user = user_of(request)
    rows = visible(user, Sample).filter(site=find(user, Site, site_id))
    listing = _listing(cast(Request, request._request), rows, SiteSampleFilter)
    return Response({"samples": listing.ids})


def borehole(request: Request, pk: int) -> HttpResponse:
    record = find(request.user, Borehole, pk)
    listing = _listing(request, visible(request.user, Sample).filter(borehole=record), SoilFilter)
    context = {
        "site": record.site,
        "borehole": record,
        "listing": listing,
        "strata": record.strata.select_related("element"),
        "field_tests": series_rows(request.user)
        .filter(sample__borehole=record, sample__in_situ=True)
        .order_by("sample__depth_m"),
        "field_methods": [method for method in TESTS.values() if method.in_situ],
    }
    return render(request, "projects/borehole.html", context)


def new_field_test(request: Request, pk: int, name: str) -> HttpResponse:
    hole = find(request.user, Borehole, pk)
    require(request.user, Right.ENTER_DATA)
    if name not in TESTS or not TESTS[name].in_situ:
        raise Http404
    point = Sample(site=hole.site, borehole=hole, in_situ=True)
    return edit_page(
        request,
        FieldPointForm,
        point,
        lambda form: reverse("series-edit", args=[journals.start_in_situ(request.user, point, name).pk]),
        new=f"{TESTS[name].title}: {hole}",
        back=hole.get_absolute_url(),
        site=hole.site,
    )


def sample(request: Request, pk: int) -> HttpResponse:
    record = find(request.user, Sample, pk)
    properties = _properties(record)
    tests = visible(request.user, Series).filter(sample=record).select_related("calculation")
    context = {
        "site": record.site,
        "sample": record,
        "stratum": record.stratum_among(record.borehole.strata.select_related("element")),
        "properties": properties,
        "values": property_values(properties.values),
        "tests": tests.defer("calculation__result").order_by("pk"),
        "methods": [method for method in TESTS.values() if method.in_situ == record.in_situ],
    }
    return render(request, "labtests/sample.html", context)
