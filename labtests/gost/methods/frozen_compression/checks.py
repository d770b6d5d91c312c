"""What section 6.4 asks of the soil, the specimen, the loads and their holding."""

from copy import copy
from itertools import pairwise

import numpy as np

from ...gauges import check_ring
from ...numbers import exceeds, round_to, show
from ...readings import falls
from ...result import Result
from ...trial import Trial
from .. import frozen_holding as holding
from ..frozen import check_drift
from ..frozen_facts import check_described
from ..soil_facts import listed
from .inputs import Params, SpecimenParams
from .programme import CLAY_THAWED_MPA, FEWEST_STEPS, SAND_THAWED_MPA, overburden, thawed_loading
from .steps import Step

MOST_ICE = 0.4
# The program's own.
LOAD_TOLERANCE, LOAD_TOLERANCE_MPA = 0.1, 0.005
LARGE_RING_MM = 100


def check_soil(series: Params, result: Result) -> None:
    if (series.soil_type, series.sand) == ("sand", "gravelly") or series.frozen_state == "loose":
        result.note("method_not_for_soil", "6.4.1.1", "Метод не распространяется на гравелистые и сыпучемёрзлые пески.")
    if (series.mode, series.frozen_state) == ("frozen", "hard"):
        result.note("hard_frozen", "6.4.1.1", "m_{f} определяют для пластичномёрзлых грунтов, а этот — твёрдомёрзлый.")
    if series.structure == "disturbed":
        result.note("disturbed_specimen", "6.4.1.4", "Метод предусмотрен для образцов ненарушенного сложения.")
    if series.i_i is not None and round_to(series.i_i, "0.01") > MOST_ICE:
        result.note("ice_rich", "6.4.1.4", f"Льдистость {show(series.i_i, '0.01')} больше 0,4.")
    if series.ice_layer_mm is not None and series.ice_layer_mm > 2:
        result.note("thick_ice", "6.4.1.4", f"Прослойки льда {show(series.ice_layer_mm)} мм толще 2 мм.")


def check_description(series: Params, result: Result) -> None:
    facts = {"криогенная текстура": series.texture, "суммарная влажность": series.w_tot_pct, "льдистость": series.i_i}
    facts |= {"засоленность": series.salinity_pct, "содержание органического вещества": series.i_r_pct}
    check_described(result, "6.4.3.2", facts)


def check_specimen(trial: Trial[SpecimenParams]) -> None:
    diameter, held = trial.params.diameter_mm, trial.params.conditioning_h
    check_ring(trial, diameter, trial.params.height_mm, "6.4.1.4", ratios=(2, 3.5))
    needed = 48 if diameter and diameter > LARGE_RING_MM else 24
    if held is not None and held < needed:
        message = f"Образец выдержан при температуре испытания {show(held)} ч, а нужно не менее {needed} ч."
        trial.note("short_conditioning", "6.4.3.3", message)


def _differs(pressure: float, due: float) -> bool:
    return exceeds(abs(pressure - due), max(LOAD_TOLERANCE * due, LOAD_TOLERANCE_MPA))


def check_loads(trial: Trial[SpecimenParams], series: Params, steps: list[Step]) -> None:
    first, last = steps[0].pressure, steps[-1].pressure
    if (count := len({step.pressure for step in steps})) < FEWEST_STEPS:
        trial.note("few_steps", "6.4.4.2", f"Ступеней давления {count}, а нужно не менее пяти.")
    if (weight := overburden(series)) and _differs(first, weight):
        message = f"Первая ступень {show(first)} МПа не равна давлению от веса грунта ({show(weight)} МПа)."
        trial.note("first_step", "6.4.1.3", message)
    if series.mode == "thawing":
        _check_thawing(trial, series, steps)
    elif series.max_pressure_mpa and _differs(last, series.max_pressure_mpa):
        message = f"Последняя ступень {show(last)} МПа не равна заданному R = {show(series.max_pressure_mpa)} МПа."
        trial.note("last_step", "6.4.1.3", message)


def _check_thawing(trial: Trial[SpecimenParams], series: Params, steps: list[Step]) -> None:
    frozen, thawed = ([step.pressure for step in steps if step.thawed is state] for state in (False, True))
    if len(frozen) > 1:
        message = (
            f"Мёрзлый образец нагружен до {show(frozen[-1])} МПа, а оттаивают его на первой ступени. "
            "За Δh_{g} принята деформация перед оттаиванием."
        )
        trial.note("late_thawing", "6.4.4.4", message)
    if frozen and thawed and exceeds(thawed[0], frozen[-1]):
        message = f"Нет отсчёта после оттаивания при том же давлении {show(frozen[-1])} МПа."
        trial.note("thawed_under_other_load", "6.4.4.4", message)
    known = thawed_loading(series)
    allowed = [known] if known else [CLAY_THAWED_MPA, SAND_THAWED_MPA]
    if not any(_in_steps(thawed, *loading) for loading in allowed):
        due = " или ".join(show(step) for step, _ in allowed)
        added = listed([high - low for low, high in pairwise(thawed)])
        trial.note("step_size", "6.4.4.4", f"Приращения давления после оттаивания — {added} МПа, а нужно {due} МПа.")
    if thawed and exceeds(thawed[-1], most := allowed[-1][1]):
        message = f"Давление на оттаявший грунт {show(thawed[-1])} МПа выше допустимого {show(most)} МПа."
        trial.note("high_pressure", "6.4.4.4", message)


def _in_steps(pressures: list[float], step: float, most: float) -> bool:
    """A step that ends at the greatest pressure may be shorter."""
    return all(
        not _differs(high - low, step) or (high - low < step and not exceeds(most, high))
        for low, high in pairwise(pressures)
    )


def _named(steps: list[Step]) -> str:
    frozen, thawed = (listed([step.pressure for step in steps if step.thawed is state]) for state in (False, True))
    return " и ".join(filter(None, (frozen and f"{frozen} МПа", thawed and f"{thawed} МПа после оттаивания")))


def check_holding(trial: Trial[SpecimenParams], steps: list[Step]) -> None:
    """Without any times, the journal is a summary of stabilised readings."""
    ends = np.array([0, *(step.settlement_mm for step in steps)])
    fallen = falls(ends, holding.DOUBTFUL_FALL_MM)[1:] | [
        falls(step.mm, holding.DOUBTFUL_FALL_MM).any() for step in steps
    ]
    if where := _named([step for step, fell in zip(steps, fallen, strict=True) if fell]):
        trial.note("falling_deformation", None, f"Деформация убывает при {where}: проверьте отсчёты.")
    if not any(len(step.minutes) for step in steps):
        return
    if where := _named([step for step in steps if verdict(step) is False]):
        message = f"Условная стабилизация (не более 0,01 мм за 12 ч) не достигнута при {where}."
        trial.note("not_stabilised", "6.4.4.3", message)
    if where := _named([step for step in steps if verdict(step) is None]):
        trial.note(
            "stabilisation_unchecked", "6.4.4.3", f"Стабилизация при {where} не проверена: мало отсчётов времени."
        )
    lapses = [(step, _lapses(before, step)) for before, step in pairwise([None, *steps]) if step]
    if late := [(step, words) for step, words in lapses if words]:
        message = f"Сроки отсчётов не соблюдены при {_named([step for step, _ in late])}; впервые: {late[0][1]}."
        trial.note("reading_schedule", "6.4.4.5", message)


def verdict(step: Step) -> bool | None:
    return holding.is_stable(step.grown_mm) if len(step.minutes) > 1 else None


def _lapses(before: Step | None, step: Step) -> str:
    """A clock that runs on does not say whether the load came with the last reading before it or the first after."""
    if len(step.minutes) < 2 or (before and before.pressure == step.pressure):
        return ""
    ended = before.minutes[-1] if before and len(before.minutes) else 0
    origins = (0,) if step.minutes[0] < ended else (ended, step.minutes[0])
    lapses = [holding.schedule_lapses(step.minutes - origin) for origin in origins]
    return lapses[0] if all(lapses) else ""


def check_temperature(trial: Trial[SpecimenParams], series: Params, steps: list[Step]) -> None:
    """The set temperature holds only until thawing, and a thawed step must end above the freezing point."""
    thawed, read = [step for step in steps if step.thawed], trial.sheet["temperature_c"]
    while_frozen = copy(trial)
    while_frozen.sheet = copy(trial.sheet)
    while_frozen.sheet.rows = trial.sheet.rows[: thawed[0].rows.start if thawed else None]
    check_drift(while_frozen, series)
    if cold := [step.pressure for step in thawed if read[step.rows][-1] < (series.t_bf_c or 0)]:
        message = f"В конце ступеней {listed(cold)} МПа температура ниже начала замерзания: грунт мог не оттаять."
        trial.note("still_frozen", "6.4.4.4", message)
