"""Depths and dates as people type them. Each function raises ValueError with words for the user."""

import re
from datetime import date, datetime
from decimal import Decimal

from .keys import tidy

_DEPTH = re.compile(r"(\d{1,4}(?:[.,]\d+)?)(?: ?(?:[-–—−÷]|\.{2,3}|…) ?(\d{1,4}(?:[.,]\d+)?))? ?[мm]?\.?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d{2})(?: ?г\.?)?(?: \d\d?:\d\d(?::\d\d)?)?", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})([./-])(\d{1,2})\2(\d{1,2})(?:[ T]\d\d:\d\d(?::\d\d)?)?", re.ASCII)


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


def parse_date(text: str) -> date:
    text = tidy(text)
    try:
        if match := _YEAR_FIRST.fullmatch(text):
            return date(int(match[1]), int(match[3]), int(match[4]))
        if match := _DAY_FIRST.fullmatch(text):
            day, month = int(match[1]), int(match[3])
            # 01/02/2024 is February in Moscow and January in an American Excel.
            if match[2] != "/" or day > 12 or day == month:
                year = match[4] if len(match[4]) == 4 else datetime.strptime(match[4], "%y").year  # noqa: DTZ007
                return date(int(year), month, day)
    except ValueError:
        pass
    raise ValueError(f"«{text[:40]}» не читается как дата однозначно; запишите её как ДД.ММ.ГГГГ")


def show_metres(value: Decimal | None) -> str:
    """At least one decimal, and no trailing zeros after it."""
    if value is None:
        return "—"
    text = f"{value:.3f}".rstrip("0")
    return (text + "0" if text.endswith(".") else text).replace(".", ",").replace("-", "−")
