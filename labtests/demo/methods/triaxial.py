import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM, SANDY_LOAM, Soil

SIZE = {"diameter_mm": 50, "height_mm": 100}
VOLUME_CM3 = math.pi * 2.5**2 * 10
ROD_CM2 = 1.13
BACK_MPA = 0.3
STRAINS = [step / 200 for step in range(31)]
STAGE_MINUTES = [0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 960, 1440]
SATURATION: dict[str, list[float | None]] = {
    "saturation_cell_pressure_mpa": [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.32],
    "saturation_pore_pressure_mpa": [0, 0.024, 0.067, 0.124, 0.176, 0.227, 0.278, 0.2995],
    "saturation_back_pressure_mpa": [None, 0.03, 0.08, 0.13, 0.18, 0.23, 0.28, BACK_MPA],
}


def _mobilised(strain: float, peak: float) -> float:
    """Straight up to half the strength, then bending over to a peak and softening slowly."""
    knee = peak / 6
    if strain <= knee:
        return 0.5 * strain / knee
    return 1 - 0.5 * ((peak - strain) / (peak - knee)) ** 5 if strain < peak else 1 - 12 * (strain - peak) ** 2


def _forces(deviators: list[float], cell: float, area: float, volume_strains: list[float]) -> list[float]:
    areas = (area * (1 - v) / (1 - e) if e > 0.02 else area for e, v in zip(STRAINS, volume_strains, strict=True))
    return [round((q * grown + cell * ROD_CM2) / 10, 4) for q, grown in zip(deviators, areas, strict=True)]


def _stage(loss_cm3: float, cv: float) -> dict[str, list[float]]:
    def degree(minutes: float) -> float:
        factor, roots = cv * minutes / 5**2, [math.pi * (n + 0.5) for n in range(200)]
        primary = 1 - sum(2 / root**2 * math.exp(-(root**2) * factor) for root in roots) if minutes else 0
        return primary + 0.06 * math.log10(1 + factor)

    volumes = [round(loss_cm3 * degree(minutes), 2) for minutes in STAGE_MINUTES]
    return {"consolidation_time_min": list(STAGE_MINUTES), "consolidation_volume_cm3": volumes}


def consolidated(soil: Soil, random: Random, scheme: str, *, stages: bool = False) -> dict[str, Any]:
    n = math.tan(math.radians(45 + random.gauss(soil.phi_deg + 2, 1) / 2)) ** 2
    m = 2 * math.sqrt(n) * soil.c_mpa * random.gauss(1, 0.1)
    specimens = []
    for pressure in (0.1, 0.2, 0.3):
        cell, peak, nu = round(pressure + BACK_MPA, 3), random.uniform(0.09, 0.11), random.gauss(0.33, 0.012)
        loss, settlement = round(2 + 18 * pressure * random.gauss(1, 0.05), 1), round(0.3 + 3 * pressure, 2)
        height, volume = 100 - settlement, VOLUME_CM3 - loss
        excess = 0.35 * pressure if scheme == "CU" else 0
        strength = ((n - 1) * (pressure - excess) + m) * random.gauss(1, 0.01)
        shares = [_mobilised(strain, peak) for strain in STRAINS]
        shrinkage = [(1 - 2 * nu) * 0.045 * math.tanh(strain / 0.045) * (scheme == "CD") for strain in STRAINS]
        readings: dict[str, Any] = {
            "time_min": [round(strain * height / 0.005) for strain in STRAINS],
            "axial_displacement_mm": [round(strain * height - 0.004 * (strain > 0), 2) for strain in STRAINS],
            "force_kn": _forces([strength * share for share in shares], cell, 10 * volume / height, shrinkage),
        }
        if scheme == "CU":
            readings["pore_pressure_mpa"] = [round(BACK_MPA + excess * share, 3) for share in shares]
        else:
            readings["volume_change_cm3"] = [round(strain * volume, 2) for strain in shrinkage]
        params = SIZE | {
            "cell_pressure_mpa": cell,
            "back_pressure_mpa": BACK_MPA,
            "consolidation_settlement_mm": settlement,
            "consolidation_volume_cm3": loss,
        }
        if stages:
            readings |= {key: list(cells) for key, cells in SATURATION.items()} | _stage(2.2, random.gauss(0.2, 0.02))
        else:
            params |= {"pore_pressure_b": random.choice((0.96, 0.97, 0.98)), "t50_min": random.randint(20, 30)}
        specimens.append({"params": params, "readings": readings})
    series = {"scheme": scheme, "rod_area_cm2": ROD_CM2, "drainage": "double", "temperature_c": 20}
    return {"method": "triaxial", "params": series, "specimens": specimens}


def unconsolidated(random: Random) -> dict[str, Any]:
    strength = 2 * random.gauss(0.085, 0.004)
    deviators = [strength * _mobilised(strain, 0.08) for strain in STRAINS]
    readings = {
        "time_min": [round(100 * strain, 1) for strain in STRAINS],
        "axial_displacement_mm": [round(99.8 * strain, 2) for strain in STRAINS],
        "deviator_mpa": [round(deviator, 3) for deviator in deviators],
    }
    params = SIZE | {"cell_pressure_mpa": 0.15, "consolidation_settlement_mm": 0.2}
    return {"method": "triaxial", "params": {"scheme": "UU"}, "specimens": [{"params": params, "readings": readings}]}


def by_failure_stresses(random: Random) -> dict[str, Any]:
    specimens = []
    for cell in (0.1, 0.2, 0.3):
        sigma1 = round((2.7 * cell + 0.04) * random.gauss(1, 0.005), 3)
        specimens.append({"params": SIZE | {"cell_pressure_mpa": cell, "sigma1_f_mpa": sigma1}, "readings": {}})
    return {"method": "triaxial", "params": {"scheme": "CD", "purpose": "strength"}, "specimens": specimens}


PLANS = [
    Plan(LOAM, lambda random: consolidated(LOAM, random, "CD"), count=6),
    Plan(CLAY, lambda random: consolidated(CLAY, random, "CU", stages=True)),
    Plan(CLAY, unconsolidated),
    Plan(SANDY_LOAM, by_failure_stresses),
]
INSTRUMENT = "Прибор трёхосного сжатия"
CONSTANTS = SIZE | {"rod_area_cm2": ROD_CM2}
CALIBRATIONS = {
    "compression_calibration": [[0.1, 0.02], [0.5, 0.06], [1, 0.09], [2, 0.14]],
    "expansion_calibration": [[0.1, 0.8], [0.5, 3.1], [1, 5.4]],
}
