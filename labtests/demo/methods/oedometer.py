import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM, SANDY_LOAM, Soil

READING_MINUTES = (0, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 180, 240, 360, 480, 1440, 1920)


def settled(minutes: float, t90: float) -> float:
    """Terzaghi's curve with a little seating and creep, as a share of the primary compression."""
    factor = 0.848 * minutes / t90
    degree = math.sqrt(4 * factor / math.pi) if factor < 0.25 else 1 - 8 / math.pi**2 * math.exp(-2.467 * factor)
    return 0.05 + degree + 0.08 * math.log10(1 + minutes / t90)


def oedometer(
    soil: Soil, random: Random, *, reload: bool = False, timed: bool = False, small_steps: bool = False
) -> dict[str, Any]:
    height, modulus = 25, soil.e_oed_mpa * random.gauss(1, 0.1)
    pressures = [0.025, 0.05, 0.1, 0.2, 0.4, 0.8] + ([0.2, 0.05, 0.1, 0.2, 0.4] if reload else [])
    if small_steps:
        pressures = [0.0025 * step for step in range(1, 10)] + pressures

    def virgin(p: float) -> float:
        return 0.1 / modulus * math.log(1 + p / 0.08) / math.log(0.28 / 0.18)

    strains, highest, lowest = [], 0.0, 0.8
    for p in pressures:
        highest, lowest = max(highest, p), min(lowest, p) if p < highest else lowest
        recovered = 0.16 * (virgin(highest) - virgin(lowest)) - 0.14 * (virgin(p) - virgin(lowest))
        strains.append(virgin(p) if p >= highest else virgin(highest) - recovered)
    corrections = [round(0.05 * math.sqrt(p), 3) for p in pressures]
    settlements = [round(height * strain + fix, 3) for strain, fix in zip(strains, corrections, strict=True)]
    readings: dict[str, list[Any]] = {
        "pressure_mpa": [round(p, 4) for p in pressures],
        "settlement_mm": settlements,
        "apparatus_correction_mm": corrections,
    }
    specimen = {
        "params": {"diameter_mm": 87.4, "height_mm": height},
        "readings": _timed(readings) if timed else readings,
    }
    params = {"drainage": "double", "temperature_c": 20, "find_cv": True} if timed else {}
    return {"method": "oedometer", "params": params, "specimens": [specimen]}


def _timed(steps: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The same steps as two gauges would show them, read at the times of 5.4.4.4."""
    rows: list[tuple[Any, ...]] = [(0, 0, 1.0, 2.0, None)]
    before = 0.0
    for pressure, settlement, correction in zip(*steps.values(), strict=True):
        t90 = 35 + 30 * pressure
        for minutes in READING_MINUTES:
            now = before + (settlement - before) * settled(minutes, t90) / settled(READING_MINUTES[-1], t90)
            first = minutes == 0
            gauges = round(1 + 1.02 * now, 3), round(2 + 0.98 * now, 3)
            rows.append((minutes, pressure if first else None, *gauges, correction if first else None))
        before = settlement
    keys = ("time_min", "pressure_mpa", "gauge_1_mm", "gauge_2_mm", "apparatus_correction_mm")
    return dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))


PLANS = [
    Plan(LOAM, lambda random: oedometer(LOAM, random, timed=True)),
    Plan(LOAM, lambda random: oedometer(LOAM, random), count=6),
    Plan(SANDY_LOAM, lambda random: oedometer(SANDY_LOAM, random, small_steps=True), count=2),
    Plan(CLAY, lambda random: oedometer(CLAY, random, reload=True), count=6),
    Plan(CLAY, lambda random: oedometer(CLAY, random), status="submitted"),
]
INSTRUMENT = "Одометр"
CONSTANTS = {"diameter_mm": 87.4, "height_mm": 25}
CALIBRATIONS = {"apparatus_calibration": [[p, round(0.05 * math.sqrt(p), 3)] for p in (0.05, 0.1, 0.2, 0.4, 0.8, 1.0)]}
