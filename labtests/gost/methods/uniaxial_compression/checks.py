"""The requirements of 5.2.1 and 5.2.4 that a journal can show, and what they suggest before a test."""

import numpy as np

from ...constructions.secant import rising
from ...numbers import exceeds, round_to, show
from ...result import Result
from ...trial import Trial
from ...units import MPA_PER_KN_CM2
from .curve import Curve, area_cm2
from .inputs import Params, SpecimenParams
from .specimen import Tested

SEMI_ROCK_BELOW_MPA = 5
STEP_SHARES = (0.05, 0.15)  # our tolerance on the standard's 10 % of Rc


def _outside(value: float, low: float, high: float, step: str) -> bool:
    return not low <= round_to(value, step) <= high


def check_series(series: Params, result: Result, means: dict[str, float]) -> None:
    if series.structure == "disturbed":
        result.note("disturbed", "5.2.1.3", "Метод предусмотрен для образцов ненарушенного сложения.")
    if series.soil == "clay":
        if series.i_l is not None and round_to(series.i_l, "0.01") > 0.25:
            message = f"Метод предусмотрен для глинистых грунтов с I_{{L}} ≤ 0,25, а здесь {show(series.i_l, '0.01')}."
            result.note("method_not_for_soil", "5.2.1.1", message)
        if series.modulus_range_mpa or series.find_moduli:
            result.note("no_modulus", "5.2.1.1", "Модули этим методом определяют только для полускальных грунтов.")
    elif round_to(means.get("saturated", 0), "0.1") >= SEMI_ROCK_BELOW_MPA:
        message = "В водонасыщенном состоянии R_{c} не менее 5 МПа: грунт скальный, а метод — для полускальных."
        result.note("method_not_for_soil", "5.2.1.1", message)


def check_specimen(test: Tested, series: Params, rc: float | None) -> None:
    """`rc` is the strength of the soil in this specimen's state, as far as it is known."""
    trial = test.trial
    _check_size(trial, series)
    if series.soil == "clay" and test.state != "natural":
        trial.note("state_not_for_soil", "5.2.1.3", "Глинистый грунт испытывают при природной влажности.")
    if trial.params.through_cracks:
        message = "Образец со сквозными трещинами к испытанию не допускается; его следует исключить."
        trial.note("through_cracks", "5.2.1.4", message)
    if test.failure and trial.params.height_mm is None:
        trial.note("no_dimensions", "4.7", "Не указана высота образца.")
    _check_rate(test, series)
    if test.curve:
        _check_loading(test, test.curve, series, rc)


def _check_size(trial: Trial[SpecimenParams], series: Params) -> None:
    params, clay = trial.params, series.soil == "clay"
    if (width := params.diameter_mm or params.side_mm) is None:
        return
    least, tallest, grains = (38, 2.5, 6) if clay else (60 if series.fissured else 40, 2.0, 10)
    size = f"{'Сторона' if params.side_mm else 'Диаметр'} {show(width)} мм"
    if width < least:
        trial.note("small_specimen", "5.2.1.4", f"{size} меньше {least} мм.")
    if not clay and width > 100:
        trial.note("large_specimen", "5.2.1.4", f"{size} больше 100 мм.")
    if clay and params.side_mm:
        trial.note("specimen_shape", "5.2.1.4", "Образец глинистого грунта должен быть цилиндром.")
    if params.height_mm and _outside(ratio := params.height_mm / width, 1.8, tallest, "0.01"):
        message = f"Отношение высоты к ширине {show(ratio, '0.01')} вне пределов от 1,8 до {show(tallest, '0.1')}."
        trial.note("specimen_proportions", "5.2.1.4", message)
    if series.largest_grain_mm and exceeds(series.largest_grain_mm, width / grains):
        message = f"Зёрна {show(series.largest_grain_mm)} мм крупнее 1/{grains} ширины образца."
        trial.note("coarse_grains", "5.2.1.4", message)


def _check_rate(test: Tested, series: Params) -> None:
    trial, curve, minutes = test.trial, test.curve, test.trial.params.duration_min
    if series.soil == "clay":
        if minutes is None and curve and not np.isnan(curve.minutes).all():
            minutes = float(np.nanmax(curve.minutes) - np.nanmin(curve.minutes))
        if minutes is not None and test.failure and _outside(minutes, 2, 15, "0.1"):
            trial.note("test_duration", "5.2.4.1", f"Опыт длился {show(minutes, '0.1')} мин, а должен от 2 до 15 мин.")
    elif series.loading != "steps" and (rate := _stress_rate(test)) and _outside(rate, 0.1, 0.5, "0.01"):
        message = f"Скорость нагружения {show(rate, '0.001')} МПа/с вне пределов от 0,1 до 0,5 МПа/с."
        trial.note("loading_rate", "5.2.4.1", message)


def _stress_rate(test: Tested) -> float | None:
    """MPa/s over the first loading."""
    curve, minutes = test.curve, test.trial.params.duration_min
    if minutes and (reached := test.failure.rc if test.failure else curve and curve.peak):
        return reached / (60 * minutes)
    if curve:
        rows = slice((curve.unloadings[0].start if curve.unloadings else curve.top) + 1)
        timed = ~np.isnan(curve.minutes[rows])
        if timed.any() and (elapsed := np.ptp(curve.minutes[rows][timed])) > 0:
            return float(np.ptp(curve.stress[rows][timed]) / (60 * elapsed))
    return None


def _check_loading(test: Tested, curve: Curve, series: Params, rc: float | None) -> None:
    trial, failure = test.trial, test.failure
    rows = rising(curve.stress)
    if failure and failure.picked and failure.strain is not None:
        rows = rows[curve.axial[rows] <= failure.strain + 1e-9]
    levels = np.unique(curve.stress[rows][curve.stress[rows] > 0])
    if failure and len(levels) < 10:
        message = f"До разрушения деформации записаны при {len(levels)} значениях напряжения, а нужно не менее 10."
        trial.note("few_readings", "5.2.4.2", message)
    if series.soil == "clay":
        return
    if series.loading == "steps" and rc and len(levels) > 1:
        share = float(np.median(np.diff(levels, prepend=0))) / rc
        if len(levels) < 100 and _outside(share, *STEP_SHARES, "0.01"):
            trial.note("step_size", "5.2.4.1", f"Ступень составляет {show(100 * share, '1')} % R_{{c}}, а должна 10 %.")
    if failure:
        if test.secants and not curve.unloadings:
            message = "Модуль найден на образце, доведённом до разрушения, а не остановленном при 50–60 % R_{c}."
            trial.note("moduli_at_failure", "5.2.4.4", message)
    elif rc is None:
        message = "Образец не доведён до разрушения, R_{c} неизвестен: остановка при 50–60 % R_{c} не проверена."
        trial.note("no_strength", "5.2.4.4", message)
    elif _outside(curve.peak / rc, 0.5, 0.6, "0.01"):
        message = f"Нагружение остановлено при {show(100 * curve.peak / rc, '1')} % R_{{c}}, а не при 50–60 %."
        trial.note("stop_level", "5.2.4.4", message)


def advise(test: Tested, series: Params, rc: float | None) -> None:
    """For a specimen that has its size and has not been loaded yet."""
    trial, params = test.trial, test.trial.params
    if test.curve or test.failure:
        return
    if series.soil == "clay" and (height := params.height_mm):
        message = (
            f"Скорость от {show(0.005 * height, '0.01')} до {show(0.02 * height, '0.01')} мм/мин; "
            f"без разрушения опыт заканчивают при {show(0.15 * height, '0.01')} мм."
        )
        steps = [round_to(height * share / 200, "0.01") for share in (*range(10), *range(10, 31, 2))]
        fills = {f"specimens.{trial.index}.readings.axial_displacement_mm": steps}
        trial.advise("5.2.4.1, 5.2.4.3", message, fills=None if params.outcome else fills)
    elif series.soil == "semi_rock" and (params.diameter_mm or params.side_mm):
        kn = area_cm2(trial) / MPA_PER_KN_CM2
        message = f"Непрерывное нагружение — от {show(0.1 * kn, '0.01')} до {show(0.5 * kn, '0.01')} кН/с."
        if rc:
            message += (
                f" Ступень — {show(0.1 * rc * kn, '0.01')} кН; для модулей нагружают до "
                f"{show(0.5 * rc * kn, '0.01')}–{show(0.6 * rc * kn, '0.01')} кН."
            )
        trial.advise("5.2.4.1, 5.2.4.4", message)
