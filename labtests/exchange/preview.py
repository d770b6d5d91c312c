"""An outcome laid out for a page: long lists are cut short, and the download has them whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps

from .. import spreadsheets
from .format import Remark
from .outcome import EFFECTS, Line, Outcome

OPEN_REMARKS, FOLDED_REMARKS, LINES = 12, 300, 100
_DONE = {"created": "Создано", "changed": "Изменено", "unchanged": "Без изменений", "kept": "Оставлено как есть"}
_PLANNED = _DONE | {"created": "Будет создано", "changed": "Будет изменено", "kept": "Останется как есть"}


@dataclass
class Group:
    title: str
    effect: str
    count: int
    lines: list[tuple[Line, str]]  # with the record's address, if there is one

    @property
    def rest(self) -> int:
        return self.count - len(self.lines)

    @property
    def is_open(self) -> bool:
        return self.effect != "unchanged" and self.count <= 10


def _folded(remarks: Sequence[Remark]) -> dict[str, Any]:
    return {
        "count": len(remarks),
        "open": remarks[:OPEN_REMARKS],
        "folded": remarks[OPEN_REMARKS:FOLDED_REMARKS],
        "rest": len(remarks[FOLDED_REMARKS:]),
    }


def _groups(lines: list[Line], words: dict[str, str]) -> Iterator[Group]:
    grouped: dict[tuple[str, str], list[Line]] = {}
    for line in lines:
        grouped.setdefault((line.effect, line.kind), []).append(line)
    for effect in ("changed", "kept", "created", "unchanged"):
        for (own, kind), found in grouped.items():
            if own == effect:
                shown = found[:LINES]
                addresses = _addresses(shown)
                linked = [(line, addresses.get((line.model, line.pk), "")) for line in shown]
                yield Group(f"{kind}: {words[effect].lower()}", effect, len(found), linked)


def _addresses(lines: list[Line]) -> dict[tuple[str, int | None], str]:
    found: dict[tuple[str, int | None], str] = {}
    for model in {line.model for line in lines if line.pk}:
        records = apps.get_model(model)._default_manager.filter(pk__in=[x.pk for x in lines if x.model == model])
        found |= {(model, record.pk): record.get_absolute_url() for record in records}
    return found


def context(outcome: Outcome, lines: list[Line]) -> dict[str, Any]:
    words = _DONE if outcome.imported else _PLANNED
    meanings = {meaning.key: meaning for meaning in outcome.meanings}
    columns = []
    for column in outcome.columns:
        meaning = meanings.get(column.meaning)
        units = dict(meaning.units if meaning else ())
        label = meaning.label if meaning else column.meaning
        columns.append(
            vars(column)
            | {
                "label": label,
                "units": units,
                "unit_label": units.get(column.unit, column.unit),
                "offered": bool(meaning),
            }
        )
    return {
        "outcome": outcome,
        "errors": _folded(outcome.errors),
        "warnings": _folded(outcome.warnings),
        "effects": [words[effect] for effect in EFFECTS],
        "counts": [(kind, [found[effect] for effect in EFFECTS]) for kind, found in outcome.counts.items()],
        "groups": list(_groups(lines, words)),
        "columns": columns,
        "adjustable": not all(column.fixed for column in outcome.columns),
        "units": {meaning.key: meaning.units for meaning in outcome.meanings if meaning.units},
    }


def as_csv(outcome: Outcome) -> bytes:
    words = _DONE if outcome.imported else _PLANNED
    rows = [("Ошибка", remark.where, remark.message) for remark in outcome.errors]
    rows += [("Предупреждение", remark.where, remark.message) for remark in outcome.warnings]
    rows += [("Столбец не прочитан", column.where, column.heading) for column in outcome.unread]
    rows += [(words[item.effect], f"{item.kind}: {item.label}", item.detail) for item in outcome.items]
    return spreadsheets.as_csv([spreadsheets.Column(title) for title in ("Что", "Где", "Подробности")], rows)
