"""A constant load held on frozen soil: when to read it (6.1.4.3) and when it has stabilised (6.1.4.5)."""

from typing import Annotated, Any

import numpy as np

from ..fields import Input
from ..method import Rule
from ..numbers import exceeds, show
from ..readings import Floats, falls
from ..stabilisation import increment
from ..trial import Scope, Trial

WINDOW_H = 12
STABLE_MM = 0.01
FIRST_READINGS_MIN = (1, 5, 10, 15, 20, 30, 60)
SHIFT_MIN = 480
MOST_ORGANIC_PCT = 10

# The program's own.
NIGHT_MIN = 960
LATENESS = 0.1
AVERAGED_MIN, AVERAGED_READINGS = 30, 10
DOUBTFUL_FALL_MM, IMPOSSIBLE_FALL_MM = 0.03, 0.1

Organic = Annotated[
    float | None,
    Input(label="Органическое вещество", symbol="I_{r}", unit="%", low=0, inherit="i_r_pct", extra=True),
]

HOLDING_RULES = (
    Rule(
        "6.1.4.3",
        "Отсчёты берут через 1, 5, 10, 15, 20, 30 и 60 мин после приложения нагрузки, до 8 ч — с перерывами не более "
        "2 ч, затем утром и вечером. Программа допускает отклонение от срока на 10 % и считает ночной перерыв равным "
        "16 ч.",
    ),
    Rule(
        "6.1.4.5",
        "Деформация стабилизировалась, если за последние 12 ч выросла не более чем на 0,01 мм. Значение за 12 ч до "
        "последнего отсчёта находят линейной интерполяцией. В автоматической записи (от 10 отсчётов за полчаса) "
        "программа сравнивает средние за полчаса, чтобы исход не зависел от шума датчика. Убывание деформации более "
        "чем на 0,03 мм даёт замечание, более чем на 0,1 мм — ошибку; это пороги программы.",
    ),
)


def growth(minutes: Floats, mm: Floats, hours_ago: float = 0) -> float | None:
    """What 12 h added, up to `hours_ago` before the last reading. None if the readings span less time."""
    end = minutes[-1] - 60 * hours_ago
    late, early = (mm[(minutes > at - AVERAGED_MIN) & (minutes <= at)] for at in (end, end - 60 * WINDOW_H))
    if min(len(late), len(early)) >= AVERAGED_READINGS:
        return abs(float(late.mean() - early.mean()))
    before = minutes < end
    at_end = np.interp(end, minutes, mm)
    return increment(np.append(minutes[before], end), np.append(mm[before], at_end), WINDOW_H)


def is_stable(grown_mm: float | None) -> bool:
    return grown_mm is not None and not exceeds(grown_mm, STABLE_MM)


def growth_words(grown_mm: float | None) -> str:
    if grown_mm is None:
        return "отсчёты охватывают менее 12 ч"
    return f"приращение за последние 12 ч — {show(grown_mm, '0.001')} мм при допустимом 0,01 мм"


def schedule_lapses(minutes: Floats) -> str:
    """How the times of readings depart from 6.1.4.3, in words; empty if they do not."""
    missed = [
        due
        for due in FIRST_READINGS_MIN
        if due < minutes[-1] and exceeds(np.abs(minutes - due).min(), max(LATENESS * due, 0.25))
    ]
    lapses = [f"нет отсчётов через {', '.join(map(str, missed))} мин"] if missed else []
    if (np.diff(np.clip(np.append(0, minutes), 60, SHIFT_MIN)) > 120 * (1 + LATENESS)).any():
        lapses.append("в первые 8 ч есть перерыв более 2 ч")
    if (np.diff(np.maximum(minutes, SHIFT_MIN)) > NIGHT_MIN * (1 + LATENESS)).any():
        lapses.append("после 8 ч отсчёты реже двух раз в сутки")
    return "; ".join(lapses)


def check_rising(trial: Trial[Any], key: str, mm: Floats) -> None:
    trial.sheet.refuse(key, falls(mm, IMPOSSIBLE_FALL_MM), "деформация под нагрузкой не может убывать")
    if (fallen := falls(mm, DOUBTFUL_FALL_MM)).any():
        row = trial.sheet.rows[fallen][0] + 1
        trial.note("falling_deformation", None, f"Деформация убывает в строке {row}: проверьте отсчёты.")


def check_organic(scope: Scope[Any], clause: str) -> None:
    content = scope.params.i_r_pct
    if content is not None and exceeds(content, MOST_ORGANIC_PCT):
        message = f"Органического вещества {show(content, '0.1')} %: метод применим при содержании не более 10 %."
        scope.note("organic_soil", clause, message)
