"""Reading, rounding and printing numbers the way a Russian laboratory writes them."""

import math
import re
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Any

_BARE = re.compile(r"[-0-9.,]*")
DASHES = frozenset({"", "-", "–", "—", "−"})
_NUMBER = re.compile(r"[+-]?(?:(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip() in DASHES)


def parse_number(value: object) -> float | None:
    """A number as typed: decimal comma or point, spaces between thousands. A blank or a dash is missing."""
    if is_blank(value):
        return None
    if isinstance(value, str):
        text = " ".join(value.split()).replace("−", "-").replace("–", "-")
        if not _NUMBER.fullmatch(text):
            raise ValueError(f"«{value.strip()[:40]}» — не число")
        value = float(text.replace(" ", "").replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("нужно число")
    if not abs(value) < 1e100:
        raise ValueError("нужно конечное число")
    # No instrument resolves less than this, and dividing by it would overflow.
    if 0 < abs(value) < 1e-100:
        raise ValueError("число слишком мало")
    return float(value)


def plain_numbers(cells: list[Any]) -> list[float | None] | None:
    """`parse_number` of each cell, quickly, if all are finite numbers, bare decimals or empty; otherwise None."""
    kinds = set(map(type, cells))
    if not kinds <= {float, int, str, type(None)}:
        return None
    if str in kinds and not _BARE.fullmatch("".join(cell for cell in cells if type(cell) is str)):
        return None
    try:
        if str in kinds:
            cells = [(cell.replace(",", ".") or None) if type(cell) is str else cell for cell in cells]
        numbers = cells if kinds == {float} else [None if cell is None else float(cell) for cell in cells]
    except (ValueError, OverflowError):
        return None
    return numbers if math.isfinite(sum(filter(None, numbers))) else None


@lru_cache(maxsize=4096)
def _quantize(value: float, step: str) -> Decimal:
    # Twelve digits drop binary noise, so that 0.2499999999999999 rounds as the 0.25 it stands for.
    steps = (Decimal(f"{value:.12g}") / Decimal(step)).to_integral_value(ROUND_HALF_UP)
    return int(steps) * Decimal(step)


def round_to(value: float, step: str) -> float:
    """Round half up, in decimal, to a multiple of `step`, such as "0.01" or "0.25"."""
    rounded = _quantize(value, step)
    return float(rounded) if "." in step else int(rounded)


def show(value: float | None, step: str | None = None) -> str:
    """Text with a decimal comma, rounded to `step` or else to six significant digits. Missing is a dash."""
    if value is None or math.isnan(value):
        return "—"
    exact = _quantize(value, step) if step else Decimal(f"{value + 0.0:.6g}")
    return f"{exact:f}".replace(".", ",").replace("-", "−")


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is above `limit` by more than binary noise."""
    return value > limit and not math.isclose(value, limit, rel_tol=1e-9, abs_tol=1e-12)
