"""The requirements of 6.3.1, 6.3.3, 6.3.5 and 6.3.6 that a journal can show."""

from collections.abc import Iterable

import numpy as np

from ...numbers import exceeds, round_to, show
from ...result import Result
from ...trial import Trial
from ...units import MPA_PER_KN_CM2
from .deformability import EARLY_MINUTES
from .inputs import MODES, Params, SpecimenParams
from .loads import TOP_UP_GROWTH, diameters, step_sizes
from .record import Step
from .stepped import Crept

STEP_HOURS = 24  # 6.3.5.6
ICE_RICH = 0.4
# The program's own allowances.
LATE_H = 0.25
STEP_TOLERANCE = 0.10
LONGEST_STEP_H = 1000


def check_series(series: Params, result: Result) -> None:
    if series.structure == "disturbed":
        result.note("disturbed", "6.3.1.3", "Метод предусмотрен для образцов ненарушенного сложения.")
    if series.soil_type == "sand" and series.sand_grade == "gravelly":
        result.note("method_not_for_soil", "6.3.1.1", "Метод не предусмотрен для гравелистых песков.")
    if round_to(series.i_r_pct or 0, "0.1") > 10:
        result.note("method_not_for_soil", "6.3.1.1", "Метод не предусмотрен для заторфованных грунтов.")
    if series.i_i is not None:
        rich, ice = round_to(series.i_i, "0.01") > ICE_RICH, f"Льдистость {show(series.i_i, '0.01')}"
        if rich and series.mode != "viscosity":
            result.note("too_icy", "6.3.1.3", f"{ice} больше 0,4.")
        elif not rich and series.mode == "viscosity":
            message = f"{ice} не больше 0,4, а вязкость определяют для сильнольдистых грунтов."
            result.note("method_not_for_soil", "6.3.1.1", message)


def check_specimen(trial: Trial[SpecimenParams], series: Params) -> None:
    params = trial.params
    if (diameter := params.diameter_mm) and diameter < 70:
        verdict = "меньше 45 мм" if diameter < 45 else "меньше 70 мм: это допускается только при обосновании"
        trial.note("small_specimen", "6.3.1.4", f"Диаметр {show(diameter)} мм {verdict}.")
    if diameter and params.height_mm and not 2 <= round_to(ratio := params.height_mm / diameter, "0.01") <= 2.3:
        message = f"Отношение высоты к диаметру {show(ratio, '0.01')} вне пределов от 2 до 2,3."
        trial.note("specimen_proportions", "6.3.1.4", message)
    if (params.ice_layer_mm or 0) > (thickest := 10 if series.mode == "viscosity" else 2):
        trial.note("ice_layers", "6.3.1.3", f"Прослойки льда {show(params.ice_layer_mm)} мм толще {thickest} мм.")
    r_oc = trial.out.values.get("r_oc_mpa", series.expected_r_oc_mpa)
    if params.preload_mpa and r_oc and exceeds(params.preload_mpa, r_oc / 2):
        trial.note("preload", "6.3.3.3", f"Давление обжатия {show(params.preload_mpa)} МПа больше половины R_{{oc}}.")


def check_mode(trial: Trial[SpecimenParams], series: Params) -> None:
    """Steps read as a fast test would give a number that means nothing."""
    if series.mode == "fast" and trial.sheet.has("time_h"):
        message = f"время в часах относится к ступеням ползучести, а выбрано «{MODES['fast']}»"
        first = np.arange(len(trial.sheet)) == np.argmax(trial.sheet.given("time_h"))
        trial.sheet.refuse("time_h", first, message)
    if series.mode != "fast" and trial.params.failure_force_kn:
        message = f"Разрушающая нагрузка в расчёт не вошла: выбрано испытание «{MODES[series.mode]}»."
        trial.note("other_mode", None, message)


def check_steps(test: Crept, series: Params) -> None:
    trial, steps = test.trial, test.record.steps
    if (trial.params.loading_s or 0) > 30:
        message = f"Ступень прикладывали {show(trial.params.loading_s)} с, а допустимо до 30 с."
        trial.note("slow_loading", "6.3.5.1", message)
    sizes = np.diff([0, *(step.stress for step in steps)])
    size = float(np.median(sizes))
    if np.abs(sizes / size - 1).max() > STEP_TOLERANCE:
        message = f"Ступени не равны: от {show(sizes.min(), '0.001')} до {show(sizes.max(), '0.001')} МПа."
        trial.note("unequal_steps", "6.3.5.1", message)
    elif (allowed := step_sizes(series)) and all(abs(size / due - 1) > STEP_TOLERANCE for due, _ in allowed):
        listed = " или ".join(f"{show(due, '0.001')} МПа ({source})" for due, source in allowed)
        trial.note("step_size", "6.3.5.3", f"Ступень {show(size, '0.001')} МПа, а по стандарту — {listed}.")
    if series.mode == "creep":
        held = steps[: test.k.number - 1] if test.k else steps if test.finished else steps[:-1]
        short = (step for step in held if step.duration < STEP_HOURS - LATE_H)
        _note(trial, "short_step", "6.3.5.6", short, "выдержка меньше 24 ч")
    else:
        early = (step for step in steps[:-1] if step.trend.state in ("short", "fading"))
        _note(trial, "not_stabilised", "6.3.6.4", early, "нет ни стабилизации, ни постоянной скорости")
        unclear = (step for step in steps if step.trend.state == "unclear")
        _note(
            trial, "unclear_rate", "6.3.6.6", unclear, "точности отсчётов мало, чтобы подтвердить постоянство скорости"
        )
    long = (step for step in steps if step.duration > LONGEST_STEP_H)
    _note(trial, "long_step", None, long, f"выдержка больше {LONGEST_STEP_H} ч; проверьте, в часах ли время")
    clause = "6.3.5.7" if series.mode == "creep" else "6.3.6.5"
    _note(trial, "sparse_readings", clause, filter(_sparse, steps), "отсчёты реже, чем требует 6.1.4.3")
    _check_force(test)


def _note(trial: Trial[SpecimenParams], code: str, clause: str | None, steps: Iterable[Step], words: str) -> None:
    if numbers := [str(step.number) for step in steps]:
        trial.note(code, clause, f"{'Ступени' if len(numbers) > 1 else 'Ступень'} {', '.join(numbers)}: {words}.")


def _sparse(step: Step) -> bool:
    """By the minute in the first hour, every 2 h up to 8 h, then at each end of the working day."""
    hours = step.hours
    due = np.array([minutes / 60 for minutes in EARLY_MINUTES if minutes / 60 <= step.duration])
    missed = np.searchsorted(hours, 0.8 * due) == np.searchsorted(hours, 1.2 * due + 1e-9)
    allowed = np.where(hours[:-1] < 8 - LATE_H, 2 + LATE_H, 17)
    return bool(missed.any() or (np.diff(hours) > allowed).any())


def _check_force(test: Crept) -> None:
    """A load that was topped up in time is short of the step's stress by at most the area of 3 % in diameter."""
    record = test.record
    actual = MPA_PER_KN_CM2 * record.force / (np.pi * diameters(record) ** 2 / 400)
    steps = record.steps[: test.k.number if test.k else None]
    off = (step for step in steps if (np.abs(actual[step.rows] / step.stress - 1) > TOP_UP_GROWTH**2 - 0.99).any())
    words = "нагрузка, отнесённая к текущей площади, расходится с напряжением ступени более чем на 7 %"
    _note(test.trial, "stress_not_constant", "6.3.5.5", off, words)
