"""What may happen to a protocol after it is signed. Its file and its contents never change."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Laboratory

from ..models import Series, Status
from ..signatures.keys import key_for
from . import affected, issuing, reopening, signals
from .comparing import compare
from .contents import of_issue, person
from .models import Protocol, State


def _open(user: User, protocol_id: int) -> tuple[Protocol, list[Series]]:
    protocol = find(user, Protocol, protocol_id)
    require(user, Right.APPROVE)
    rows = issuing.lock(list(protocol.coverage.values_list("series", flat=True)))
    protocol.refresh_from_db()
    return protocol, rows


def _open_standing(user: User, protocol_id: int) -> tuple[Protocol, list[Series]]:
    protocol, rows = _open(user, protocol_id)
    issuing.require_settled(protocol)
    if protocol.kind == Protocol.Kind.SUMMARY:
        raise ValidationError("Сводную таблицу заменяют новой: её выпускают на вкладке «Документы» объекта.")
    return protocol, rows


@service
def open_correction(user: User, protocol_id: int, series_ids: Collection[int], reason: str) -> None:
    """Return these series to the technician. The protocol stands meanwhile. A later call may add more of them."""
    protocol, rows = _open_standing(user, protocol_id)
    chosen = [series for series in rows if series.pk in series_ids and series.status == Status.ISSUED]
    if not chosen or len(chosen) != len(set(series_ids)):
        raise ValidationError("Выберите испытания этого протокола, которые ещё не возвращены на исправление.")
    _reopen(protocol, chosen, Status.RETURNED, user, reason)


@service
def recompute(user: User, protocol_id: int, reason: str) -> None:
    """Open a correction in which no journal changes: outdated results are computed again and await approval."""
    protocol, _ = _open_standing(user, protocol_id)
    outdated = compare(protocol).outdated
    if not outdated:
        raise ValidationError("Пересчитывать нечего: результаты остались бы прежними.")
    _reopen(protocol, outdated, Status.SUBMITTED, None, reason)


def _reopen(protocol: Protocol, rows: list[Series], status: Status, reviewer: User | None, reason: str) -> None:
    reason = issuing.stated(reason, "Укажите причину исправления.")
    if reason not in protocol.correction:
        protocol.correction = issuing.stated(f"{protocol.correction}\n{reason}", "")
        protocol.save()
    for series in rows:
        reopening.remember(protocol, series)
        reopening.thaw(series, status, reviewer, f"Исправление протокола {protocol}: {reason}")


@service
def abandon(user: User, protocol_id: int) -> None:
    """Close a correction without a new revision. Its series become what they were at issue."""
    protocol, _ = _open_standing(user, protocol_id)
    if not protocol.correction:
        raise ValidationError("Исправление этого протокола не начато.")
    for series_id in protocol.reopened().values_list("series", flat=True):
        reopening.restore(protocol, series_id)
    protocol.close_correction()
    affected.mark(protocol.coverage.all())


@service
def reissue(user: User, protocol_id: int, reason: str, seen: str) -> Protocol:
    """Sign a new revision of the whole protocol from today's records. The caller has checked the signer's password.

    `seen` is the digest of the comparison that the signer had before them.
    """
    protocol, rows = _open_standing(user, protocol_id)
    reason = issuing.stated(reason, "Укажите причину замены: она печатается в новом протоколе.")
    if compare(protocol).digest != seen:
        raise ValidationError("Данные изменились, пока страница была открыта. Просмотрите отличия и подпишите снова.")
    return issuing.revise(user, protocol, rows, {series.pk: series.inputs_version for series in rows}, reason)


@service
def withdraw(user: User, protocol_id: int, reason: str) -> None:
    """For good. Its series leave the statistics. The caller has checked the user's password."""
    protocol, rows = _open(user, protocol_id)
    if protocol.state != State.PREPARING:
        issuing.require_settled(protocol)
    protocol.withdrawal_reason = issuing.stated(reason, "Укажите причину отзыва.")
    protocol.withdrawn_at, protocol.withdrawn_by = timezone.now(), user
    protocol.close_correction()
    if not protocol.sha256 and protocol.replaces:  # the former revision still stands, and keeps its other series
        reopened = set(protocol.replaces.reopened().values_list("series", flat=True))
        rows = [series for series in rows if series.pk in reopened]
    # Nobody saw a protocol without a file, so its series need only be signed again.
    status, reviewer = (Status.RETURNED, user) if protocol.sha256 else (Status.SUBMITTED, None)
    for series in rows:
        if series.status == Status.ISSUED:
            reopening.thaw(series, status, reviewer, f"Протокол {protocol} отозван: {protocol.withdrawal_reason}")
    signals.withdrawn.send(Protocol, protocol=protocol)


@service
def retry(user: User, protocol_id: int) -> None:
    """Order the file again, with the signer's present key. The caller has checked their password."""
    protocol, _ = _open(user, protocol_id)
    if protocol.state != State.PREPARING:
        raise ValidationError(f"Повторять нечего: состояние документа — «{protocol.state_label}».")
    if protocol.key.owner_id != user.pk:
        raise ValidationError(f"Повторить может только тот, кто подписал: {protocol.key.name}. Вы можете отозвать.")
    key = key_for(user, Laboratory.load().name)
    if key != protocol.key:  # a document cannot be older than its key
        protocol.key, protocol.issued_at = key, timezone.now()
        protocol.freeze({"signer": person(user), "issue": of_issue(protocol)})
    protocol.failure = ""
    protocol.save()
    issuing.make_file.request(protocol.pk)
