import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import FROZEN

RING = {"diameter_mm": 71.4, "height_mm": 60}
KN_PER_MPA = 4.004
FRICTION_MPA = 0.002
PRESSURES = (0.05, 0.1, 0.15)
SOIL = {"temperature_c": -2, "t_bf_c": -0.2, "soil_type": "loam", "i_l": 0.8, "texture": "слоистая", "i_i": 0.12}


def _specimen(random: Random, sigma: float, minutes: list[float], mm: list[float], taus: list[float]) -> dict[str, Any]:
    params = RING | {"normal_stress_mpa": sigma, "thaw_front_mm": random.choice((1.5, 2, 2.5))}
    force = [round((tau + FRICTION_MPA) * KN_PER_MPA, 4) if tau else 0 for tau in taus]
    return {"params": params, "readings": {"time_min": minutes, "displacement_mm": mm, "shear_force_kn": force}}


def _journal(loading: str, specimens: list[dict[str, Any]]) -> dict[str, Any]:
    params = SOIL | {"loading": loading, "friction_mpa": FRICTION_MPA, "stamp_temperature_c": 30}
    return {"method": "thawing_shear", "params": params, "specimens": specimens}


def kinematic(random: Random) -> dict[str, Any]:
    tan_phi, c, specimens = 0.25 * random.gauss(1, 0.06), 0.012 * random.gauss(1, 0.1), []
    for sigma in PRESSURES:
        strength, peak = (sigma * tan_phi + c) * random.gauss(1, 0.015), random.uniform(3, 4)
        mm = [0.5 * step for step in range(11)]
        taus = [strength * (at / peak * math.exp(1 - at / peak)) ** 0.7 for at in mm]
        specimens.append(_specimen(random, sigma, [round(at / 2.5, 2) for at in mm], mm, taus))
    return _journal("kinematic", specimens)


def static(random: Random) -> dict[str, Any]:
    specimens = []
    for sigma in PRESSURES:
        strength, steps = 0.25 * sigma + 0.012, range(9)
        mm = [round(0.15 * step + 3.5 * (step / 8) ** 4, 2) for step in steps]
        taus = [strength * step / 8 for step in steps]
        specimens.append(_specimen(random, sigma, [round(0.2 * step, 1) for step in steps], mm, taus))
        specimens[-1]["params"]["slipped"] = True
    return _journal("static", specimens)


PLANS = [Plan(FROZEN, kinematic, count=6), Plan(FROZEN, static)]
INSTRUMENT = "Срезной прибор с тепловым штампом"
CONSTANTS = RING
CALIBRATIONS = {"friction_calibration": [[0, 0.0015], [0.1, 0.002], [0.3, 0.0025]]}
