"""What the standard asks of the specimen, the load and the readings, and what it proposes."""

import math

import numpy as np

from ...consolidation import Consolidation
from ...consolidation.analysis import drainage_path_cm
from ...numbers import round_to, show
from ...readings import Floats
from ...trial import Trial
from .inputs import Params, SpecimenParams

# 5.4.4.4. How long the first working day lasts depends on when the test began, so four hours of it are checked.
REQUIRED_MINUTES = (0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 180, 240)
PROPOSED_MINUTES = sorted((0, 0.1, 0.4, *REQUIRED_MINUTES, 300, 360, 420, 480, 1440, 1920, 2880))
SHIFT, SHIFT_SHARE = 0.21, 0.15  # of √t: the note to 5.4.4.4 lets the times move to suit that axis
SAME_PRESSURE = 0.05


def check_gradient(trial: Trial[SpecimenParams], series: Params) -> None:
    params, gradient = trial.params, series.gradient_mpa_cm
    path = drainage_path_cm(params.height_mm, params.drainage) if params.height_mm else None
    if gradient is None or path is None:
        return
    pressure = round_to(gradient * path, "0.0001")  # 5.30
    message = (
        f"Градиент {show(gradient)} МПа/см при пути фильтрации {show(path)} см создаёт давление {show(pressure)} МПа"
    )
    if params.pressure_mpa is None:
        trial.advise("5.4.5.2", f"{message}.", fills={trial.path("pressure_mpa"): pressure})
    elif not math.isclose(params.pressure_mpa, pressure, rel_tol=SAME_PRESSURE):
        trial.note("gradient_pressure", "5.4.5.2", f"{message}, а приложено {show(params.pressure_mpa)} МПа.")


def check_record(trial: Trial[SpecimenParams], minutes: Floats) -> None:
    if trial.params.diameter_mm is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    if trial.params.pressure_mpa is None:
        trial.note("no_pressure", "5.4.5.1", "Не указано давление, к которому относятся коэффициенты консолидации.")
    root = np.sqrt(minutes)
    missed = [
        show(due)
        for due in REQUIRED_MINUTES
        if due < minutes[-1] and np.abs(root - due**0.5).min() > max(SHIFT, SHIFT_SHARE * due**0.5)
    ]
    if missed:
        trial.note("reading_schedule", "5.4.4.4", f"Нет отсчётов около {'; '.join(missed)} мин.")


def advise_schedule(trial: Trial[SpecimenParams]) -> None:
    message = (
        "Нагрузку прикладывают сразу. Отсчёты: через 0,25; 0,5; 1; 2; 5; 10; 20; 30 мин, затем каждый час, а со "
        "следующего дня — утром и вечером. Для приведённого нуля (К.6) нужны ещё отсчёты через 0,1 и 0,4 мин."
    )
    trial.advise("5.4.4.4", message, fills={f"specimens.{trial.index}.readings.time_min": list(PROPOSED_MINUTES)})


def advise_progress(trial: Trial[SpecimenParams], found: Consolidation) -> None:
    if trial.params.w_after_pct is not None or found.log is None or found.c_alpha is not None:
        return
    if found.complete:
        message = "Фильтрационная консолидация завершена. Для c_{α} продолжайте отсчёты до линейного участка по lg t."
        trial.advise("5.4.5.1", message, "done")
    elif found.log.running:
        trial.advise("5.4.5.1", "Кривая ещё не вышла на конечный участок: продолжайте отсчёты.", "wait")
