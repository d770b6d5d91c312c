"""What the standard asks of a specimen and of its loading."""

from collections.abc import Iterable

import numpy as np

from ...numbers import exceeds, round_to, show
from ...result import Result
from .inputs import Params, SpecimenParams
from .steps import Step

STABLE_STRAIN = 0.0005  # 5.4.4.6: 0.05 %
SHORTEST_WINDOW_H = 0.5  # table 5.3, sands


def check_size(params: SpecimenParams, result: Result, index: int) -> None:
    diameter, height = params.diameter_mm, params.height_mm
    if diameter is not None and diameter < 70:
        result.note("small_specimen", "5.4.1.4", f"Диаметр {show(diameter)} мм меньше 70 мм.", index)
    if diameter and height and not 2.8 <= round_to(diameter / height, "0.01") <= 3.5:
        message = f"Отношение диаметра к высоте {show(diameter / height, '0.01')} вне пределов от 2,8 до 3,5."
        result.note("specimen_proportions", "5.4.1.4", message, index)


def check_loading(steps: list[Step], result: Result, index: int) -> None:
    count = sum(step.branch == "loading" and step.pressure > 0 for step in steps)
    if count < 5:
        result.note("few_steps", "5.4.4.2", f"Ступеней нагружения {count}, а нужно не менее пяти.", index)
    before = [0.0, *(step.strain for step in steps)]
    rose = [step for step, was in zip(steps, before, strict=False) if step.branch != "unloading" and step.strain < was]
    if pressures := _pressures(step for step in rose if step.pressure > 0):
        message = f"С ростом давления деформация уменьшилась на ступенях {pressures} МПа: набухание или ошибка отсчёта."
        result.note("settlement_decreased", None, message, index)


def stabilisation_hours(params: Params) -> float | None:
    """Table 5.3. Without Ip, the longer of the two times for the soil."""
    if params.stabilisation_h is not None:
        return params.stabilisation_h
    i_p = None if params.i_p_pct is None else round_to(params.i_p_pct, "0.1")
    return {
        "sand": 0.5,
        "sandy_loam": 3,
        "loam": 6 if i_p is not None and i_p < 12 else 12,
        "clay": 12 if i_p is not None and i_p < 22 else 18,
    }.get(params.soil_type or "")


def stabilised(step: Step, hours: float | None) -> bool | None:
    """Whether the last `hours` added at most 0.05 % of the height. None where the readings cannot tell."""
    if len(step.minutes) < 2 or step.pressure == 0:
        return None
    since = step.minutes[-1] - 60 * (hours or SHORTEST_WINDOW_H)
    if exceeds(step.minutes[0], since):
        return False
    if exceeds(abs(step.creep[-1] - float(np.interp(since, step.minutes, step.creep))), STABLE_STRAIN):
        return False
    return True if hours else None


def check_stabilisation(steps: list[Step], hours: float | None, result: Result, index: int) -> None:
    if not any(len(step.minutes) for step in steps):
        return
    verdicts = [(step, stabilised(step, hours)) for step in steps if step.pressure > 0]
    if pressures := _pressures(step for step, verdict in verdicts if verdict is False):
        message = (
            f"Условная стабилизация (не более 0,05 % за {show(hours or SHORTEST_WINDOW_H)} ч) "
            f"не достигнута на ступенях {pressures} МПа."
        )
        result.note("not_stabilised", "5.4.4.6", message, index)
    if pressures := _pressures(step for step, verdict in verdicts if verdict is None):
        reason = "мало отсчётов со временем" if hours else "не задан вид грунта или время стабилизации"
        message = f"Стабилизация на ступенях {pressures} МПа не проверена: {reason}."
        result.note("stabilisation_unchecked", "5.4.4.6", message, index)


def _pressures(steps: Iterable[Step]) -> str:
    shown = [show(step.pressure) for step in steps]
    return "; ".join(shown[:15]) + ("…" if len(shown) > 15 else "")
