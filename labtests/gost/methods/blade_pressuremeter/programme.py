"""Tables 2 to 6: pressure steps, stabilisation times and the order of readings."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ...numbers import round_to, show
from ...readings import Floats
from ...result import Result
from .inputs import CLAYS, DENSITIES, SANDS, Params

STABLE_MM = 0.1  # 7.2
PROPOSED_STEPS = 5  # above the overburden pressure: one more than 7.1 asks for
MOST_PROPOSED_ROWS = 60

_TABLE_2_MPA = {False: (0.1, 0.05, 0.025), True: (0.05, 0.025, 0.01)}  # by whether the sand is silty, and by density
_TABLE_2_H = {"coarse_sand": (0.5, 0.5), "medium_sand": (0.5, 1), "fine_sand": (0.5, 1), "silty_sand": (1, 2)}
_I_L_BOUNDS, _E_BOUNDS = (0.25, 0.75, 1), (0.5, 0.8, 1.1)
_TABLE_3_MPA = (
    (0.1, 0.1, 0.05, 0.05),
    (0.1, 0.05, 0.05, 0.025),
    (0.05, 0.025, 0.025, 0.01),
    (0.05, 0.025, 0.01, 0.01),
)
_TABLE_3_H = (1, 2, 2, 3)
_TABLE_5_MIN = {"sand": 3, "clay": 6, "organic": 10}
# Table 6: the interval between readings, and the minute up to which it holds.
_SLOW_CLAY = ((15, 60), (30, 120), (60, math.inf))
_TABLE_6: dict[tuple[str, str], tuple[tuple[float, float], ...]] = {
    ("slow", "sand"): ((10, 30), (15, 60)),  # the interval after the first hour is misprinted
    ("slow", "clay"): _SLOW_CLAY,
    ("slow", "organic"): _SLOW_CLAY,
    ("fast", "sand"): ((1, 3), (3, math.inf)),
    ("fast", "clay"): ((2, 6), (6, math.inf)),
    ("fast", "organic"): ((2, 10), (10, math.inf)),
}


@dataclass(frozen=True)
class Programme:
    """What the standard sets for this soil and mode. None where the journal does not say enough of the soil."""

    steps_mpa: tuple[float, float] | None = None  # the least and the greatest
    minutes: float | None = None
    stable_mm: float = STABLE_MM
    intervals: tuple[tuple[float, float], ...] = ()

    @property
    def step_words(self) -> str:
        return "–".join(map(show, sorted(set(self.steps_mpa or ())))) + " МПа"

    @property
    def criterion(self) -> str:
        return f"не более {show(self.stable_mm)} мм за {show(self.minutes)} мин"

    def due(self, until: float) -> Floats:
        """The minutes of a step at which table 6 asks for readings."""
        times, start = [np.zeros(1)], 0.0
        for interval, end in self.intervals:
            times.append(np.arange(start + interval, min(end, until) + 1e-9, interval))
            start = end
        return np.concatenate(times)


def programme_of(params: Params) -> Programme:
    if params.soil_type is None:
        return Programme()
    family = "sand" if params.soil_type in SANDS else "clay" if params.soil_type in CLAYS else "organic"
    steps, hours = _slow(params, params.soil_type)
    intervals = _TABLE_6[params.mode, family]
    if params.mode == "slow":
        return Programme(steps, hours and 60 * hours, STABLE_MM, intervals)
    error = min(params.gauge_error_mm or STABLE_MM, STABLE_MM)  # the note to table 5
    return Programme(steps, _TABLE_5_MIN[family] * error / STABLE_MM, error, intervals)


def _slow(params: Params, soil: str) -> tuple[tuple[float, float] | None, float | None]:
    if soil not in SANDS + CLAYS:
        return (0.005, 0.01), 4  # table 4
    if params.collapsible:
        return (0.05, 0.05), 1  # table 4, which misprints 0.5
    if soil in SANDS:
        step = _TABLE_2_MPA[soil == "silty_sand"][list(DENSITIES).index(params.density)] if params.density else None
        damp, wet = _TABLE_2_H[soil]
        known = params.s_r is not None or damp == wet
        hours = wet if round_to(params.s_r or 0, "0.01") > 0.5 else damp
        return (step, step) if step else None, hours if known else None
    if params.i_l is None or params.e is None:
        return None, None
    row = bisect_left(_I_L_BOUNDS, round_to(params.i_l, "0.01"))
    column = bisect_left(_E_BOUNDS, round_to(params.e, "0.01"))
    step = _TABLE_3_MPA[row][column]
    return (step, step), _TABLE_3_H[row] + (column == len(_E_BOUNDS))


def advise(params: Params, programme: Programme, result: Result) -> None:
    if programme.steps_mpa is None or programme.minutes is None:
        message = (
            "Укажите вид грунта и его состояние (для песка — плотность сложения и S_{r}, для глинистого грунта — "
            "I_{L} и e), и программа предложит ступени давления и время стабилизации."
        )
        result.advise("7.1", message)
    if programme.steps_mpa:
        message = f"Ступени давления — по {programme.step_words}, не менее четырёх сверх бытового давления."
        pressures = _pressures(programme.steps_mpa[1], params.overburden_mpa)
        result.advise("7.1", message, {"specimens.0.readings.pressure_mpa": pressures} if pressures else None)
    if programme.minutes:
        order = ", ".join(
            f"через {show(interval)} мин до {show(end)}-й минуты"
            if end < math.inf
            else f"далее через {show(interval)} мин"
            for interval, end in programme.intervals
        )
        result.advise("7.2, 7.4", f"Условная стабилизация — {programme.criterion}. Отсчёты — {order}.")


def _pressures(step: float, overburden: float | None) -> list[float]:
    """From zero, so that one step falls on the overburden pressure."""
    if overburden is None or overburden / step > MOST_PROPOSED_ROWS:
        return []
    ladder = (round(overburden + step * count, 4) for count in range(-int(overburden / step), PROPOSED_STEPS + 1))
    return [0.0, *(pressure for pressure in ladder if pressure > 0.004)]
