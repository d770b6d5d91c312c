import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY

HOURS = (0, 0.083, 0.167, 0.5, 1, 3, 5, 7, 24, 31, 48, 55, 72)


def swelling(random: Random, pressures: tuple[float, ...], *, gauges: bool = False) -> dict[str, Any]:
    free, p_sw = 0.095 * random.gauss(1, 0.08), 0.25 * random.gauss(1, 0.06)

    def specimen(strain: float, params: dict[str, Any]) -> dict[str, Any]:
        final = params["height_mm"] * strain
        heave = [
            final * (1 - math.exp(-((hours / 4) ** 0.8))) + (params["correction_mm"] if hours else 0) for hours in HOURS
        ]
        readings = {"heave_mm": [round(value, 2) + 0.0 for value in heave]}
        if gauges:
            readings = {
                f"gauge_{n}_mm": [round(n + k * value, 2) for value in heave] for n, k in ((1, 1.02), (2, 0.98))
            }
        moisture = {"w_after_pct": round(30.2 + 66 * strain + random.gauss(0, 0.15), 1)}
        return {"params": params | moisture, "readings": {"time_h": list(HOURS), **readings}}

    specimens = [specimen(free, {"device": "free_swell", "diameter_mm": 56.5, "height_mm": 20, "correction_mm": 0.05})]
    for p in pressures:
        strain = 0.8 * free * (1 - math.log1p(p / 0.03) / math.log1p(p_sw / 0.03)) + random.gauss(0, 0.0003)
        ring = {"device": "oedometer", "diameter_mm": 87.4, "height_mm": 25, "pressure_mpa": p, "correction_mm": 0.02}
        specimens.append(specimen(strain, ring))
    return {"method": "swelling", "params": {"liquid": "groundwater"}, "specimens": specimens}


PLANS = [
    Plan(CLAY, lambda random: swelling(random, (0.0025, 0.025, 0.05, 0.1, 0.2, 0.3)), count=6),
    Plan(CLAY, lambda random: swelling(random, (0.0025, 0.025, 0.05, 0.1, 0.2), gauges=True)),
]
INSTRUMENT = "Компрессионный прибор для набухания"
CONSTANTS = {"diameter_mm": 87.4, "height_mm": 25, "correction_mm": 0.02}
CALIBRATIONS: dict[str, Any] = {}
