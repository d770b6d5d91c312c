"""From rows of readings to load steps and their branches (5.4.6.1)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ... import gauges
from ...readings import Floats, Sheet, falls, runs
from ...trial import Trial
from .inputs import SpecimenParams

Branch = Literal["loading", "unloading", "reloading"]
SAME_PRESSURE_MPA = 1e-9
MOST_STEPS = 500
LATEST_FIRST_READING_MIN = 30


@dataclass(frozen=True)
class Step:
    pressure: float
    strain: float  # at the last reading, corrected for the apparatus
    branch: Branch
    before: float  # the strain at which it began
    minutes: Floats  # of the timed readings, from the application of the load
    creep: Floats  # the strain at those times


def read_steps(trial: Trial[SpecimenParams], height: float, e0: float | None, direction: str) -> list[Step]:
    sheet, out = trial.sheet, trial.out
    pressure = sheet["pressure_mpa"]
    changes = np.abs(np.diff(pressure, prepend=pressure[0])) > SAME_PRESSURE_MPA
    message = f"больше {MOST_STEPS} ступеней: запишите заданное давление ступени, а не показания датчика"
    sheet.refuse("pressure_mpa", changes & (np.cumsum(changes) == MOST_STEPS), message)
    spans = runs(pressure, SAME_PRESSURE_MPA)
    net = gauges.net_settlement(trial, direction)
    strain = net / height
    source = gauges.measured_columns(sheet, "settlement_mm")[0]
    sheet.refuse(source, np.abs(strain) >= 1, "деформация не меньше высоты образца; проверьте единицы измерения")
    if e0 is not None:
        sheet.refuse(source, strain >= e0 / (1 + e0), "деформация больше объёма пор: проверьте её, высоту и e₀")
    minutes = sheet["time_min"]
    _check_time(sheet, minutes, spans)
    out.columns = {"net_settlement_mm": sheet.spread(net), "strain": sheet.spread(strain)}

    steps: list[Step] = []
    highest = -1.0
    for span, origin in zip(spans, _load_times(minutes, spans), strict=True):
        level = float(pressure[span.start])
        branch: Branch = "loading" if level > highest + SAME_PRESSURE_MPA else "reloading"
        if steps and level < steps[-1].pressure:
            branch = "unloading"
        highest = max(highest, level)
        timed = ~np.isnan(minutes[span])
        before = steps[-1].strain if steps else 0.0
        since_load = np.round(minutes[span][timed] - origin, 6)
        steps.append(Step(level, float(strain[span][-1]), branch, before, since_load, strain[span][timed]))
    return steps


def _load_times(minutes: Floats, spans: list[slice]) -> list[float]:
    """When each load was applied, by a clock that either restarts with the step or runs through the test."""
    clocks = [minutes[span][~np.isnan(minutes[span])] for span in spans]
    read = [clock for clock in clocks if len(clock) and clock[-1] > 0]
    if all(len(clock) == 1 for clock in read) and any(later[0] <= earlier[0] for earlier, later in pairwise(read)):
        return [0.0] * len(spans)
    origins, ended = [], 0.0
    for clock in clocks:
        if not len(clock) or clock[0] < ended or (ended == 0 and clock[0] <= LATEST_FIRST_READING_MIN):
            origins.append(0.0)
        elif len(clock) == 1:
            origins.append(ended)
        else:
            # A pause longer than the readings' own interval means that the load came with the first of them.
            origins.append(float(clock[0]) if clock[0] - ended > 1.01 * (clock[1] - clock[0]) else ended)
        ended = float(clock[-1]) if len(clock) else ended
    return origins


def _check_time(sheet: Sheet, minutes: Floats, spans: list[slice]) -> None:
    """Time may run from the start of the test or restart with each step."""
    backwards = np.zeros(len(sheet), dtype=bool)
    for span in spans:
        backwards[span] = falls(minutes[span])
    sheet.refuse("time_min", backwards, "время идёт назад в пределах ступени; не пропущено ли новое давление?")


def first_loading(steps: list[Step]) -> list[tuple[float, float]]:
    """Pressure and strain from zero, through every step above all earlier ones."""
    points = [(step.pressure, step.strain) for step in steps if step.branch == "loading"]
    return points if points[0][0] == 0 else [(0.0, 0.0), *points]


def first_reloading(steps: list[Step]) -> list[tuple[float, float]]:
    """From the bottom of the first unloading, for as long as the load stays within what the soil has known."""
    start = next((index for index, step in enumerate(steps) if step.branch == "reloading"), None)
    if start is None:
        return []
    end = next((index for index in range(start, len(steps)) if steps[index].branch != "reloading"), len(steps))
    return [(step.pressure, step.strain) for step in steps[start - 1 : end]]
