"""One cell as it is kept: a number in the dictionary's unit, a date in ISO form. Bad text raises ValueError."""

import math
import re
from collections.abc import Iterable
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal

from projects.parsing import parse_date

from .dictionary import Heading

# Each family by the size of its units. All are exact.
_FAMILIES = (
    {"m": "1", "cm": "0.01", "mm": "0.001", "um": "0.000001", "ft": "0.3048", "in": "0.0254"},
    {"kPa": "1", "MPa": "1000", "GPa": "1000000", "Pa": "0.001", "kN/m2": "1", "MN/m2": "1000", "N/mm2": "1000"}
    | {"GN/m2": "1000000", "bar": "100", "kgf/cm2": "98.0665"},
    {"Mg/m3": "1", "g/cm3": "1", "t/m3": "1", "kg/m3": "0.001"},
    {"m2/MN": "1", "1/MPa": "1", "m2/kN": "1000", "1/kPa": "1000"},
    {"mm/min": "1", "mm/s": "60"},
    {"m2/yr": "1", "m2/year": "1"},
    {"deg": "1", "°": "1", "degrees": "1"},
    {"DegC": "1", "°C": "1"},
)
STRESSES = ("kPa", "MPa", "GPa")
NUMBER = re.compile(r"[-+]?(?:\d{1,15}\.?\d{0,20}|\.\d{1,20})(?:[eE][-+]?\d\d?)?", re.ASCII)
_QUALIFIED = re.compile(rf"([<>]=?|[#~]|) ?({NUMBER.pattern})", re.ASCII)
_PLAIN = re.compile(r"(?:\d{1,12}(?:\.\d{1,20})?)?", re.ASCII)
_PLAIN_METRES = re.compile(r"(?:(?:0|[1-9]\d{0,11})\.\d\d)?", re.ASCII)
_MISSING = ("", "null", "n/a", "na", "-", "–", "—")
_YEAR_LAST = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4}|\d\d)(?:[ T].*)?", re.ASCII)
_ORDERS = {"dd": r"\1.\2.\3", "mm": r"\2.\1.\3"}  # by the start of the unit
_NOT_NEGATIVE = re.compile(r"_([IF]?MC[IF]?|LL|PL|[BDP]DEN|SIZE|PERP|UCS|PLSI?|NORM|PEAK|IVR)$")


def factor(unit: str, wanted: str) -> Decimal:
    """What turns `unit` into `wanted`."""
    sizes = next((family for family in _FAMILIES if wanted in family), {wanted: "1"})
    spelled = unit.replace("²", "2").replace("³", "3").replace("µ", "u").replace(" ", "")
    # Case is forgiven except in the first letter of a prefix: mg/m3 is not Mg/m3.
    for name, size in sizes.items():
        if name.lower() == spelled.lower() and (name[0] == spelled[0] or name[0] not in "mM" or name == "m"):
            return Decimal(size) / Decimal(sizes[wanted])
    raise ValueError(f"Единица «{unit[:20]}» не подходит. Допустимы: {', '.join(sizes)}.")


def metres(value: Decimal) -> str:
    """Two decimals, or three where millimetres count."""
    return f"{value.quantize(Decimal('0.001'), ROUND_HALF_UP) + 0:f}".removesuffix("0")


def number(text: str | None) -> float | None:
    """None for a blank and for a qualified value, which cannot be computed with."""
    return float(text) if text and NUMBER.fullmatch(text) else None


def is_kept_as_written(texts: Iterable[str], heading: Heading) -> bool:
    """Whether `read_number` would leave a whole column in the dictionary's unit alone, as it does most."""
    return all(map((_PLAIN_METRES if heading.form == "M" else _PLAIN).fullmatch, texts))


def read_number(text: str, heading: Heading, scale: Decimal) -> str:
    text = text.strip()
    if text.lower() in _MISSING:
        return ""
    match = _QUALIFIED.fullmatch(text)
    if heading.name.startswith("LLPL") and text.upper().replace(".", "") == "NP":
        return "NP"
    if heading.form == "W" and not match:
        return text
    if not match or (match[1] and heading.form == "M"):
        hint = " Дробную часть в AGS4 отделяют точкой." if re.fullmatch(r"-?\d+,\d+", text) else ""
        raise ValueError(f"«{text[:40]}» — не число.{hint}")
    value = Decimal(match[2]) * scale
    if abs(value) >= 10**12:
        raise ValueError(f"Число {text} слишком велико.")
    if heading.form == "M":
        return metres(value)
    return match[1] + (match[2] if scale == 1 else f"{value.normalize():f}")


def impossible(name: str, texts: Iterable[str]) -> set[str]:
    """Those that no test could give. Delivered files have them, and they are kept as reported."""
    if not _NOT_NEGATIVE.search(name):
        return set()
    most = 100 if name == "GRAT_PERP" else math.inf
    doubtful = (text for text in texts if most < math.inf or text.startswith("-"))
    return {text for text in doubtful if not 0 <= (number(text) or 0) <= most}


def read_date(text: str, unit: str) -> str:
    """A day, with its time unless that is midnight."""
    text = text.strip()
    if text.lower() in _MISSING:
        return ""
    try:
        if re.match(r"\d{4}-\d\d-\d\d", text):
            moment = datetime.fromisoformat(text)
            return moment.replace(tzinfo=None, microsecond=0).isoformat().removesuffix("T00:00:00")
        if (order := _ORDERS.get(unit[:2].lower())) and (match := _YEAR_LAST.fullmatch(text)):
            return parse_date(match.expand(order)).isoformat()
        return parse_date(text).isoformat()
    except ValueError:
        raise ValueError(f"«{text[:40]}» не читается как дата однозначно; запишите её как ГГГГ-ММ-ДД.") from None
