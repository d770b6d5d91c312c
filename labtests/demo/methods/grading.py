from random import Random
from typing import Any

from ..plan import Plan
from ..soils import LOAM, SAND, SANDY_LOAM


def _journal(params: dict[str, Any], readings: dict[str, Any]) -> dict[str, Any]:
    return {"method": "grading", "params": params, "specimens": [{"params": {}, "readings": readings}]}


def _scattered(values: list[float], random: Random, digits: int = 2) -> list[float]:
    return [round(value * random.uniform(0.93, 1.07), digits) for value in values]


def _with_hydrometer(random: Random) -> dict[str, Any]:
    params = {"sieve_mass_g": 200, "hydrometer_mass_g": 30, "hygroscopic_pct": round(random.uniform(2, 3), 1)}
    readings = {
        "sieves_size_mm": [10, 5, 2, 1],
        "sieves_retained_g": _scattered([0, 0, 0.8, 1.6], random),
        "residue_size_mm": [0.5, 0.25, 0.1],
        "residue_retained_g": _scattered([0.5, 1.3, 3.1], random),
        "hydrometer_size_mm": [0.05, 0.01, 0.002],
        "hydrometer_reading": _scattered([13.2, 7.2, 2.0], random, 1),
        "hydrometer_temperature_c": [20, 20, 20],
    }
    return _journal(params | {"rho_s_g_cm3": LOAM.rho_s, **CONSTANTS}, readings)


def _ready(random: Random) -> dict[str, Any]:
    shares = _scattered([0, 0, 0.6, 1.5, 4.2, 12.5, 24, 19, 22, 10], random, 1)
    sizes = [10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.002, 0]
    return _journal({}, {"fractions_size_mm": sizes, "fractions_pct": [*shares, round(100 - sum(shares), 1)]})


def _sieved(random: Random) -> dict[str, Any]:
    masses = _scattered([0, 0.9, 3.1, 7.4, 18, 38, 26], random)
    readings = {
        "sieves_size_mm": [10, 5, 2, 1, 0.5, 0.25, 0.1, 0],
        "sieves_retained_g": [*masses, round(99.7 - sum(masses), 2)],
    }
    return _journal({"sieve_mass_g": 100}, readings)


PLANS = [Plan(LOAM, _with_hydrometer, count=6), Plan(SANDY_LOAM, _ready), Plan(SAND, _sieved, count=6)]
INSTRUMENT = "Набор сит и ареометр"
CONSTANTS = {"hydrometer_correction": -0.5}
