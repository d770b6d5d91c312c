"""Reading a table's columns cell by cell, and asking what the file does not settle."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from functools import cached_property
from statistics import median
from typing import Any

from projects.parsing import parse_depth

from ...gost.numbers import parse_number, show
from .. import cells
from ..cells import AmbiguousError
from ..format import Options, Question, Remark
from ..tables import column_letters
from .layout import Field
from .senses import DEPTHS, DERIVED, Sense
from .table import Table

BAD = object()  # a cell that was refused, or that waits for an answer
_STRESS_UNITS = [(unit, unit) for unit in ("МПа", "кПа", "кгс/см²")]
_SHARES = [("%", "проценты"), ("д.е.", "доли единицы")]
_EITHER = dict.fromkeys(",.", "decimal")
# The typical value, in percent, below which a column is more likely to hold fractions.
_LEAST_PERCENT = {"w_pct": 1.0, "i_r_pct": 1.0, "w_l_pct": 5.0, "w_p_pct": 3.0, "n_pct": 1.0, "i_p_pct": 1.0}
_MOST_FRACTION = 5  # a peat's moisture, which in percent would be a dry sand's
_LIMITS = ("w_l_pct", "w_p_pct")
_SERIAL = re.compile(r"4\d{4}(\.0)?")  # 2009 to 2036
_LARGE = re.compile(r"\d{5}")
_STRAINS = ("eps_sw0", "eps_sw", "eps_sl")


class Values:
    def __init__(self, table: Table, rows: list[int], answers: Mapping[str, str]) -> None:
        self.table, self.rows, self.answers = table, rows, answers
        self.cells = {sense: table.cells(field, rows) for sense, field in table.known.items()}

    def ask(self, key: str, text: str, options: Options) -> str:
        questions = self.table.reading.questions
        answer = self.answers.get(key, "")
        answer = answer if answer in dict(options) else ""
        if all(question.key != key for question in questions):
            questions.append(Question(key, text, options, answer))
        return answer

    def _ask_of(self, field: Field, topic: str, text: str, options: Options) -> str:
        where = self.table.where(field=field)
        return self.ask(
            f"{self.table.mark}{topic}:{column_letters(field.index)}", f"{where[0].upper()}{where[1:]}: {text}", options
        )

    def column(self, sense: Sense) -> list[Any]:
        """Text for a record's fields and numbers for the rest; None for a blank, and BAD."""
        field, typed = self.table.known[sense], self.cells[sense]
        if not sense.field.endswith("_on") and sense.field not in DERIVED:
            typed = self.cells[sense] = self._undated(field, sense, typed)
        read = self._reader(field, sense)
        known: dict[tuple[type, Any], Any] = {}
        values = []
        for row, cell in zip(self.rows, typed, strict=True):
            if (key := (type(cell), cell)) not in known:
                try:
                    known[key] = BAD if cell is BAD else None if cells.is_missing(cell) else read(cell)
                except ValueError as error:
                    known[key] = None if sense.field in DERIVED else error
            if isinstance(value := known[key], ValueError):
                self.table.reading.errors.append(Remark(self.table.where(row, field), str(value)))
            values.append(BAD if isinstance(value, ValueError) else value)
        if sense.field in ("w_pct", *_LIMITS):
            self._find_strays(field, values)
        return values

    def _find_strays(self, field: Field, percents: list[Any]) -> None:
        """A column kept for years may change from percent to fractions on the way."""
        given = [(row, value) for row, value in zip(self.rows, percents, strict=True) if isinstance(value, float)]
        typical, reading = median([value for _, value in given if value] or [0]), self.table.reading
        for row, value in given:
            if field.name in _LIMITS and 0 < value < _LEAST_PERCENT["w_p_pct"]:
                message = f"Границы пластичности {show(value)} % не бывает. Не смешаны ли проценты и доли единицы?"
                reading.errors.append(Remark(self.table.where(row, field), message))
            elif (value or field.name == "w_pct") and not typical / 20 < value < typical * 30:
                message = (
                    f"Прочитано как {show(value)} %, а у других проб около {show(typical, '1')} %. Проверьте единицу."
                )
                reading.warnings.append(Remark(self.table.where(row, field), message))

    def _reader(self, field: Field, sense: Sense) -> Callable[[Any], Any]:
        if sense.field.endswith("_on"):
            return lambda cell: self._day(field, cell)
        if sense.unit is None or sense.field in DEPTHS:
            return cells.text if sense.unit is None else _depth
        marks = self._marks | cells.marks_of(self.cells[sense])
        unit = field.unit = self._unit(field, sense)
        if unit in ("г/см³", "д.е.") or sense.field in DERIVED:  # a thousand is out of the question
            marks = _EITHER | marks
        return lambda cell: self._number(cell, unit, sense.unit or "", marks) if unit else BAD

    @cached_property
    def _marks(self) -> dict[str, str]:
        return cells.marks_of(cell for sense, column in self.cells.items() if sense.unit is not None for cell in column)

    @cached_property
    def _order(self) -> str:
        return cells.order_of(cell for sense, own in self.cells.items() if sense.field.endswith("_on") for cell in own)

    def _day(self, field: Field, cell: object) -> object:
        try:
            day = cells.day(cell, self._order)
        except AmbiguousError as error:
            if not (order := self._ask_of(field, "dates", f"какая это дата — «{cells.shown(cell)}»?", error.options)):
                return BAD
            day = cells.day(cell, order)
        return day and day.isoformat()

    def _number(self, cell: object, unit: str, to: str, marks: cells.Marks) -> object:
        try:
            return cells.quantity(cell, unit, to, marks)
        except AmbiguousError as error:
            if dict(error.options).keys() != {"decimal", "thousands"}:
                raise
            mark, key = (",", "comma") if "," in str(cell) else (".", "point")
            use = self.ask(key, f"Как читать в этом файле числа вида «{cells.shown(cell)}»?", error.options)
            return cells.quantity(cell, unit, to, {mark: use}) if use else BAD

    def _bare(self, sense: Sense) -> list[float]:
        """The numbers that are not zero and have no unit of their own."""
        numbers = {}
        for cell in set(self.cells[sense]):
            with suppress(ValueError):
                numbers[cell] = cells.number(cell, _EITHER | self._marks)
        return [abs(number) for cell in self.cells[sense] if (number := numbers.get(cell))]

    @cached_property
    def _limits_are_fractions(self) -> bool:
        """No soil has a limit of plasticity of 3 % or less, so this much a file can tell by itself."""
        limits = [number for sense in self.cells if sense.field in _LIMITS for number in self._bare(sense)]
        return bool(limits) and max(limits) < 3

    def _unit(self, field: Field, sense: Sense) -> str:
        """That of the heading, unless the numbers deny it. Blank while a question is open."""
        numbers, unit, wanted = self._bare(sense), field.unit, sense.unit or "д.е."
        if not numbers:
            return unit or wanted
        if sense.field == "fraction":
            shares = [number for other in self.cells if other[:2] == sense[:2] for number in self._bare(other)]
            return unit or ("д.е." if max(shares) <= 1 else "%")
        if sense.field in _LEAST_PERCENT:
            return self._share(field, sense, median(numbers))
        if unit:
            return unit
        if wanted == "г/см³":
            return "кг/м³" if min(numbers) > 100 else wanted
        if sense.field in _STRAINS and max(numbers) > 0.3:
            return self._ask_of(field, "unit", "это проценты или доли единицы?", _SHARES)
        if wanted in ("МПа", "1/МПа"):
            options = _STRESS_UNITS if wanted == "МПа" else [(name, name) for name in ("1/МПа", "1/кПа", "см²/кгс")]
            return self._ask_of(field, "unit", "единица не указана. В чём эти значения?", options)
        return wanted

    def _share(self, field: Field, sense: Sense, typical: float) -> str:
        small = typical < _LEAST_PERCENT[sense.field]
        if field.unit == "д.е." and typical < _MOST_FRACTION:
            return "д.е."
        if sense.field == "w_pct" and not field.unit and not small and typical < _MOST_FRACTION:
            return self._ask_of(field, "unit", "единица не указана. Это проценты или доли единицы?", _SHARES)
        if field.unit != "д.е." and not small:
            return field.unit or "%"
        if sense.field in DERIVED:
            return "д.е." if small else "%"
        if small and sense.field != "i_r_pct" and self._limits_are_fractions:
            message = "Значения прочитаны как доли единицы: в процентах таких границ пластичности не бывает."
            self.table.reading.warnings.append(Remark(self.table.where(field=field), message))
            return "д.е."
        cause = "значения меньше единицы" if small else "для долей единицы значения велики"
        return self._ask_of(field, "unit", f"{cause}. Это проценты или доли единицы?", _SHARES)

    def _find_serials(self, field: Field, typed: list[Any], distinct: set[Any]) -> None:
        """A cell that Excel turned into a date, and that was then given another format, holds the day's number."""
        serials = {cell for cell in distinct if _SERIAL.fullmatch(str(cell))}
        if not serials or 2 * sum(bool(_LARGE.match(str(cell))) for cell in distinct) > len(distinct):
            return
        for row, cell in zip(self.rows, typed, strict=True):
            if cell in serials:
                message = (
                    f"Не превратил ли Excel значение в дату? {cells.shown(cell)} — это {cells.day(cell):%d.%m.%Y}."
                )
                self.table.reading.warnings.append(Remark(self.table.where(row, field), message))

    def _undated(self, field: Field, sense: Sense, typed: list[Any]) -> list[Any]:
        """Cells that Excel turned into dates, as the user says that they were typed.

        Excel gives «5-1» the year in which it was typed, and makes January 2013 of «1-13», so these are asked apart.
        """
        distinct = set(typed)
        self._find_serials(field, typed, distinct)
        if spelled := {cell: day for cell in distinct if (day := cells.as_date(cell)) is not cell}:
            distinct = set(typed := [spelled.get(cell, cell) for cell in typed])
        readings = {
            cell: found
            for cell in distinct
            if (before := cells.before_excel(cell)) and (found := _possible(sense, before))
        }
        years = Counter(cell.year for cell in readings if isinstance(cell, date) and cell.day > 1)
        groups: dict[bool, list[Any]] = {}
        for cell in filter(readings.__contains__, dict.fromkeys(typed)):
            monthly = cell.day == 1 and cell.year not in years if isinstance(cell, date) else str(cell)[0].isalpha()
            groups.setdefault(monthly, []).append(cell)
        restored: dict[Any, Any] = {}
        for monthly, group in groups.items():
            patterns = [key for key in readings[group[0]] if all(key in readings[cell] for cell in group)]
            options = {"; ".join(readings[cell][key] for cell in group[:4]): key for key in reversed(patterns)}
            text = f"Excel превратил значения в даты ({'; '.join(map(cells.shown, group[:4]))}). Что было введено?"
            if patterns:
                offered = [(key, label) for label, key in reversed(options.items())]
                answer = self._ask_of(field, "months" if monthly else "days", text, offered)
                restored |= {cell: readings[cell][answer] if answer else BAD for cell in group}
        return [restored.get(cell, cell) for cell in typed] if restored else typed


def _depth(cell: object) -> str:
    """As text, which may be an interval."""
    text = cells.text(cell)
    return f"{parse_number(text):.15g}" if re.fullmatch(r"\d[.,]?\d*[eE][-+]?\d\d?", text) else text


def _possible(sense: Sense, readings: dict[str, str]) -> dict[str, str]:
    """Those that such a column can hold."""
    found = {}
    for pattern, text in readings.items():
        with suppress(ValueError):
            if sense.field in DEPTHS:
                top, bottom = parse_depth(text)
                if bottom is not None and bottom < top:
                    continue
            elif sense.unit is not None:
                parse_number(text)
            found[pattern] = text
    return found
