from typing import Annotated

from django.http import FileResponse
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.models import Site

from ...external import models, presentation, services
from ...external.dictionary import HEADINGS
from ...external.kinds import KINDS
from ...spreadsheets import XLSX
from .. import versions
from ..downloads import attachment
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Id, OneOf, Out, Versioned


class ExternalTest(Out):
    cells: dict[str, str] = Field(description="A specimen's row, by AGS4 heading.")
    rows: list[dict[str, str]] = Field(description="Its stages or sieves.")


class ExternalResult(Out):
    """As another laboratory reported it, by its own method. It is not a GOST result, and no statistic counts it."""

    id: int
    version: str
    sample: int
    kind: str = Field(description="The AGS4 group.")
    source_file: str
    tests: list[ExternalTest]
    units: dict[str, str] = Field(description="By heading.")


class ExternalQuery(Paged):
    lookups = {"site": "sample__site", "sample": "sample", "kind": "kind"}
    site: Id | None = None
    sample: Id | None = None
    kind: Annotated[str, OneOf(KINDS)] | None = None


@operation("GET external-results/")
def list_external_results(user: User, query: ExternalQuery) -> Page[ExternalResult]:
    """Results that came in AGS4 files"""
    return query.of(visible(user, models.ExternalResult), each(get_external_result))


@operation("GET external-results/<int:id>/")
def get_external_result(result: models.ExternalResult) -> ExternalResult:
    """A sample's external results of one kind"""
    names = {name for test in result.tests for row in (test["cells"], *test["rows"]) for name in row}
    units = {name: unit for name in sorted(names) if (unit := HEADINGS[name].unit)}
    return ExternalResult.of(result, units=units, source_file=result.source)


@operation("DELETE external-results/<int:id>/", Right.ENTER_DATA)
def delete_external_result(user: User, result: models.ExternalResult, query: Versioned) -> None:
    """Delete them; the values stay in the history"""
    services.remove(user, versions.unchanged(user, result, query.version).pk)


@operation("GET sites/<int:id>/external-results/xlsx/", media=XLSX)
def download_external_results(user: User, site: Site) -> FileResponse:
    """All of a site's external results as a workbook"""
    rows = visible(user, models.ExternalResult).filter(sample__site=site).select_related("sample__borehole")
    rows = rows.order_by("sample__borehole__sort_key", "sample__depth_m", "sample__sort_key", "kind")
    return attachment(presentation.workbook(rows.iterator()), f"external-{site.pk}.xlsx", XLSX)
