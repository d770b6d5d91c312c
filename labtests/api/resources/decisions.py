from datetime import datetime
from typing import Annotated

from django.core.exceptions import ValidationError
from django.http import Http404
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import find, visible
from projects.models import Element, Site

from ...elements import models, services
from ...elements.values import options_of
from ...gost.catalogue import unpack
from ...gost.statistics.rules import EDITIONS, MOST_EXTRA_LEVELS, USUAL
from .. import versions
from ..errors import renaming
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Id, In, Index, OneOf, Out, Patch, fill, referred

Edition = Annotated[str, OneOf(EDITIONS)]
Law = Annotated[str, OneOf(models.Treatment.Law.values)]
Procedure = Annotated[str, OneOf(["", *models.Treatment.Procedure.values])]


class StatisticsOptionsPatch(Patch):
    outlier_table: Edition = "amended"
    extra_confidences: list[float] = Field([], max_length=MOST_EXTRA_LEVELS, description="Besides 0.85 and 0.95.")
    count_unapproved: bool = False


class StatisticsOptions(Out):
    version: str
    outlier_table: Edition = Field(description="The edition of table Е.1.")
    extra_confidences: list[float]
    count_unapproved: bool


@operation("GET sites/<int:id>/statistics-options/")
def get_statistics_options(site: Site) -> StatisticsOptions:
    """How all the elements of a site are treated"""
    options = options_of(site)
    return StatisticsOptions.of(
        options, extra_confidences=sorted(set(options.rules.confidences) - set(USUAL.confidences))
    )


@operation("PATCH sites/<int:id>/statistics-options/", Right.MANAGE_ELEMENTS)
def update_statistics_options(user: User, site: Site, body: StatisticsOptionsPatch) -> StatisticsOptions:
    """Change that"""
    options, values = options_of(find(user, Site, site.pk, lock=True)), body.given()
    versions.expect(body.version, versions.of(options))
    if "extra_confidences" in values:
        values["extra_confidences"] = "; ".join(map(str, body.extra_confidences)).replace(".", ",")
    services.set_options(user, fill(user, options, values))
    return get_statistics_options(site)


class TreatmentPatch(Patch):
    law: Law = Field("normal", description="For a characteristic.")
    depth_from_m: float | None = Field(None, description="For a characteristic: the range of its trend.")
    depth_to_m: float | None = None
    procedure: Procedure = Field("", description="For strength: the adopted one. Blank: the usual.")
    stress_from_mpa: float | None = Field(None, description="For strength: the design range.")
    stress_to_mpa: float | None = None


class Treatment(Out):
    version: str
    law: Law
    depth_from_m: float | None
    depth_to_m: float | None
    procedure: Procedure
    stress_from_mpa: float | None
    stress_to_mpa: float | None


# The fields that each kind of block has, with the model's names for them.
_OF_VALUES = {"law": "law", "depth_from_m": "low", "depth_to_m": "high"}
_OF_STRENGTH = {"procedure": "procedure", "stress_from_mpa": "low", "stress_to_mpa": "high"}


def _treatment(element: Element, slug: str) -> tuple[models.Treatment, dict[str, str]]:
    block = services.find_block(element, slug)
    if block is None:
        raise Http404
    return services.treatment_of(element, block), _OF_VALUES if block.kind == "values" else _OF_STRENGTH


def _shown(treatment: models.Treatment, own: dict[str, str]) -> Treatment:
    blank = dict.fromkeys(("depth_from_m", "depth_to_m", "stress_from_mpa", "stress_to_mpa"))
    return Treatment.of(treatment, **blank | {name: getattr(treatment, field) for name, field in own.items()})


@operation("GET elements/<int:id>/statistics/<slug:block>/treatment/")
def get_treatment(element: Element, block: str) -> Treatment:
    """How one block of statistics is treated"""
    return _shown(*_treatment(element, block))


@operation("PATCH elements/<int:id>/statistics/<slug:block>/treatment/", Right.MANAGE_ELEMENTS)
def update_treatment(user: User, element: Element, block: str, body: TreatmentPatch) -> Treatment:
    """Choose its law, procedure or range"""
    treatment, own = _treatment(find(user, Element, element.pk, lock=True), block)
    before, given = _shown(treatment, own), body.given()
    versions.expect(body.version, before.version)
    if alien := [name for name, value in body.given(*own).items() if value != getattr(before, name)]:
        cause = "Закон и глубины выбирают для одной характеристики, а способ и напряжения — для прочности."
        raise ValidationError(dict.fromkeys(alien, cause))
    with renaming({field: name for name, field in own.items()}):
        services.treat(user, fill(user, treatment, {own[name]: given[name] for name in given if name in own}))
    return _shown(treatment, own)


class NewExclusion(In):
    element: Id
    block: str = Field(max_length=40)
    series: Id
    specimen: Index | None = Field(None, description="As in the block's `determinations`.")
    reason: str = Field(max_length=500)
    whole: bool = Field(False, description="Also all else that the series reports.")


class Exclusion(Out):
    id: int
    series: int
    specimen: int | None
    code: str = Field(description="The block's, or blank for the whole series.")
    conditions: dict[str, str]
    title: str
    reason: str
    author: int
    created_at: datetime


class ExclusionQuery(Paged):
    lookups = {"site": "series__sample__site", "element": "series__sample__element", "series": "series"}
    site: Id | None = None
    element: Id | None = None
    series: Id | None = None


def _exclusion(row: models.Exclusion) -> Exclusion:
    return Exclusion.of(row, conditions=unpack(row.conditions))


@operation("GET exclusions/")
def list_exclusions(user: User, query: ExclusionQuery) -> Page[Exclusion]:
    """Results that engineers keep out of statistics"""
    return query.of(visible(user, models.Exclusion), each(_exclusion))


@operation("POST exclusions/", Right.MANAGE_ELEMENTS, status=201)
def create_exclusion(user: User, body: NewExclusion) -> Exclusion:
    """Leave a determination out"""
    element = referred(user, Element, body.element, "element")
    row = services.exclude(user, element.pk, body.block, body.series, body.specimen, body.reason, whole=body.whole)
    return _exclusion(row)


@operation("DELETE exclusions/<int:id>/", Right.MANAGE_ELEMENTS)
def delete_exclusion(user: User, exclusion: models.Exclusion) -> None:
    """Count it again"""
    services.restore(user, exclusion.pk)
