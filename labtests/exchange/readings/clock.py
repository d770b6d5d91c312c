"""Times of day, dates and stopwatch readings as elapsed time."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from .. import cells
from .content import Dialogue
from .values import Values

CLOCK, HOURS, MINUTES, SHIFTED = "часы", "ч:мин", "мин:с", "мин:с из Excel"
UNITS = {
    CLOCK: "время суток или дата: считать от первого отсчёта",
    HOURS: "прошедшее время, ч:мин или ч:мин:с",
    MINUTES: "прошедшее время, мин:с",
    SHIFTED: "прошедшее время, мин:с, которые Excel принял за ч:мин",
}
DAY_S = 86_400
LONGEST_NIGHT_S = 6 * 3600  # a longer gap over midnight may hide whole days, or be a slip
_TIME = re.compile(r"(?:(.*\S)[ T]+)??(\d{1,5}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?: ?([AaPp])[Mm])?Z?", re.ASCII)
_EXCEL_EPOCH = date(1899, 12, 31)


def is_clock(cell: object) -> bool:
    if isinstance(cell, str):
        return ":" in cell and len(cell) < 50 and bool(_TIME.fullmatch(cell.strip()))
    return isinstance(cell, date | time | timedelta)


def holds_clock(heading: str, column: list[Any]) -> bool:
    """Rather than numbers, one of which Excel may have turned into a date."""
    return 2 * sum(map(is_clock, column)) >= len(column) or ("дат" in heading.lower() and all(map(_serial, column)))


def _serial(cell: object) -> datetime | None:
    """A date and time that has lost its format in Excel."""
    if not (match := re.fullmatch(r"([2-7]\d{4})([.,]\d+)?", cells.shown(cell), re.ASCII)):
        return None
    seconds = round(DAY_S * float((match[2] or "0").replace(",", ".")))
    return datetime.combine(cells.day(match[1]) or date.min, time()) + timedelta(seconds=seconds)


def unit_of(dialogue: Dialogue, key: str, heading: str, column: list[Any], *, dated: bool) -> str:
    """Blank while the user has not said what «10:30» is."""
    first = next(filter(is_clock, column), None) or _serial(column[0]) or timedelta()
    match = _TIME.fullmatch(first.strip()) if isinstance(first, str) else None
    named = heading.lower()
    if "суток" in named or (match and (match[1] or match[6])) or (isinstance(first, date) and first.year > 1900):
        return CLOCK
    short, from_zero = bool(match and not match[4]), not re.search("[1-9]", str(first))
    in_minutes = re.search(r"(?<![:\w])(мм|мин|mm|min) ?: ?[сcs]", named)
    if short and in_minutes:
        return MINUTES
    # Excel takes a typed 0:30 for half an hour.
    shifted = (in_minutes or isinstance(first, time)) and all(str(cell).endswith(":00") for cell in column)
    vague = (short or shifted) and not re.search(r"[чh]\w* ?: ?[мm]", named)
    elapsed = in_minutes or isinstance(first, timedelta) or re.search("(от|с) (начала|момента)|продолж|elapsed", named)
    if dated and not (elapsed or from_zero):
        return CLOCK
    if (elapsed or (from_zero and not dated)) and not vague:
        return HOURS
    offered = [CLOCK, HOURS, *([MINUTES] if short else [SHIFTED] if shifted else [])]
    text = f"Как понимать «{str(column[-1])[:30]}» в столбце «{heading}»?"
    return dialogue.ask(f"unit:{key}", text, [(unit, UNITS[unit]) for unit in offered])


class Clock:
    """Reads the times of one table in order."""

    def __init__(self, values: Values, unit: str) -> None:
        self.values, self.unit = values, unit
        self.days: list[date] = []  # the first and the latest, once a date is known
        self.nights = 0
        self._start: float | None = None
        self._last = 0.0

    def seconds(self, cell: object, day_cell: object = None) -> float | None:
        if written := self.values.day(day_cell):
            self._on(written)
        if cells.is_missing(cell):
            return None
        seconds = self._within_day(cell)
        if self.unit == SHIFTED and seconds % 60:
            raise ValueError("в ячейке есть и часы, и минуты, и секунды, а столбец читается как мин:с")
        if self.unit != CLOCK:
            return seconds / 60 if self.unit == SHIFTED else seconds
        if seconds > DAY_S:
            raise ValueError("больше 24 часов, а столбец читается как время суток")
        seconds += DAY_S * ((self.days[1] - self.days[0]).days if self.days else self.nights)
        if self._start is None:
            self._start = seconds
        elif seconds < self._last:
            if self.days or seconds + DAY_S - self._last > LONGEST_NIGHT_S:
                raise ValueError(
                    "время идёт назад" + ("" if self.days else "; если прошла ночь, добавьте столбец «Дата»")
                )
            self.nights, seconds = self.nights + 1, seconds + DAY_S
        self._last = seconds
        return round(seconds - self._start, 3)

    def _on(self, day: date) -> None:
        if not self.days and self._start is not None:
            raise ValueError("дата есть не с первой строки")
        self.days = [self.days[0] if self.days else day, day]

    def _within_day(self, cell: object) -> float:
        if isinstance(cell, timedelta):
            return round(cell.total_seconds(), 3)
        if isinstance(cell, date):
            day, moment = (cell.date(), cell.time()) if isinstance(cell, datetime) else (cell, time())
            if day.year <= 1900:  # over 24 hours in a cell formatted as a time
                return DAY_S * max((day - _EXCEL_EPOCH).days, 0) + self._within_day(moment)
            self._dated(day)
            cell = moment
        if isinstance(cell, time):
            return round(3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6, 3)
        if not (match := _TIME.fullmatch(cells.shown(cell))):
            if moment_of_serial := _serial(cell):
                return self._within_day(moment_of_serial)
            if cells.shown(cell) == "0":
                return 0.0
            raise ValueError(f"«{cells.shown(cell)[:40]}» — не время вида 10:30:15")
        if match[1]:
            self._dated(self.values.day(match[1].rstrip(",")))
        first, second, fraction = int(match[2]), int(match[3]), float((match[5] or "0").replace(",", "."))
        if self.unit == MINUTES and not match[4]:
            return 60 * first + second + fraction
        if match[5] and not match[4]:
            raise ValueError(f"«{match[0]}» похоже на минуты и секунды: выберите для столбца «мин:с»")
        if match[6]:
            first = first % 12 + 12 * (match[6] in "Pp")
        return 3600 * first + 60 * second + int(match[4] or 0) + fraction

    def _dated(self, day: date | None) -> None:
        if day is None or self.unit != CLOCK:
            raise ValueError("в ячейке дата, а столбец читается как прошедшее время")
        self._on(day)
