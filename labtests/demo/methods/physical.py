from functools import partial
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM, SANDY_LOAM, physical


def _blunder(random: Random) -> dict[str, Any]:
    """For the statistics to find."""
    journal = physical(LOAM, random)
    journal["params"]["rho_g_cm3"] = 1.68
    return journal


PLANS = [
    Plan(LOAM, partial(physical, LOAM), count=9),
    Plan(LOAM, _blunder),
    Plan(SANDY_LOAM, partial(physical, SANDY_LOAM), count=10),
    Plan(CLAY, partial(physical, CLAY), count=10),
]
INSTRUMENT = "Весы лабораторные"
