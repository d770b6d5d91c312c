from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from ..exchange import models
from .paging import Searched
from .shapes import Id, In, OneOf, Out, Upload, Versioned

Stage = Annotated[str, OneOf(models.Stage.values)]


class NewImport(In):
    site: Id
    file: Upload
    format: str = Field("", max_length=40, description="Blank: recognised from the file.")


class ColumnChoice(In):
    meaning: str = Field(description="A `key` from the preview's `meanings`. Blank leaves the column unread.")
    unit: str = ""


class ImportChoices(Versioned):
    format: str = Field("", max_length=40, description="Blank: recognised from the file.")
    columns: dict[str, ColumnChoice] = Field({}, max_length=1000, description="By a column's `key`.")
    answers: dict[str, str] = Field({}, max_length=10_000, description="By a question's `key`.")
    use_saved: bool = Field(True, description="False keeps saved mappings off this file for good.")


class Progress(Out):
    step: str
    percent: int | None


class Import(Out):
    id: int
    version: str
    site: int
    file_name: str
    size_bytes: int
    sha256: str
    author: int | None
    uploaded_at: datetime
    imported_at: datetime | None
    format: str
    stage: Stage
    failed: bool = Field(description="The worker gave up on a stage of `reading` or `applying`.")
    progress: Progress | None
    summary: str


class ImportQuery(Searched):
    lookups = {"site": "site", "stage": "stage", "sha256": "sha256"}
    site: Id | None = None
    stage: Stage | None = None
    sha256: str | None = None
    borehole: Id | None = Field(None, description="Those that created or changed it.")
    sample: Id | None = Field(None, description="Likewise.")
    series: Id | None = Field(None, description="Likewise.")


class ImportColumn(Out):
    key: str
    where: str
    heading: str
    examples: list[str]
    meaning: str = Field(description="Blank if it is not read.")
    unit: str
    fixed: bool


class Meaning(Out):
    key: str
    label: str
    units: dict[str, str] = Field(description="Keys, with their words.")


class Question(Out):
    key: str
    text: str
    options: dict[str, str] = Field(description="Keys, with their words. Without any, it takes text.")
    answer: str
    required: bool


class Remark(Out):
    where: str = Field(description="The sheet, row and column, or the line.")
    message: str


class ImportItem(Out):
    kind: str = Field(description="In words.")
    label: str
    effect: Literal["created", "changed", "unchanged", "kept"]
    detail: str


class ImportPreview(Out):
    version: str = Field(description="Of the import.")
    stage: Stage
    mapping: str = Field(description="The name of the saved one that was applied.")
    columns: list[ImportColumn]
    meanings: list[Meaning]
    questions: list[Question]
    errors: list[Remark]
    warnings: list[Remark]
    notice: str
    items: list[ImportItem] = Field(description="What will happen, or has happened, to each record.")


class ImportFormat(Out):
    name: str
    title: str


class NewImportMapping(In):
    name: str = Field(max_length=100)
    from_import: Id = Field(description="The import whose corrections of columns are kept.")


class ImportMapping(Out):
    id: int
    version: str
    name: str
    format: str
    columns: dict[str, ColumnChoice]
