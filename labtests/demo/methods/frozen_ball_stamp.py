import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import FROZEN

SHIFT_MIN = (1, 5, 10, 15, 20, 30, 60, 120, 240, 360, 480)
DAYS_MIN = (1440, 1920, 2880, 3360, 4320, 4800)
CONSTANTS = {"ball_diameter_mm": 22, "diameter_mm": 71.4, "height_mm": 35}


def ball_stamp(random: Random, *, gauge: bool = False) -> dict[str, Any]:
    sample_mm = 0.56 * random.gauss(1, 0.08)

    def specimen(mode: str) -> dict[str, Any]:
        final = sample_mm * random.gauss(1, 0.05)
        minutes = [0, *SHIFT_MIN, *(DAYS_MIN if mode == "long_term" else ())]
        depths = [final * (1 - math.exp(-((t / 70) ** 0.27))) for t in minutes]
        readings: dict[str, Any] = {"penetration_mm": [round(depth, 3) for depth in depths]}
        if gauge:
            readings = {
                "gauge_mm": [round(5 - depth, 3) for depth in depths],
                "temperature_c": [round(random.gauss(-2, 0.06), 1) for _ in minutes],
            }
        return {"params": {"mode": mode, "load_kn": 0.03} | CONSTANTS, "readings": {"time_min": minutes} | readings}

    params = {"temperature_c": -2, "t_bf_c": -0.2, "soil_type": "loam", "frozen_state": "hard"}
    return {
        "method": "frozen_ball_stamp",
        "params": params | ({"factor": "transition"} if gauge else {}),
        "specimens": [specimen(mode) for mode in ("long_term", *["eight_hour"] * 5)],
    }


PLANS = [Plan(FROZEN, ball_stamp, count=6), Plan(FROZEN, lambda random: ball_stamp(random, gauge=True))]
INSTRUMENT = "Прибор с шариковым штампом"
