from collections.abc import Iterator, Sequence

from django.core.exceptions import ValidationError
from django.http import FileResponse

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import find, visible
from projects.models import Borehole, Sample, Site

from ...exchange import limits, models, registry, services, tasks
from ...exchange.format import Choice, Choices, Upload
from ...exchange.outcome import Outcome, unpack
from ...exchange.statements.blanks import blank_workbook
from ...models import Series
from ...spreadsheets import XLSX
from .. import import_shapes as shapes
from .. import versions
from ..downloads import BINARY, attachment, stored
from ..errors import RefusalError, blaming
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Versioned, referred


def _version(source: models.Import) -> str:
    return versions.counted("import", source.pk, source.version)


def _imports(rows: Sequence[models.Import]) -> Iterator[shapes.Import]:
    owed = tasks.process.owed().filter(target__in=[row.pk for row in rows], lease_until=None)
    failed = set(owed.values_list("target", flat=True))
    for row in rows:
        progress = dict(zip(("step", "percent"), tasks.progress(row), strict=True)) if row.is_busy else None
        yield shapes.Import.of(
            row,
            version=_version(row),
            failed=row.is_busy and row.pk in failed,
            progress=progress,
            file_name=row.name,
            size_bytes=row.size,
        )


def _unchanged(user: User, source: models.Import, seen: str) -> models.Import:
    source = find(user, models.Import, source.pk, lock=True)
    versions.expect(seen, _version(source))
    return source


def _known(format: str) -> str:
    if format and format not in registry.formats():
        raise ValidationError({"format": f"Допустимо: {', '.join(registry.formats())}."})
    return format


@operation("GET import-formats/")
def list_import_formats(query: Paged) -> Page[shapes.ImportFormat]:
    """The kinds of file that can be imported"""
    return query.among([shapes.ImportFormat.model_validate(format) for format in registry.formats().values()])


@operation("GET imports/statement-template/", Right.ENTER_DATA, media=XLSX)
def download_statement_template() -> FileResponse:
    """A blank statement of samples and their results"""
    return attachment(blank_workbook(), "statement.xlsx", XLSX)


@operation("GET imports/")
def list_imports(user: User, query: shapes.ImportQuery) -> Page[shapes.Import]:
    """Uploaded files"""
    rows = visible(user, models.Import).defer("report", "choices")
    for model, pk in ((Borehole, query.borehole), (Sample, query.sample), (Series, query.series)):
        if pk:
            origins = models.Origin.objects.filter(model=model._meta.label_lower, object_id=pk)
            rows = rows.filter(pk__in=origins.values("source"))
    return query.of(rows, _imports)


@operation("POST imports/", Right.ENTER_DATA, status=202)
def upload_import(user: User, form: shapes.NewImport) -> shapes.Import:
    """Upload a file; nothing in the site changes until it is applied

    Then ask for the import until its `stage` is no longer `reading`.
    """
    site, format = referred(user, Site, form.site, "site"), _known(form.format)
    upload = Upload(form.file.name or "", form.file.read(limits.MAX_FILE_BYTES + 1))
    with blaming("file"):
        return get_import(services.start(user, site.pk, upload, format))


@operation("GET imports/<int:id>/")
def get_import(source: models.Import) -> shapes.Import:
    """An import's stage and progress"""
    return next(_imports([source]))


@operation("DELETE imports/<int:id>/", Right.ENTER_DATA)
def delete_import(user: User, source: models.Import, query: Versioned) -> None:
    """Discard a file that was not imported"""
    services.discard(user, _unchanged(user, source, query.version).pk)


@operation("GET imports/<int:id>/preview/")
def get_import_preview(source: models.Import) -> shapes.ImportPreview:
    """How the file was understood, and what it changes

    It gets 409 `busy` while the file is being read or applied.
    """
    if source.is_busy:
        raise RefusalError(409, "busy", "Файл ещё обрабатывается.")
    outcome, _ = unpack(source.report)
    own = {
        "version": _version(source),
        "stage": source.stage,
        "meanings": [vars(meaning) | {"units": dict(meaning.units)} for meaning in outcome.meanings],
        "questions": [vars(question) | {"options": dict(question.options)} for question in outcome.questions],
    }
    return shapes.ImportPreview.model_validate(vars(outcome) | own)


@operation("PUT imports/<int:id>/choices/", Right.ENTER_DATA, status=202)
def set_import_choices(user: User, source: models.Import, body: shapes.ImportChoices) -> shapes.Import:
    """Correct the format or the columns and answer questions; the file is read again

    These replace all earlier choices.
    """
    source = _unchanged(user, source, body.version)
    shown, _ = unpack(source.report)
    if _known(body.format) in ("", shown.format) and shown.columns:
        _check_columns(shown, body.columns)
    choices = Choices({key: Choice(item.meaning, item.unit) for key, item in body.columns.items()}, body.answers)
    services.revise(user, source.pk, source.version, body.format, choices, use_saved=body.use_saved)
    return get_import(find(user, models.Import, source.pk))


def _check_columns(shown: Outcome, chosen: dict[str, shapes.ColumnChoice]) -> None:
    """A misspelt unit must not leave the column to be read in another."""
    keys = {column.key for column in shown.columns if not column.fixed}
    units = {"": {""}} | {meaning.key: {"", *dict(meaning.units)} for meaning in shown.meanings}
    for key, choice in chosen.items():
        if key not in keys:
            raise ValidationError({f"columns.{key}": "Такого столбца нет, или его смысл задан форматом."})
        if choice.meaning not in units:
            raise ValidationError({f"columns.{key}.meaning": "Такого значения нет среди meanings."})
        if choice.unit not in units[choice.meaning]:
            raise ValidationError({f"columns.{key}.unit": "У этой величины нет такой единицы."})


@operation("POST imports/<int:id>/apply/", Right.ENTER_DATA, status=202)
def apply_import(user: User, source: models.Import, body: Versioned) -> shapes.Import:
    """Import what the preview of that version showed, all or nothing

    Then ask for the import until its `stage` is no longer `applying`. Only `done` means that it was written.
    """
    services.confirm(user, source.pk, _unchanged(user, source, body.version).version)
    return get_import(find(user, models.Import, source.pk))


@operation("GET imports/<int:id>/file/", media=BINARY)
def download_import(source: models.Import) -> FileResponse:
    """The original"""
    return stored(source.path, source.sha256, source.name, BINARY)


@operation("GET import-mappings/", Right.ENTER_DATA)
def list_import_mappings(user: User, query: Paged) -> Page[shapes.ImportMapping]:
    """Saved corrections, which apply to files with the same headings"""
    return query.of(visible(user, models.Mapping), each(shapes.ImportMapping.of))


@operation("POST import-mappings/", Right.ENTER_DATA, status=201)
def save_import_mapping(user: User, body: shapes.NewImportMapping) -> shapes.ImportMapping:
    """Keep an import's corrections, in place of any kept for those headings"""
    source = referred(user, models.Import, body.from_import, "from_import")
    return shapes.ImportMapping.of(services.save_mapping(user, source.pk, body.name))


@operation("DELETE import-mappings/<int:id>/", Right.ENTER_DATA)
def delete_import_mapping(user: User, mapping: models.Mapping, query: Versioned) -> None:
    """Forget them"""
    services.delete_mapping(user, versions.unchanged(user, mapping, query.version).pk)
