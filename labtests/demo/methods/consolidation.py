import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM

MINUTES = (0, 0.1, 0.25, 0.4, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 180, 240, 300, 360, 420, 480, 1440, 1920, 2880)
HEIGHT_MM = 25


def degree(time_factor: float) -> float:
    """Terzaghi's average degree of consolidation."""
    if time_factor < 0.05:
        return math.sqrt(4 * time_factor / math.pi)
    roots = [math.pi * (m + 0.5) for m in range(6)]
    return 1 - sum(2 / root**2 * math.exp(-(root**2) * time_factor) for root in roots)


def consolidation(random: Random, cv: float, *, gauges: bool = False, fill: bool = False) -> dict[str, Any]:
    rate = cv * random.gauss(1, 0.1) / (HEIGHT_MM / 20) ** 2
    primary, creep = 0.55 * random.gauss(1, 0.08), 0.04 * random.gauss(1, 0.1)

    def settlement(t: float) -> float:
        if fill:  # filtration starts late, once the air in the pores is compressed
            return 0.1 + 0.03 * math.log10(t) + primary * degree(rate * t * t / (t + 15))
        return 0.05 + primary * degree(rate * t) + creep * math.log10(max(rate * t, 1))

    mm = [settlement(t) + random.gauss(0, 0.0004) if t else 0 for t in MINUTES]
    params = {"diameter_mm": 87.4, "height_mm": HEIGHT_MM, "pressure_mpa": 0.2, "drainage": "double"}
    params["temperature_c"] = random.choice((19, 20, 21, 22))
    readings: dict[str, Any] = {"time_min": list(MINUTES)}
    if gauges:
        readings["gauge_1_mm"] = [round(1 + 1.03 * value, 3) for value in mm]
        readings["gauge_2_mm"] = [round(2 + 0.97 * value, 3) for value in mm]
        params["apparatus_correction_mm"] = 0.022
    else:
        readings["settlement_mm"] = [round(value, 3) for value in mm]
    series = {"structure": "disturbed", "fill_curve": "three", "gradient_mpa_cm": 0.16} if fill else {}
    return {"method": "consolidation", "params": series, "specimens": [{"params": params, "readings": readings}]}


PLANS = [
    Plan(CLAY, lambda random: consolidation(random, 0.018), count=6),
    Plan(LOAM, lambda random: consolidation(random, 0.06, gauges=True)),
    Plan(LOAM, lambda random: consolidation(random, 0.015, fill=True)),
]
INSTRUMENT = "Одометр"
CONSTANTS = {"diameter_mm": 87.4, "height_mm": HEIGHT_MM}
CALIBRATIONS = {"apparatus_calibration": [[p, round(0.05 * math.sqrt(p), 3)] for p in (0.05, 0.1, 0.2, 0.4, 0.8, 1.0)]}
