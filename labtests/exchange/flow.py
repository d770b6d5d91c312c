"""The steps of every import: recognise, read, plan, and write all or nothing."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils import timezone

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.history.actor import acting_as
from projects.keys import fold, tidy
from projects.models import Site

from .. import files
from . import limits, registry, tables
from .format import Choice, Choices, Format, Item, Plan, Remark, Target, Upload
from .limits import UnreadableError
from .models import Import, Mapping, Origin, Stage
from .outcome import Outcome

_UNKNOWN = "Не удалось понять, что в файле: в нём нет знакомых заголовков. Укажите формат сами."


@contextmanager
def rarely_collecting() -> Iterator[None]:
    """Nearly all that an import makes lives until its end, and collecting would take a twelfth of its time."""
    usual = gc.get_threshold()
    gc.set_threshold(500_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@dataclass
class Attempt:
    """A file that has been read. Without a `format` it could not be."""

    outcome: Outcome
    choices: Choices
    format: Format[Any, Any] | None = None
    content: Any = None

    def plan(self, target: Target) -> Plan[Any] | None:
        """Bad cells do not stop it, so that all errors are reported at once. An open question does."""
        outcome = self.outcome
        if self.format is None or outcome.open_questions:
            return None
        plan = self.format.plan(target, self.content)
        outcome.items = plan.items
        outcome.errors = list(dict.fromkeys([*outcome.errors, *plan.errors]))
        outcome.warnings = list(dict.fromkeys([*outcome.warnings, *plan.warnings]))
        return plan

    def write(self, target: Target, plan: Plan[Any], source: Import) -> None:
        """In the transaction that made the plan. A refusal on the way leaves nothing behind."""
        assert self.format is not None
        try:
            with acting_as(target.user), transaction.atomic():
                self.format.apply(target, plan)
        except ValidationError as error:
            self.outcome.errors += [Remark("файл", message) for message in error.messages]
            for item in plan.items:
                item.record = None
            return
        self.outcome.items, self.outcome.imported = plan.items, True
        self.outcome.warnings = list(dict.fromkeys([*self.outcome.warnings, *plan.warnings]))
        _link(source, plan.items)

    def keep_in(self, source: Import) -> None:
        outcome = self.outcome
        if outcome.imported:
            source.stage, source.imported_at = Stage.DONE, timezone.now()
        else:
            source.stage = Stage.BLOCKED if not outcome.ok else Stage.READY if outcome.changes else Stage.NEEDLESS
        source.format, source.choices = outcome.format, asdict(self.choices)
        source.report, source.summary = outcome.pack(), outcome.summary
        source.save()


def columns_from(stored: dict[str, dict[str, str]]) -> dict[str, Choice]:
    return {key: Choice(**choice) for key, choice in stored.items()}


def choices_of(source: Import) -> Choices:
    return Choices(columns_from(source.choices.get("columns", {})), dict(source.choices.get("answers", {})))


def read(upload: Upload, format: str | None, choices: Choices, *, use_saved: bool = True) -> Attempt:
    """With `use_saved`, the mapping saved for these headings applies unless the user has chosen for a column."""
    try:
        limits.check_file(len(upload.data))
        likely = _formats(upload, format)
    except UnreadableError as error:
        return Attempt(Outcome(errors=[Remark("файл", str(error))]), choices)
    first = _read_as(likely[0], upload, choices)
    saved = {mapping.layout: mapping for mapping in Mapping.objects.all()} if use_saved and not choices.columns else {}
    for candidate in likely:
        if any(mapping.format == candidate.name for mapping in saved.values()):
            plain = first if candidate is likely[0] else _read_as(candidate, upload, choices)
            if mapping := saved.get(plain.outcome.layout):
                return _read_by(mapping, upload, choices)
    return first


def _formats(upload: Upload, name: str | None) -> list[Format[Any, Any]]:
    known = registry.formats()
    if name and name not in known:
        raise UnreadableError(f"Формата «{name}» нет. Есть: {', '.join(known)}.")
    if likely := [known[name]] if name else registry.candidates(upload):
        return likely
    tables.sheets_of(upload)  # names the cause, if it is not a table at all
    raise UnreadableError(_UNKNOWN)


def _read_by(mapping: Mapping, upload: Upload, choices: Choices) -> Attempt:
    merged = Choices(columns_from(mapping.columns) | choices.columns, choices.answers)
    attempt = read(upload, mapping.format, merged, use_saved=False)
    attempt.outcome.mapping = mapping.name
    return attempt


def _read_as(format: Format[Any, Any], upload: Upload, choices: Choices) -> Attempt:
    try:
        reading = format.read(upload, choices)
    except UnreadableError as error:
        return Attempt(Outcome(format.name, errors=[Remark("файл", str(error))]), choices)
    outcome = Outcome(format.name, "", reading.columns, reading.meanings, reading.questions)
    outcome.warnings, outcome.errors = tables.hidden_parts(upload) + reading.warnings, list(reading.errors)
    return Attempt(outcome, choices, format, reading.content)


def admit(user: User, site_id: int, *, lock: bool = False) -> Site:
    site = find(user, Site, site_id, lock=lock)
    require(user, Right.ENTER_DATA)
    return site


def new_source(user: User, site: Site, upload: Upload) -> Import:
    name = tidy(upload.name.encode(errors="replace").decode())[-255:] or "файл"
    return Import.objects.create(
        site=site,
        author_id=user.pk,
        name=name,
        search_key=fold(name),
        sha256=files.checksum(upload.data),
        size=len(upload.data),
    )


def _link(source: Import, items: Iterable[Item]) -> None:
    """In plain SQL: making tens of thousands of model instances would take a tenth of the whole import."""
    links: dict[tuple[str, int], bool] = {}
    for item in items:
        if item.record is not None and item.record.pk and item.effect in ("created", "changed"):
            key = item.record._meta.label_lower, item.record.pk
            links[key] = links.get(key, False) or item.effect == "created"
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {Origin._meta.db_table} (source_id, model, object_id, created) VALUES (%s, %s, %s, %s)",
            [(source.pk, model, pk, created) for (model, pk), created in links.items()],
        )


@rarely_collecting()
def import_now(
    user: User,
    site: Site,
    upload: Upload,
    format: str | None = None,
    choices: Choices | None = None,
    *,
    mapping: Mapping | None = None,
    dry_run: bool = False,
) -> Outcome:
    """The whole flow in one call. Nothing is written, not even an unsaved `site`, unless the file changes something."""
    require(user, Right.ENTER_DATA)
    choices = choices or Choices()
    attempt = _read_by(mapping, upload, choices) if mapping else read(upload, format, choices)
    outcome, is_new = attempt.outcome, site.pk is None
    with acting_as(user), transaction.atomic():
        site_id = services.save(user, site).pk if is_new else site.pk
        target = Target(user, admit(user, site_id, lock=True), upload.name)
        plan = attempt.plan(target)
        if plan is not None and outcome.ok and outcome.changes and not dry_run:
            source = new_source(user, target.site, upload)
            attempt.write(target, plan, source)
            if outcome.imported:
                files.write(source.path, upload.data)
                attempt.keep_in(source)
        if not outcome.imported:
            transaction.set_rollback(True)
    if is_new and not outcome.imported:
        site.pk, site._state.adding = None, True
    return outcome
