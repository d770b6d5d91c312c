"""Inputs that mean the same in every method."""

from typing import Annotated

from ..catalogue import STATES, STRUCTURES
from ..fields import Input

GOST_12248 = "ГОСТ 12248-2010"
MAX_SOIL_STRESS_MPA = 20

State = Annotated[str, Input(label="Состояние грунта", kind="choice", choices=STATES)]
Structure = Annotated[
    str | None, Input(label="Сложение образца", kind="choice", choices=STRUCTURES, inherit="structure")
]
Diameter = Annotated[
    float | None, Input(label="Диаметр", symbol="D", unit="мм", positive=True, low=10, high=1000, instrument=True)
]
Height = Annotated[
    float | None, Input(label="Высота", symbol="h", unit="мм", positive=True, low=5, high=1000, instrument=True)
]
MoistureAfter = Annotated[
    float | None, Input(label="Влажность после опыта", symbol="w", unit="%", low=0, high=3000, extra=True)
]


def preparation(state: str, structure: str | None) -> dict[str, str]:
    """The conditions that the making of a specimen sets."""
    return {"state": state} | ({"structure": structure} if structure else {})
