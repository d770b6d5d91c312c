"""The test under a quickly and steadily rising load (6.2.4.9, 6.2.5.1)."""

from dataclasses import dataclass

import numpy as np

from ...numbers import show
from ...readings import falls
from ...result import Trace
from ...trial import Trial
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import SpecimenParams

DURATION_S = (20, 40)


@dataclass(frozen=True)
class Fast:
    resistance: float
    record: Trace | None


def evaluate(trial: Trial[SpecimenParams], area_cm2: float) -> Fast | None:
    sheet, force, seconds = trial.sheet, trial.params.failure_force_kn, trial.params.failure_time_s
    sheet.refuse("time_h", sheet.given("time_h"), "в быстром испытании время записывают в секундах")
    if force is not None and 10 * force / area_cm2 > MAX_SOIL_STRESS_MPA:
        raise trial.error("failure_force_kn", "напряжение выше 20 МПа; проверьте единицы измерения")
    record = None
    if sheet.has("shear_force_kn"):
        if force is not None:
            raise trial.error("failure_force_kn", "заполните либо разрушающую нагрузку, либо отсчёты")
        force, peak_s, record = _peak(trial, area_cm2)
        seconds = seconds or peak_s
    if not force or force < 0:
        trial.note("no_failure", "6.2.4.9", "Нет разрушающей нагрузки.")
        return None
    if seconds is None:
        trial.note("failure_time_unknown", "6.2.4.9", "Не указано время до разрушения: оно должно быть 20–40 с.")
    elif not DURATION_S[0] <= seconds <= DURATION_S[1]:
        trial.note("failure_time", "6.2.4.9", f"Время до разрушения {show(seconds)} с вне пределов 20–40 с.")
    return Fast(10 * force / area_cm2, record)  # formula 6.8


def _peak(trial: Trial[SpecimenParams], area_cm2: float) -> tuple[float, float | None, Trace | None]:
    sheet = trial.sheet
    timed = sheet.has("time_s")
    sheet.drop_unfinished(["shear_force_kn", "time_s"] if timed else ["shear_force_kn"])
    if not len(sheet):
        return 0, None, None
    force, seconds = sheet["shear_force_kn"], sheet["time_s"]
    tau = 10 * force / area_cm2
    sheet.refuse("shear_force_kn", tau > MAX_SOIL_STRESS_MPA, "напряжение выше 20 МПа; проверьте единицы измерения")
    sheet.refuse("time_s", falls(seconds), "время не может убывать")
    trial.out.columns["tau_mpa"] = sheet.spread(tau)
    peak = int(np.argmax(force))
    if force[-1] == force[peak]:
        trial.note("no_peak", "6.2.4.9", "Запись кончается без спада нагрузки: разрушающей принята наибольшая.")
    if not timed:
        return float(force[peak]), None, None
    record = Trace(name=f"Образец {trial.index + 1}", x=seconds.tolist(), y=tau.tolist(), colour=trial.index)
    return float(force[peak]), float(seconds[peak]), record
