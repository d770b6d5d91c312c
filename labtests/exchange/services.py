"""What a user does with an import, from the upload to the confirmation. The work itself is in `tasks`."""

from dataclasses import asdict
from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.keys import fold, tidy

from .. import files
from . import flow, limits, registry
from .format import Choices, Upload
from .models import Import, Mapping, Stage
from .outcome import unpack
from .tasks import process

_STALE = "Предварительный просмотр обновился, пока страница была открыта. Проверьте его ещё раз."


@service
def start(user: User, site_id: int, upload: Upload, format: str = "", choices: Choices | None = None) -> Import:
    """Keep the file and ask for its preview. A blank format is recognised from the file."""
    site = flow.admit(user, site_id)
    try:
        limits.check_file(len(upload.data))
    except limits.UnreadableError as error:
        raise ValidationError(str(error)) from None
    source = flow.new_source(user, site, upload)
    _choose(source, format, choices or Choices())
    files.write(source.path, upload.data)
    _request(user, source, Stage.READING)
    return source


@service
def revise(user: User, import_id: int, version: int, format: str, choices: Choices, *, use_saved: bool = True) -> None:
    """Preview again with these choices. Once `use_saved` is off, it stays off for this file."""
    source = _open(user, import_id, version)
    _choose(source, format, choices)
    source.use_saved &= use_saved
    _request(user, source, Stage.READING)


@service
def confirm(user: User, import_id: int, version: int) -> None:
    """Agree to the preview of that `version`. A second click changes nothing."""
    source = find(user, Import, import_id, lock=True)
    require(user, Right.ENTER_DATA)
    if source.stage in (Stage.APPLYING, Stage.DONE):
        return
    if source.version != version:
        raise ValidationError(_STALE)
    if source.stage != Stage.READY:
        raise ValidationError(f"Импортировать нельзя: {source.get_stage_display().lower()}.")
    _request(user, source, Stage.APPLYING)


@service
def discard(user: User, import_id: int) -> None:
    """Only a file that was not imported."""
    source = _open(user, import_id)
    transaction.on_commit(partial(source.path.unlink, missing_ok=True))
    source.delete()


def _open(user: User, import_id: int, version: int | None = None) -> Import:
    source = find(user, Import, import_id, lock=True)
    require(user, Right.ENTER_DATA)
    if source.stage == Stage.DONE:
        raise ValidationError("Файл уже импортирован.")
    if version not in (None, source.version):
        raise ValidationError(_STALE)
    return source


def _choose(source: Import, format: str, choices: Choices) -> None:
    if format and format not in registry.formats():
        raise ValidationError(f"Формата «{format[:40]}» нет.")
    texts = [*choices.answers, *choices.answers.values(), *choices.columns]
    texts += [text for choice in choices.columns.values() for text in (choice.meaning, choice.unit)]
    if any("\0" in text or len(text) > 2000 for text in texts):
        raise ValidationError("Ответ слишком длинный или содержит недопустимый символ.")
    source.format, source.choices = format, asdict(choices)


def _request(user: User, source: Import, stage: Stage) -> None:
    source.author, source.stage, source.summary = user if user.pk else None, stage, ""
    source.version += 1
    source.save()
    process.request(source.pk)


@service
def save_mapping(user: User, import_id: int, name: str) -> Mapping:
    """Keep an import's corrections for files with the same headings, in place of any kept for them before."""
    source = find(user, Import, import_id)
    require(user, Right.ENTER_DATA)
    outcome, _ = unpack(source.report)
    if source.is_busy or not outcome.columns or not source.choices.get("columns"):
        raise ValidationError("Сохранять нечего: столбцы не исправлялись.")
    name = tidy(name)
    if Mapping.objects.filter(key=fold(name)).exclude(layout=outcome.layout).exists():
        raise ValidationError(f"Схема «{name}» уже есть, и она для других заголовков. Выберите другое название.")
    mapping = Mapping.objects.filter(layout=outcome.layout).first() or Mapping(layout=outcome.layout)
    mapping.name, mapping.key, mapping.format = name, fold(name), outcome.format
    mapping.columns = source.choices["columns"]
    if not 0 < len(name) <= 100:
        raise ValidationError("Дайте схеме название не длиннее 100 знаков.")
    mapping.save()
    return mapping


@service
def delete_mapping(user: User, mapping_id: int) -> None:
    require(user, Right.ENTER_DATA)
    find(user, Mapping, mapping_id).delete()
