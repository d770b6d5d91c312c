"""Nominal load steps from a sensor's wandering pressure. Pressures are in MPa."""

from itertools import pairwise
from statistics import median

from ...gost.numbers import round_to

_GRIDS = ("0.1", "0.05", "0.025", "0.01", "0.005", "0.0025", "0.001", "0.0005", "0.0001")
NOISE_MPA = 0.0006  # a little more than one count of the sensor in a real log
DRIFT_MPA = 0.0015  # how far from its level a sensor may read under a small load


def allowance(pressure: float) -> float:
    """How far the median of a step may lie from the value that was set."""
    return max(0.01 * abs(pressure), NOISE_MPA)


def nominal(pressures: list[float]) -> float:
    """The roundest value that the readings allow."""
    middle = median(pressures)
    rounded = (round_to(middle, grid) for grid in _GRIDS)
    return next(value for value in rounded if abs(value - middle) <= allowance(middle))


def strays(pressure: float, level: float) -> bool:
    return abs(pressure - level) > max(0.05 * level, 0.005)


def _band(pressure: float) -> float:
    return max(0.02 * abs(pressure), DRIFT_MPA)


def wanders(pressures: list[float]) -> bool:
    """Whether these are a sensor's readings rather than the values that were set."""
    return sum(0 < abs(b - a) < _band(a) for a, b in pairwise(pressures)) >= 3


def plateaus(pressures: list[float]) -> list[range]:
    """The stretches over which the pressure is held, for a logger that does not mark them."""
    groups, start, total = [], 0, 0.0
    for row, pressure in enumerate(pressures):
        if row > start and abs(pressure - (mean := total / (row - start))) > _band(mean):
            groups.append(range(start, row))
            start, total = row, 0.0
        total += pressure
    held: list[range] = []
    for group in [*groups, range(start, len(pressures))]:
        values = pressures[group.start : group.stop]
        if len(values) < 3 or _is_ramp(values):
            continue
        level = median(values)
        if held and abs(level - median(pressures[held[-1].start : held[-1].stop])) <= _band(level):
            held[-1] = range(held[-1].start, group.stop)
        else:
            held.append(group)
    return held


def _is_ramp(values: list[float]) -> bool:
    third = len(values) // 3
    return abs(median(values[-third:]) - median(values[:third])) > 0.75 * _band(values[0])
