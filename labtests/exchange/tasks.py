"""Previewing and importing in the worker. A job may be killed at any line, or run twice."""

import logging
import time
from collections.abc import Callable

from django.core.cache import cache
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import OperationalError, transaction
from django.http import Http404

from projects.services import lock_division

from .. import files, jobs
from . import flow
from .format import Remark, Target, Upload
from .models import Import, Stage
from .outcome import Outcome, unpack

log = logging.getLogger(__name__)
_MOVED = "После предварительного просмотра данные объекта изменились, поэтому ничего не записано. Проверьте заново."
_FORBIDDEN = "У пользователя, начавшего импорт, больше нет на это права."
_CRASHED = "Программа не справилась с этим файлом; данные не изменены. Причина записана в журнал сервера."


@jobs.kind("import", slow=True)
def process(import_id: int) -> None:
    source = Import.objects.filter(pk=import_id).first()
    if source is None or not source.is_busy:
        return
    try:
        _process(source)
    except (OperationalError, OSError):
        raise  # an outage, after which the job is tried again
    except (Http404, PermissionDenied):
        _refuse(source, _FORBIDDEN)
    except ValidationError as error:
        _refuse(source, " ".join(error.messages))
    except Exception:
        log.exception("Import %s failed", import_id)
        _refuse(source, _CRASHED)


@flow.rarely_collecting()
def _process(source: Import) -> None:
    site = flow.admit(source.user, source.site_id)
    _reporter(source, "Чтение файла")(0, 0)
    upload = Upload(source.name, files.read(source.path, source.sha256))
    previewing = source.stage == Stage.READING
    attempt = flow.read(upload, source.format, flow.choices_of(source), use_saved=source.use_saved and previewing)
    comparing = _reporter(source, "Сверка с объектом")
    comparing(0, 0)
    if previewing:
        attempt.plan(Target(source.user, site, source.name, comparing))
        _keep(source, attempt)
        return
    agreed, _ = unpack(source.report)
    with transaction.atomic():
        lock_division(site)
        if not _still_wanted(source):
            return
        user = Import.objects.get(pk=source.pk).user  # rights may have changed while the file was read
        site = flow.admit(user, source.site_id)
        plan, outcome = attempt.plan(Target(user, site, source.name, comparing)), attempt.outcome
        outcome.mapping = agreed.mapping
        if plan is not None and outcome.ok and outcome.fingerprint == agreed.fingerprint:
            writing = _reporter(source, "Запись")
            writing(0, 0)
            attempt.write(Target(user, site, source.name, writing), plan, source)
        else:
            outcome.notice = _MOVED
        _keep(source, attempt)


def _still_wanted(source: Import) -> bool:
    """Locks the row. Another run of the job, or the user, may have got there first."""
    return bool(Import.objects.select_for_update().filter(pk=source.pk, version=source.version).values_list("pk"))


@transaction.atomic
def _keep(source: Import, attempt: flow.Attempt) -> None:
    if _still_wanted(source):
        kept = Import.objects.get(pk=source.pk)
        kept.version += 1
        attempt.keep_in(kept)


def _refuse(source: Import, message: str) -> None:
    """The columns and questions stay on the page, since a wrong choice among them may be the cause."""
    last, _ = unpack(source.report)
    outcome = Outcome(source.format, "", last.columns, last.meanings, last.questions, errors=[Remark("файл", message)])
    _keep(source, flow.Attempt(outcome, flow.choices_of(source)))


def _key(source: Import) -> str:
    return f"import-{source.pk}-{source.version}"


def _reporter(source: Import, step: str) -> Callable[[int, int], None]:
    """Through the cache, since nobody would see a row written inside the import's transaction."""
    due = 0.0

    def report(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.5
            cache.set(_key(source), (step, 100 * done // total if total else None), 3600)

    return report


def progress(source: Import) -> tuple[str, int | None]:
    """The step in hand, and its percent if that is known."""
    found: tuple[str, int | None] = cache.get(_key(source), ("В очереди", None))
    return found
