"""Cells as the values of a journal, converted to its units and checked against its limits."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from projects.keys import fold

from ...drafts import MAX_CELL
from ...gost.fields import Input
from .. import cells, units
from .content import Dialogue, scaled
from .headings import Field, words

T = TypeVar("T")
HUNDREDTHS = "0,01 мм"
_PLAIN = re.compile(r"-?\d{1,15}(?:([.,])(\d{1,30}))?", re.ASCII)  # most cells of a long log, read without more ado
FLAGS = {"да": True, "нет": False}
_FLAGS = FLAGS | {"yes": True, "no": False, "true": True, "false": False, "истина": True, "ложь": False}
_FLAGS |= {"1": True, "0": False}


def is_gap(cell: object) -> bool:
    """`cells.is_missing`, quickly for a number."""
    return isinstance(cell, str) and not cell[-1:].isdigit() and cells.is_missing(cell)


class Values:
    """One file's way of writing numbers and dates. What it leaves open is asked."""

    def __init__(self, dialogue: Dialogue, sample: Iterable[object]) -> None:
        texts = {cell for cell in sample if isinstance(cell, str)}
        self.dialogue, self.marks, self.order = (
            dialogue,
            cells.marks_of(texts),
            cells.order_of(text for text in texts if "/" in text),
        )

    def attempt(self, where: Callable[[], str], read: Callable[[], T]) -> T | None:
        try:
            return read()
        except ValueError as error:
            self.dialogue.refuse(where(), error)
            return None

    def number(self, cell: object, unit: str, to: str) -> float | None:
        if unit == HUNDREDTHS and not cells.own_unit(cell)[1]:
            divisions = self.number(cell, to, to)
            return divisions and scaled([divisions], 0.01)[0]
        plain = _PLAIN.fullmatch(cell) if isinstance(cell, str) else None
        if plain and (len(plain[2] or "") != 3 or self.marks.get(plain[1]) == "decimal"):
            return units.convert(float(plain[0].replace(",", ".")), unit, to)
        try:
            return cells.quantity(cell, unit, to, self.marks)
        except cells.AmbiguousError as error:
            if "decimal" not in dict(error.options):
                raise
            mark, name = (",", "comma") if "," in str(cell) else (".", "point")
            answer = self.dialogue.ask(name, f"Число {error}. Что имеется в виду?", error.options)
            self.marks[mark] = answer or "decimal"
            return cells.quantity(cell, unit, to, self.marks)

    def day(self, cell: object) -> Any:
        try:
            return cells.day(cell, self.order)
        except cells.AmbiguousError as error:
            self.order = self.dialogue.ask("dates", f"Дата {error}. Какая верна?", error.options) or "dmy"
            return cells.day(cell, self.order)

    def of(self, cell: object, item: Input, unit: str) -> Any:
        """None if the cell is missing."""
        if is_gap(cell):
            return None
        if item.kind in ("number", "range", "table"):
            return _checked(item, self.number(cell, unit, item.unit))
        text = str(cell) if isinstance(cell, bool) else cells.text(cell)
        if item.kind == "flag":
            if text.lower() not in _FLAGS:
                raise ValueError(f"«{text[:40]}»: нужно «да» или «нет»")
            return _FLAGS[text.lower()]
        if item.kind == "choice":
            named = [key for key, label in (item.choices or {}).items() if words(text) in (words(label), words(key))]
            return named[0] if named else item.read(text)
        if item.kind == "picks":
            return self._picks(text)
        if len(text) > MAX_CELL:
            raise ValueError(f"текст длиннее {MAX_CELL} знаков")
        return text

    def _picks(self, text: str) -> dict[str, float | None]:
        pairs = [re.fullmatch(r"\s*(\w{1,60})\s*=(.+)", pair) for pair in text.split(";") if pair.strip()]
        if not all(pairs):
            raise ValueError("нужны пары вида «failure = 2,5» через точку с запятой")
        return {pair[1]: cells.number(pair[2], {",": "decimal", ".": "decimal"}) for pair in pairs if pair}

    def put(self, params: dict[str, Any], field: Field, cell: object, unit: str, where: str) -> None:
        """A parameter may be written again, but not otherwise."""
        value = self.attempt(lambda: where, partial(self.of, cell, field.item, unit))
        if value is None:
            return
        if field.bound is None:
            known = params.setdefault(field.key, value)
        else:
            bounds = params.setdefault(field.key, [None, None])
            known = bounds[field.bound] = value if bounds[field.bound] is None else bounds[field.bound]
        if known != value:
            before = field.item.as_typed(known)
            self.dialogue.refuse(where, f"«{field.label}» уже задано: {before}. Если образец другой, укажите его номер")


def _checked(item: Input, number: float | None) -> float | None:
    """Within the limits. A whole number loses its «,0»."""
    (item if item.kind == "number" else replace(item, kind="number")).read(number)
    return int(number) if number is not None and number.is_integer() and abs(number) < 1e15 else number


def settled_unit(dialogue: Dialogue, key: str, heading: str, field: Field, stated: str, column: list[Any]) -> str:
    """The unit that the heading or each cell states, or the only one possible, or else the user's."""
    to = field.item.unit
    if field.item.kind not in ("number", "range") or (not stated and not to):
        return to
    if fold(stated) == fold(to):
        return to
    if stated and (units.factor(stated, to) is not None or (stated, to) == (HUNDREDTHS, "мм")):
        return stated
    options = list(units.units_for(to)) + [(HUNDREDTHS, "деления по 0,01 мм")] * (to == "мм")
    given = [cell for cell in column if not cells.is_missing(cell)]
    if not given or (not stated and (len(options) == 1 or all(cells.own_unit(cell)[1] for cell in given))):
        return to
    return dialogue.ask(f"unit:{key}", f"В каких единицах «{heading}»?", options)
