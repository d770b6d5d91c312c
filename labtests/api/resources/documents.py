from datetime import datetime
from typing import Annotated

from django.http import FileResponse, Http404
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.models import Site

from ...documents import figures, freshness, issuing, making, models
from ...elements.values import options_of
from ...gost.catalogue import CATALOGUE, unpack
from .. import versions
from ..downloads import BINARY, stored
from ..errors import RefusalError
from ..operations import operation
from ..outcomes import Finding, findings_of
from ..paging import Page, Paged
from ..shapes import Confirmed, In, JobState, OneOf, Out, Versioned
from . import protocols

Subject = Annotated[str, OneOf(models.Subject.values)]
Format = Annotated[str, OneOf(models.Format.values)]


class NewDocument(In):
    subject: Subject
    format: Format


class Document(Out):
    """The latest file of a statement by boreholes or by elements, or of the summary."""

    id: int
    site: int
    subject: Subject
    format: Format
    computation: JobState
    percent: int
    failure: str = Field(description="Why the last attempt made no file.")
    current: bool = Field(description="There is a file, and nothing in the site has changed since it was made.")
    made_at: datetime | None


class DocumentFileQuery(In):
    allow_stale: bool = Field(False, description="Without it, a file that is not current gets 409 `stale`.")


class SummaryRow(Out):
    element: int
    code: str
    conditions: dict[str, str]
    unit: str
    procedure: str = Field(description="For strength: the adopted one.")
    values: dict[str, int | float] = Field(description="`n`, `normative`, `std`, `lower_85` and so on, unrounded.")
    findings: list[Finding]


class Summary(Out):
    version: str
    current: bool = Field(description="If not, there are no rows.")
    count_unapproved: bool
    obstacles: list[str] = Field(description="To signing.")
    protocol: int | None = Field(description="The signed summary that stands.")
    rows: list[SummaryRow] | None


class SummarySigning(Confirmed, Versioned):
    reason: str = Field("", max_length=1000, description="Needed if it supersedes one.")


def _document(export: models.Export, revision: str) -> Document:
    state = making.make_export.state(export.pk)
    current = bool(export.sha256) and export.revision == revision
    return Document.of(export, computation=state, current=current, failure=export.refusal)


@operation("GET sites/<int:id>/documents/")
def list_documents(user: User, site: Site, query: Paged) -> Page[Document]:
    """A site's statements and summaries as files"""
    revision, rows = freshness.revision(site), visible(user, models.Export).filter(site=site)
    return query.of(rows, lambda page: (_document(export, revision) for export in page))


@operation("POST sites/<int:id>/documents/", status=202, reads=True)
def make_document(user: User, site: Site, body: NewDocument) -> Document:
    """Have one made afresh

    Then ask for it until `computation` is `done` or `failed`.
    """
    return get_document(making.order(user, site.pk, body.subject, body.format))


@operation("GET documents/<int:id>/")
def get_document(export: models.Export) -> Document:
    """How a document stands"""
    return _document(export, freshness.revision(export.site))


@operation("GET documents/<int:id>/file/", media=BINARY)
def download_document(export: models.Export, query: DocumentFileQuery) -> FileResponse:
    """Its file"""
    if not export.sha256:
        raise Http404
    if not query.allow_stale and not get_document(export).current:
        raise RefusalError(409, "stale", "Данные объекта изменились после того, как файл был сформирован.")
    return stored(export.path, export.sha256, f"{export.subject}-{export.site_id}.{export.format}", BINARY)


@operation("GET sites/<int:id>/summary/")
def get_summary(site: Site) -> Summary:
    """Normative and design values of all a site's elements

    A characteristic's `safe_side` says which of its bounds to design on.
    """
    current, standing = not freshness.owed(site).exists(), issuing.standing(site)
    rows = [
        SummaryRow(
            element=own.element.pk,
            code=item.code,
            conditions=unpack(item.conditions),
            unit=CATALOGUE[item.code].unit,
            procedure=item.procedure,
            values=item.values,
            findings=findings_of(item.findings),
        )
        for own in figures.of_site(site)
        for item in own.figures
        if item.accepted
    ]
    return Summary(
        version=freshness.revision(site),
        current=current,
        count_unapproved=options_of(site).count_unapproved,
        obstacles=issuing.obstacles(site),
        protocol=standing.pk if standing else None,
        rows=rows if current else None,
    )


@operation("POST sites/<int:id>/summary/issue/", Right.APPROVE, status=201)
def issue_summary(user: User, site: Site, body: SummarySigning) -> protocols.Protocol:
    """Sign the summary"""
    versions.expect(body.version, freshness.revision(site))
    return protocols.afresh(user, issuing.issue(user, site.pk, body.version, body.reason))
