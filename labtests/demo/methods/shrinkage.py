import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY

DIAMETER_MM, HEIGHT_MM = 71.4, 25
# The stage of drying and the moisture at each measurement.
COURSE = (
    *((1, w) for w in (0.29, 0.27, 0.25, 0.23, 0.21, 0.19, 0.17, 0.15, 0.13, 0.12, 0.118)),
    *((2, w) for w in (0.09, 0.07, 0.055, 0.045, 0.04, 0.04)),
    *((3, w) for w in (0.0, 0.0)),
)


def shrinkage(random: Random, *, brief: bool = False) -> dict[str, Any]:
    dry, limit = round(150 * random.gauss(1, 0.01), 2), 0.155 * random.gauss(1, 0.04)
    start = math.pi * DIAMETER_MM**2 * HEIGHT_MM / 4000

    def lost(w: float) -> float:
        """The volume follows the water down to the limit, and hardly at all below it."""
        return dry * (0.04 * w + 0.92 * 0.01 * math.log1p(math.exp((w - limit) / 0.01)))

    rows = []
    for number, (stage, w) in enumerate(COURSE):
        share = 1 - (lost(COURSE[0][1]) - lost(w)) / start
        diameter, off = DIAMETER_MM * share**0.31, random.uniform(0.02, 0.08) if number else 0
        sizes = [HEIGHT_MM * share**0.38, diameter + off, diameter, diameter - off, diameter]
        hours = 24 * (number // 2) + 8 * (number % 2)
        rows.append((stage, hours, round(dry * (1 + w), 2), *(round(size, 2) for size in sizes)))
    keys = ("stage", "time_h", "mass_g", "height_mm", "diameter_1_mm", "diameter_2_mm", "diameter_3_mm", "diameter_mm")
    readings = dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))
    kept = ("mass_g", "height_mm", "diameter_mm") if brief else keys[:-1]
    specimen = {"params": {"dry_mass_g": dry}, "readings": {key: readings[key] for key in kept}}
    return {"method": "shrinkage", "params": {}, "specimens": [specimen]}


PLANS = [Plan(CLAY, shrinkage, count=6), Plan(CLAY, lambda random: shrinkage(random, brief=True))]
INSTRUMENT = "Кольцо для усадки"
CONSTANTS = {"diameter_mm": DIAMETER_MM, "height_mm": HEIGHT_MM}
CALIBRATIONS: dict[str, Any] = {}
