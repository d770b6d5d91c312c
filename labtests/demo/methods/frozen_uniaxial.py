import math
from collections.abc import Callable
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import FROZEN

SIZE = {"diameter_mm": 71.4, "height_mm": 150}
GROUND = {"temperature_c": -3, "t_bf_c": -0.2, "soil_type": "loam", "i_i": 0.12}
HOURS = [0.017, 0.083, 0.167, 0.25, 0.333, 0.5, 1, 2, 4, 6, 8, 16, 24]


def _journal(params: dict[str, Any], specimens: list[dict[str, Any]]) -> dict[str, Any]:
    return {"method": "frozen_uniaxial", "params": GROUND | params, "specimens": specimens}


def _stepped(
    size: float, count: int, hours: list[float], added_mm: Callable[[int, float], float], nu: float
) -> dict[str, Any]:
    rows, before = list[tuple[float, float, float]](), 0.0
    for step in range(1, count + 1):
        rows += [(round(size * step, 3), at, before + added_mm(step, at)) for at in hours]
        before = rows[-1][2]
    readings = {
        "stress_mpa": [stress for stress, _, _ in rows],
        "time_h": [at for _, at, _ in rows],
        "axial_displacement_mm": [round(mm, 3) for _, _, mm in rows],
        "lateral_displacement_mm": [round(nu * mm * SIZE["diameter_mm"] / SIZE["height_mm"], 3) for _, _, mm in rows],
    }
    return {"params": dict(SIZE), "readings": readings}


def creep(random: Random) -> dict[str, Any]:
    r_oc = round(random.gauss(2.3, 0.12), 1)
    size, a0, m, alpha = r_oc / 10, random.gauss(42, 2.5), random.uniform(0.91, 0.94), random.gauss(0.16, 0.006)

    def added_mm(step: int, hours: float) -> float:
        strain = math.pow(size * step / a0, 1 / m) - math.pow(size * (step - 1) / a0, 1 / m)
        return 150 * strain * math.pow(hours, alpha) + (0.06 * hours + 0.005 * hours**2 if step == 5 else 0)

    specimen = _stepped(size, 5, HOURS, added_mm, random.gauss(0.36, 0.015))
    return _journal({"mode": "creep", "expected_r_oc_mpa": r_oc}, [specimen])


def fast(random: Random) -> dict[str, Any]:
    specimens = []
    for _ in range(3):
        last_kn, mm = random.gauss(11.8, 0.4), [0, 1, 2, 3, 4, 6, 8, 10, 14, 18, 22, 26, 30]
        after = {f"final_diameter{key}_mm": round(random.gauss(80.5, 0.4), 1) for key in ("", "_2", "_3")}
        readings = {
            "time_s": [round(at / 1.25, 1) for at in mm],
            "force_kn": [round(last_kn * (0.8 * (1 - math.exp(-at / 3)) + at / 150), 2) for at in mm],
            "axial_displacement_mm": mm,
        }
        specimens.append({"params": SIZE | after | {"failure": "plastic"}, "readings": readings})
    return _journal({"mode": "fast"}, specimens)


def viscosity(random: Random) -> dict[str, Any]:
    """An ice-rich lens in the loam."""
    eta = random.gauss(900, 40)

    def added_mm(step: int, hours: float) -> float:
        per_h = (0.15 * step - 0.06) / (3 * eta) * (1 + 0.25 * max(step - 3, 0))
        return 0.2 + 0.15 * (1 - math.exp(-hours / 0.8)) + 150 * per_h * hours

    return _journal({"mode": "viscosity", "i_i": 0.45}, [_stepped(0.15, 6, HOURS, added_mm, 0.45)])


PLANS = [Plan(FROZEN, creep, count=6), Plan(FROZEN, fast), Plan(FROZEN, viscosity)]
INSTRUMENT = "Установка одноосного сжатия мёрзлых грунтов"
