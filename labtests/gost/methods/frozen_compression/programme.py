"""Which pressures to apply (6.4.1.3, 6.4.4.4), and what to do next."""

import numpy as np

from ...numbers import round_to, show
from ...result import Result
from ...trial import Trial
from ...units import soil_weight_mpa
from ..frozen_facts import table_t_1
from ..frozen_holding import growth_words, is_stable
from ..soil_facts import listed
from .inputs import Params, SpecimenParams
from .steps import Step

FEWEST_STEPS = 5
CLAY_THAWED_MPA, SAND_THAWED_MPA = (0.05, 0.3), (0.075, 0.5)  # the step and the greatest pressure


def overburden(series: Params) -> float | None:
    if series.overburden_mpa or not (series.depth_m and series.rho_g_cm3):
        return series.overburden_mpa
    return round_to(soil_weight_mpa(series.rho_g_cm3, series.depth_m), "0.001") or None


def resistance(series: Params) -> float | None:
    """R by the test programme, or else by table Т.1."""
    return series.max_pressure_mpa or table_t_1(series.soil_type, series.sand, series.i_i, series.temperature_c)


def thawed_loading(series: Params) -> tuple[float, float] | None:
    if series.soil_type is None:
        return None
    return SAND_THAWED_MPA if series.soil_type == "sand" else CLAY_THAWED_MPA


def pressures(series: Params, first: float | None) -> list[float]:
    """Empty where the facts do not suffice, or leave no room above the first step."""
    if first is None:
        return []
    if series.mode == "thawing":
        step, most = thawed_loading(series) or (1, 0)
        return [round(first + n * step, 6) for n in range(int((most - first) / step + 1e-9) + 1) if first <= most]
    last = resistance(series)
    if last is None or last < first + 0.01 * FEWEST_STEPS:
        return []
    even = [
        first,
        *(round_to(p, "0.01") for p in np.linspace(first, last, FEWEST_STEPS)[1:-1]),
        round_to(last, "0.001"),
    ]
    # The ends of the interval for mf become steps, so that nothing has to be interpolated.
    return sorted({*even, *(bound for bound in series.modulus_range_mpa if first < bound < last)})


def plan(series: Params, unloaded: list[int], result: Result) -> None:
    thawing, steps = series.mode == "thawing", pressures(series, overburden(series))
    clause = "6.4.4.4" if thawing else "6.4.1.3"
    if steps:
        if thawing:
            how = "На первой ступени образец сжимают мёрзлым, затем оттаивают и отмечают в столбце «Грунт»."
            how += " Пять ступеней до предельного давления не помещаются." * (len(steps) < FEWEST_STEPS)
        else:
            how = f"Первая — вес грунта, последняя — R {'по заданию' if series.max_pressure_mpa else 'по таблице Т.1'}."
        column = [0, *steps[:1] * thawing, *steps]
        fills = {f"specimens.{index}.readings.pressure_mpa": column for index in unloaded}
        result.advise(clause, f"Ступени давления: {listed(steps)} МПа. {how}", fills)
    elif overburden(series) and (thawed_loading(series) if thawing else resistance(series)):
        result.advise(clause, "Давление от веса грунта не оставляет места для ступеней: их задаёт программа испытаний.")
    else:
        needed = "вид грунта" if thawing else "R (либо вид грунта, льдистость и температура от −0,3 до −10 °C)"
        result.advise(clause, f"Чтобы подобрать ступени, нужны давление от веса грунта и {needed}.")
    if unloaded:
        message = (
            "Отсчёты на ступени — через 1, 5, 10, 15, 20, 30 и 60 мин, до 8 ч через 2 ч, затем дважды в сутки, "
            "пока прирост за 12 ч не снизится до 0,01 мм."
        )
        result.advise("6.4.4.3, 6.4.4.5", message)


def follow(trial: Trial[SpecimenParams], series: Params, steps: list[Step]) -> None:
    """How the running step stands."""
    step = steps[-1]
    if not len(step.minutes):
        return
    state = f"Ступень {show(step.pressure)} МПа: {growth_words(step.grown_mm)}."
    planned = pressures(series, steps[0].pressure)
    ahead = [pressure for pressure in planned if pressure > 1.02 * step.pressure]
    if not is_stable(step.grown_mm):
        trial.advise("6.4.4.3", f"{state} Выдержку продолжают.", "wait")
    elif series.mode == "thawing" and not step.thawed:
        trial.advise("6.4.4.4", f"{state} Можно оттаивать, не меняя давления.", "done")
    elif ahead:
        trial.advise("6.4.4.3", f"{state} Следующая ступень — {show(ahead[0])} МПа.", "done")
    elif not planned and len({step.pressure for step in steps}) < FEWEST_STEPS:
        trial.advise("6.4.4.3", f"{state} Можно прикладывать следующую ступень.", "done")
