"""A name, its words, and the scales from which they are chosen."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ..numbers import round_to, show

Values = Mapping[str, float]
Traits = Mapping[str, str]

SOIL_TYPES = {"sand": "песок", "sandy_loam": "супесь", "loam": "суглинок", "clay": "глина"}


@dataclass(frozen=True)
class Word:
    text: str
    basis: str  # the value that decided it, and the bounds of its class


@dataclass(frozen=True)
class Name:
    text: str
    soil_type: str | None
    words: list[Word]

    @classmethod
    def of(cls, soil_type: str | None, *words: Word | None) -> "Name":
        known = [word for word in words if word]
        return cls(" ".join(word.text for word in known), soil_type, known)


@dataclass(frozen=True)
class Class:
    """It begins where the one before it ends. Its `bound` belongs to it, unless it lies `below` that bound."""

    text: str
    bound: float | None = None
    below: bool = False


@dataclass(frozen=True)
class Scale:
    """The classes of one value, rising. The value is rounded to `step` first. A class with no text adds no word."""

    code: str
    symbol: str
    step: str
    unit: str
    classes: tuple[Class, ...]

    def __hash__(self) -> int:
        """Or the cache would hash every class for each word."""
        return hash(self.code)

    def word(self, values: Values) -> Word | None:
        return self._word(round_to(values[self.code], self.step)) if self.code in values else None

    @lru_cache(maxsize=20_000)  # noqa: B019
    def _word(self, value: float) -> Word | None:
        start = ""
        for item in self.classes:
            if item.bound is None or value < item.bound or (value == item.bound and not item.below):
                break
            start = f"{'от' if item.below else 'свыше'} {show(item.bound)}"
        if item.bound is None:
            bounds = start.replace("от", "не менее")
        elif item.below:
            bounds = f"{start}, но менее {show(item.bound)}" if start else f"менее {show(item.bound)}"
        else:
            bounds = f"{start} до {show(item.bound)}" if start else f"не более {show(item.bound)}"
        measured = f"{self.symbol} {'—' if ' ' in self.symbol else '='} {show(value, self.step)} {self.unit}".strip()
        return Word(item.text, f"{measured}: {bounds}") if item.text else None


@lru_cache(maxsize=4096)
def feminine(word: Word | None) -> Word | None:
    """Scales hold the masculine. A phrase, such as «с галькой», has no adjective ending and stays as it is."""
    return word and Word(re.sub(r"[ыи]й\b", "ая", word.text), word.basis)


def by_shape(rounded: str, angular: str, traits: Traits) -> Word:
    """Both words, unless the journal says what the fragments are like."""
    match traits.get("particle_shape"):
        case "rounded":
            return Word(rounded, "обломки окатанные")
        case "angular":
            return Word(angular, "обломки неокатанные")
    return Word(f"{rounded} ({angular})", "окатанность обломков не указана")


def percent(values: Values, code: str) -> float | None:
    return round_to(values[code], "0.1") if code in values else None
