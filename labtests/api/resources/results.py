from collections.abc import Iterator, Sequence
from datetime import datetime

from pydantic import Field

from projects.accounts.models import User
from projects.accounts.scope import visible

from ...gost import result as gost
from ...models import Calculation, Series, Status
from .. import freshness, outcomes
from ..operations import operation
from ..paging import Page
from ..shapes import JobState
from . import series as tests


class Result(outcomes.Computed):
    series: int
    version: str = Field(description="Of the series: the one to submit, approve or sign.")
    sample: int
    method: str
    status: tests.Status
    computation: JobState
    current: bool = Field(description="If not, there are no values: a stale or cancelled result is never given.")
    computed_at: datetime | None


class ResultDetail(Result):
    working: outcomes.Working | None


def _stored(calculation: Calculation | None) -> gost.Result | None:
    return gost.Result.model_validate(calculation.result) if calculation and calculation.result else None


def _results(rows: Sequence[Series]) -> Iterator[Result]:
    states = freshness.states(rows)
    for series in rows:
        calculation = series.current if states[series.pk] == "done" and series.status != Status.CANCELLED else None
        yield Result.of(
            series,
            **dict(outcomes.computed(_stored(calculation), calculation.errors if calculation else [])),
            series=series.pk,
            version=tests.version_of(series),
            computation=states[series.pk],
            current=calculation is not None,
            computed_at=calculation and calculation.computed_at,
        )


@operation("GET results/")
def list_results(user: User, query: tests.SeriesQuery) -> Page[Result]:
    """The results of tests

    Drafts have results too: look at `status` before you rely on one.
    """
    return query.of(visible(user, Series).select_related("calculation"), _results)


@operation("GET series/<int:id>/result/")
def get_result(series: Series) -> ResultDetail:
    """A test's result, with its tables and constructions

    After a save, ask until `computation` is `done` or `failed`.
    """
    (result,) = _results([series])
    working = outcomes.working(_stored(series.calculation), series.calculation.inherited) if result.current else None
    return ResultDetail(**dict(result), working=working)
