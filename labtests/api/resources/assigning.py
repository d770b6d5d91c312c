from collections.abc import Mapping
from typing import Annotated, Any, Literal

from django.core.exceptions import ValidationError
from pydantic import Field

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.conflict import ConflictError
from projects.models import Element, Site

from ... import markup
from ...assigning import division, moves
from ...assigning.preview import preview
from .. import versions
from ..errors import RefusalError, blaming
from ..operations import operation
from ..sample_shapes import Samples, afresh
from ..shapes import Id, In, OneOf, Out, Seen, Version, referred


class ElementName(In):
    name: str = Field(max_length=40)
    description: str = Field("", max_length=1000, description="For an element that is made.")


class Assignment(In):
    site: Id
    samples: list[Seen] = Field(min_length=1, max_length=moves.MOST_SAMPLES)
    element: Id | None = Field(description="Null leaves them without one.")
    new_element: ElementName | None = Field(None, description="With a null `element`: make one for them.")
    by_hand: bool = Field(True, description="False, with a null element, returns them to their strata.")
    preview_version: Version | None = Field(None, description="With it, they move only as that preview showed.")


class Estimate(Out):
    n: int
    outliers: int
    normative: float | None
    variation: float | None
    heterogeneous: bool = Field(description="The variation is above the limit of GOST 20522.")


class Estimated(Out):
    key: str = Field(description="The code, and after `@` any unusual conditions.")
    code: str
    title: str


class EstimateChange(Estimated):
    before: Estimate | None
    after: Estimate | None


class GroupEstimate(Estimated, Estimate):
    pass


class Criteria(Out):
    key: str
    verdict: Literal["split", "unequal_scatter", "merge", "too_few"]
    values: dict[str, int | float]


class GroupComparison(Out):
    """The t and F tests of the samples that leave, or those that come, against those that stay."""

    title: str
    verdict: Literal["apart", "alike", "too_few"]
    message: str
    rows: list[Criteria]


class ElementEffect(Out):
    element: int | None = Field(description="Null for the new one.")
    samples_before: int
    samples_after: int
    rows: list[EstimateChange]
    comparisons: list[GroupComparison]


class AssignmentPreview(Out):
    version: str
    moved: int = Field(description="Samples that change their element.")
    notes: list[str] = Field(description="Among them, that some results are stale or not approved.")
    elements: list[ElementEffect]


def _estimated(row: Mapping[str, Any]) -> dict[str, Any]:
    return {**row, "code": row["key"].partition("@")[0], "title": markup.plain(f"{row['title']} — {row['caption']}")}


def _comparison(found: Mapping[str, Any]) -> GroupComparison:
    return GroupComparison(
        title=found["title"],
        verdict=found["outcome"],
        message=markup.plain(found["verdict"]),
        rows=[Criteria(key=row["key"], verdict=row["outcome"], values=row["values"]) for row in found["rows"]],
    )


def _plan(user: User, site: Site, body: Assignment, *, lock: bool) -> tuple[moves.Target, moves.Plan]:
    if (body.element is not None) + (body.new_element is not None) + (not body.by_hand) > 1:
        raise ValidationError({"element": "Укажите что-то одно: element, new_element или by_hand = false."})
    ids = [item.id for item in body.samples]
    with blaming("samples"):
        stored = {row.pk: versions.of(row) for row in moves.chosen(user, site, ids, lock=lock)}
    for at, item in enumerate(body.samples):
        if item.version != stored[item.id]:
            raise RefusalError(409, "conflict", versions.CHANGED, f"samples.{at}.version")
    if body.new_element:
        target = moves.Target("new", None, body.new_element.name.strip(), body.new_element.description.strip())
    else:
        target = moves.Target("element" if body.element else "none" if body.by_hand else "stratum", body.element)
    with blaming("new_element" if body.new_element else "element"):
        plan = moves.plan(user, site, ids, target)
    if body.preview_version not in (None, plan.seen):
        raise RefusalError(409, "conflict", versions.CHANGED, "preview_version")
    return target, plan


@operation("POST samples/assign/", Right.MANAGE_ELEMENTS)
def assign_samples(user: User, body: Assignment) -> Samples:
    """Put one or many samples of a site in an element, all or none"""
    site = referred(user, Site, body.site, "site")
    services.lock_division(site)
    target, plan = _plan(user, site, body, lock=True)
    return Samples(results=afresh(moves.reassign(user, site, list(plan.goals), target, plan.seen).samples))


@operation("POST samples/assign/preview/", Right.MANAGE_ELEMENTS, reads=True)
def preview_assignment(user: User, body: Assignment) -> AssignmentPreview:
    """What that would do to the main characteristics of every element that it touches; nothing is stored"""
    site = referred(user, Site, body.site, "site")
    found = preview(user, site, _plan(user, site, body, lock=False)[1])
    effects = [
        ElementEffect(
            element=own["id"],
            samples_before=own["samples_before"],
            samples_after=own["samples_after"],
            rows=[EstimateChange(**_estimated(row)) for row in own["rows"]],
            comparisons=list(map(_comparison, own["comparisons"])),
        )
        for own in found["elements"]
    ]
    return AssignmentPreview(version=found["seen"], moved=found["moved"], notes=found["notes"], elements=effects)


class DivisionQuery(In):
    element: Id | None = Field(None, description="The one to divide. Without it, the samples that have none.")
    level: Annotated[str, OneOf(division.LEVELS)] = Field("state", description="How much of the soil's name counts.")


class ProposedGroup(Out):
    soil_name: str
    samples: list[int]
    free_name: str = Field(description="One that no element has.")
    similar_element: int | None = Field(description="One that is mostly of this soil already.")
    rows: list[GroupEstimate]


class ProposedDivision(Out):
    groups: list[ProposedGroup] = Field(description="The largest comes first.")
    unnamed_samples: list[int] = Field(description="Their soil has no name yet.")
    notes: list[str]


class DivisionGroup(ElementName):
    samples: list[Id] = Field(min_length=1, max_length=moves.MOST_SAMPLES)


class Division(In):
    element: Id | None = Field(None, description="The one that all these samples are in now.")
    groups: list[DivisionGroup] = Field(min_length=1, max_length=1000)


def _source(user: User, site: Site, pk: int | None) -> Element | None:
    return referred(user, Element, pk, "element", site=site) if pk else None


@operation("GET sites/<int:id>/division/", Right.MANAGE_ELEMENTS)
def propose_division(user: User, site: Site, query: DivisionQuery) -> ProposedDivision:
    """A first division of samples into elements, by the names of their soils"""
    offer = division.offer(user, site, _source(user, site, query.element), query.level)
    groups = [
        ProposedGroup(
            soil_name=group.soil,
            samples=[sample.pk for sample in group.samples],
            free_name=group.name,
            similar_element=group.like.pk if group.like else None,
            rows=[GroupEstimate(**_estimated(row)) for row in group.rows],
        )
        for group in offer.groups
    ]
    return ProposedDivision(groups=groups, unnamed_samples=[sample.pk for sample in offer.unnamed], notes=offer.notes)


@operation("POST sites/<int:id>/division/", Right.MANAGE_ELEMENTS)
def accept_division(user: User, site: Site, body: Division) -> Samples:
    """Put each group in the element with its `name`, which is made if there is none

    All or none. It gets 409 if a sample is no longer in `element`.
    """
    ids = [pk for group in body.groups for pk in group.samples]
    if len(ids) > moves.MOST_SAMPLES:
        raise ValidationError({"groups": f"За раз можно выбрать до {moves.MOST_SAMPLES} проб."})
    groups = [dict(group, name=group.name.strip(), description=group.description.strip()) for group in body.groups]
    try:
        with blaming("groups"):
            division.accept(user, site, _source(user, site, body.element), groups)
    except ConflictError as error:
        raise RefusalError(409, "conflict", str(error.message), "groups") from None
    return Samples(results=afresh(moves.chosen(user, site, ids)))
