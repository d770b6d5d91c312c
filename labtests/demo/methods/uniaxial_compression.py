import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, MARL

CORE = {"diameter_mm": 50, "height_mm": 100}
CORE_KN_PER_MPA = math.pi * 5**2 / 40


def _journal(params: dict[str, Any], specimens: list[dict[str, Any]]) -> dict[str, Any]:
    return {"method": "uniaxial_compression", "params": params, "specimens": specimens}


def _clay(random: Random, peak_pct: float, last_pct: int) -> dict[str, Any]:
    peak_kn = random.gauss(0.32, 0.025) * math.pi * 3.8**2 / 40
    strains = [0.5 * step for step in range(12)] + list(range(6, last_pct + 1))
    shares = [strain / peak_pct for strain in strains]
    return {
        "params": {"diameter_mm": 38, "height_mm": 76} | ({"shape_after": "barrel"} if peak_pct > 10 else {}),
        "readings": {
            "time_min": [round(strain / 1.25, 1) for strain in strains],
            "force_kn": [round(peak_kn * share * math.exp(1 - share), 3) for share in shares],
            "axial_displacement_mm": [round(0.76 * strain, 2) for strain in strains],
        },
    }


def clay(random: Random) -> dict[str, Any]:
    return _journal({"soil": "clay"}, [_clay(random, random.uniform(6, 7.5), 12), _clay(random, 12.2, 15)])


def _broken(random: Random, state: str, rc: float) -> dict[str, Any]:
    force = round(rc * random.gauss(1, 0.04) * CORE_KN_PER_MPA, 2)
    return {"params": CORE | {"state": state, "failure_load_kn": force}, "readings": {}}


def softening(random: Random) -> dict[str, Any]:
    """A weathered seam in the limestone."""
    strengths = [("saturated", 4.2)] * 3 + [("air_dry", 7.1)] * 3
    return _journal({"soil": "semi_rock"}, [_broken(random, state, rc) for state, rc in strengths])


def moduli(random: Random) -> dict[str, Any]:
    up = [0.4 * step for step in range(7)]
    axial = [stress / 900 + 0.0003 * min(stress / 0.4, 1) for stress in up]
    lateral = [0.28 * stress / 900 for stress in up]
    axial += [axial[-1] - (up[-1] - stress) / 1400 for stress in up[-2::-1]]
    lateral += [lateral[-1] - 0.23 * (up[-1] - stress) / 1400 for stress in up[-2::-1]]
    readings = {
        "force_kn": [round(stress * CORE_KN_PER_MPA, 3) for stress in up + up[-2::-1]],
        "axial_displacement_mm": [round(100 * strain, 3) for strain in axial],
        "lateral_displacement_mm": [round(50 * strain, 3) for strain in lateral],
    }
    specimens = [{"params": dict(CORE), "readings": readings}, *(_broken(random, "natural", 4.4) for _ in range(3))]
    return _journal({"soil": "semi_rock", "loading": "steps"}, specimens)


PLANS = [Plan(CLAY, clay, count=6), Plan(MARL, softening), Plan(MARL, moduli)]
INSTRUMENT = "Пресс для одноосного сжатия"
