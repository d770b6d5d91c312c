from datetime import datetime
from typing import Annotated, Any

from django.db.models import Prefetch, QuerySet
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ...gost.result import Result
from ...protocols import issuing, models
from .. import outcomes
from ..operations import operation
from ..paging import Page, Searched, each
from ..shapes import Confirmed, Id, Moment, OneOf, Out
from .batches import Selection
from .series import seen_of

Kind = Annotated[str, OneOf(models.Protocol.Kind.values)]
State = Annotated[str, OneOf(models.State.values)]


class NewProtocol(Selection, Confirmed):
    annexes: bool = Field(False, description="Charts and readings, in a protocol of several tests.")


class Protocol(Out):
    id: int
    version: str
    site: int
    site_code: str
    kind: Kind
    number: str
    topic: str
    state: State = Field(description="It has a file once it is no longer `preparing`.")
    failure: str = Field(description="Why the last attempt to make the file failed.")
    issued_at: datetime
    signer_name: str
    series: list[int]
    sha256: str = Field(description="Of the PDF.")
    verification_url: str
    replaces: int | None
    replacement_reason: str = Field(description="Why it replaces that one.")
    replaced_by: int | None
    under_correction: bool
    superseded_at: datetime | None
    withdrawn_at: datetime | None
    withdrawal_reason: str


class IssuedResult(Out):
    series: int
    method: str
    sample_number: str
    values: list[outcomes.Value]
    findings: list[outcomes.Finding]


class IssuedResults(Out):
    state: State = Field(description="Rely on them only while it is `standing`.")
    results: list[IssuedResult]


class ProtocolQuery(Searched):
    lookups = {name: name for name in ("site", "kind", "number", "series", "sha256")} | {
        "issued_since": "issued_at__gte"
    }
    site: Id | None = None
    kind: Kind | None = None
    state: State | None = None
    number: str | None = None
    series: Id | None = None
    sha256: str | None = Field(None, description="Finds the protocol that a PDF is, byte for byte.")
    issued_since: Moment | None = None


def _rows(user: User) -> QuerySet[models.Protocol]:
    published: Any = models.Protocol.objects.exclude(sha256="").only("replaces")
    covered: Any = models.Coverage.objects.only("protocol", "series")
    return (
        visible(user, models.Protocol)
        .select_related("site", "key")
        .defer("contents")
        .prefetch_related(Prefetch("coverage", covered), Prefetch("successors", published))
    )


def _protocol(row: models.Protocol) -> Protocol:
    return Protocol.of(
        row,
        site_code=row.site.code,
        signer_name=row.key.name,
        series=[item.series_id for item in row.coverage.all()],
        replacement_reason=row.reason,
        replaced_by=next((later.pk for later in row.successors.all()), None),
        under_correction=bool(row.correction),
    )


def afresh(user: User, protocol: models.Protocol) -> Protocol:
    return _protocol(_rows(user).get(pk=protocol.pk))


@operation("GET protocols/", None)
def list_protocols(user: User, query: ProtocolQuery) -> Page[Protocol]:
    """Protocols and signed summaries; a client sees those of their organisation"""
    rows: Any = _rows(user)
    return query.of(rows.in_state(query.state) if query.state else rows, each(_protocol))


@operation("POST protocols/", Right.APPROVE, status=201)
def issue_protocol(user: User, body: NewProtocol) -> Protocol:
    """Sign one protocol over tests of one site, approving those that are only submitted

    The worker then makes its file. Tests under correction give the next revision of their protocol.
    """
    return afresh(user, issuing.issue_many(user, seen_of(body.series), annexes=body.annexes))


@operation("GET protocols/<int:id>/", None)
def get_protocol(user: User, protocol: models.Protocol) -> Protocol:
    """A protocol"""
    return afresh(user, protocol)


@operation("GET protocols/<int:id>/results/", None)
def get_issued_results(protocol: models.Protocol) -> IssuedResults:
    """The results as they were signed"""
    results = []
    for test in protocol.tests:
        result = Result.model_validate(test["result"])
        results.append(
            IssuedResult(
                series=test["test"]["number"],
                method=test["method"]["name"],
                sample_number=test["sample"]["number"],
                values=list(outcomes.values_of(result)),
                findings=outcomes.findings_of(result.findings),
            )
        )
    return IssuedResults(state=protocol.state, results=results)
