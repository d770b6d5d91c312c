from datetime import datetime
from decimal import Decimal
from typing import Annotated, Literal

from django.core.exceptions import ValidationError
from django.http import Http404
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Element

from ... import markup
from ...elements import blocks, comparing, computing, wording, worked
from ...elements.values import options_of
from ...gost.catalogue import CATALOGUE, unpack
from ...gost.statistics import Working
from ...models import Series
from ..operations import operation
from ..outcomes import Finding, findings_of
from ..shapes import Depth, Id, In, JobState, OneOf, Out, referred


class Determination(Out):
    series: int
    specimen: int | None
    numbers: list[float] = Field(description="Under the block's `columns`.")
    outlier: bool
    exclusion: int | None = Field(description="If an engineer has left it out.")


class Block(Out):
    """One characteristic, or one procedure for a strength line, under one set of conditions."""

    id: str = Field(description="Lasts as long as the element has such values.")
    key: str = Field(description="Its name in `gruntweb report elements`.")
    kind: Literal["values", "by_monolith", "pooled"]
    code: str = Field(description="A characteristic's, or for strength `shear` or `residual`.")
    title: str
    conditions: dict[str, str]
    unit: str | None = Field(description="Null for strength, whose keys carry their units.")
    adopted: bool = Field(description="Of the two procedures for strength, the one to design on.")
    values: dict[str, int | float] = Field(description="Unrounded, as `gruntweb stats` prints them.")
    findings: list[Finding]
    columns: list[str]
    determinations: list[Determination]


class Statistics(Out):
    element: int
    computation: JobState
    current: bool = Field(description="If not, there are no blocks.")
    computed_at: datetime | None
    count_unapproved: bool = Field(description="The site counts drafts too.")
    blocks: list[Block] | None


class WorkedStep(Out):
    """For people. In its texts, `X_{n}` is a subscript."""

    title: str
    lines: list[str]
    head: list[str] = Field(description="Of its table, if it has one.")
    rows: list[list[str]]


class WorkedCalculation(Out):
    current: bool = Field(description="If not, there are no steps.")
    steps: list[WorkedStep] | None


class ComparisonQuery(In):
    element: Id | None = Field(None, description="Another element of the site.")
    depth_m: Depth | None = Field(None, description="Or the depth at which to divide this one.")
    steps: bool = Field(False, description="Also work each row out.")


class Pairing(Out):
    code: str
    conditions: dict[str, str]
    verdict: Annotated[str, OneOf(["split", "unequal_scatter", "merge", "too_few"])]
    values: dict[str, int | float]
    findings: list[Finding]
    steps: list[WorkedStep] | None


class ElementComparison(Out):
    current: bool = Field(description="If not, there are no rows.")
    rows: list[Pairing] | None


def _columns(block: blocks.Block) -> list[str]:
    if block.kind == "values":
        return [block.code]
    line = wording.ENVELOPE[block.code]
    if block.kind == "by_monolith":
        return [line.tan_phi, line.c]
    return ["sigma3_mpa", "sigma1_mpa"] if block.principal else [line.sigma, line.tau]


def _block(block: blocks.Block) -> Block:
    outliers = set(block.summary.excluded) - block.manual.keys()
    return Block(
        id=block.slug,
        key=block.key,
        kind=block.kind,
        code=block.code,
        title=markup.plain(wording.title(block)),
        conditions=unpack(block.conditions),
        unit=CATALOGUE[block.code].unit if block.kind == "values" else None,
        adopted=block.adopted,
        values=block.summary.values,
        findings=findings_of(block.summary.findings),
        columns=_columns(block),
        determinations=[
            Determination(
                series=member.series,
                specimen=member.specimen,
                numbers=member.numbers,
                outlier=position in outliers,
                exclusion=member.manual.id if member.manual else None,
            )
            for position, member in enumerate(block.members)
        ],
    )


def _steps(working: Working) -> list[WorkedStep]:
    return [WorkedStep.model_validate(step) for step in working.steps]


@operation("GET elements/<int:id>/statistics/")
def get_statistics(element: Element) -> Statistics:
    """An element's statistics by GOST 20522"""
    state = computing.state(element)
    current = state == "done"
    return Statistics(
        element=element.pk,
        computation=state,
        current=current,
        computed_at=element.statistics.computed_at if current and hasattr(element, "statistics") else None,
        count_unapproved=options_of(element.site_id).count_unapproved,
        blocks=[_block(block) for block in computing.stored_blocks(element)] if current else None,
    )


@operation("GET elements/<int:id>/statistics/<slug:block>/steps/")
def get_worked_calculation(user: User, element: Element, block: str) -> WorkedCalculation:
    """One block of statistics, worked out step by step"""
    if computing.state(element) != "done":
        return WorkedCalculation(current=False, steps=None)
    stored = computing.stored_blocks(element)
    own = next((item for item in stored if item.slug == block), None)
    if own is None:
        raise Http404
    subject = ("pooled", own.code, own.conditions)
    points = next((item for item in stored if (item.kind, item.code, item.conditions) == subject), None)
    series = visible(user, Series).select_related("sample").in_bulk(set(own.series))
    return WorkedCalculation(current=True, steps=_steps(worked.working_of(own, points, series)))


@operation("GET elements/<int:id>/comparison/")
def compare_elements(user: User, first: Element, query: ComparisonQuery) -> ElementComparison:
    """Whether two elements may be merged, or one must be divided"""
    if (query.element is None) == (query.depth_m is None) or query.element == first.pk:
        raise ValidationError({"element": "Укажите что-то одно: другой элемент или глубину раздела depth_m."})
    second = referred(user, Element, query.element, "element", site=first.site_id) if query.element else None
    if any(computing.state(element) != "done" for element in (first, second) if element):
        return ElementComparison(current=False, rows=None)
    parts = comparing.parts(first, second, None if second else Decimal(f"{query.depth_m:.3f}"))
    names = [name for name, _ in parts]
    rows = [
        Pairing(
            code=pairing.item.code,
            conditions=unpack(pairing.blocks[0].conditions),
            verdict=pairing.verdict,
            values=pairing.summary.values,
            findings=findings_of(pairing.summary.findings),
            steps=_steps(comparing.working_of(pairing, names)) if query.steps else None,
        )
        for pairing in comparing.pairings(user, first, parts)
    ]
    return ElementComparison(current=True, rows=rows)
