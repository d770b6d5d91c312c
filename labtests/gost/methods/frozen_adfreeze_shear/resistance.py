"""The long-term resistance (6.2.5.3), and whether the steps were held as 6.2.4 asks."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from ...fitting import straight
from ...numbers import show
from ...trial import Trial
from ..frozen_holding import growth_words, schedule_lapses
from .inputs import SpecimenParams
from .steps import Step

PICK = "break_ln_tau"
SHARP_BREAK = 2  # the program's own: by how many times the slope of ln l against ln τ grows


@dataclass(frozen=True)
class Creep:
    index: int
    sigma: float
    steps: list[Step]
    resistance: float | None


def find(trial: Trial[SpecimenParams], steps: Sequence[Step]) -> float | None:
    """The greatest stress that stabilised before any undamped creep, unless the break is set by hand."""
    damped = list(takewhile(lambda step: step.ending != "undamped", steps))
    last = next((step for step in reversed(damped) if step.ending == "stable"), None)
    automatic = last.tau if last else None
    low, high = math.log(steps[0].tau), math.log(steps[-1].tau)
    knee = math.log(automatic) if automatic else None
    knee = trial.pick(PICK, "Перелом графика, ln τ", knee, low=low, high=high, unit="", clause="6.2.5.3")
    found = math.exp(knee) if knee is not None and PICK in trial.params.picks else automatic
    if found is None:
        message = "До начала незатухающей ползучести нет ступени со стабилизацией: сопротивление срезу не определено."
        trial.note("no_stable_step", "6.2.5.3", message)
    elif automatic is None or found > automatic + 0.0005:
        message = f"При напряжении {show(found, '0.001')} МПа стабилизация отсчётами не подтверждена."
        trial.note("above_stable_step", "6.2.5.3", message)
    elif last and PICK not in trial.params.picks:
        _check_break(trial, steps[: last.number])
    if any(step.ending == "stable" for step in steps[len(damped) :]):
        message = f"После незатухающей ползучести на ступени {len(damped) + 1} есть стабилизация; она не учтена."
        trial.note("stable_after_creep", "6.2.5.3", message)
    return found


def logarithms(steps: Sequence[Step]) -> tuple[list[float], list[float]]:
    """ln τ and ln l at the ends of steps that moved."""
    moved = [step for step in steps if step.final_mm > 0]
    return np.log([step.tau for step in moved]).tolist(), np.log([step.final_mm for step in moved]).tolist()


def _check_break(trial: Trial[SpecimenParams], steps: Sequence[Step]) -> None:
    """The steps up to the resistance should lie on one branch."""
    x, y = logarithms(steps)
    for knee in range(2, len(x) - 1):
        before, after = straight(x[: knee + 1], y[: knee + 1]), straight(x[knee : knee + 2], y[knee : knee + 2])
        if before and after and after[0] > SHARP_BREAK * before[0] > 0:
            message = f"График ln l – ln τ ломается уже при {show(np.exp(x[knee]), '0.001')} МПа"
            trial.note("earlier_break", "6.2.5.3", f"{message}, до последней ступени со стабилизацией: проверьте его.")
            return


def check_steps(trial: Trial[SpecimenParams], steps: Sequence[Step]) -> None:
    lapses = defaultdict(list)
    for step in steps:
        lapses[schedule_lapses(60 * step.hours)].append(str(step.number))
    for words, numbers in lapses.items():
        if words:
            trial.note("reading_times", "6.2.4.5", f"Сроки отсчётов (ступени: {', '.join(numbers)}): {words}.")
    for step in steps:
        if step.ending in ("fading", "unknown"):
            message = f"Ступень {step.number} не доведена ни до стабилизации, ни до постоянной скорости"
            trial.note("step_cut_short", "6.2.4.6", f"{message}: {growth_words(step.grown_mm)}.")
    if steps[0].ending == "undamped":
        message = "Незатухающая ползучесть на первой ступени: повторите опыт, уменьшив τ_{1} вдвое."
        trial.note("first_step_too_high", "6.2.4.4", message)
    undamped = sum(step.ending == "undamped" for step in steps)
    if undamped < 2:
        message = f"Ступеней с постоянной скоростью деформации {undamped}, а нужно не менее двух."
        lower = " Сопротивление срезу может быть выше достигнутого." if not undamped else ""
        trial.note("too_few_creep_steps", "6.2.4.7", message + lower)


def is_finished(trial: Trial[SpecimenParams], steps: Sequence[Step]) -> bool:
    return trial.params.slipped or sum(step.ending == "undamped" for step in steps) >= 2
