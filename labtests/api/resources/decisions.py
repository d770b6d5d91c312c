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
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Id, In, Index, OneOf, Out, Patch, fill, referred

Edition = Annotated[str, OneOf(EDITIONS)]
Law = Annotated[str, OneOf(models.Treatment.Law.values)]
Procedure = Annotated[str, OneOf(["", *models.Treatment.Procedure.values])]


class OptionsPatch(Patch):
    outlier_table: Edition = "amended"
    extra_confidences: list[float] = Field([], max_length=MOST_EXTRA_LEVELS, description="Besides 0.85 and 0.95.")
    count_unapproved: bool = False


class Options(Out):
    version: str
    outlier_table: Edition = Field(description="The edition of table Е.1.")
    extra_confidences: list[float]
    count_unapproved: bool


@operation("GET sites/<int:id>/statistics-options/")
def get_options(site: Site) -> Options:
    """How all the elements of a site are treated"""
    options = options_of(site)
    return Options.of(options, extra_confidences=sorted(set(options.rules.confidences) - set(USUAL.confidences)))


@operation("PATCH sites/<int:id>/statistics-options/", Right.MANAGE_ELEMENTS)
def update_options(user: User, site: Site, body: OptionsPatch) -> Options:
    """Change that"""
    options, values = options_of(find(user, Site, site.pk, lock=True)), body.given()
    versions.expect(body.version, versions.of(options))
    if "extra_confidences" in values:
        values["extra_confidences"] = "; ".join(map(str, body.extra_confidences)).replace(".", ",")
    services.set_options(user, fill(user, options, values))
    return get_options(site)


class TreatmentPatch(Patch):
    law: Law = Field("normal", description="For a characteristic.")
    procedure: Procedure = Field("", description="For strength: the adopted one. Blank: the usual.")
    low: float | None = Field(None, description="The design range of stress in MPa, or for a trend the depths in m.")
    high: float | None = None


class Treatment(Out):
    version: str
    law: Law
    procedure: Procedure
    low: float | None
    high: float | None


def _treatment(element: Element, slug: str) -> tuple[models.Treatment, str]:
    """With the field that its kind of block does not have."""
    block = services.find_block(element, slug)
    if block is None:
        raise Http404
    return services.treatment_of(element, block), "procedure" if block.kind == "values" else "law"


@operation("GET elements/<int:id>/statistics/<slug:block>/treatment/")
def get_treatment(element: Element, block: str) -> Treatment:
    """How one block of statistics is treated"""
    return Treatment.of(_treatment(element, block)[0])


@operation("PATCH elements/<int:id>/statistics/<slug:block>/treatment/", Right.MANAGE_ELEMENTS)
def update_treatment(user: User, element: Element, block: str, body: TreatmentPatch) -> Treatment:
    """Choose its law, procedure or range"""
    treatment, alien = _treatment(find(user, Element, element.pk, lock=True), block)
    versions.expect(body.version, versions.of(treatment))
    if body.given().get(alien, getattr(treatment, alien)) != getattr(treatment, alien):
        raise ValidationError({alien: "Закон выбирают для одной характеристики, а способ — для прочности."})
    services.treat(user, fill(user, treatment, body.given()))
    return Treatment.of(treatment)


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
