"""What section 5.1 asks of the shear itself: its rate or its steps, its readings and its end."""

import numpy as np

from ...numbers import exceeds, show
from ...trial import Trial
from ..soil_facts import ends_by_t100
from . import rates
from .inputs import QUICK, Params, SpecimenParams
from .rates import Allowed
from .specimen import GAUGE_NOISE_MM, Curve, Shear
from .static import check_steps

FEWEST_READINGS = 15
RATE_TOLERANCE = 1.05
UNEVEN = 1.25  # the ratio of the rates over the two halves of the way


def check_shear(trial: Trial[SpecimenParams], series: Params, shear: Shear, limit: Allowed | None) -> None:
    static = series.loading == "static"
    if not static:
        _check_rate(trial, series, shear, limit)
    if (curve := shear.curve) is None or shear.failure_mm is None:
        return
    _check_end(trial, curve, static)
    if static:
        check_steps(trial, series, shear.sigma, curve, limit)
    if series.scheme == QUICK:
        if trial.sheet.has("time_min") and (minutes := float(np.nanmax(curve.minutes))) > 2:
            trial.note("slow_quick_shear", "5.1.5.3", f"Быстрый срез длился {show(minutes)} мин, более 2 мин.")
    elif ends_by_t100(series) is not False or series.loading is None:  # 5.1.4.10 alone speaks of both modes
        _check_readings(trial, curve, len(curve.mm), "", "5.1.4.10")
    elif not static:
        rising = curve.mm[: np.searchsorted(np.maximum.accumulate(curve.mm), shear.failure_mm - 1e-9) + 1]
        # An early peak leaves no room for 15 readings even at the closest spacing that is asked for.
        dense = np.diff(rising).max(initial=0) <= 0.25 + GAUGE_NOISE_MM
        _check_readings(trial, curve, FEWEST_READINGS if dense else len(rising), " до наибольшей нагрузки", "5.1.4.17")


def _check_end(trial: Trial[SpecimenParams], curve: Curve, static: bool) -> None:
    """A dead load cannot fall, so under steps a level end shows no failure."""
    before = curve.tau[:-1].max(initial=0)
    still_rising = curve.tau[-1] >= before if static else curve.tau[-1] > before
    if still_rising and exceeds(curve.limit_mm, curve.mm.max()) and not trial.params.slipped:
        message = (
            f"Срез остановлен при {show(curve.mm[-1])} мм, до 10 % деформации, а нагрузка ещё росла. "
            "Сопротивление срезу может быть занижено."
        )
        trial.note("stopped_early", "5.1.4.18", message)
        message = (
            f"Продолжайте срез до спада нагрузки или до {show(curve.limit_mm, '0.1')} мм. Если был срыв, отметьте его."
        )
        trial.advise("5.1.4.18", message, "wait")


def _check_readings(trial: Trial[SpecimenParams], curve: Curve, count: int, where: str, clause: str) -> None:
    if count < FEWEST_READINGS:
        trial.note("few_readings", clause, f"Отсчётов{where} {count}, а нужно 15–20.")
    end = np.argmax(np.where(curve.mm <= curve.limit_mm, curve.tau, -1)) + 2
    gaps = np.diff(curve.mm[: end - 1 if trial.params.slipped else end])
    if exceeds(widest := float(gaps.max(initial=0)), 0.5 + GAUGE_NOISE_MM):
        message = f"Шаг отсчётов до разрушения достигает {show(widest, '0.01')} мм, а нужно 0,25–0,5 мм."
        trial.note("sparse_readings", clause, message)


def _check_rate(trial: Trial[SpecimenParams], series: Params, shear: Shear, limit: Allowed | None) -> None:
    rate, halves = rates.measured(shear) or (trial.params.shear_rate_mm_min or series.shear_rate_mm_min, [])
    if rate is None:
        return
    words = f"Скорость среза {rates.shown(rate)} мм/мин"
    if series.scheme == QUICK:
        if not 2 / RATE_TOLERANCE <= rate <= 3 * RATE_TOLERANCE:
            trial.note("quick_rate", "5.1.5.3", f"{words}, а при быстром срезе нужно 2–3 мм/мин.")
        return
    if limit is None:
        trial.note("rate_unchecked", "5.1.4.8", f"{words} не проверена: нужны вид грунта и I_{{P}} либо t_{{100}}.")
    elif rate > RATE_TOLERANCE * limit.mm_min:
        message = f"{words} выше допустимой по {limit.source}: {rates.shown(limit.mm_min)} мм/мин."
        trial.note("fast_shear", limit.clause, message)
    if len(halves) == 2 and max(halves) > UNEVEN * min(halves):
        message = (
            f"Скорость среза непостоянна: сначала {rates.shown(halves[0])}, затем {rates.shown(halves[1])} мм/мин."
        )
        trial.note("uneven_rate", "5.1.4.7", message)
