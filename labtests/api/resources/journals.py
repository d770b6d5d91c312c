from datetime import date
from typing import Annotated, Any

from django.http import FileResponse
from pydantic import Field, WithJsonSchema

from projects.accounts.models import User
from projects.accounts.rights import Right

from ... import journals
from ...computing import evaluate
from ...drafts import MAX_CELL, MAX_ROWS, tidy_journal
from ...exchange.readings.template import Template
from ...instruments.models import Instrument
from ...models import Series
from ...spreadsheets import XLSX
from .. import appending, outcomes, versions
from ..downloads import attachment
from ..errors import blaming
from ..operations import operation
from ..shapes import Id, In, Index, MethodName, Out, Patch, Versioned, referred

Cell = Annotated[Any, WithJsonSchema({"type": ["number", "string", "boolean", "null"], "maxLength": MAX_CELL})]
Columns = dict[str, list[Cell]]


class JournalSpecimen(In):
    params: dict[str, Any] = {}
    readings: Columns = Field({}, description="By column.")


class Journal(In):
    """The form that `gruntweb calc` reads. The method's `journal_schema` has its keys. Cells are kept as sent."""

    method: MethodName
    params: dict[str, Any] = {}
    specimens: list[JournalSpecimen] = []


class DetailsPatch(In):
    """What is left out stays as it is."""

    model_config = Patch.model_config

    started_on: date | None = None
    finished_on: date | None = None
    instruments: list[Id] = Field([], max_length=50, description="From the register.")
    other_equipment: str = Field("", max_length=300)
    ambient: str = Field("", max_length=200)
    note: str = Field("", max_length=2000)


class JournalDraft(In):
    journal: Journal
    details: DetailsPatch = Field(default_factory=DetailsPatch)


class JournalSave(JournalDraft, Versioned):
    pass


class Details(Out):
    started_on: date | None
    finished_on: date | None
    instruments: list[int]
    other_equipment: str
    ambient: str
    note: str


class SavedJournal(Out):
    version: str
    journal: Journal
    details: Details


class NewReadings(In):
    offset: Index = Field(description="The place of the first of these rows in the table, from 0.", examples=[0])
    columns: Columns = Field(
        description="Of one table, and of equal length.",
        examples=[{"pressure_mpa": [0.05, 0.1], "settlement_mm": [0.45, 0.75]}],
    )


class Appended(Out):
    added: int = Field(description="Rows. A repeat adds none.")
    next_offset: int
    version: str = Field(description="Of the journal.")


class ReadingsQuery(In):
    offset: Index = 0
    limit: int = Field(10_000, ge=0, le=MAX_ROWS)


class Readings(Out):
    version: str = Field(description="Of the journal.")
    lengths: dict[str, int] = Field(description="Of the whole columns, without the blank cells at their ends.")
    offset: int
    columns: Columns


def _version(series: Series) -> str:
    return versions.counted("journal", series.pk, series.version)


def _draft(user: User, series: Series, body: JournalDraft) -> tuple[dict[str, Any], dict[str, Any]]:
    details = body.details.given()
    if "other_equipment" in details:
        details["instrument"] = details.pop("other_equipment")
    for pk in body.details.instruments:
        referred(user, Instrument, pk, "details.instruments")
    with blaming("journal"):
        return tidy_journal(series.declaration, body.journal.model_dump()), details


@operation("GET series/<int:id>/journal/")
def get_journal(series: Series) -> SavedJournal:
    """A test's journal, as it was entered"""
    instruments = sorted(series.uses.values_list("instrument", flat=True))
    details = Details.of(series, instruments=instruments, other_equipment=series.instrument)
    return SavedJournal(version=_version(series), journal=Journal.model_validate(series.journal()), details=details)


@operation("PUT series/<int:id>/journal/", Right.ENTER_DATA)
def save_journal(user: User, series: Series, body: JournalSave) -> SavedJournal:
    """Replace a draft's journal, and have it computed

    A journal with impossible values is saved too: its result then has `errors`.
    """
    journal, details = _draft(user, series, body)
    seen = versions.number_in(body.version, "journal", series.pk)
    return get_journal(journals.save(user, series.pk, seen, journal, details))


@operation("GET series/<int:id>/journal/xlsx/", media=XLSX)
def download_journal_xlsx(series: Series) -> FileResponse:
    """The journal as a workbook that can be filled in and imported"""
    return attachment(Template(series.declaration, series).write(), f"journal-{series.pk}.xlsx", XLSX)


@operation("POST series/<int:id>/preview/", Right.ENTER_DATA, reads=True)
def preview_journal(user: User, series: Series, body: JournalDraft) -> outcomes.JournalPreview:
    """Compute a journal at once, and store nothing"""
    journal, details = _draft(user, series, body)
    outcome = evaluate(series, journal, journals.set_details(user, series, details))
    working = outcomes.working(outcome.result, outcome.inherited)
    return outcomes.JournalPreview(**dict(outcomes.computed(outcome.result, outcome.errors)), working=working)


@operation("GET series/<int:id>/specimens/<int:index>/readings/")
def get_readings(series: Series, index: int, query: ReadingsQuery) -> Readings:
    """A stretch of a specimen's readings

    Specimens count from 0. With `limit=0` an instrument learns where to go on.
    """
    stored = appending.specimen_in(series, series.journal(), index)["readings"]
    return Readings(
        version=_version(series),
        lengths={key: len(cells) for key, cells in stored.items()},
        offset=query.offset,
        columns={key: cells[query.offset : query.offset + query.limit] for key, cells in stored.items()},
    )


@operation("POST series/<int:id>/specimens/<int:index>/readings/", Right.ENTER_DATA)
def append_readings(user: User, series: Series, index: int, body: NewReadings) -> Appended:
    """Add rows to a running test, safely under retries

    Rows that are already stored are acknowledged and change nothing. A `gap` before the rows, or a stored row that
    `differs`, gets 409. A small addition to a long table may get 429 `too_often`, with `Retry-After`.
    """
    done = appending.append(user, series.pk, index, body.offset, body.columns)
    return Appended(added=done.added, next_offset=done.next_offset, version=_version(done.series))
