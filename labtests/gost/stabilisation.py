"""Conditional stabilisation of a load step, and the times of GOST 12248-2010, table 5.3."""

from dataclasses import dataclass

import numpy as np

from .numbers import exceeds, round_to, show
from .readings import Floats

STABLE_STRAIN = 0.0005  # 5.1.4.13, 5.4.4.6: 0.05 %
SHORTEST_WINDOW_H = 0.5  # table 5.3, sands
READING_MINUTES = (0, 0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120)  # 5.1.4.3, 5.4.4.4; then hourly while the day lasts


@dataclass(frozen=True)
class Times:
    hold_min: float  # of a step that is not the last
    window_h: float  # over which the increment is taken


def table_5_3(soil_type: str | None, i_p_pct: float | None = None, kind: str | None = None) -> Times | None:
    """Kinds "organomineral" (also for "organic") and "collapsible" have their rows. Without Ip, the longer time."""
    if kind in ("organomineral", "organic"):
        return Times(60, 24)
    if kind == "collapsible":
        return Times(30, 3)
    i_p = None if i_p_pct is None else round_to(i_p_pct, "0.1")
    return {
        "sand": Times(5, 0.5),
        "sandy_loam": Times(30, 3),
        "loam": Times(30, 6 if i_p is not None and i_p < 12 else 12),
        "clay": Times(30, 12 if i_p is not None and i_p < 22 else 18),
    }.get(soil_type or "")


def increment(minutes: Floats, values: Floats, hours: float) -> float | None:
    """By how much the last `hours` of a step changed `values`, either way. None if its readings span less time.

    There are no blanks, and time does not fall. A chord lies under a fading curve, so sparse readings err to "not yet".
    """
    if len(minutes) < 2:
        return None
    since = minutes[-1] - 60 * hours
    if exceeds(minutes[0], since):
        return None
    return abs(float(values[-1] - np.interp(since, minutes, values)))


def stabilised(minutes: Floats, values: Floats, hours: float | None, limit: float = STABLE_STRAIN) -> bool | None:
    """Whether the last `hours` added at most `limit`. None where the readings cannot tell.

    Without `hours`, a step can only be known to have failed: by the shortest time of table 5.3.
    """
    if len(minutes) < 2:
        return None
    grown = increment(minutes, values, hours or SHORTEST_WINDOW_H)
    if grown is None or exceeds(grown, limit):
        return False
    return True if hours else None


def missed_readings(minutes: Floats) -> list[float]:
    """The scheduled times within the step that have no reading from half to twice that time."""
    due = np.array(READING_MINUTES[1:], dtype=float)
    near = np.searchsorted(minutes, 2 * due, side="right") - np.searchsorted(minutes, due / 2)
    return [float(time) for time in due[(near == 0) & (due <= minutes[-1])]]


def progress(minutes: Floats, strain: Floats, hours: float) -> str:
    """How a running step stands, for the technician."""
    grown = increment(minutes, strain, hours)
    if grown is None:
        span = show((minutes[-1] - minutes[0]) / 60, "0.1")
        return f"отсчёты охватывают {span} ч, а о стабилизации судят за {show(hours)} ч"
    return f"за последние {show(hours)} ч деформация изменилась на {show(100 * grown, '0.001')} % при допуске 0,05 %"
