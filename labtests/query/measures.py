"""Characteristics and their conditions, as an address names them and as a heading words them."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import lru_cache
from typing import NamedTuple

from ..gost.catalogue import CATALOGUE, Characteristic, describe, pack, suffix, unpack
from ..gost.methods import METHODS
from ..gost.numbers import parse_number

STORED = {code: item for code, item in CATALOGUE.items() if not item.counts_as}
_CODES = {code: place for place, code in enumerate(STORED)}
_METHODS = {name: place for place, name in enumerate(METHODS)}
_SILENT = {"structure=undisturbed": "ненарушенное сложение"}  # what a heading leaves unsaid, but a filter must name


class Measure(NamedTuple):
    """A characteristic under one set of conditions or, without them, under any."""

    code: str
    conditions: str = ""

    @classmethod
    def read(cls, text: str) -> "Measure":
        code, _, packed = text.partition("@")
        if code not in STORED:
            raise ValueError(f"характеристики «{code[:40]}» нет в каталоге")
        for part in filter(None, packed.split(";")):
            if part.removeprefix("method=") not in METHODS or not part.startswith("method="):
                condition_words(part)
        return cls(code, pack(unpack(packed)))

    @property
    def key(self) -> str:
        return f"{self.code}@{self.conditions}" if self.conditions else self.code

    @property
    def item(self) -> Characteristic:
        return STORED[self.code]

    @property
    def symbol(self) -> str:
        return self.item.symbol + (f", {self.item.unit}" if self.item.unit else "")

    @property
    def method(self) -> str:
        return method_of(self.conditions)

    @property
    def words(self) -> str:
        title = METHODS[self.method].title if self.method else ""
        return ", ".join(filter(None, (title, describe(unpack(self.conditions)))))

    @property
    def place(self) -> tuple[int, bool, str, int]:
        """Columns of one method and conditions stand together, the usual conditions first."""
        unusual = suffix(self.conditions).replace(f"@{self.method}", "")
        return _METHODS.get(self.method, -1), bool(unusual), self.conditions, _CODES[self.code]


@lru_cache(maxsize=4096)
def method_of(conditions: str) -> str:
    return unpack(conditions).get("method", "")


def condition_words(text: str) -> str:
    """Of one condition, such as `state=saturated`."""
    key, _, value = text.partition("=")
    try:
        if key == "method" or not value or ";" in text or not text.isprintable():
            raise ValueError
        return describe({key: value}) or _SILENT.get(text, text)
    except (KeyError, ValueError):
        raise ValueError(f"условие «{text[:60]}» неизвестно") from None


class Range(NamedTuple):
    measure: Measure
    low: float | None
    high: float | None

    @classmethod
    def read(cls, text: str) -> "Range":
        """`i_l:0.25:0.5`; either bound may be empty."""
        if text.count(":") != 2:
            raise ValueError(f"«{text[:60]}» нужно записать как код:от:до, например i_l:0.25:0.5")
        key, *bounds = text.split(":")
        measure = Measure.read(key)
        try:
            low, high = map(parse_number, bounds)
            if low is not None and high is not None and low > high:
                raise ValueError("начало больше конца")
        except ValueError as error:
            raise ValueError(f"{measure.item.label.lower()}: {error}") from None
        return cls(measure, low, high)

    def lookups(self) -> Iterator[tuple[str, float]]:
        """Bounds hold for the number as shown: 0.254 is shown as 0,25, so it is within «до 0,25»."""
        step, half = Decimal(self.measure.item.step), Decimal("0.5")
        sides = (("value__gte", self.low, ROUND_CEILING, -half), ("value__lt", self.high, ROUND_FLOOR, half))
        for lookup, bound, rounding, shift in sides:
            if bound is not None:
                edge = ((Decimal(str(bound)) / step).to_integral_value(rounding) + shift) * step
                yield lookup, float(edge) * (1 - 1e-12)  # a half rounds away from zero, binary noise or not
