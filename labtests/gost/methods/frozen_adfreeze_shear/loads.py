"""The loads that 6.2.4.2 to 6.2.4.4 propose, and how the running step stands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numbers import exceeds, round_to, show
from ...trial import Trial
from ..frozen_holding import growth_words
from .inputs import Params, SpecimenParams
from .steps import ENDINGS, Step

USUAL_NORMAL_MPA = 0.1
METAL_FACTOR = 0.7
FROST_C = (1, 1.5, 2, 2.5, 3, 3.5, 4, 6, 8, 10)
TABLE_6_2 = {
    ("r_af_mpa", "sand"): (0.09, 0.11, 0.14, 0.16, 0.18, 0.20, 0.23, 0.26, 0.31, 0.35),
    ("r_af_mpa", "clayey"): (0.07, 0.09, 0.11, 0.13, 0.14, 0.16, 0.18, 0.21, 0.24, 0.27),
    ("r_sh_mpa", "sand"): (0.12, 0.15, 0.17, 0.19, 0.21, 0.22, 0.24, 0.29, 0.34, 0.38),
    ("r_sh_mpa", "clayey"): (0.08, 0.10, 0.12, 0.13, 0.15, 0.16, 0.18, 0.21, 0.24, 0.27),
}
TABLE_6_3 = ((1, 0.01), (3, 0.02), (6, 0.03), (math.inf, 0.04))  # by degrees below the freezing point
CODES = {
    "foundation": "r_af_mpa",
    "soil": "r_sh_mpa",
    "grout": "r_sh_mpa",
    "ice": "r_sh_i_mpa",
    "ice_grout": "r_sh_i_mpa",
}


@dataclass(frozen=True)
class Loading:
    first_mpa: float | None
    increment_mpa: float | None
    clause: str


def propose(params: Params, r_afo: float | None) -> Loading:
    if r_afo:
        return Loading(0.1 * r_afo, 0.05 * r_afo, "6.2.4.3")  # formulas 6.4 and 6.5
    if params.temperature_c is None:
        return Loading(None, None, "6.2.4.4")
    below = (params.t_bf_c or 0) - params.temperature_c
    increment = next(value for limit, value in TABLE_6_3 if not exceeds(below, limit))
    return Loading(_first_stress(params, -params.temperature_c), increment, "6.2.4.4")


def _first_stress(params: Params, frost: float) -> float | None:
    row = TABLE_6_2.get((CODES[params.contact], "sand" if params.soil_type == "sand" else "clayey"))
    foundation = params.contact == "foundation"
    if not row or not params.soil_type or not FROST_C[0] <= frost <= FROST_C[-1]:
        return None
    if foundation and params.frozen_body == "ice":
        return None
    return float(np.interp(frost, FROST_C, row)) * (METAL_FACTOR if foundation and params.material == "steel" else 1)


def contact_area(diameter_mm: float, shift_mm: float = 0) -> float:
    """Where two circles overlap, in cm²."""
    share = max(shift_mm, 0) / diameter_mm
    return diameter_mm**2 / 200 * (math.acos(share) - share * math.sqrt(1 - share**2))


def advise_start(trial: Trial[SpecimenParams], params: Params, loading: Loading) -> None:
    if trial.params.normal_stress_mpa is None:
        fill = {trial.path("normal_stress_mpa"): USUAL_NORMAL_MPA}
        trial.advise("6.2.4.2", "Если нормальное давление не задано программой испытаний, примите 0,1 МПа.", fills=fill)
    if params.mode == "fast":
        trial.advise("6.2.4.9", "Нагружайте непрерывно, чтобы образец разрушился за 20–40 с.")
        return
    first, increment, diameter = loading.first_mpa, loading.increment_mpa, trial.params.diameter_mm
    if first is None or increment is None:
        message = (
            "Для выбора ступеней укажите R_{afo} либо вид грунта и температуру: таблица 6.2 дана от −1 до −10 °C "
            "и не относится ко льду."
        )
        trial.advise("6.2.4.3", message)
        return
    message = f"Первая ступень τ_{{1}} = {show(first, '0.001')} МПа, далее по Δτ = {show(increment, '0.001')} МПа"
    fills = {}
    if diameter:
        force, more = (round_to(stress * contact_area(diameter) / 10, "0.001") for stress in (first, increment))
        message += f": Q_{{1}} = {show(force)} кН, ΔQ = {show(more)} кН"
        fills = {f"specimens.{trial.index}.readings.shear_force_kn": [force]}
    weakest = loading.clause == "6.2.4.4" and params.contact != "foundation"
    message += ". Для разнородных грунтов укажите вид менее прочного." if weakest else "."
    trial.advise(loading.clause, message, fills=fills)


def advise_next(trial: Trial[SpecimenParams], steps: Sequence[Step], loading: Loading) -> None:
    step = steps[-1]
    if step.ending in ("fading", "unknown"):
        trial.advise("6.2.4.6", f"Держите ступень {step.number}: {growth_words(step.grown_mm)}.", "wait")
        return
    message = f"Ступень {step.number} закончена: {ENDINGS[step.ending]}."
    if increment := loading.increment_mpa:
        diameter = trial.need("diameter_mm")
        if loading.clause == "6.2.4.3":
            force = step.force_kn + increment * contact_area(diameter) / 10
        else:  # the area shrinks as the halves slide
            applied = step.force_kn / contact_area(diameter, steps[-2].final_mm if len(steps) > 1 else 0)
            force = (applied + increment / 10) * contact_area(diameter, step.final_mm)
        if force > step.force_kn:
            message += f" Следующая нагрузка — {show(force, '0.001')} кН."
    trial.advise("6.2.4.5" if step.ending == "stable" else "6.2.4.6", message, "done")
