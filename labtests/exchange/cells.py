"""A spreadsheet's cell as text, a number, a date or a depth. Units are in `units`.

A cell that cannot be read raises ValueError with words for the user; one that reads in several ways, AmbiguousError.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from projects.keys import tidy
from projects.parsing import MONTHS, parse_date, parse_depth

from ..gost.numbers import parse_number
from .format import Options
from .units import convert, unit_named

Marks = Mapping[str, str]  # what "," and "." are in a table: "decimal" or "thousands"

_MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", "−", "‒", "―", "н/д", "н.д.", "н/о", "н.о.", "нет данных", "не опр.", "n/a", "na"}
)
_TWO_WAYS = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_DECIMAL = re.compile(r"[-+−]?[\d ]*([.,])\d+(?: ?%)?", re.ASCII)
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,'’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\d\s.,].*)")
_SLASHED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d)(?: .*)?", re.ASCII)
_SHORT_DATE = re.compile(r"(\d\d?)[.-]([a-zа-я]{3})|([a-zа-я]{3})[.-](\d\d)")
_FULL_DATE = re.compile(r"\d\d\.\d\d\.(19|20)\d\d|(19|20)\d\d-\d\d-\d\d", re.ASCII)
_FAILED = re.compile(r"#(?:##+|[A-ZА-Я/0]+[!?]|N/A|Н/Д|формула.*)|(?:Err|Ошибка):\d{3}")
_EXCEL_EPOCH = date(1899, 12, 30)
_FIRST_TYPED_YEAR = 1930  # an earlier date is a number in a cell formatted as a date
_SERIALS = range(20_000, 80_000)  # 1954 to 2119


class AmbiguousError(ValueError):
    """`options` are the readings, fit for a `Question`."""

    def __init__(self, message: str, options: Options) -> None:
        super().__init__(message)
        self.options = options


@lru_cache(1024)
def _plain(cell: str) -> str:
    """Without the marks by which people keep Excel from reading a text: '1-2 and ="1-2"."""
    cell = tidy(cell).removeprefix("'")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def is_missing(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and (not cell or _plain(cell).lower() in _MISSING))


def shown(cell: object) -> str:
    """Any cell, for a message or an example."""
    if isinstance(cell, date):
        return f"{cell:%d.%m.%Y}"
    return f"{cell:.15g}".replace(".", ",") if isinstance(cell, float) else _plain(str(cell))


def text(cell: object) -> str:
    """A name or a number that is only a label. Blank if missing."""
    _refuse_date(cell)
    typed = "" if is_missing(cell) else f"{cell:.15g}" if isinstance(cell, float) else _plain(str(cell))
    if _FAILED.fullmatch(typed):
        raise ValueError(f"«{typed}» — ошибка в формуле, а не значение")
    return typed


def as_date(cell: object) -> object:
    """The date that a text file holds where its workbook had one. Any other cell comes back as it is."""
    if isinstance(cell, str) and len(cell) == 10 and _FULL_DATE.fullmatch(cell):
        with suppress(ValueError):
            return parse_date(cell)
    return cell


def before_excel(cell: object) -> dict[str, str]:
    """What may have been typed into a cell that Excel turned into a date, by pattern: {"d-m": "1-2", "m/y": "2/24"}."""
    parts: dict[str, int] = {}
    match = _SHORT_DATE.fullmatch(cell.strip().lower()) if isinstance(cell, str) else None
    if isinstance(cell, date) and cell.year >= _FIRST_TYPED_YEAR:
        parts = {"d": cell.day, "m": cell.month, "y": cell.year % 100}
    elif match and (month := MONTHS.get(match[2] or match[3])):
        parts = {"d": int(match[1]), "m": month} if match[1] else {"m": month, "y": int(match[4])}
    orders = ["dm", "md", *(["my"] if parts.get("d", 1) == 1 else []), "dmy"]
    typed = {
        mark.join(order): mark.join(str(parts[letter]) for letter in order)
        for order in orders
        for mark in "-/."
        if parts.keys() >= set(order)
    }
    if "d" in parts and parts["m"] < 10:  # 2.05 and 2.5 are both the second of May
        typed["d.0m"] = f"{parts['d']}.0{parts['m']}"
    return typed


def _refuse_date(cell: object) -> None:
    if isinstance(cell, float) or (isinstance(cell, str) and len(cell) > 12):
        return
    if (typed := before_excel(cell)) or isinstance(cell, date | time | timedelta):
        message = (
            f"Excel превратил значение в дату или время ({shown(cell)}). "
            "Задайте ячейке текстовый формат и введите его заново."
        )
        raise AmbiguousError(message, list(typed.items())) if typed else ValueError(message)


def marks_of(cells: Iterable[object]) -> dict[str, str]:
    """What the cells that read in one way only tell of the comma and the point. A mark used both ways is left out."""
    seen: dict[str, set[str]] = {",": set(), ".": set()}
    for cell in {cell.strip() for cell in cells if isinstance(cell, str)}:
        if _TWO_WAYS.fullmatch(cell):
            continue
        if match := _DECIMAL.fullmatch(cell):
            seen[match[1]].add("decimal")
        elif (match := _GROUPED.fullmatch(cell)) and match[1] in seen:
            seen[match[1]].add("thousands")
            seen["," if match[1] == "." else "."].add("decimal")
    return {mark: uses.pop() for mark, uses in seen.items() if len(uses) == 1}


def number(cell: object, marks: Marks | None = None) -> float | None:
    """None if missing. «1,234» needs its mark in `marks`: from `marks_of`, or the key of the option chosen."""
    if is_missing(cell):
        return None
    _refuse_date(cell)
    if not isinstance(cell, str):
        return parse_number(cell)
    typed = _plain(cell)
    if "\n" in cell.strip():
        raise ValueError(f"«{typed[:40]}» — не число: в ячейке несколько строк")
    if match := _TWO_WAYS.fullmatch(typed):
        whole, use = typed.replace(match[1], ""), (marks or {}).get(match[1])
        if use is None:
            options = [("decimal", f"дробное число {typed}"), ("thousands", f"целое число {whole}")]
            raise AmbiguousError(f"«{typed}» читается и как дробное число, и как {whole}", options)
        return parse_number(whole if use == "thousands" else typed)
    match = _GROUPED.fullmatch(typed)
    return parse_number(typed.replace(match[1], "") if match else typed)


def own_unit(cell: object) -> tuple[object, str]:
    """A cell such as «18,8 %» or «25 кПа» as its number and its unit. Any other cell comes back with a blank."""
    match = _WITH_UNIT.fullmatch(_plain(cell)) if isinstance(cell, str) and not cell[-1:].isdecimal() else None
    return (match[1], unit) if match and (unit := unit_named(match[2])) else (cell, "")


def quantity(cell: object, unit: str, to: str, marks: Marks | None = None) -> float | None:
    """A number of a column in `unit`, converted. A unit written in the cell itself prevails."""
    cell, own = own_unit(cell)
    value = number(cell, marks)
    return None if value is None else convert(value, own or unit, to)


def order_of(cells: Iterable[object]) -> str:
    """ "dmy" or "mdy" if the dates with slashes among these cells agree on it, and otherwise a blank."""
    matches = [match for cell in cells if isinstance(cell, str) and (match := _SLASHED.fullmatch(_plain(cell)))]
    orders = {order for match in matches for order, part in (("dmy", match[1]), ("mdy", match[2])) if int(part) > 12}
    return orders.pop() if len(orders) == 1 else ""


def day(cell: object, order: str = "") -> date | None:
    """None if missing. 01/02/2024 needs `order`: from `order_of`, or the key of the option chosen."""
    if is_missing(cell):
        return None
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    typed = shown(cell)
    if (serial := re.fullmatch(r"(\d{5})([.,]\d+)?", typed, re.ASCII)) and int(serial[1]) in _SERIALS:
        return _EXCEL_EPOCH + timedelta(days=int(serial[1]))
    if not (match := _SLASHED.fullmatch(typed)):
        return parse_date(typed)
    first, second, year = match.groups()
    spelled = {"dmy": f"{first}.{second}.{year}", "mdy": f"{second}.{first}.{year}"}
    if order := order or order_of([typed]) or ("dmy" if int(first) == int(second) else ""):
        return parse_date(spelled[order])
    options = [(key, f"{parse_date(value):%d.%m.%Y}") for key, value in spelled.items()]
    raise AmbiguousError(f"«{typed}» читается и как {options[0][1]}, и как {options[1][1]}", options)


def depth(cell: object) -> tuple[Decimal, Decimal | None] | None:
    """«2,4» or «2,0-2,5», in metres. None if missing."""
    return parse_depth(typed) if (typed := text(cell)) else None
