"""The register: every protocol ever published for a site, and what has become of it."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.utils import timezone

from projects.web.listing import moment

from ..protocols.models import Protocol, State
from ..signatures.detached import signers_of
from ..spreadsheets import Cell, Column, Value, as_xlsx

_COLUMNS = [
    Column("Номер", width=15),
    Column("Состояние", width=12),
    Column("Выпущен", width=15),
    Column("Содержание", width=30),
    Column("Пробы", width=16),
    Column("Подписал", width=20),
    Column("Выпущен взамен", width=13),
    Column("Заменён на", width=13),
    Column("Не действует с", width=15),
    Column("Причина замены или отзыва", width=32),
    Column("Подписи по ГОСТ Р 34.10", width=20),
    Column("Файл", width=26),
    Column("SHA-256 файла", width=34),
    Column("Страница проверки", width=11),
]


def register(protocols: Sequence[Protocol], names: Mapping[int, str]) -> bytes:
    """`names` are those of the files beside it, by the protocol's id."""
    numbers = {protocol.pk: protocol.number for protocol in protocols}
    successors = {protocol.replaces_id: protocol for protocol in protocols}

    def row(protocol: Protocol) -> list[Value | Cell]:
        stands, successor = protocol.state == State.STANDING, successors.get(protocol.pk)
        ended: datetime | None = protocol.withdrawn_at or protocol.superseded_at
        return [
            Cell(protocol.number, style="strong" if stands else "excluded"),
            Cell(protocol.state_label, style="" if stands else "strong"),
            moment(protocol.issued_at),
            protocol.topic,
            protocol.samples,
            protocol.key.name,
            numbers.get(protocol.replaces_id or 0),
            successor.number if successor else None,
            moment(ended),
            protocol.withdrawal_reason or (successor.reason if successor else None),
            ", ".join(signer.name for signer in signers_of(protocol)),
            names.get(protocol.pk),
            protocol.sha256,
            Cell("открыть", link=protocol.verification_url),
        ]

    return as_xlsx(f"Реестр на {timezone.localtime():%d.%m.%Y %H.%M}", _COLUMNS, map(row, protocols))
