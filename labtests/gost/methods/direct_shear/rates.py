"""The rate of a drained shear: what is allowed (5.1.4.8, 5.1.4.9, 5.1.4.17) and what the readings show."""

from dataclasses import dataclass

import numpy as np

from ...consolidation import Consolidation
from ...fitting import straight
from ...numbers import show
from ...readings import Floats
from ..soil_facts import ends_by_t100
from .inputs import Params
from .specimen import GAUGE_NOISE_MM, LIMIT_STRAIN, Shear
from .tables import table_5_2, table_5_4

T100_TO_FAILURE = 12.7


@dataclass(frozen=True)
class Allowed:
    mm_min: float
    clause: str
    source: str


def by_table(series: Params) -> Allowed | None:
    if ends_by_t100(series):
        return Allowed(rate, "5.1.4.8", "таблице 5.2") if (rate := table_5_2(series)) else None
    return Allowed(rate, "5.1.4.17", "таблице 5.4") if (rate := table_5_4(series)) else None


def by_formula(series: Params, diameter_mm: float | None, found: Consolidation | None) -> Allowed | None:
    minutes = found and (found.t100 or found.t90)  # the note to 5.1.4.9
    failure_mm = series.expected_failure_mm or (diameter_mm and LIMIT_STRAIN * diameter_mm)
    if not minutes or not failure_mm:
        return None
    return Allowed(failure_mm / (T100_TO_FAILURE * minutes), "5.1.4.8", "формулам 5.1 и 5.2")


def allowed(series: Params, formula: Allowed | None) -> Allowed | None:
    """The standard admits either, so the faster one is the limit."""
    return max(filter(None, (formula, by_table(series))), key=lambda rate: rate.mm_min, default=None)


def measured(shear: Shear) -> tuple[float, list[float]] | None:
    """The rate from the start of movement to failure, and that of each half of the way where readings suffice."""
    if shear.curve is None or shear.failure_mm is None:
        return None
    timed = ~np.isnan(shear.curve.minutes)
    minutes, mm = shear.curve.minutes[timed], shear.curve.mm[timed]
    if len(mm) < 2:
        return None
    start = max(int(np.argmax(mm > mm[0] + GAUGE_NOISE_MM)) - 1, 0)
    end = max(int(np.searchsorted(np.maximum.accumulate(mm), shear.failure_mm - 1e-9)), start + 1) + 1
    minutes, mm = minutes[start:end], mm[start:end]
    if (whole := _slope(minutes, mm)) is None:
        return None
    middle = len(mm) // 2
    halves = [_slope(minutes[part], mm[part]) for part in (slice(middle + 1), slice(middle, None))]
    return whole, [rate for rate in halves if rate and len(mm) >= 5]


def _slope(minutes: Floats, mm: Floats) -> float | None:
    line = straight(minutes, mm)
    return line[0] if line and line[0] > 0 else None


def shown(mm_min: float) -> str:
    return show(float(f"{mm_min:.3g}"))
