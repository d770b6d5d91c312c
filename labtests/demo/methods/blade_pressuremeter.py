import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import LOAM, SANDY_LOAM, Soil

BLADE = {"blade_length_mm": 340, "blade_width_mm": 175, "blade_spacing_mm": 270}
FRICTION = [[0.1, 0.002], [0.5, 0.01]]
RODS = [[0.1, 0.04], [0.5, 0.2]]
STEP_MPA, OVERBURDEN_MPA, NU, K_F, OMEGA = 0.05, 0.05, 0.35, 1.2, 1.277


def _params(soil: Soil, kind: str) -> dict[str, Any]:
    e = soil.w_pct / 100 * soil.rho_s / soil.s_r
    return BLADE | {
        "placement": "below_bottom",
        "soil_type": kind,
        "i_l": round((soil.w_pct - soil.w_p_pct) / soil.i_p_pct, 2),
        "e": round(e, 2),
        "overburden_mpa": OVERBURDEN_MPA,
        "nu": NU,
        "k_f": K_F,
        "grading": "песчаных частиц 42 %" if kind == "loam" else "песчаных частиц 61 %",
        "w_pct": soil.w_pct,
        "w_l_pct": round(soil.w_p_pct + soil.i_p_pct, 1),
        "w_p_pct": soil.w_p_pct,
        "rho_g_cm3": round(soil.rho_s * (1 + soil.w_pct / 100) / (1 + e), 2),
        "rho_s_g_cm3": soil.rho_s,
        "phi_deg": soil.phi_deg,
        "c_mpa": soil.c_mpa,
    }


def _mm_per_step(modulus: float) -> float:
    return K_F * OMEGA * (1 - NU**2) * BLADE["blade_width_mm"] * STEP_MPA / modulus


def fast(random: Random) -> dict[str, Any]:
    """The whole journal: times, two gauges and the instrument's calibrations."""
    unit, zeros = _mm_per_step(random.gauss(14, 1.3)), (random.uniform(1, 3), random.uniform(1, 3))
    rows: list[tuple[float | None, ...]] = [(0, 0, round(zeros[0], 2), round(zeros[1], 2))]
    reached = 0.0
    for number, share in enumerate((1.3, 1, 1, 1, 1.04, 2.4), start=1):
        pressure, moved = round(1.02 * STEP_MPA * number, 3), unit * share * random.gauss(1, 0.03)
        for minute in (2, 4, 6, 12):
            travel = reached + moved * (1 - 0.3 * math.exp(-minute / 2.2)) + 0.4 * pressure
            gauges = (round(zero + travel * lean, 2) for zero, lean in zip(zeros, (1.03, 0.97), strict=True))
            rows.append((minute, pressure if minute == 2 else None, *gauges))
        reached += moved
    keys = ("time_min", "pressure_mpa", "gauge_1_mm", "gauge_2_mm")
    readings = dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))
    return {
        "method": "blade_pressuremeter",
        "params": _params(LOAM, "loam") | {"mode": "fast", "k_mode": 0.9} | CALIBRATIONS,
        "specimens": [{"params": {}, "readings": readings}],
    }


def reloaded(random: Random) -> dict[str, Any]:
    """Stabilised displacements alone, with unloading and reloading."""
    unit = _mm_per_step(random.gauss(18, 1))
    levels = (0, 1, 2, 3, 4, 5, 6, 4, 2, 3, 4, 5, 6, 7, 8)
    shares = (0, 1.4, 1.2, 1, 1, 1, 1, -0.4, -0.7, 0.3, 0.3, 0.3, 0.3, 2.3, 3.4)
    moves = [unit * share * random.gauss(1, 0.03) for share in shares]
    readings = {
        "pressure_mpa": [round(STEP_MPA * level, 3) for level in levels],
        "displacement_mm": [round(sum(moves[: count + 1]), 2) for count in range(len(moves))],
    }
    return {
        "method": "blade_pressuremeter",
        "params": _params(SANDY_LOAM, "sandy_loam") | {"overburden_mpa": 0.1, "nu": 0.3},
        "specimens": [{"params": {}, "readings": readings}],
    }


PLANS = [Plan(LOAM, fast, count=6), Plan(SANDY_LOAM, reloaded)]
INSTRUMENT = "Лопастной прессиометр"
CONSTANTS = BLADE
CALIBRATIONS = {"blade_pressure_calibration": FRICTION, "blade_travel_calibration": RODS}
