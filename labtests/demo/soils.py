"""The invented ground of the demonstration site."""

from dataclasses import dataclass
from random import Random
from typing import Any


@dataclass(frozen=True)
class Ground:
    element: str
    description: str
    depths_m: tuple[float, float]


@dataclass(frozen=True)
class Soil(Ground):
    w_pct: float
    w_p_pct: float
    i_p_pct: float
    rho_s: float
    s_r: float
    phi_deg: float
    c_mpa: float
    e_oed_mpa: float
    brittle: bool


LOAM = Soil("1", "Суглинок коричневый, тугопластичный", (1.2, 4.0), 24.0, 19.0, 14.0, 2.71, 0.91, 20, 0.024, 5.2, False)
SANDY_LOAM = Soil("2", "Супесь серая, пластичная", (4.6, 7.2), 19.5, 17.0, 5.2, 2.68, 0.89, 26, 0.012, 9.5, False)
CLAY = Soil("3", "Глина тёмно-серая, полутвёрдая", (8.0, 13.0), 29.0, 26.0, 23.0, 2.74, 0.96, 17, 0.052, 8.0, True)
LIMESTONE = Ground("4", "Известняк светло-серый, средней прочности", (16.0, 19.5))
MARL = Ground("7", "Мергель серый, полускальный", (13.5, 15.5))
SAND = Ground("5", "Песок жёлтый, средней крупности", (0.3, 1.0))
FROZEN = Ground("6", "Суглинок серый, мёрзлый, слабольдистый", (3.0, 9.0))
GROUNDS = (LOAM, SANDY_LOAM, CLAY, LIMESTONE, SAND, FROZEN, MARL)


def physical(soil: Soil, random: Random) -> dict[str, Any]:
    w = soil.w_pct + random.gauss(0, 0.07 * soil.i_p_pct)
    w_p = soil.w_p_pct + random.gauss(0, 0.03 * soil.i_p_pct)
    rho_s = soil.rho_s + random.choice((-0.01, 0, 0, 0.01))
    e = w / 100 * rho_s / (soil.s_r + random.uniform(-0.03, 0.02))
    params = {
        "w_pct": round(w, 1),
        "w_l_pct": round(w_p + soil.i_p_pct * random.gauss(1, 0.06), 1),
        "w_p_pct": round(w_p, 1),
        "rho_g_cm3": round(rho_s * (1 + w / 100) / (1 + e), 2),
        "rho_s_g_cm3": round(rho_s, 2),
    }
    return {"method": "physical", "params": params}
