import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import SANDY_LOAM

HEIGHT_MM, SALINITY = 25, 0.06
PRESSURES = (0.025, 0.05, 0.1, 0.2, 0.3)
FILTRATION_HOURS = (0, 0.25, 0.5, 0.75, 1, 2, 3, 4, 5, 6, *range(72, 937, 72))
SAMPLED_HOURS = (1, 72, 360, 648, 936)
KEYS = ("phase", "time_h", "pressure_mpa", "settlement_mm", "filtrate_l", "residue_g_l")

Row = tuple[str | None, float | None, float | None, float, float | None, float | None]


def suffusion(random: Random, scheme: str) -> dict[str, Any]:
    natural, collapse, solution = (value * random.gauss(1, 0.08) for value in (0.034, 0.012, 0.024))

    def loading(strain: float) -> list[Row]:
        shares = [math.log1p(p / 0.3) / math.log(2) for p in PRESSURES]
        return [
            (None if number else "loading", None, p, HEIGHT_MM * strain * share, None, None)
            for number, (p, share) in enumerate(zip(PRESSURES, shares, strict=True))
        ]

    wet = natural + collapse
    filtration = _filtration(None, HEIGHT_MM * wet, HEIGHT_MM * solution)
    if scheme == "one_curve":
        soaking: list[Row] = [
            (None if hours else "soaking", hours, None, HEIGHT_MM * (wet - collapse * math.exp(-hours)), None, None)
            for hours in (0, 1, 6, 24)
        ]
        specimens = [_specimen(None, loading(natural) + soaking + filtration, random)]
    else:
        specimens = [
            _specimen("natural", loading(natural), random),
            _specimen("saturated", loading(wet) + filtration, random),
            _specimen("leached", _filtration(0, 0, 0.02) + loading(wet + solution), random),
        ]
    params = {"overburden_mpa": 0.1, "design_pressure_mpa": 0.3, "salinity": SALINITY, "salts": "moderately_soluble"}
    params |= {"scheme": scheme, "soil_type": "sandy_loam", "flow": "upward", "salt_composition": "гипс"}
    return {"method": "suffusion", "params": params, "specimens": specimens}


def _filtration(pressure: float | None, start_mm: float, added_mm: float) -> list[Row]:
    rows: list[Row] = []
    last = 0.0
    for hours in FILTRATION_HOURS:
        volume = residue = None
        if hours in SAMPLED_HOURS:
            volume = round(0.0085 * (hours - last), 2) if last else 0.05
            residue, last = round(2.1 * math.exp(-hours / 1500), 2), hours
        settlement = start_mm + added_mm * (1 - math.exp(-hours / 170))
        rows.append((None if hours else "filtration", hours, None if hours else pressure, settlement, volume, residue))
    return rows


def _specimen(state: str | None, rows: list[Row], random: Random) -> dict[str, Any]:
    columns = dict(zip(KEYS, map(list, zip(*rows, strict=True)), strict=True))
    columns["settlement_mm"] = [round(row[3], 3) for row in rows]
    dry = round(250 * random.gauss(1, 0.003), 1)
    params: dict[str, Any] = {"diameter_mm": 87.4, "height_mm": HEIGHT_MM, "dry_mass_g": dry}
    if state:
        params["state"] = state
    if state != "natural":
        params |= {"dry_mass_after_g": round(dry - 12.5, 1), "salinity_after": 0.014, "w_after_pct": 22.5}
    readings = {key: cells for key, cells in columns.items() if any(cell is not None for cell in cells)}
    return {"params": params, "readings": readings}


PLANS = [
    Plan(SANDY_LOAM, lambda random: suffusion(random, "three_curves"), count=6),
    Plan(SANDY_LOAM, lambda random: suffusion(random, "one_curve")),
]
INSTRUMENT = "Компрессионно-фильтрационный прибор"
CONSTANTS = {"diameter_mm": 87.4, "height_mm": HEIGHT_MM}
CALIBRATIONS: dict[str, Any] = {}
