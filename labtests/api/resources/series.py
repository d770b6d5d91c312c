from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated

from django.db.models import QuerySet
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.models import Sample

from ... import journals, models, review
from ...computing import locked
from ...protocols import issuing
from .. import versions
from ..errors import blaming
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Depth, Id, In, MethodName, Moment, OneOf, Out, Seen, Versioned, fill, referred

Status = Annotated[str, OneOf(models.Status.values)]


class NewSeries(In):
    sample: Id
    method: MethodName


class NewFieldTest(In):
    borehole: Id
    method: MethodName
    depth_m: Depth
    element: Id | None = Field(None, description="Without it, the point follows its stratum.")
    description: str = Field("", max_length=1000)


class SeriesReturn(Versioned):
    reason: str = Field(max_length=2000)


class Series(Out):
    """One test of one sample by one method."""

    id: int
    version: str = Field(description="Of all that its result rests on. The journal has its own.")
    site: int
    sample: int
    method: str
    status: Status
    started_on: date | None
    finished_on: date | None
    source_file: str = Field(description="The name of the one that it was imported from.")
    performer: int | None
    reviewer: int | None
    review_comment: str
    saved_at: datetime


class Obstacles(Out):
    """What would refuse each step, besides the status and the user's role."""

    submit: list[str]
    approve: list[str]
    issue: list[str]


class SeriesQuery(Paged):
    lookups = {name: f"sample__{name}" for name in ("site", "borehole", "element")} | {
        "sample": "sample",
        "method": "method",
        "status": "status",
        "saved_since": "saved_at__gte",
    }
    site: Id | None = None
    borehole: Id | None = None
    element: Id | None = None
    sample: Id | None = None
    method: MethodName | None = None
    status: Status | None = None
    saved_since: Moment | None = Field(None, description="The journal's last save.")


def version_of(series: models.Series) -> str:
    return versions.counted("series", series.pk, series.inputs_version)


def seen_of(items: Iterable[Seen]) -> dict[int, int]:
    return {item.id: versions.number_in(item.version, "series", item.id) for item in items}


def _rows(user: User) -> QuerySet[models.Series]:
    return visible(user, models.Series).select_related("sample").defer("params")


def _series(series: models.Series) -> Series:
    return Series.of(series, site=series.sample.site_id, version=version_of(series), source_file=series.source)


def afresh(user: User, series: models.Series) -> Series:
    return _series(_rows(user).get(pk=series.pk))


def _seen(series: models.Series, body: Versioned) -> int:
    series = locked(series.pk)
    versions.expect(body.version, version_of(series))
    return series.inputs_version


@operation("GET series/")
def list_series(user: User, query: SeriesQuery) -> Page[Series]:
    """Tests"""
    return query.of(_rows(user), each(_series))


@operation("POST series/", Right.ENTER_DATA, status=201)
def start_series(user: User, body: NewSeries) -> Series:
    """Start a test of a sample, with an empty journal"""
    sample = referred(user, Sample, body.sample, "sample")
    with blaming("method"):
        return _series(journals.start(user, sample.pk, body.method))


@operation("POST series/in-situ/", Right.ENTER_DATA, status=201)
def start_field_test(user: User, body: NewFieldTest) -> Series:
    """Start a field test at a depth in a borehole

    Its point is made and numbered, and is the `sample` of the answer.
    """
    point = fill(user, Sample(), body.given("method"))
    point.site = point.borehole.site
    with blaming("method"):
        return _series(journals.start_in_situ(user, point, body.method))


@operation("GET series/<int:id>/")
def get_series(series: models.Series) -> Series:
    """A test"""
    return _series(series)


@operation("GET series/<int:id>/obstacles/")
def get_obstacles(user: User, series: models.Series) -> Obstacles:
    """Why a test cannot go forward yet"""
    if series.status in (*models.FROZEN, models.Status.IMPORTED):
        return Obstacles(submit=[], approve=[], issue=[])
    submit = review.obstacles(series)
    approve = submit + review.approval_obstacles(user, series)
    return Obstacles(submit=submit, approve=approve, issue=approve + issuing.obstacles(series))


@operation("POST series/<int:id>/submit/", Right.ENTER_DATA)
def submit_series(user: User, series: models.Series, body: Versioned) -> Series:
    """Hand a draft in for review"""
    review.submit(user, series.pk, _seen(series, body))
    return afresh(user, series)


@operation("POST series/<int:id>/approve/", Right.APPROVE)
def approve_series(user: User, series: models.Series, body: Versioned) -> Series:
    """Approve a submitted result"""
    review.approve(user, series.pk, _seen(series, body))
    return afresh(user, series)


@operation("POST series/<int:id>/return/", Right.APPROVE)
def return_series(user: User, series: models.Series, body: SeriesReturn) -> Series:
    """Return a test to the technician"""
    _seen(series, body)
    review.send_back(user, series.pk, body.reason)
    return afresh(user, series)


@operation("POST series/<int:id>/cancel/", Right.ENTER_DATA)
def cancel_series(user: User, series: models.Series, body: Versioned) -> Series:
    """Take a draft out of use; its readings stay on record"""
    _seen(series, body)
    review.cancel(user, series.pk)
    return afresh(user, series)
