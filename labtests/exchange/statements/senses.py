"""What a column can hold, and the names under which the user chooses it."""

import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ... import markup
from ...gost.catalogue import CATALOGUE, describe, figures
from ...gost.catalogue.reported import STATED_SCHEMES, STATED_TESTS
from ...gost.methods import reported
from ...gost.numbers import show
from ..format import Meaning
from ..units import units_for

OF_SAMPLE = {
    "number": "Лабораторный номер",
    "borehole": "Выработка",
    "depth": "Глубина отбора или интервал",
    "depth_to": "Низ интервала отбора",
    "element": "ИГЭ",
    "description": "Описание грунта",
    "structure": "Сложение",
    "sampled_on": "Дата отбора",
    "received_on": "Дата поступления",
}
OF_HOLE = {
    "x_m": "Выработка: координата X",
    "y_m": "Выработка: координата Y",
    "elevation_m": "Выработка: отметка устья",
    "depth_m": "Выработка: глубина",
    "water_level_m": "Выработка: уровень воды от устья",
    "drilled_on": "Выработка: дата проходки",
}
OF_STRATUM = {"top": "Слой: кровля или интервал", "bottom": "Слой: подошва", "thickness": "Слой: мощность"}
RECORD = OF_SAMPLE | OF_HOLE | OF_STRATUM
DEPTHS = ("depth", "depth_to", "top", "bottom", "thickness")
METRES = tuple(name for name in OF_HOLE if name.endswith("_m"))
MEASURED = ("w_pct", "w_l_pct", "w_p_pct", "rho_g_cm3", "rho_s_g_cm3", "i_r_pct")
# The laboratory's derived values are only compared with ours. This far apart they may lie through rounding alone.
DERIVED = {"rho_d_g_cm3": 0.02, "n_pct": 1.0, "e": 0.03, "s_r": 0.04, "i_p_pct": 1.0, "i_l": 0.06}
PHYSICAL = (*MEASURED, *DERIVED, "fraction")
MECHANICAL = (*reported.CODES, "tau_mpa")

_SIEVES_MM = (math.inf, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.002, 0)
_USUAL_PRESSURES_MPA = (0.05, 0.1, 0.15, 0.2, 0.3, 0.5)
_NAMED = {"state": reported.STATED_STATES, "test": STATED_TESTS, "scheme": STATED_SCHEMES}


class Sense(NamedTuple):
    """`span` is a fraction's sizes in mm, or a range of pressures in MPa."""

    field: str
    state: str = ""
    test: str = ""
    scheme: str = ""
    span: tuple[float, float] | None = None
    pressure: float | None = None

    @property
    def key(self) -> str:
        """Such as `w_pct@natural` or `e_oed_mpa@saturated@compression@0.1-0.2`."""
        pressure = "" if self.pressure is None else figures(self.pressure)
        return "@".join(filter(None, [*self[:4], self.span and figures(*self.span), pressure]))

    @classmethod
    def of(cls, key: str) -> "Sense":
        """Raises ValueError for what is not a key."""
        field, *parts = key.split("@")
        sense = cls(field)
        for part in parts:
            if name := next((name for name, values in _NAMED.items() if part in values), None):
                sense = sense._replace(**{name: part})  # type: ignore[arg-type]
            elif "-" in part:
                low, high = map(float, part.split("-"))
                sense = sense._replace(span=(low, high))
            else:
                sense = sense._replace(pressure=float(part))
        if field in PHYSICAL and not sense.state:
            sense = sense._replace(state="natural")
        if not sense.is_possible:
            raise ValueError(key)
        return sense

    @property
    def is_possible(self) -> bool:
        if self.span and not 0 <= self.span[0] < self.span[1]:
            return False
        if self.field in PHYSICAL:
            plain = not (self.test or self.scheme or self.pressure is not None)
            return plain and self.state != "air_dry" and bool(self.span) == (self.field == "fraction")
        if not all(map(math.isfinite, [*(self.span or ()), self.pressure or 0])):
            return False
        if self.field == "tau_mpa":
            sheared = self.test in ("", "shear") and self.scheme != "undrained" and self.state != "air_dry"
            return sheared and self.pressure is not None and not self.span
        return self.field in MECHANICAL or (self.field in RECORD and self == Sense(self.field))

    @property
    def unit(self) -> str | None:
        """That in which it is stored. None for a text or a date."""
        if self.field in RECORD:
            return "м" if self.field in (*DEPTHS, *METRES) else None
        return "%" if self.field == "fraction" else CATALOGUE[self.field].unit

    @property
    def label(self) -> str:
        if self.field in RECORD:
            return RECORD[self.field]
        conditions = {name: getattr(self, name) for name in _NAMED if getattr(self, name)}
        if self.field == "fraction" and self.span:
            low, high = self.span
            sizes = f"{show(high)}–{show(low)}" if low else f"менее {show(high)}"
            name = f"Фракция {f'более {show(low)}' if high == math.inf else sizes} мм"
        else:
            item = CATALOGUE[self.field]
            name = markup.plain(f"{item.label} {item.symbol}") + " (для сверки)" * (self.field in DERIVED)
            conditions |= {"range_mpa": figures(*self.span)} if self.span else {}
            conditions |= {} if self.pressure is None else {"pressure_mpa": figures(self.pressure)}
        return ", ".join(filter(None, [name, describe(conditions)]))


def implied_test(field: str) -> str:
    return "compression" if field in ("e_oed_mpa", "e_k_mpa", "m0_per_mpa") else ""


def _mechanical(field: str, state: str) -> Iterator[Sense]:
    plain = Sense(field, state, implied_test(field))
    if field == "tau_mpa":
        yield from (plain._replace(pressure=pressure) for pressure in _USUAL_PRESSURES_MPA)
        return
    yield plain
    if field in reported.STRENGTH:
        yield from (plain._replace(test="shear", scheme=scheme) for scheme in ("drained", "quick"))
        yield plain._replace(test="three_axes", scheme="drained")
    elif plain.test:
        yield plain._replace(span=(0.1, 0.2))


@cache
def _usual() -> list[Sense]:
    senses = list(map(Sense, RECORD))
    for state in ("natural", "saturated"):
        senses += [Sense(field, state) for field in (*MEASURED, *DERIVED)]
        senses += [Sense("fraction", state, span=(low, high)) for high, low in pairwise(_SIEVES_MM)]
        senses += [
            item for field in MECHANICAL if field not in reported.STATELESS for item in _mechanical(field, state)
        ]
    return senses + list(map(Sense, reported.STATELESS))


def meanings(found: Iterable[Sense]) -> list[Meaning]:
    """The usual ones, and those found in the file with their twins in either state."""
    senses = dict.fromkeys(_usual())
    for sense in found:
        states = () if sense.field in (*RECORD, *reported.STATELESS) else ("natural", "saturated")
        senses |= dict.fromkeys([sense, *(sense._replace(state=state) for state in states)])
    fields = {name: place for place, name in enumerate((*RECORD, *PHYSICAL, *MECHANICAL))}
    return [
        Meaning(sense.key, sense.label, () if sense.unit is None or sense.field in RECORD else units_for(sense.unit))
        for sense in sorted(senses, key=lambda sense: fields[sense.field])
    ]
