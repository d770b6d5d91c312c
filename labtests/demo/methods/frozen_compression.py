import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import FROZEN

RING = {"diameter_mm": 71.4, "height_mm": 25}
SOIL = {
    "temperature_c": -1,
    "t_bf_c": -0.2,
    "soil_type": "loam",
    "texture": "слоистая",
    "i_i": 0.12,
    "w_tot_pct": 34,
    "salinity_pct": 0.05,
    "i_r_pct": 2,
    "overburden_mpa": 0.1,
}
MINUTES = (1, 5, 10, 15, 20, 30, 60, 180, 300, 420, 480, 1440, 2160)
APPARATUS_MM_PER_MPA = 0.08


def _journal(params: dict[str, Any], readings: dict[str, Any], **specimen: Any) -> dict[str, Any]:
    specimens = [{"params": RING | {"conditioning_h": 24} | specimen, "readings": readings}]
    return {"method": "frozen_compression", "params": SOIL | params, "specimens": specimens}


def thawing(random: Random) -> dict[str, Any]:
    a_th, m, before = 0.085 * random.gauss(1, 0.1), 0.13 * random.gauss(1, 0.1), random.uniform(0.2, 0.3)
    pressures = [0.1, 0.15, 0.2, 0.25, 0.3]
    thawed = [before + (25 - before) * (a_th + m * p + random.gauss(0, 0.0005)) for p in pressures]
    readings = {
        "pressure_mpa": [0.1, *pressures],
        "state": ["frozen", *["thawed"] * len(pressures)],
        "settlement_mm": [round(mm, 3) for mm in (before, *thawed)],
    }
    return _journal({"mode": "thawing"}, readings)


def frozen(random: Random) -> dict[str, Any]:
    """By two gauges, with every reading of each step."""
    scale, before = 0.85 * random.gauss(1, 0.08), 0.0
    readings: dict[str, list[float | None]] = {
        "time_min": [0],
        "pressure_mpa": [0],
        "gauge_1_mm": [1],
        "gauge_2_mm": [2],
    }
    for pressure in (0.1, 0.2, 0.3, 0.4, 0.55):
        final = scale * pressure**0.55
        crept = [final - (final - before) * math.exp(-math.sqrt(t / 60)) for t in MINUTES]
        moved, before = [mm + APPARATUS_MM_PER_MPA * pressure for mm in crept], final
        readings["time_min"] += MINUTES
        readings["pressure_mpa"] += [pressure, *[None] * (len(MINUTES) - 1)]
        readings["gauge_1_mm"] += [round(1 + 1.03 * mm, 3) for mm in moved]
        readings["gauge_2_mm"] += [round(2 + 0.97 * mm, 3) for mm in moved]
    return _journal({"mode": "frozen", "frozen_state": "plastic"}, readings, **CALIBRATIONS)


PLANS = [Plan(FROZEN, thawing, count=6), Plan(FROZEN, frozen)]
INSTRUMENT = "Одометр для мёрзлых грунтов"
CONSTANTS = RING
CALIBRATIONS = {"apparatus_calibration": [[0, 0], [1, APPARATUS_MM_PER_MPA]]}
