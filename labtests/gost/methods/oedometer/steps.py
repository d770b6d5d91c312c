"""From rows of readings to load steps and their branches (5.4.6.1)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ...readings import Floats, Sheet, carried_down, falls, runs
from ...trial import Trial
from .inputs import GAUGES, SpecimenParams

Branch = Literal["loading", "unloading", "reloading"]
OPPOSITE_GAUGES_MM = 0.1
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


def read_steps(trial: Trial[SpecimenParams], height: float, e0: float | None, gauges_fall: bool) -> list[Step]:
    sheet, out = trial.sheet, trial.out
    sheet.refuse("pressure_mpa", ~sheet.given("pressure_mpa"), "пропущено давление")
    pressure = sheet["pressure_mpa"]
    changes = np.abs(np.diff(pressure, prepend=pressure[0])) > SAME_PRESSURE_MPA
    message = f"больше {MOST_STEPS} ступеней: запишите заданное давление ступени, а не показания датчика"
    sheet.refuse("pressure_mpa", changes & (np.cumsum(changes) == MOST_STEPS), message)
    spans = runs(pressure, SAME_PRESSURE_MPA)
    net = _settlement(sheet, pressure, gauges_fall) - _correction(trial, pressure, spans)
    strain = net / height
    source = measured_columns(sheet)[0]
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


def measured_columns(sheet: Sheet) -> list[str]:
    return [key for key in GAUGES if sheet.has(key)] or ["settlement_mm"]


def keep_measured(sheet: Sheet) -> None:
    columns = measured_columns(sheet)
    if columns != ["settlement_mm"]:
        sheet.refuse("settlement_mm", sheet.given("settlement_mm"), "заполните либо индикаторы, либо деформацию")
    sheet.drop_unfinished(columns)


def _settlement(sheet: Sheet, pressure: Floats, gauges_fall: bool) -> Floats:
    """The deformation as given, or the mean travel of the gauges from their first readings."""
    columns = measured_columns(sheet)
    if columns == ["settlement_mm"]:
        return sheet["settlement_mm"]
    first_row = np.arange(len(sheet)) == 0
    message = "первая строка — начальные показания индикаторов при давлении 0"
    sheet.refuse("pressure_mpa", first_row & (pressure != 0), message)
    travel = np.array([sheet[key] - sheet[key][0] for key in columns]) * (-1 if gauges_fall else 1)
    opposite = (travel.max(axis=0) > OPPOSITE_GAUGES_MM) & (travel.min(axis=0) < -OPPOSITE_GAUGES_MM)
    sheet.refuse(columns[-1], opposite, "индикаторы ушли от начальных показаний в разные стороны")
    mean: Floats = travel.mean(axis=0)
    return mean


def _correction(trial: Trial[SpecimenParams], pressure: Floats, spans: list[slice]) -> Floats:
    """The apparatus correction: from the calibration, or written at least once in each step, or none."""
    sheet, key = trial.sheet, "apparatus_correction_mm"
    if trial.params.apparatus_calibration:
        sheet.refuse(key, sheet.given(key), "заполните либо поправки, либо тарировку прибора")
        return trial.calibrated("apparatus_calibration", pressure, from_origin=True)
    if not sheet.has(key):
        return np.zeros(len(sheet))
    correction = sheet[key]
    for span in spans:
        correction[span] = carried_down(carried_down(correction[span])[::-1])[::-1]
    correction[np.isnan(correction) & (pressure == 0)] = 0
    sheet.refuse(key, np.isnan(correction), "на этой ступени нет поправки, хотя на других есть")
    return correction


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
