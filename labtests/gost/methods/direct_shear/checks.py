"""What section 5.1 asks of the soil, the specimens and their preparation."""

import math

from ...fitting import SAME_LEVEL
from ...gauges import check_ring
from ...numbers import show
from ...result import Result
from ...trial import Trial
from ..soil_facts import check_particles, ends_by_t100, saturated
from . import tables
from .inputs import DRAINED, QUICK, Params, SpecimenParams
from .specimen import Shear


def check_series(params: Params, result: Result) -> None:
    if (params.soil_type, params.sand_grade) == ("sand", "coarse") or params.soil_kind == "organic":
        message = "Метод не распространяется на гравелистые и крупные пески и на органические грунты."
        result.note("method_not_for_soil", "5.1.1.1", message)
    if params.scheme == QUICK and (reason := _unfit_for_quick(params)):
        message = (
            "Быстрый срез предусмотрен для водонасыщенных глинистых и органо-минеральных грунтов с I_{L} ≥ 0,5 "
            f"и замоченных просадочных грунтов; {reason}."
        )
        result.note("scheme_not_for_soil", "5.1.1.4", message)
    if (params.soil_kind, params.state) in (("collapsible", "natural"), ("swelling", "saturated")):
        message = (
            "Просадочные грунты испытывают водонасыщенными, набухающие — при природной влажности; "
            "иное допускается лишь в необходимых случаях."
        )
        result.note("unusual_state", "5.1.1.5", message)
    soaked, needed = params.saturation_h, tables.soaking_minutes(params)
    if params.state == "saturated" and soaked is not None and needed and 60 * soaked < needed - 0.5:
        message = f"Водонасыщение длилось {show(soaked)} ч, а нужно не менее {duration(needed)}."
        result.note("short_saturation", "5.1.3.5", message)
    held, needed = params.step_hold_min, tables.step_hold_minutes(params)
    if params.scheme == DRAINED and held is not None and needed and held < needed:
        message = f"Ступени уплотнения выдержаны по {show(held)} мин, а нужно не менее {duration(needed)}."
        result.note("short_step", "5.1.4.3" if ends_by_t100(params) else "5.1.4.13", message)


def duration(minutes: float) -> str:
    return f"{show(minutes)} мин" if minutes < 60 else f"{show(minutes / 60)} ч"


def _unfit_for_quick(params: Params) -> str:
    i_l = tables.liquidity(params)
    if params.soil_kind == "collapsible":
        return "" if params.state == "saturated" else "этот грунт не замочен"
    if params.soil_type == "sand" and params.soil_kind != "organomineral":
        return "этот грунт — песок"
    if i_l is not None and i_l < 0.5:
        return f"у этого грунта I_{{L}} = {show(i_l, '0.01')}"
    return f"у этого грунта S_{{r}} = {show(params.s_r, '0.01')}" if saturated(params) is False else ""


def check_specimen(trial: Trial[SpecimenParams], series: Params, sheared: bool) -> None:
    diameter, height, held = trial.params.diameter_mm, trial.params.height_mm, trial.params.hold_min
    if sheared and (diameter is None or height is None):
        trial.note("no_dimensions", "4.7", "Не указаны начальные размеры образца.")
    check_ring(trial, diameter, height, "5.1.1.6", ratios=(2, 3))  # a height of 1/3 to 1/2 of the diameter
    check_particles(trial, series.largest_particle_mm, height, "5.1.1.6")
    precut = trial.params.surface == "precut"
    if precut and series.soil_type == "sand":
        trial.note("precut_sand", "5.1.1.2", "Срез «плашка по плашке» предусмотрен только для глинистых грунтов.")
    needed = tables.PRECUT_HOLD_MIN if precut else tables.HOLD_BEFORE_SHEAR_MIN.get(series.soil_type or "")
    if series.scheme == DRAINED and held is not None and needed and held < needed:
        message = f"Нормальная нагрузка выдержана перед срезом {show(held)} мин, а нужно не менее {needed} мин."
        trial.note("short_hold", "5.1.4.6", message)


def check_repeats(shears: list[Shear], result: Result) -> None:
    first = [shear.sigma for shear in shears if not shear.residual]
    for shear in shears:
        if first and not any(math.isclose(shear.sigma, sigma, rel_tol=SAME_LEVEL) for sigma in first):
            message = f"Для среза «плашка по плашке» нет первого среза при σ = {show(shear.sigma, '0.001')} МПа."
            result.note("precut_pressure", "5.1.4.6", message, shear.index)
