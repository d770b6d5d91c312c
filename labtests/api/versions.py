"""Lost updates. Whatever can change has a `version`, and a change names the one that it was made over."""

from typing import TypeVar

from projects.accounts.models import User
from projects.accounts.scope import find
from projects.conflict import ConflictError
from projects.history import digest
from projects.history.recorded import Recorded, plain

R = TypeVar("R", bound=Recorded)
CHANGED = "Запись изменилась после того, как вы её прочитали. Прочитайте её снова и повторите с новой версией."


def of(record: Recorded, *more: object) -> str:
    """A digest of the record's own fields, so that a list needs no query for it."""
    values = plain({name: getattr(record, field.attname) for name, field in record.recorded_fields().items()})
    return digest.of([record._meta.label, record.pk, values, *more])[:20]


def counted(kind: str, pk: int, number: int) -> str:
    """From a counter. One record's version, or its journal's, can never pass for another's."""
    return f"{kind}-{pk}-{number}"


def number_in(version: str, kind: str, pk: int) -> int:
    """The counter in a version that `counted` made."""
    stem, _, number = version.rpartition("-")
    if stem != f"{kind}-{pk}" or not (number.isascii() and number.isdecimal() and len(number) < 19):
        raise ConflictError(CHANGED, 0)
    return int(number)


def expect(seen: str, stored: str) -> None:
    if seen != stored:
        raise ConflictError(CHANGED, 0)


def unchanged(user: User, record: R, seen: str) -> R:
    """The record afresh, locked until the request ends."""
    record = find(user, type(record), record.pk, lock=True)
    expect(seen, of(record))
    return record
