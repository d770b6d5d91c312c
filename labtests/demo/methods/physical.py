from functools import partial
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, FROZEN, LOAM, SAND, SANDY_LOAM, physical

RING_CM3 = 50.0


def _table(name: str, rows: list[dict[str, float | str]]) -> dict[str, list[float | str]]:
    return {
        f"{name}_{key}": [cell if isinstance(cell := row[key], str) else round(cell, 2) for row in rows]
        for key in rows[0]
    }


def _tin(number: int, w_pct: float, random: Random) -> dict[str, float | str]:
    tare, soil = 20 + number * 37 % 300 / 100, random.uniform(15, 22)
    wet = soil * (1 + (w_pct + random.uniform(-0.25, 0.25)) / 100)
    return {"tin": str(number), "tare_g": tare, "wet_g": tare + wet, "dry_g": tare + soil}


def _ring(number: int, rho: float, random: Random) -> dict[str, float | str]:
    tare = 42 + 0.37 * number
    full = tare + RING_CM3 * (rho + random.uniform(-0.008, 0.008))
    return {"number": str(number), "tare_g": tare, "volume_cm3": RING_CM3, "full_g": full}


def _pycnometer(number: int, rho_s: float, random: Random) -> dict[str, float | str]:
    tare, soil = 31 + 0.43 * number, round(random.uniform(14.5, 15.5), 2)
    water = tare + 99.82
    full = water + soil * (1 - 0.9982 / (rho_s + random.uniform(-0.004, 0.004)))
    masses = {"tare_g": tare, "soil_g": tare + soil, "full_g": full, "water_g": water}
    return {"number": str(number), **masses, "temperature_c": 20}


def _weighed(random: Random) -> dict[str, Any]:
    true, tins = physical(LOAM, random)["params"], iter(random.sample(range(1, 61), 6))
    readings: dict[str, list[float | str]] = {}
    for table, code in (("moisture", "w_pct"), ("liquid", "w_l_pct"), ("plastic", "w_p_pct")):
        readings |= _table(table, [_tin(next(tins), true[code], random) for _ in range(2)])
    for table, row, code in (("ring", _ring, "rho_g_cm3"), ("pycnometer", _pycnometer, "rho_s_g_cm3")):
        readings |= _table(table, [row(number, true[code], random) for number in random.sample(range(1, 11), 2)])
    return {"method": "physical", "params": {}, "specimens": [{"params": {}, "readings": readings}]}


def _blunder(random: Random) -> dict[str, Any]:
    """For the statistics to find."""
    journal = physical(LOAM, random)
    journal["params"]["rho_g_cm3"] = 1.68
    return journal


def _sand(random: Random) -> dict[str, Any]:
    w, e = random.gauss(8, 0.5), random.gauss(0.63, 0.015)
    params = {"w_pct": round(w, 1), "rho_g_cm3": round(2.66 * (1 + w / 100) / (1 + e), 2), "rho_s_g_cm3": 2.66}
    return {"method": "physical", "params": params | {"non_plastic": True}}


def _frozen(random: Random) -> dict[str, Any]:
    params = physical(LOAM, random)["params"]
    w_tot = round(params.pop("w_pct") + 8, 1)
    frozen = {"frozen": "yes", "w_tot_pct": w_tot, "i_i": 0.12, "t_bf_c": -0.2}
    rho = params["rho_s_g_cm3"] * (1 + w_tot / 100) / (1 + w_tot / 100 * params["rho_s_g_cm3"] / 0.88)
    return {"method": "physical", "params": params | frozen | {"rho_g_cm3": round(rho, 2)}}


PLANS = [
    Plan(LOAM, _weighed, count=9),
    Plan(LOAM, _blunder),
    Plan(SANDY_LOAM, partial(physical, SANDY_LOAM), count=10),
    Plan(CLAY, partial(physical, CLAY), count=10),
    Plan(SAND, _sand, count=10),
    Plan(FROZEN, _frozen, count=10),
]
INSTRUMENT = "Весы лабораторные"
