"""From the rows of the journal (annex Б) to pressure steps."""

from dataclasses import dataclass

import numpy as np

from ...fields import SpecimenInputs
from ...numbers import exceeds
from ...readings import Floats, Sheet, carried_down, falls, runs
from ...trial import Scope, Trial
from .inputs import GAUGES, Params
from .programme import Programme

SAME_STEP_MPA = 0.002  # under half the smallest step of table 4
LOG_ROWS = 500
RAMP_ROWS = 5
MOST_STEPS = 200
OPPOSITE_GAUGES_MM = 1


@dataclass(frozen=True)
class Step:
    pressure: float  # on the soil
    displacement: float  # at the last reading
    branch: str  # loading, unloading or reloading
    minutes: Floats  # of the timed readings, from the start of the step
    creep: float | None  # over the stabilisation time
    stable: bool | None

    @property
    def held(self) -> float | None:
        return float(self.minutes[-1]) if len(self.minutes) else None


def read_steps(trial: Trial[SpecimenInputs], series: Params, programme: Programme) -> list[Step]:
    sheet = trial.sheet
    columns = [key for key in GAUGES if sheet.has(key)] or ["displacement_mm"]
    if columns[0] in GAUGES:
        sheet.refuse("displacement_mm", sheet.given("displacement_mm"), "заполните либо приборы, либо перемещение")
    sheet.drop_unfinished(columns)
    if not len(sheet):
        return []
    sheet.refuse("pressure_mpa", ~sheet.given("pressure_mpa"), "пропущено давление")
    spans = _spans(sheet)
    pressure = sheet["pressure_mpa"] - _correction(
        trial, series, "pressure_correction_mpa", "blade_pressure_calibration", spans
    )
    pressure = np.maximum(pressure, 0)
    displacement = _displacement(trial, series, columns, spans)
    trial.out.columns = {"soil_pressure_mpa": sheet.spread(pressure)} | trial.out.columns
    minutes = _step_minutes(sheet, spans)

    steps: list[Step] = []
    highest = -1.0
    for span in spans:
        level = float(np.median(pressure[span]))
        branch = "loading" if level > highest + SAME_STEP_MPA else "reloading"
        if steps and level <= steps[-1].pressure + SAME_STEP_MPA:
            resumed = level >= steps[-1].pressure - SAME_STEP_MPA  # the same step, after a surge
            branch = steps.pop().branch if resumed else "unloading"
        highest = max(highest, level)
        timed = ~np.isnan(minutes[span])
        times, travel = minutes[span][timed], displacement[span][timed]
        if not steps and level == 0:
            times = times[:0]  # the initial readings of 6.3 are not held
        creep, stable = _stabilisation(times, travel, steps[-1].displacement if steps else 0.0, programme)
        steps.append(Step(level, float(displacement[span][-1]), branch, times, creep, stable))
    return steps


def _spans(sheet: Sheet) -> list[slice]:
    """In a log the pressure wavers, and a few rows fall between two steps."""
    pressure, logged = sheet["pressure_mpa"], len(sheet) > LOG_ROWS
    tolerance = max(SAME_STEP_MPA, 8 * float(np.median(np.abs(np.diff(pressure)))) if logged else 0)
    spans = runs(pressure, tolerance)
    if logged:
        spans = [span for span in spans if span.stop - span.start >= RAMP_ROWS or span.start == 0]
    unsteady = np.zeros(len(sheet), dtype=bool)
    for count, span in enumerate(spans[: MOST_STEPS + 1]):
        low, high = np.percentile(pressure[span], (5, 95))
        unsteady[span.start] = count == MOST_STEPS or high - low > 2 * tolerance
    sheet.refuse("pressure_mpa", unsteady, "давление не делится на ступени: впишите давление каждой ступени")
    return spans


def _correction(trial: Trial[SpecimenInputs], series: Params, column: str, table: str, spans: list[slice]) -> Floats:
    """From the calibration, or written at least once in each step, or none (the note to 8.2)."""
    sheet = trial.sheet
    pressure = sheet["pressure_mpa"]
    if getattr(series, table):
        sheet.refuse(column, sheet.given(column), "заполните либо поправки, либо тарировку прибора")
        return Scope(series, trial.result).calibrated(table, pressure, from_origin=True)
    if not sheet.has(column):
        return np.zeros(len(sheet))
    correction, missing = sheet[column], np.zeros(len(sheet), dtype=bool)
    for span in spans:
        correction[span] = carried_down(carried_down(correction[span])[::-1])[::-1]
        missing[span.start] = np.isnan(correction[span.start]) and pressure[span.start] > 0
    sheet.refuse(column, missing, "на этой ступени нет поправки, хотя на других есть")
    return np.nan_to_num(correction)


def _displacement(trial: Trial[SpecimenInputs], series: Params, columns: list[str], spans: list[slice]) -> Floats:
    """Columns 11 to 14 of the journal. The gauges count from their first readings (6.3)."""
    sheet, computed = trial.sheet, trial.out.columns
    sign = -1 if series.gauge_direction == "down" else 1
    correction = _correction(trial, series, "gauge_correction_mm", "blade_travel_calibration", spans)
    if columns[0] in GAUGES:
        corrected = np.array([sheet[key] - sign * correction for key in columns])
        travel = sign * (corrected - corrected[:, :1])
        opposite = (travel.max(axis=0) > OPPOSITE_GAUGES_MM) & (travel.min(axis=0) < -OPPOSITE_GAUGES_MM)
        sheet.refuse(columns[-1], opposite, "приборы ушли от начальных показаний в разные стороны")
        if correction.any():
            for key, readings in zip(columns, corrected, strict=True):
                computed[key.replace("gauge", "corrected")] = sheet.spread(readings)
        if len(columns) == 1:
            trial.note("one_gauge", "приложение Б", "Перемещения измерены одним прибором, а не двумя.")
        total: Floats = travel.mean(axis=0)
    else:
        total = sheet["displacement_mm"] - correction
    computed["increment_mm"] = sheet.spread(np.diff(total, prepend=0))
    computed["total_mm"] = sheet.spread(total)
    return total


def _step_minutes(sheet: Sheet, spans: list[slice]) -> Floats:
    """Time restarts with each step, or runs on, and then a step begins at the last reading of the one before."""
    minutes, backwards = sheet["time_min"], np.zeros(len(sheet), dtype=bool)
    for span in spans:
        backwards[span] = falls(minutes[span])
    sheet.refuse("time_min", backwards, "время идёт назад в пределах ступени; не пропущено ли новое давление?")
    if falls(minutes).any() or not any((np.diff(minutes[span]) > 0).any() for span in spans):
        return minutes
    latest = np.nan_to_num(carried_down(minutes))
    for span in spans[1:]:
        minutes[span] -= latest[span.start - 1]
    return minutes


def _stabilisation(
    minutes: Floats, travel: Floats, before: float, programme: Programme
) -> tuple[float | None, bool | None]:
    """7.2. The step starts from the displacement `before` it, unless there is a reading at its first instant."""
    if programme.minutes is None or not len(minutes):
        return None, None
    if exceeds(programme.minutes, minutes[-1]):
        return None, False
    if len(minutes) == 1:
        return None, None
    if minutes[0] > 0:
        minutes, travel = np.append(0, minutes), np.append(before, travel)
    creep = abs(float(travel[-1] - np.interp(minutes[-1] - programme.minutes, minutes, travel)))
    return creep, not exceeds(creep, programme.stable_mm)


def first_loading(steps: list[Step]) -> list[Step]:
    return [step for step in steps if step.branch == "loading"]


def first_reloading(steps: list[Step]) -> list[Step]:
    """From the bottom of the first unloading, for as long as the pressure stays within what the soil has known."""
    start = next((index for index, step in enumerate(steps) if step.branch == "reloading"), None)
    if start is None:
        return []
    end = next((index for index in range(start, len(steps)) if steps[index].branch != "reloading"), len(steps))
    return steps[start - 1 : end]
