import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import FROZEN

HOURS = (0.017, 0.083, 0.167, 0.25, 0.333, 0.5, 1, 3, 5, 7, 8, 24)
CREEP_HOURS = (*HOURS, 32, 48)
RING = {"diameter_mm": 71.4, "height_mm": 35}
KN_PER_MPA = 4.004
SOIL = {"temperature_c": -2, "t_bf_c": -0.2, "soil_type": "loam"}


def _stepped(random: Random, sigma: float, first_mpa: float, stable_steps: int) -> dict[str, Any]:
    readings: dict[str, list[float | None]] = {"shear_force_kn": [], "time_h": [], "displacement_mm": []}
    start, compliance = 0.0, 2.4 * random.gauss(1, 0.08)
    for step in range(stable_steps + 2):
        tau, excess = first_mpa + 0.02 * step, max(step + 1 - stable_steps, 0)
        jump = compliance * (tau**1.3 - (tau - 0.02) ** 1.3 if step else tau**1.3)
        hours = CREEP_HOURS if excess else HOURS
        moved = [start + jump * (1 - math.exp(-((t / 0.6) ** 0.6))) + 0.004 * excess**1.5 * t for t in hours]
        readings["shear_force_kn"] += [round(tau * KN_PER_MPA, 3), *[None] * (len(hours) - 1)]
        readings["time_h"] += hours
        readings["displacement_mm"] += [round(value, 3) for value in moved]
        start = moved[-1]
    params = RING | {"normal_stress_mpa": sigma, "w_after_pct": round(random.gauss(29, 0.8), 1)}
    return {"params": params, "readings": readings}


def _journal(params: dict[str, Any], specimens: list[dict[str, Any]]) -> dict[str, Any]:
    return {"method": "frozen_adfreeze_shear", "params": SOIL | params, "specimens": specimens}


def concrete(random: Random) -> dict[str, Any]:
    params = {"contact": "foundation", "material": "concrete", "friction_mpa": 0.004}
    return _journal(params, [_stepped(random, 0.1, 0.11, random.choice((3, 3, 4)))])


def grout(random: Random) -> dict[str, Any]:
    specimens = [_stepped(random, sigma, 0.12, steps) for sigma, steps in ((0.1, 3), (0.2, 4), (0.3, 5))]
    return _journal({"contact": "grout", "friction_calibration": CALIBRATIONS["friction_calibration"]}, specimens)


def fast(random: Random) -> dict[str, Any]:
    def specimen() -> dict[str, Any]:
        peak, seconds = 4.4 * random.gauss(1, 0.06), list(range(0, 36, 3))
        forces = [round(peak * (math.sin(t / 22) / math.sin(30 / 22) if t <= 30 else 0.3), 2) for t in seconds]
        return {"params": RING | {"normal_stress_mpa": 0.1}, "readings": {"time_s": seconds, "shear_force_kn": forces}}

    return _journal({"mode": "fast", "contact": "foundation", "material": "concrete"}, [specimen() for _ in range(3)])


PLANS = [Plan(FROZEN, concrete, count=6), Plan(FROZEN, grout), Plan(FROZEN, fast)]
INSTRUMENT = "Прибор среза по поверхности смерзания"
CONSTANTS = RING
CALIBRATIONS = {"friction_calibration": [[0, 0.003], [0.1, 0.004], [0.4, 0.007]]}
