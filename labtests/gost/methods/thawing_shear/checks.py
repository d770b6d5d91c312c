"""What section 6.5 asks of the soil, the specimens and the shear."""

import math

import numpy as np

from ...constructions.failure import value_at
from ...numbers import exceeds, round_to, show
from ...result import Result
from ...trial import Trial
from ..direct_shear import rates
from ..direct_shear.specimen import Curve, Shear
from ..frozen_facts import check_described
from ..soil_facts import listed
from .inputs import Params, SpecimenParams
from .programme import table_6_4

# The program's own.
TOLERANCE, STEP_TOLERANCE = 0.05, 0.1
NEW_STEP = 0.01  # of σ: a smaller change of τ is noise


def check_series(series: Params, result: Result) -> None:
    if (series.soil_type == "sand" and series.sand not in (None, "fine")) or series.soil_kind == "organic":
        message = "Метод предусмотрен для мелких и пылеватых песков, глинистых и органо-минеральных грунтов."
        result.note("method_not_for_soil", "6.5.1.1", message)
    if series.structure != "undisturbed" and (days := series.storage_days) and days > 5:
        result.note("long_storage", "6.5.3.6", f"Замороженные образцы хранились {show(days)} сут, более пяти.")
    if (stamp := series.stamp_temperature_c) and stamp > 50:
        result.note("hot_stamp", "6.5.3.8", f"Температура теплового штампа {show(stamp)} °C выше 50 °C.")
    if series.gap_mm is not None and round_to(series.gap_mm, "0.1") != 2:
        result.note("wrong_gap", "6.5.4.2", f"Зазор в срезной коробке {show(series.gap_mm)} мм, а нужно 2 мм.")


def check_sheared(series: Params, shears: list[Shear], result: Result) -> None:
    if series.temperature_c is None:
        message = "Не указана температура мёрзлого образца: её допустимость не проверена."
        result.note("no_temperature", "4.5", message)
    check_described(result, "6.5.3.2", {"криогенная текстура": series.texture, "льдистость": series.i_i})
    if due := table_6_4(series):
        other = [item.sigma for item in shears if not any(math.isclose(item.sigma, p, rel_tol=TOLERANCE) for p in due)]
        if other:
            used = listed(sorted({round_to(sigma, "0.001") for sigma in other}))
            message = f"Нормальные давления {used} МПа не из таблицы 6.4 ({listed(list(due))} МПа)."
            result.note("pressure_off_table", "6.5.4.1", message)


def check_specimen(trial: Trial[SpecimenParams]) -> None:
    diameter, height, front = trial.params.diameter_mm, trial.params.height_mm, trial.params.thaw_front_mm
    if diameter is not None and diameter < 70:
        trial.note("small_specimen", "6.5.1.6", f"Диаметр {show(diameter)} мм меньше 70 мм.")
    if diameter and height and not 0.7 <= round_to(height / diameter, "0.01") <= 1:
        trial.note("specimen_proportions", "6.5.1.6", f"Высота {show(height)} мм вне пределов от 0,7 до 1,0 диаметра.")
    if front is not None and not 1 <= front <= 3:
        message = f"Граница оттаивания на {show(front)} мм ниже верха кольца подвижной обоймы, а нужно на 1–3 мм."
        trial.note("thaw_front", "6.5.4.2", message)


def check_shear(trial: Trial[SpecimenParams], series: Params, shear: Shear) -> None:
    params, static = trial.params, series.loading == "static"
    if params.diameter_mm is None or params.height_mm is None:
        trial.note("no_dimensions", "4.7", "Не указаны начальные размеры образца.")
    if series.friction_mpa is None and params.friction_mpa is None and not params.friction_calibration:
        trial.note("no_friction", "6.5.2.2", "Не задана поправка на трение: сопротивление срезу может быть завышено.")
    rate, _ = rates.measured(shear) or (series.shear_rate_mm_min, None)
    if not static and rate and not 2 * (1 - TOLERANCE) <= rate <= 3 * (1 + TOLERANCE):
        trial.note("quick_rate", "6.5.4.3", f"Скорость среза {rates.shown(rate)} мм/мин, а нужно 2–3 мм/мин.")
    if (curve := shear.curve) is None or shear.failure_mm is None:
        return
    _check_duration(trial, curve, shear.failure_mm)
    _check_end(trial, curve, static)
    if static and shear.sigma > 0:
        _check_steps(trial, curve, shear.sigma)


def _check_duration(trial: Trial[SpecimenParams], curve: Curve, failure_mm: float) -> None:
    timed = ~np.isnan(curve.minutes)
    if timed.any():
        mm = curve.mm[timed]
        minutes = value_at(mm, curve.minutes[timed], min(failure_mm, float(mm.max())))
        if round_to(minutes, "0.01") > 2:
            message = f"Срез наступил через {show(minutes, '0.01')} мин, а нужно не позднее чем через 2 мин."
            trial.note("slow_quick_shear", "6.5.4.3", message)


def _check_end(trial: Trial[SpecimenParams], curve: Curve, static: bool) -> None:
    """A dead load cannot fall, so under steps a level end shows no failure."""
    before = curve.tau[:-1].max(initial=0)
    rising = curve.tau[-1] >= before if static else curve.tau[-1] > before
    if rising and exceeds(curve.limit_mm, curve.mm.max()) and not trial.params.slipped:
        message = (
            f"Срез остановлен при {show(curve.mm[-1])} мм, до срыва, спада нагрузки или 10 % деформации. "
            "Сопротивление срезу может быть занижено."
        )
        trial.note("stopped_early", "6.5.4.4", message)
        message = f"Продолжайте срез до спада нагрузки или до {show(curve.limit_mm, '0.1')} мм. Срыв отметьте."
        trial.advise("6.5.4.4", message, "wait")


def _check_steps(trial: Trial[SpecimenParams], curve: Curve, sigma: float) -> None:
    shares = np.diff(curve.tau) / sigma
    starts = np.flatnonzero((shares > NEW_STEP) & (curve.mm[:-1] < curve.limit_mm))
    if (largest := shares[starts].max(initial=0)) > 0.1 * (1 + STEP_TOLERANCE):
        message = f"Ступень срезающей нагрузки {show(100 * largest, '0.1')} % нормальной, а допустимо до 10 %."
        trial.note("step_size", "6.5.4.3", message)
    seconds = 60 * np.diff(curve.minutes[starts + 1])
    if len(wrong := seconds[(seconds < 10 * (1 - STEP_TOLERANCE)) | (seconds > 15 * (1 + STEP_TOLERANCE))]):
        trial.note("step_pace", "6.5.4.3", f"Между ступенями проходило {show(wrong[0], '1')} с, а нужно 10–15 с.")
