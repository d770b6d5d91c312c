"""A group's columns, checked and converted. Each distinct text of a column is read once."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from ..exchange.format import Choices, Column, Meaning, Question, Reading, Remark
from . import cells, latin
from .dictionary import GROUPS, Heading
from .parser import Group, place
from .wording import UNITS


def _unless_blank(text: str) -> str:
    return text if text.strip() else ""


def _reader(heading: Heading, unit: str, scale: Decimal | None) -> Callable[[str], str]:
    if scale is not None:
        return lambda text: cells.read_number(text, heading, scale)
    if heading.form == "DT":
        return lambda text: cells.read_date(text, unit)
    is_key = heading.form != "X" or heading.name.endswith(("_REF", "_TESN", "_INCN"))
    return str.strip if is_key else _unless_blank


class Columns:
    def __init__(self, reading: Reading[Any], choices: Choices) -> None:
        self.reading, self.choices = reading, choices
        self.unread: list[str] = []
        self.unitless: list[str] = []
        self.bad_lines: set[int] = set()
        self._shown: set[str] = set()

    def of(self, group: Group) -> dict[str, Sequence[str]]:
        """The known columns that hold something. A bad cell is reported and keeps its text."""
        known, found = GROUPS[group.name], {}
        units = group.units or [""] * len(group.headings)
        columns = zip(group.headings, units, zip(*group.rows, strict=False), strict=False)
        for name, unit, texts in islice(columns, 1, None):
            if not any(texts) or name == group.name + latin.EXACT:
                continue
            if name in known:
                found[name] = self._column(group, known[name], unit, texts)
            elif group.name != "ABBR":
                self.unread.append(name)
        return found

    def _column(self, group: Group, heading: Heading, unit: str, texts: Sequence[str]) -> Sequence[str]:
        try:
            scale = self._scale(heading, unit) if heading.form in ("M", "N", "W") else None
        except ValueError as error:
            self.reading.errors.append(Remark(place(group.name, group.units_line, heading.name), str(error)))
            self.bad_lines.update(group.lines)
            return texts
        values, faults = {text: text for text in dict.fromkeys(texts)}, {}
        read = _reader(heading, unit, scale)
        for text in () if scale == 1 and cells.is_kept_as_written(values, heading) else values:
            try:
                values[text] = read(text)
            except ValueError as error:
                faults[text] = str(error)
        for line, text in zip(group.lines, texts, strict=True) if faults else ():
            if text in faults:
                self.reading.errors.append(Remark(place(group.name, line, heading.name), faults[text]))
                self.bad_lines.add(line)
        odd = cells.impossible(heading.name, values.values())
        for line, text in zip(group.lines, texts, strict=True) if odd else ():
            if values[text] in odd:
                message = f"Значение {text} физически невозможно; сохранено как в файле."
                self.reading.warnings.append(Remark(place(group.name, line, heading.name), message))
        if heading.name not in self._shown and group.name != "ABBR":
            self._show(group, heading, unit, [text[:60] for text in values if text][:3])
        return texts if list(values) == list(values.values()) else [values[text] for text in texts]

    def _scale(self, heading: Heading, unit: str) -> Decimal:
        if not heading.unit:
            if unit not in ("", "-") and (heading.name, unit) != ("LLPL_PI", "%"):
                raise ValueError(f"Величина безразмерна, а указана единица «{unit[:20]}».")
            return Decimal(1)
        if not unit and heading.unit in cells.STRESSES:
            unit = self._ask(heading)
        elif not unit:
            self.unitless.append(f"{heading.name} — {UNITS.get(heading.unit, heading.unit)}")
        return cells.factor(unit or heading.unit, heading.unit)

    def _ask(self, heading: Heading) -> str:
        """Stresses come in units a thousand times apart, so a missing one is never supplied."""
        key = f"unit:{heading.name}"
        answer = self.choices.answers.get(key, "")
        answer = answer if answer in cells.STRESSES else ""
        text = f"В строке UNIT не указана единица для {heading.name} ({heading.label.lower()}). Какая она?"
        if all(question.key != key for question in self.reading.questions):
            self.reading.questions.append(Question(key, text, [(unit, UNITS[unit]) for unit in cells.STRESSES], answer))
        return answer

    def _show(self, group: Group, heading: Heading, unit: str, examples: list[str]) -> None:
        name, unit = heading.name, (unit or heading.unit) if heading.unit else ""
        self._shown.add(name)
        self.reading.meanings.append(Meaning(name, heading.label, [(unit, UNITS.get(unit, unit))] if unit else ()))
        self.reading.columns.append(Column(name, f"группа {group.name}", name, examples, name, unit, fixed=True))
