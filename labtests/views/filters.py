"""Filters shared by the lists of samples, series and protocols."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Borehole, Element, Site
from projects.web.request import Request

from ..gost.methods import METHODS
from ..gost.naming import SOIL_TYPES
from ..models import WAITING, Series, Status


def _of_this_site(model: type[Borehole | Element]) -> Callable[[Request], QuerySet[Any]]:
    def rows(request: Request) -> QuerySet[Any]:
        assert request.resolver_match is not None
        return visible(request.user, model).filter(site=request.resolver_match.kwargs["site_id"]).order_by("sort_key")

    return rows


def method_filter(field: str) -> Any:
    choices = [(name, method.title) for name, method in METHODS.items()]
    return django_filters.ChoiceFilter(field, choices=choices, label="Метод", empty_label="Все методы")


class _SiteFilter(django_filters.ChoiceFilter):  # type: ignore[misc]
    """Of bare codes: making hundreds of sites into objects would take a sixth of a list's time."""

    @cached_property
    def field(self) -> Any:
        sites = self.extra.pop("sites")(self.parent.request.user).order_by("sort_key")
        self.extra["choices"] = list(sites.values_list("pk", "code"))
        return super().field


def site_filter(field: str, sites: Callable[[User], QuerySet[Site]] = lambda user: visible(user, Site)) -> Any:
    return _SiteFilter(field, label="Объект", empty_label="Все объекты", sites=sites)


def _element_filter(field: str) -> Any:
    return django_filters.ModelChoiceFilter(
        field, label="ИГЭ", empty_label="Все ИГЭ", null_label="Без ИГЭ", queryset=_of_this_site(Element)
    )


class SoilFilter(django_filters.FilterSet):  # type: ignore[misc]
    soil = django_filters.ChoiceFilter(
        "properties__soil_type",
        choices=list(SOIL_TYPES.items()),
        label="Грунт",
        empty_label="Все грунты",
    )


class SampleFilter(SoilFilter):
    site = site_filter("site")


class PlaceFilter(django_filters.FilterSet):  # type: ignore[misc]
    borehole = django_filters.ModelChoiceFilter(
        label="Выработка", empty_label="Все выработки", queryset=_of_this_site(Borehole)
    )
    element = _element_filter("element")


class SiteSampleFilter(SoilFilter, PlaceFilter):
    pass


class StatusFilter(django_filters.FilterSet):  # type: ignore[misc]
    method = method_filter("method")
    status = django_filters.ChoiceFilter(
        choices=[("waiting", "Ещё не утверждено"), *Status.choices],
        label="Состояние",
        empty_label="Все состояния",
        method="with_status",
    )

    def with_status(self, rows: QuerySet[Series], name: str, value: str) -> QuerySet[Series]:
        return rows.filter(status__in=WAITING if value == "waiting" else [value])


class SeriesFilter(StatusFilter):
    site = site_filter("sample__site")


class SiteSeriesFilter(StatusFilter):
    element = _element_filter("sample__element")
