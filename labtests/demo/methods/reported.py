"""An example only: the demonstration site holds no reported values, since they come from a file."""

from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY


def reported(random: Random) -> dict[str, Any]:
    values = {
        "phi_deg": random.randint(14, 19),
        "c_mpa": random.randint(35, 55) / 1000,
        "e_mpa": random.randint(12, 20),
    }
    return {"method": "reported", "params": {"state": "natural", **values}, "specimens": []}


PLANS = [Plan(CLAY, reported)]
