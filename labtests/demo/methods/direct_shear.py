import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM, SANDY_LOAM, Soil
from .oedometer import READING_MINUTES, settled

SHEAR_RING = {"diameter_mm": 71.4, "height_mm": 35}
KN_PER_MPA = math.pi * 7.14**2 / 40
FRICTION_MPA = 0.002


def direct_shear(soil: Soil, random: Random, *, residual: bool = False, blunder: float = 1.0) -> dict[str, Any]:
    tan_phi, c = math.tan(math.radians(random.gauss(soil.phi_deg, 1))), soil.c_mpa * random.gauss(1, 0.12) * blunder
    stresses = (0.1, 0.3, 0.5) if soil.brittle else (0.1, 0.2, 0.3)
    specimens = [_sheared(sigma, sigma * tan_phi + c, soil.brittle, random) for sigma in stresses]
    for sigma in stresses if residual else ():
        specimens.append(_sheared(sigma, 0.6 * sigma * tan_phi + 0.25 * c, False, random))
        specimens[-1]["params"]["surface"] = "precut"
    return {"method": "direct_shear", "params": {"friction_mpa": FRICTION_MPA}, "specimens": specimens}


def _sheared(sigma: float, strength: float, brittle: bool, random: Random) -> dict[str, Any]:
    strength *= random.gauss(1, 0.015)
    peak_mm = random.uniform(2.2, 3.0) + 2 * sigma
    displacement = [0.5 * step for step in range(17)]

    def mobilised(at: float) -> float:
        if not brittle:
            return math.tanh(1.4 * at / peak_mm)
        return (
            math.sin(math.pi / 2 * at / peak_mm)
            if at < peak_mm
            else 0.82 + 0.18 * math.exp(-(((at - peak_mm) / 2.5) ** 2))
        )

    force = [round((strength * mobilised(at) + FRICTION_MPA) * KN_PER_MPA, 3) if at else 0 for at in displacement]
    return {
        "params": SHEAR_RING | {"normal_force_kn": round(sigma * KN_PER_MPA, 3)},
        "readings": {"displacement_mm": displacement, "shear_force_kn": force},
    }


def _consolidated(random: Random) -> dict[str, Any]:
    """With the last step of compression and the clock of the shear, at a rate that t100 allows."""
    journal = direct_shear(CLAY, random)
    journal["params"] |= {"loading": "kinematic", "step_hold_min": 15, "temperature_c": 20}
    for specimen in journal["specimens"]:
        readings, primary, t90 = specimen["readings"], random.uniform(0.35, 0.5), random.uniform(40, 55)
        specimen["params"]["hold_min"] = 30
        readings["time_min"] = [round(mm / 0.004) for mm in readings["displacement_mm"]]
        readings["consolidation_time_min"] = list(READING_MINUTES)
        readings["consolidation_settlement_mm"] = [round(primary * settled(t, t90), 3) for t in READING_MINUTES]
    return journal


def _unfinished(random: Random) -> dict[str, Any]:
    journal = direct_shear(LOAM, random)
    journal["specimens"][2]["readings"] = {}
    return journal


PLANS = [
    Plan(LOAM, lambda random: direct_shear(LOAM, random), count=8),
    Plan(LOAM, lambda random: direct_shear(LOAM, random, blunder=3.4)),
    Plan(SANDY_LOAM, lambda random: direct_shear(SANDY_LOAM, random), count=6),
    Plan(CLAY, lambda random: direct_shear(CLAY, random, residual=True), count=8),
    Plan(LOAM, _unfinished, status="draft"),
    Plan(SANDY_LOAM, lambda random: direct_shear(SANDY_LOAM, random), status="returned"),
    Plan(CLAY, _consolidated, status="submitted"),
]
INSTRUMENT = "Срезной прибор"
CONSTANTS = SHEAR_RING
CALIBRATIONS = {"friction_calibration": [[0, 0.0015], [0.3, 0.002], [0.6, 0.0025]]}
