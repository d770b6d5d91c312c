"""Depths and dates as people type them. Each function raises ValueError with words for the user."""

import re
from datetime import date, datetime
from decimal import Decimal

from .keys import tidy

_METRES = r"(\d{1,4}(?:[.,]\d+)?)"
_DEPTH = re.compile(rf"(?:от )?{_METRES}(?: ?(?:[-–—−÷]|\.{{2,3}}|…|до) ?{_METRES})? ?[мm]?\.?", re.ASCII)
_TAIL = r"(?: ?г(?:ода)?\.?)?(?:,?[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|[+-]\d\d:?\d\d)?)?"
_DAY_FIRST = re.compile(rf"(\d\d?)([./-])(\d\d?)\2(\d{{4}}|\d\d){_TAIL}", re.ASCII)
_YEAR_FIRST = re.compile(rf"(\d{{4}})([./-])(\d\d?)\2(\d\d?){_TAIL}", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)()(\d\d)(\d\d)", re.ASCII)
_DAY, _MONTH, _YEAR = r"«?(?P<day>\d\d?)»?", r"(?P<month>[a-zа-я]{3})[a-zа-я]*\.?", r"(?P<year>\d{4}|\d\d)"
_IN_WORDS = [
    re.compile(pattern + _TAIL, re.ASCII)
    for pattern in (rf"{_DAY}[ ./-]{_MONTH}[ ./-]?{_YEAR}", rf"{_MONTH} {_DAY},? {_YEAR}")
]
MONTHS = {"мая": 5} | {
    name: number
    for names in ("янв фев мар апр май июн июл авг сен окт ноя дек", "jan feb mar apr may jun jul aug sep oct nov dec")
    for number, name in enumerate(names.split(), start=1)
}


def parse_depth(text: str) -> tuple[Decimal, Decimal | None]:
    """«2,4» or «2,0-2,5», in metres."""
    match = _DEPTH.fullmatch(tidy(text))
    if not match:
        raise ValueError(f"«{tidy(text)[:40]}» — не глубина; нужно число или интервал в метрах, например 2,0-2,5")
    top, bottom = (_metres(part) if part else None for part in match.groups())
    assert top is not None
    return top, None if bottom == top else bottom


def _metres(text: str) -> Decimal:
    return Decimal(text.replace(",", ".")).quantize(Decimal("0.001"))


def _year(text: str) -> int:
    return int(text) if len(text) == 4 else datetime.strptime(text, "%y").year  # noqa: DTZ007


def parse_date(text: str) -> date:
    text = tidy(text).lower()
    try:
        if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return date(int(match[1]), int(match[3]), int(match[4]))
        if match := _DAY_FIRST.fullmatch(text):
            day, month = int(match[1]), int(match[3])
            # 01/02/2024 is February in Moscow and January in an American Excel.
            if match[2] != "/" or day > 12 or day == month:
                return date(_year(match[4]), month, day)
        for pattern in _IN_WORDS:
            if (match := pattern.fullmatch(text)) and match["month"] in MONTHS:
                return date(_year(match["year"]), MONTHS[match["month"]], int(match["day"]))
    except ValueError:
        pass
    raise ValueError(f"«{text[:40]}» не читается как дата однозначно; запишите её как ДД.ММ.ГГГГ")


def show_metres(value: Decimal | None) -> str:
    """At least one decimal, and no trailing zeros after it."""
    if value is None:
        return "—"
    text = f"{value:.3f}".rstrip("0")
    return (text + "0" if text.endswith(".") else text).replace(".", ",").replace("-", "−")
