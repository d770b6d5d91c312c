"""An instrument adds rows to a running test. It names the place of its first row, so a repeat does no harm."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from math import ceil
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, service
from projects.history.models import Change

from .. import journals
from ..drafts import tidy_journal
from ..gost.fields import Input
from ..gost.numbers import is_blank
from ..models import Series, Specimen
from .errors import RefusalError, blaming

# Each save stores the whole table again. These keep the total in proportion to the table and to the test's duration.
FREE_ROWS = 500
GROWTH = 10  # a longer table takes at once an addition of this fraction of it
ROWS_A_SECOND = 10  # and a smaller one after a pause of its length at this rate

Columns = Mapping[str, list[Any]]


@dataclass(frozen=True)
class Appended:
    series: Series
    added: int
    next_offset: int


def specimen_in(series: Series, journal: dict[str, Any], index: int) -> dict[str, Any]:
    if series.declaration.single and not journal["specimens"]:
        journal["specimens"] = [{"params": {}, "readings": {}}]
    if index >= len(journal["specimens"]):
        raise Http404
    specimen: dict[str, Any] = journal["specimens"][index]
    return specimen


@service
def append(user: User, series_id: int, index: int, offset: int, columns: Columns) -> Appended:
    """Rows that are already stored must be the same. They are acknowledged even after the journal is submitted."""
    series = journals.open_for(user, series_id, Right.ENTER_DATA)
    journal = series.journal()
    specimen = specimen_in(series, journal, index)
    count, stored = _count_rows(series, columns), specimen["readings"]
    length = max(len(stored.get(key, ())) for key in columns)
    if offset > length:
        raise RefusalError(409, "gap", f"Пропуск: сохранено строк {length}, а эти начинаются с {offset}.", "offset")
    known = min(length - offset, count)
    for key, cells in columns.items():
        item = series.declaration.inputs("readings")[key]
        for row, (old, new) in enumerate(zip_longest(stored.get(key, [])[offset : offset + known], cells[:known])):
            if _meaning(item, old) != _meaning(item, new):
                message = f"В строке {offset + row + 1} уже сохранено другое значение: {item.as_typed(old)}."
                raise RefusalError(409, "differs", message, f"columns.{key}.{row}")
    if known < count:
        _keep_pace(series, index, max(map(len, stored.values()), default=0), count - known)
        padded = {key: [*stored.get(key, []), *[None] * length][:length] for key in columns}
        specimen["readings"] = stored | {key: padded[key] + cells[known:] for key, cells in columns.items()}
        series = journals.save(user, series_id, series.version, journal)
    return Appended(series, count - known, length + count - known)


def _count_rows(series: Series, columns: Columns) -> int:
    method = series.declaration
    with blaming("columns"):
        tidy_journal(method, {"specimens": [{"readings": dict(columns)}]})
        if len({method.inputs("readings")[key].table for key in columns}) != 1:
            raise ValidationError("Нужны столбцы одной таблицы.")
        if len(lengths := set(map(len, columns.values()))) != 1:
            raise ValidationError("Столбцы должны быть одной длины; пустая ячейка — null.")
        # A blank row at the end would not be stored, and the next offset would look like a gap.
        if any(all(map(is_blank, row)) for row in zip(*columns.values(), strict=True)):
            raise ValidationError("В каждой строке должно быть хотя бы одно значение.")
    return lengths.pop()


def _meaning(item: Input, cell: object) -> object:
    """The editor saves 0.5 back as «0,5»."""
    with suppress(ValueError):
        return item.read(cell)
    return item.as_typed(cell)


def _keep_pace(series: Series, index: int, length: int, added: int) -> None:
    if length < FREE_ROWS or added * GROWTH >= length:
        return
    specimen = series.specimens.get(position=index)
    changes = Change.objects.filter(subject=series.subject, model=Specimen._meta.label_lower, object_id=specimen.pk)
    wait = length / ROWS_A_SECOND - (timezone.now() - changes.latest("pk").at).total_seconds()
    if wait > 0:
        advice = f"Накопите {ceil(length / GROWTH)} строк или повторите через {ceil(wait)} с."
        raise RefusalError(
            429, "too_often", f"Таблица длинная, и каждая её версия хранится. {advice}", None, ceil(wait)
        )
