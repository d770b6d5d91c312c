"""The readings of a long test as steps of load, and how each step ended (6.2.4.5, 6.2.4.6)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ...numbers import exceeds
from ...readings import Floats, Sheet, falls
from ...trial import Trial
from .. import frozen_holding as holding
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import SpecimenParams

# The program's own.
SAME_LOAD = 0.01
SAME_RATE = 0.1
MOST_STEPS = 60

Ending = Literal["stable", "fading", "undamped", "unknown"]
ENDINGS: dict[Ending, str] = {
    "stable": "стабилизация",
    "fading": "не стабилизировалась",
    "undamped": "незатухающая ползучесть",
    "unknown": "отсчёты менее чем за 12 ч",
}


@dataclass(frozen=True)
class Step:
    number: int
    force_kn: float
    tau: float  # less friction
    hours: Floats  # from the application of this load
    mm: Floats  # from the start of the test
    grown_mm: float | None  # in the last 12 h
    ending: Ending

    @property
    def final_mm(self) -> float:
        return float(self.mm[-1])


def read(trial: Trial[SpecimenParams], area_cm2: float, friction: float) -> list[Step]:
    sheet = trial.sheet
    sheet.refuse("shear_force_kn", ~sheet.given("shear_force_kn"), "пропущена нагрузка")
    force, mm = sheet["shear_force_kn"], sheet["displacement_mm"]
    tau = 10 * force / area_cm2 - friction
    sheet.refuse("shear_force_kn", tau > MAX_SOIL_STRESS_MPA, "напряжение выше 20 МПа; проверьте единицы измерения")
    sheet.refuse("shear_force_kn", (force != 0) & (tau <= 0), "не больше трения в приборе; проверьте единицы измерения")
    sheet.refuse("displacement_mm", mm >= trial.need("diameter_mm"), "больше диаметра; проверьте единицы измерения")
    holding.check_rising(trial, "displacement_mm", mm)
    spans = _spans(sheet)
    hours = _hours(sheet, spans)
    steps, rate = list[Step](), np.full(len(sheet), np.nan)
    for span in spans:
        if not (load := float(np.median(force[span]))):
            continue
        lapse = np.diff(hours[span])
        rate[span][1:] = np.diff(mm[span]) / np.where(lapse > 1e-9, lapse, np.nan)
        grown = holding.growth(60 * hours[span], mm[span])
        slipped = trial.params.slipped and span == spans[-1]
        ending = "undamped" if slipped else _ending(grown, holding.growth(60 * hours[span], mm[span], holding.WINDOW_H))
        steps.append(Step(len(steps) + 1, load, 10 * load / area_cm2 - friction, hours[span], mm[span], grown, ending))
    columns = {"tau_mpa": np.maximum(tau, 0), "strain_pct": 100 * mm / trial.need("diameter_mm"), "rate_mm_h": rate}
    trial.out.columns = {key: sheet.spread(values) for key, values in columns.items()}
    return steps


def _spans(sheet: Sheet) -> list[slice]:
    force = sheet["shear_force_kn"]
    change = np.diff(force, prepend=force[0])
    sheet.refuse("shear_force_kn", -change > SAME_LOAD * force, "нагрузка не может убывать")
    starts = change > SAME_LOAD * force
    sheet.refuse("shear_force_kn", np.cumsum(starts) >= MOST_STEPS, f"больше {MOST_STEPS} ступеней нагрузки")
    spans = [slice(int(start), int(end)) for start, end in pairwise([0, *np.flatnonzero(starts), len(force)])]
    level = np.concatenate([np.full(span.stop - span.start, np.median(force[span])) for span in spans])
    sheet.refuse("shear_force_kn", np.abs(force - level) > 2 * SAME_LOAD * level, "на ступени нагрузка непостоянна")
    return spans


def _hours(sheet: Sheet, spans: list[slice]) -> Floats:
    """The clock either restarts with each load or runs on; then a load comes at the last reading of the one before."""
    typed = sheet["time_h"]
    sheet.refuse("time_h", np.concatenate([falls(typed[span]) for span in spans]), "время на ступени не может убывать")
    if falls(typed).any():
        return typed
    return np.concatenate([typed[span] - (typed[span.start - 1] if span.start else 0) for span in spans])


def _ending(grown: float | None, grown_before: float | None) -> Ending:
    if grown is None:
        return "unknown"
    if holding.is_stable(grown):
        return "stable"
    return "fading" if grown_before is None or exceeds((1 - SAME_RATE) * grown_before, grown) else "undamped"
