"""What reading a file found, and what importing it does or did."""

import hashlib
import json
import zlib
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from pydantic import TypeAdapter

from .format import Column, Effect, Item, Meaning, Question, Remark
from .limits import spaced

EFFECTS: dict[Effect, str] = {
    "created": "новых",
    "changed": "с изменениями",
    "unchanged": "без изменений",
    "kept": "оставлено как есть",
}


@dataclass
class Findings:
    format: str = ""
    mapping: str = ""  # the name of the saved one that was applied
    columns: list[Column] = field(default_factory=list)
    meanings: list[Meaning] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)
    notice: str = ""
    imported: bool = False

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.required and not question.answer]

    @property
    def ok(self) -> bool:
        return not self.errors and not self.open_questions

    @property
    def unread(self) -> list[Column]:
        return [column for column in self.columns if not column.meaning]

    @property
    def layout(self) -> str:
        """The same for files of one format with the same headings, in any order."""
        return _digest([self.format, sorted({column.key for column in self.columns})])


class Line(NamedTuple):
    """An item as it is kept, with its record's model and id."""

    kind: str
    label: str
    effect: Effect
    detail: str
    model: str
    pk: int | None


@dataclass
class Outcome(Findings):
    items: list[Item] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, Counter[Effect]]:
        """By kind of record and then by effect."""
        counts: dict[str, Counter[Effect]] = {}
        for (kind, effect), count in Counter((item.kind, item.effect) for item in self.items).items():
            counts.setdefault(kind, Counter())[effect] = count
        return counts

    @property
    def changes(self) -> bool:
        return any(item.effect in ("created", "changed") for item in self.items)

    @property
    def summary(self) -> str:
        if self.errors:
            return f"Ошибок: {spaced(len(self.errors))}."
        if self.open_questions:
            return f"Вопросов без ответа: {len(self.open_questions)}."
        return " ".join(
            f"{kind}: {', '.join(f'{word} {spaced(found[key])}' for key, word in EFFECTS.items() if found[key])}."
            for kind, found in self.counts.items()
        )

    @property
    def fingerprint(self) -> str:
        """Of all that the user agrees to."""
        return _digest([(item.kind, item.label, item.effect, item.detail) for item in self.items])

    def pack(self) -> bytes:
        lines = [
            (item.kind, item.label, item.effect, item.detail)
            + ((item.record._meta.label, item.record.pk) if item.record else ("", None))
            for item in self.items
        ]
        return zlib.compress(json.dumps([_adapter().dump_python(self, mode="json"), lines]).encode(), 1)


def unpack(report: bytes | memoryview) -> tuple[Outcome, list[Line]]:
    """The items come back without their records, which the lines name."""
    findings, rows = json.loads(zlib.decompress(report)) if report else ({}, [])
    lines = [Line(*row) for row in rows]
    items = [Item(line.kind, line.label, line.effect, line.detail) for line in lines]
    return Outcome(**vars(_adapter().validate_python(findings)), items=items), lines


@cache
def _adapter() -> TypeAdapter[Findings]:
    return TypeAdapter(Findings)


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
