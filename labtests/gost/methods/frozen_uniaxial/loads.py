"""Stresses and loads of the steps, and the top-ups that keep a stress constant (6.3.5.2 to 6.3.5.5, annex Т)."""

from dataclasses import dataclass

import numpy as np

from ...numbers import show
from ...readings import Floats, carried_down
from ...units import MPA_PER_KN_CM2, area_cm2
from ..frozen_facts import table_t_1
from .inputs import Params
from .record import Record

TOP_UP_GROWTH = 1.03


def step_sizes(series: Params) -> list[tuple[float, str]]:
    """The steps of stress that 6.10 and 6.11 allow, each with its source."""
    sizes = []
    if series.expected_r_oc_mpa:
        sizes.append((series.expected_r_oc_mpa / 10, "R_{oc}/10, формула 6.10"))
    if resistance := table_t_1(series.soil_type, series.sand_grade, series.i_i, series.temperature_c):
        sizes.append((resistance / 5, f"R/5, формула 6.11; по таблице Т.1 R = {show(resistance, '0.01')} МПа"))
    return sizes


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
