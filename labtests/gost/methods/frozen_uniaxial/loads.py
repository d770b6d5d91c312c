"""Stresses and loads of the steps, and the top-ups that keep a stress constant (6.3.5.2 to 6.3.5.5, annex Т)."""

import math
from dataclasses import dataclass

import numpy as np

from ...numbers import round_to, show
from ...readings import Floats, carried_down
from .inputs import Params
from .record import Record

TOP_UP_GROWTH = 1.03
MPA_PER_KN_CM2 = 10

# Table Т.1, by degrees below zero. The fifth temperature is printed as −1.
_DEGREES = (0.3, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 6, 8, 10)
_CLAYS = (0.25, 0.45, 0.55, 0.65, 0.8, 0.9, 1.0, 1.1, 1.2, 1.55, 1.9, 2.2)
_ICE_POOR = {
    "medium": (0.55, 0.95, 1.25, 1.45, 1.6, 1.8, 1.95, 2.0, 2.2, 2.6, 2.95, 3.3),
    "fine": (0.45, 0.7, 0.9, 1.1, 1.3, 1.4, 1.6, 1.7, 1.8, 2.2, 2.55, 2.86),
    "sandy_loam": (0.3, 0.5, 0.7, 0.8, 1.05, 1.15, 1.3, 1.4, 1.5, 1.9, 2.25, 2.5),
    "loam": _CLAYS,
    "clay": _CLAYS,
}
_ICE_RICH = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.85, 0.95, 1.25, 1.55, 1.75)


def table_t_1(series: Params) -> float | None:
    """The design resistance R, MPa, where the table has the soil and the temperature."""
    row = _ICE_POOR.get((series.sand_grade if series.soil_type == "sand" else series.soil_type) or "")
    if row is None or series.i_i is None or not _DEGREES[0] <= (cold := -(series.temperature_c or 0)) <= _DEGREES[-1]:
        return None
    return float(np.interp(cold, _DEGREES, row if round_to(series.i_i, "0.01") < 0.2 else _ICE_RICH))


def step_sizes(series: Params) -> list[tuple[float, str]]:
    """The steps of stress that 6.10 and 6.11 allow, each with its source."""
    sizes = []
    if series.expected_r_oc_mpa:
        sizes.append((series.expected_r_oc_mpa / 10, "R_{oc}/10, формула 6.10"))
    if resistance := table_t_1(series):
        sizes.append((resistance / 5, f"R/5, формула 6.11; по таблице Т.1 R = {show(resistance, '0.01')} МПа"))
    return sizes


def area_cm2(diameter_mm: float) -> float:
    return math.pi * diameter_mm**2 / 400


def load_kn(stress_mpa: float, diameter_mm: float) -> float:
    """Formula 6.9."""
    return stress_mpa * area_cm2(diameter_mm) / MPA_PER_KN_CM2


def diameters(record: Record) -> Floats:
    """As last measured, or without lateral readings by 6.13, which is not let fall below the initial diameter."""
    ratio = 1 + np.nan_to_num(carried_down(record.lateral))
    return record.diameter * (ratio if record.has_lateral else np.maximum(0.89 * record.strain + 0.97, 1))


def diameter_before(record: Record, diameter: Floats, row: int) -> float:
    return float(diameter[row - 1]) if row else record.diameter


@dataclass(frozen=True)
class TopUp:
    row: int
    step: int
    diameter_mm: float
    added_kn: float
    load_kn: float


def top_ups(record: Record) -> list[TopUp]:
    """One at each 3 % of growth in diameter since the start of the test or the last top-up (6.12)."""
    diameter, found = diameters(record), list[TopUp]()
    highest, last = np.maximum.accumulate(diameter), record.diameter
    while (row := int(np.searchsorted(highest, TOP_UP_GROWTH * last - 1e-9))) < len(highest):
        step = next(step for step in record.steps if row < step.rows.stop)
        same_step = bool(found) and found[-1].step == step.number
        before = last if same_step else diameter_before(record, diameter, step.rows.start)
        last = float(diameter[row])
        load = load_kn(step.stress, last)
        found.append(TopUp(row, step.number, last, load - load_kn(step.stress, before), load))
    return found
