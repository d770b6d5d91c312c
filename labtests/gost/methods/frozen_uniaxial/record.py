"""The readings of a test under steps of load (annex А, journal 2)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...readings import Floats, Sheet, falls, runs
from ...trial import Scope, Trial
from .inputs import AXIAL_GAUGES, LATERAL_GAUGES, Params, SpecimenParams
from .trend import DENSE, Trend, judge, noise_mm

GAUGE_SLIP_MM = 0.05
MOST_STEPS = 40


@dataclass(frozen=True)
class Step:
    """`hours` run from the application of this step, `since` hours into the test; `mm` from the start of the test."""

    number: int
    stress: float
    rows: slice
    since: float
    hours: Floats
    mm: Floats
    trend: Trend

    @property
    def duration(self) -> float:
        return float(self.hours[-1])

    @property
    def until(self) -> float:
        return self.since + self.duration


@dataclass(frozen=True)
class Record:
    """The loaded rows. `lateral` (a strain) and `force` may hold blanks."""

    height: float
    diameter: float
    steps: list[Step]
    strain: Floats
    lateral: Floats
    force: Floats

    @property
    def has_lateral(self) -> bool:
        return not np.isnan(self.lateral).all()

    @property
    def hours(self) -> Floats:
        return np.concatenate([step.since + step.hours for step in self.steps])


def read_record(trial: Trial[SpecimenParams], series: Params) -> Record | None:
    sheet = trial.sheet
    axial_keys = _source(sheet, "axial_displacement_mm", AXIAL_GAUGES)
    lateral_keys = _source(sheet, "lateral_displacement_mm", LATERAL_GAUGES)
    sheet.drop_unfinished(["stress_mpa", "time_h", *axial_keys])
    stress = sheet["stress_mpa"]
    if not stress.any():
        return None
    height, diameter = trial.need("height_mm"), trial.need("diameter_mm")
    sheet.refuse("stress_mpa", falls(stress), "напряжение убывает; строки разгрузки исключите")
    sheet.refuse("stress_mpa", (stress > 0) & (stress < 0.002), "слишком мало; проверьте единицы измерения")
    first = int(np.argmax(stress > 0))
    axial, lateral = (_displacement(sheet, keys, first) for keys in (axial_keys, lateral_keys))
    if lateral_keys[0] in LATERAL_GAUGES:
        if series.lateral_gauges is None:
            raise Scope(series, trial.result).error("lateral_gauges", "обязательное поле при поперечных датчиках")
        lateral = lateral * (2 if series.lateral_gauges == "radius" else 1)
    for keys, moved, size in ((axial_keys, axial, height / 2), (lateral_keys, lateral, diameter)):
        sheet.refuse(keys[0], np.abs(moved) > size, "сравнима с размером образца; проверьте единицы измерения")
    spans = [span for span in runs(stress) if stress[span.start] > 0]
    noise = noise_mm(axial, sheet[axial_keys[0]], logged=len(axial) > DENSE * len(spans))
    back = falls(np.where(stress > 0, axial, 0), max(GAUGE_SLIP_MM, 12 * noise))
    sheet.refuse(axial_keys[0], back, "деформация убывает; её отсчитывают от начала опыта")

    steps: list[Step] = []
    for span, hours in zip(spans, _step_hours(sheet, spans), strict=True):
        rows, since = slice(span.start - first, span.stop - first), steps[-1].until if steps else 0.0
        trend = judge(hours, axial[span], noise)
        steps.append(Step(len(steps) + 1, float(stress[span.start]), rows, since, hours, axial[span], trend))
    record = Record(
        height, diameter, steps, axial[first:] / height, lateral[first:] / diameter, sheet["force_kn"][first:]
    )
    _add_columns(trial, record, first)
    return record


def _source(sheet: Sheet, direct: str, gauges: tuple[str, ...]) -> list[str]:
    used = [key for key in gauges if sheet.has(key)]
    if used:
        sheet.refuse(direct, sheet.given(direct), "заполните либо деформацию, либо показания датчиков")
    return used or [direct]


def _displacement(sheet: Sheet, keys: list[str], first: int) -> Floats:
    """From the last reading before loading, if there is one. Gauges need it, and may all count up or all down."""
    zero = max(first - 1, 0)
    if keys[0] not in AXIAL_GAUGES + LATERAL_GAUGES:
        return sheet[keys[0]] - (float(np.nan_to_num(sheet[keys[0]][zero])) if first else 0.0)
    at_zero = np.arange(len(sheet)) == zero
    sheet.refuse("stress_mpa", at_zero & (first == 0), "первая строка — начальные показания датчиков при напряжении 0")
    for key in keys:
        sheet.refuse(key, at_zero & ~sheet.given(key), "нужно начальное показание")
    moved = np.array([sheet[key] - sheet[key][zero] for key in keys])
    if keys[0] in AXIAL_GAUGES and moved[:, -1].max() > 0.1 and moved[:, -1].min() < -0.1:
        sheet.refuse(keys[-1], np.arange(len(sheet)) == len(sheet) - 1, "датчики ушли в разные стороны")
    travel: Floats = moved.mean(axis=0)
    return 0.0 - travel if travel[~np.isnan(travel)][-1] < 0 else travel


def _step_hours(sheet: Sheet, spans: list[slice]) -> list[Floats]:
    """The clock either restarts with every step, or runs through the test and a step begins as the last one ends."""
    time, rows = sheet["time_h"], np.arange(len(sheet))
    if len(spans) > MOST_STEPS:
        message = f"ступеней больше {MOST_STEPS}: нужно заданное напряжение ступени, а не его колебания"
        sheet.refuse("stress_mpa", rows == spans[MOST_STEPS].start, message)
    back = np.concatenate([np.zeros(spans[0].start, dtype=bool), *(falls(time[span]) for span in spans)])
    sheet.refuse("time_h", back, "время идёт назад")
    ends = [(before.stop - 1, after) for before, after in pairwise(spans)]
    running = [after.start for end, after in ends if time[after.start] >= time[end] < time[after.stop - 1]]
    restarts = any(time[after.start] < time[end] for end, after in ends)
    if restarts or not running:
        message = "время отсчитывают либо от начала каждой ступени, либо везде от начала опыта"
        sheet.refuse("time_h", np.isin(rows, running), message)
        return [time[span] for span in spans]
    return [time[spans[0]], *(time[after] - time[end] for end, after in ends)]


def _add_columns(trial: Trial[SpecimenParams], record: Record, first: int) -> None:
    rates = []
    for step in record.steps:
        elapsed = np.diff(step.hours, prepend=np.nan)
        rates.append(np.diff(step.mm, prepend=np.nan) / np.where(elapsed > 1e-9, elapsed, np.nan))
    columns = {"strain": record.strain}
    if record.has_lateral:
        columns |= {
            "lateral_strain": record.lateral,
            "area_cm2": np.pi * (record.diameter * (1 + record.lateral)) ** 2 / 400,
        }
    columns["rate_mm_h"] = np.concatenate(rates)
    blanks = np.full(first, np.nan)
    trial.out.columns = {key: trial.sheet.spread(np.append(blanks, values)) for key, values in columns.items()}
