"""One pressing of the ball: its depths at 15 min, at 8 h and at the end."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...numbers import exceeds, show
from ...readings import Floats, falls
from ...trial import Trial
from .. import frozen_holding as holding
from ..frozen import check_drift, require_temperature
from .inputs import Params, SpecimenParams

Depth = TypeVar("Depth", float, Floats)
EARLY_MIN = 5  # the program's own: a last reading this much before 8 h stands for it
LEAST_DEPTH_MM = 0.001


@dataclass(frozen=True)
class Imprint:
    trial: Trial[SpecimenParams]
    load_kn: float
    ball_mm: float
    minutes: Floats
    depth_mm: Floats
    at_8_h: float | None
    stabilised_at: float | None  # the depth at the end of a finished long test

    def cohesion(self, depth_mm: Depth) -> Depth:
        """Formula 6.2 with k = 1. kN/cm² is 10 MPa."""
        return 10 * 0.06 * self.load_kn / (self.ball_mm / 10 * depth_mm / 10)


def read(trial: Trial[SpecimenParams], series: Params) -> Imprint | None:
    minutes, depth = _curve(trial)
    if not len(minutes):
        return None
    require_temperature(series)
    load, ball = trial.need("load_kn"), trial.need("ball_diameter_mm")
    check_drift(trial, series)
    if lapses := holding.schedule_lapses(minutes):
        trial.note("reading_times", "6.1.4.3", f"Сроки отсчётов не соблюдены: {lapses}.")
    _check_load(trial, minutes, depth, load, ball)
    at_8_h = _eight_hours(trial, minutes, depth)
    final = _stabilised(trial, minutes, depth) if trial.params.mode == "long_term" else None
    if any(value is not None and value < LEAST_DEPTH_MM for value in (at_8_h, final)):
        trial.note("no_penetration", "6.1.5.1", "Шарик не погрузился в грунт: сцепление не определено.")
        at_8_h = final = None
    imprint = Imprint(trial, load, ball, minutes, depth, at_8_h, final)
    sunk = np.where(depth >= LEAST_DEPTH_MM, depth, np.nan)
    trial.out.columns["cohesion_mpa"] = trial.sheet.spread(imprint.cohesion(sunk))
    return imprint


def _curve(trial: Trial[SpecimenParams]) -> tuple[Floats, Floats]:
    sheet = trial.sheet
    key = "gauge_mm" if sheet.has("gauge_mm") else "penetration_mm"
    if key == "gauge_mm":
        sheet.refuse("penetration_mm", sheet.given("penetration_mm"), "заполните либо отсчёты датчика, либо глубину")
    sheet.drop_unfinished(["time_min", key])
    minutes, depth = sheet["time_min"], sheet[key]
    if not len(sheet):
        return minutes, depth
    sheet.refuse("time_min", falls(minutes), "время не может убывать")
    if key == "gauge_mm":
        message = "первая строка — начальный отсчёт датчика при времени 0"
        sheet.refuse("time_min", (np.arange(len(sheet)) == 0) & (minutes != 0), message)
        depth = (depth - depth[0]) * (-1 if depth[-1] < depth[0] else 1) + 0.0
        trial.out.columns["depth_mm"] = sheet.spread(depth)
    sheet.refuse(key, depth > trial.need("ball_diameter_mm") / 2, "глубже радиуса шарика; проверьте единицы измерения")
    holding.check_rising(trial, key, depth)
    return minutes, depth


def _depth_at(minutes: Floats, depth: Floats, moment: float) -> float | None:
    """Between readings, creep is nearly straight against the logarithm of time."""
    loaded = minutes > 0
    if not loaded.any() or not minutes[loaded][0] <= moment <= minutes[-1]:
        return None
    return float(np.interp(np.log(moment), np.log(minutes[loaded]), depth[loaded]))


def _check_load(trial: Trial[SpecimenParams], minutes: Floats, depth: Floats, load: float, ball: float) -> None:
    """Condition 6.1."""
    s_15, low, high = _depth_at(minutes, depth, 15), 0.005 * ball, 0.05 * ball
    trial.out.add("s_15_mm", s_15)
    if s_15 is None:
        trial.note("load_unchecked", "6.1.4.2", "Нет погружения через 15 мин: условие 6.1 не проверено.")
    elif not (exceeds(s_15, low) and exceeds(high, s_15)):
        message = (
            f"Условие 6.1 нарушено: S_{{15}} = {show(s_15, '0.001')} мм, а должно быть больше {show(low)} и меньше "
            f"{show(high)} мм. Опыт следует повторить с нагрузкой {'меньше' if s_15 > 2 * low else 'больше'} "
            f"{show(load)} кН, а этот исключить."
        )
        trial.note("load_out_of_range", "6.1.4.2", message)


def _eight_hours(trial: Trial[SpecimenParams], minutes: Floats, depth: Floats) -> float | None:
    last = float(minutes[-1])
    if last < holding.SHIFT_MIN - EARLY_MIN:
        if trial.params.mode == "eight_hour":
            message = f"Опыт длится {show(last)} мин, а нужно 8 ч: сцепление не определено."
            trial.note("unfinished_test", "6.1.4.5", message)
            trial.advise("6.1.4.5", f"До конца опыта {show(holding.SHIFT_MIN - last, '1')} мин.", "wait")
        return None
    found = _depth_at(minutes, depth, min(holding.SHIFT_MIN, last))
    if found is None:
        trial.note("no_eight_hours", "6.1.5.1", "Первый отсчёт взят позже 8 ч: восьмичасовое значение не определено.")
    elif trial.params.mode == "eight_hour" and last > holding.SHIFT_MIN + 60:
        trial.note("later_readings", "6.1.4.5", "Режим ускоренный: отсчёты после 8 ч в расчёт не вошли.")
    return found


def _stabilised(trial: Trial[SpecimenParams], minutes: Floats, depth: Floats) -> float | None:
    grown = holding.growth(minutes, depth)
    if holding.is_stable(grown):
        return float(depth[-1])
    words = holding.growth_words(grown)
    message = f"Погружение не стабилизировалось: {words}. Предельно длительное сцепление не определено."
    trial.note("not_stabilised", "6.1.4.5", message)
    trial.advise("6.1.4.5", f"Продолжайте опыт: {words}.", "wait")
    return None
