from collections.abc import Iterable, Sequence

from django.core.exceptions import ValidationError
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import find

from ...protocols import affected, issuing, models, revising
from ...protocols.comparing import compare
from .. import versions
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Confirmed, Id, Out, Versioned
from .protocols import Protocol, afresh


class Reasoned(Versioned):
    reason: str = Field(max_length=models.LONGEST_REASON)


class Correction(Reasoned):
    series: list[Id] = Field(min_length=1, max_length=issuing.MOST_TESTS)


class ConfirmedReason(Reasoned, Confirmed):
    pass


class ConfirmedVersion(Versioned, Confirmed):
    pass


class Difference(Out):
    what: str
    issued: str
    now: str


class TestDifferences(Out):
    series: int
    reopened: bool
    outdated: bool = Field(description="Its journal gives another result today: recompute it.")
    differences: list[Difference]


class ProtocolComparison(Out):
    version: str = Field(description="The one to reissue with.")
    correction: str = Field(description="The reason of the open correction.")
    differences: list[Difference]
    tests: list[TestDifferences]


class Discrepancy(Out):
    protocol: int
    version: str
    differences: list[Difference]


def _differences(lines: Iterable[Sequence[str]]) -> list[Difference]:
    return [Difference(what=what, issued=issued, now=now) for what, issued, now in lines]


def _unchanged(user: User, protocol: models.Protocol, body: Versioned) -> int:
    issuing.lock(list(protocol.coverage.values_list("series", flat=True)))
    versions.expect(body.version, versions.of(find(user, models.Protocol, protocol.pk)))
    return int(protocol.pk)


@operation("POST protocols/<int:id>/correct/", Right.APPROVE)
def correct_protocol(user: User, protocol: models.Protocol, body: Correction) -> Protocol:
    """Return some of its tests to the technician; the protocol stands meanwhile"""
    revising.open_correction(user, _unchanged(user, protocol, body), body.series, body.reason)
    return afresh(user, protocol)


@operation("POST protocols/<int:id>/recompute/", Right.APPROVE)
def recompute_protocol(user: User, protocol: models.Protocol, body: Reasoned) -> Protocol:
    """Open a correction in which outdated results are computed again"""
    revising.recompute(user, _unchanged(user, protocol, body), body.reason)
    return afresh(user, protocol)


@operation("POST protocols/<int:id>/abandon/", Right.APPROVE)
def abandon_correction(user: User, protocol: models.Protocol, body: Versioned) -> Protocol:
    """Close a correction, and bring its tests back to what was issued"""
    revising.abandon(user, _unchanged(user, protocol, body))
    return afresh(user, protocol)


@operation("GET protocols/<int:id>/comparison/", Right.APPROVE)
def compare_protocol(protocol: models.Protocol) -> ProtocolComparison:
    """What a new revision would change"""
    found = compare(protocol)
    tests = [
        TestDifferences(
            series=test.series.pk, reopened=test.reopened, outdated=test.outdated, differences=_differences(test.lines)
        )
        for test in found.tests
    ]
    return ProtocolComparison(
        version=found.digest, correction=protocol.correction, differences=_differences(found.lines), tests=tests
    )


@operation("POST protocols/<int:id>/reissue/", Right.APPROVE, status=201)
def reissue_protocol(user: User, protocol: models.Protocol, body: ConfirmedReason) -> Protocol:
    """Sign the next revision; `version` is that of the comparison"""
    versions.expect(body.version, compare(protocol).digest)
    return afresh(user, revising.reissue(user, protocol.pk, body.reason, body.version))


@operation("POST protocols/<int:id>/withdraw/", Right.APPROVE)
def withdraw_protocol(user: User, protocol: models.Protocol, body: ConfirmedReason) -> Protocol:
    """Withdraw it for good"""
    revising.withdraw(user, _unchanged(user, protocol, body), body.reason)
    return afresh(user, protocol)


@operation("POST protocols/<int:id>/retry/", Right.APPROVE, status=202)
def retry_protocol(user: User, protocol: models.Protocol, body: ConfirmedVersion) -> Protocol:
    """Order its file again after a failure"""
    revising.retry(user, _unchanged(user, protocol, body))
    return afresh(user, protocol)


@operation("GET discrepancies/", Right.APPROVE)
def list_discrepancies(user: User, query: Paged) -> Page[Discrepancy]:
    """Standing protocols that differ from what would be issued today"""
    return query.of(affected.flagged(user), each(_discrepancy))


def _discrepancy(row: models.Discrepancy) -> Discrepancy:
    return Discrepancy.of(row, version=row.digest, differences=_differences(row.lines))


@operation("POST protocols/<int:id>/uphold/", Right.APPROVE)
def uphold_protocol(user: User, protocol: models.Protocol, body: Versioned) -> Protocol:
    """Let it stand in spite of its differences; `version` is that of the discrepancy"""
    found = models.Discrepancy.objects.filter(protocol=protocol).first()
    if found is None:
        raise ValidationError("У этого протокола нет расхождений.")
    versions.expect(body.version, found.digest)
    affected.dismiss(user, {protocol.pk: body.version})
    return afresh(user, protocol)
