from datetime import date
from typing import Literal

from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right

from ...reviewing import batches, models
from ...reviewing.tasks import run_batch
from ..operations import operation
from ..shapes import Confirmed, In, JobState, Out, Seen
from .series import seen_of


class Selection(In):
    series: list[Seen] = Field(min_length=1, max_length=batches.MOST_SERIES)


class BatchSubmission(Selection):
    started_on: date | None = Field(None, description="For the drafts that lack it.")
    finished_on: date | None = None
    replace_dates: bool = Field(False, description="Put the dates into all of them.")


class BatchSigning(Selection, Confirmed):
    per: Literal["series", "sample", "site"] = Field(description="What each protocol covers.")
    annexes: bool = Field(False, description="Charts and readings, in a protocol of several tests.")


class BatchItem(Out):
    series: int
    state: Literal["pending", "done", "refused"]
    reason: str
    protocol: int | None


class Batch(Out):
    """A decision on many tests. The worker carries it out, and each test is done or refused by itself."""

    id: int
    computation: JobState
    items: list[BatchItem]


def _batch(batch: models.Batch) -> Batch:
    state = run_batch.state(batch.pk)
    items = [
        BatchItem.of(item, state="pending" if item.state in models.OUTSTANDING else item.state)
        for item in batch.items.order_by("pk")
    ]
    return Batch(id=batch.pk, computation=state, items=items)


@operation("POST batches/submit/", Right.ENTER_DATA, status=202)
def submit_batch(user: User, body: BatchSubmission) -> Batch:
    """Hand many drafts in"""
    seen = seen_of(body.series)
    return _batch(batches.submit(user, seen, body.started_on, body.finished_on, replace=body.replace_dates))


@operation("POST batches/approve/", Right.APPROVE, status=202)
def approve_batch(user: User, body: Selection) -> Batch:
    """Approve many results"""
    return _batch(batches.approve(user, seen_of(body.series)))


@operation("POST batches/issue/", Right.APPROVE, status=202)
def issue_batch(user: User, body: BatchSigning) -> Batch:
    """Approve many results and sign their protocols"""
    action = {"series": models.Action.SIGN_EACH, "sample": models.Action.SIGN_BY_SAMPLE}.get(
        body.per, models.Action.SIGN_BY_SITE
    )
    return _batch(batches.sign(user, seen_of(body.series), action, annexes=body.annexes))


@operation("GET batches/<int:id>/", Right.ENTER_DATA)
def get_batch(user: User, batch: models.Batch) -> Batch:
    """How a batch stands"""
    return _batch(batches.find_batch(user, batch.pk))
