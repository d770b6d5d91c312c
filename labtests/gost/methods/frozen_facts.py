"""The description of a frozen soil that its tests ask for, and the design resistance that follows from it."""

from collections.abc import Mapping
from typing import Annotated

import numpy as np

from ..fields import Input
from ..numbers import round_to
from ..result import Result

SANDS = {"gravelly": "гравелистый", "coarse": "крупный", "medium": "средней крупности", "fine": "мелкий или пылеватый"}

Sand = Annotated[
    str | None, Input(label="Крупность песка", kind="choice", choices=SANDS, only={"soil_type": ("sand",)})
]
Texture = Annotated[str | None, Input(label="Криогенная текстура", kind="text")]
IceContent = Annotated[float | None, Input(label="Льдистость", symbol="i_{i}", low=0, high=1, inherit="i_i")]

# Table Т.1, by degrees below zero. The fifth temperature is printed as −1.
_DEGREES = (0.3, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 6, 8, 10)
_CLAYS = (0.25, 0.45, 0.55, 0.65, 0.8, 0.9, 1.0, 1.1, 1.2, 1.55, 1.9, 2.2)
_ICE_POOR = {
    "medium": (0.55, 0.95, 1.25, 1.45, 1.6, 1.8, 1.95, 2.0, 2.2, 2.6, 2.95, 3.3),
    "fine": (0.45, 0.7, 0.9, 1.1, 1.3, 1.4, 1.6, 1.7, 1.8, 2.2, 2.55, 2.86),
    "sandy_loam": (0.3, 0.5, 0.7, 0.8, 1.05, 1.15, 1.3, 1.4, 1.5, 1.9, 2.25, 2.5),
    "loam": _CLAYS,
    "clay": _CLAYS,
}
_ICE_RICH = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.85, 0.95, 1.25, 1.55, 1.75)


def table_t_1(soil_type: str | None, sand: str | None, i_i: float | None, temperature_c: float | None) -> float | None:
    """The design resistance R, MPa, where the table has the soil and the temperature."""
    row = _ICE_POOR.get((sand if soil_type == "sand" else soil_type) or "")
    if row is None or i_i is None or not _DEGREES[0] <= (cold := -(temperature_c or 0)) <= _DEGREES[-1]:
        return None
    return float(np.interp(cold, _DEGREES, row if round_to(i_i, "0.01") < 0.2 else _ICE_RICH))


def check_described(result: Result, clause: str, facts: Mapping[str, object]) -> None:
    if missing := [words for words, value in facts.items() if value is None]:
        result.note("soil_not_described", clause, f"В описании грунта не указано: {', '.join(missing)}.")
