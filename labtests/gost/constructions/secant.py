"""Strain at a given stress, for the secants of formulas such as E = Δσ/Δε."""

import numpy as np
from numpy.typing import NDArray

from ..fitting import straight
from ..readings import Floats

SLACK = 0.005  # of the whole rise: a stress is a rounded force over an area, so it may miss a round figure
LOOP = 0.05  # of the whole rise: a deeper fall is an unloading, not noise
BAND = 0.03  # of the whole rise, on each side of a stress
DENSE = 8  # readings in that band


def rising(stress: Floats) -> NDArray[np.intp]:
    """The positions of the readings of first loading: up to the peak, without the loops of unloading and reloading."""
    if not len(stress):
        return np.arange(0)
    stress = stress[: np.argmax(stress) + 1]
    highest = np.maximum.accumulate(stress)
    # Each new highest stress opens a stretch. If that dips deep, all the rest of it is a loop.
    record = np.diff(highest, prepend=-np.inf) > 0
    deep = np.maximum.reduceat(highest - stress, np.flatnonzero(record)) > LOOP * np.ptp(stress)
    return np.flatnonzero(record | ~deep[np.cumsum(record) - 1])


def value_at_stress(stress: Floats, values: Floats, at: float) -> float:
    """Interpolation where a rising stress first reaches `at`.

    In a dense log two neighbours differ mostly by noise, so there the line goes through all the readings close by.
    """
    band = BAND * np.ptp(stress)
    near = np.abs(stress - at) <= band
    if near.sum() >= DENSE and np.ptp(stress[near]) > band / 2 and (line := straight(stress[near], values[near])):
        return line[0] * at + line[1]
    after = int(np.argmax(stress >= min(at, stress.max())))
    around = slice(max(after - 1, 0), after + 1)
    return float(np.interp(at, stress[around], values[around]))
