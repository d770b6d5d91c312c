"""The square root of time method (К.2, К.3)."""

from dataclasses import dataclass

import numpy as np

from ..numbers import show
from .curve import Curve, Line
from .plot import Plot

STRETCH = 1.15  # К.2
# In theory the curve is straight up to 60 % of consolidation, t = t90/3; 50 % falls at t90/4.
HALF_WAY, STRAIGHT_UNTIL = 0.25, 0.36
SEATING = 1 / 25  # of the time at the line's end: the first tenth of the compression is left to the stamp's seating
FEWEST_POINTS = 3
SCATTER = 0.03  # of the slope of ab; the error of t90 is about four times as large
CROOKED = 0.06  # likewise
OUTSIDE = 0.3  # of the compression between the point a and ε100


@dataclass(frozen=True)
class RootTime:
    end: float | None = None  # of the straight part
    ab: Line | None = None
    t90: float | None = None
    mm90: float | None = None
    mm100: float | None = None
    t100: float | None = None
    running: bool = False  # the readings end before t90


def construct(plot: Plot) -> RootTime:
    curve = plot.curve
    start, end = _straight_part(curve) or (None, None)
    start = plot.pick("root_from", "Начало прямой ab", start, "К.2")
    end = plot.pick("root_to", "Конец прямой ab", end, "К.2")
    ab = curve.line(curve.root, start or curve.first, end)
    if end is None or ab is None or ab.slope <= 0:
        reason = (
            "Между границами прямой ab нет двух отсчётов с растущей деформацией"
            if plot.manual("root_from", "root_to")
            else "На кривой ε = f(√t) нет начального прямого участка из трёх отсчётов: "
            "консолидация прошла слишком быстро, отсчётов мало или велик их разброс"
        )
        plot.note("no_straight_part", "К.2", f"{reason}. Время t_{{90}} не определено.")
        return RootTime(end)
    t90 = _crossing(curve, ab)
    if t90 is None:
        plot.note("no_t90", "К.2", "Прямая ac не пересекла кривую: 90 % фильтрационной консолидации не достигнуто.")
        return RootTime(end, ab, running=True)
    if t90 <= end:
        plot.note("no_t90", "К.2", "Прямая ab проведена не по начальному участку кривой: t_{90} не определено.")
        return RootTime(end, ab)
    mm90 = curve.at(t90)
    mm100 = ab.intercept + (mm90 - ab.intercept) / 0.9  # К.3, counted from the point a
    if not curve.stands_out(mm100 - ab.intercept):
        plot.note("no_t90", "К.2", "Фильтрационное сжатие не выделяется из разброса отсчётов: t_{90} не определено.")
        return RootTime(end, ab)
    # When filtration is over by the first readings, creep, which bends against √t too, gives a crossing of its own.
    outside = max(ab.intercept - curve.mm[0], 0) + curve.mm[-1] - mm100
    creep = ab.error > CROOKED * ab.slope and outside > OUTSIDE * (mm100 - ab.intercept)
    if creep and not plot.manual("root_from", "root_to"):
        message = (
            "Начальный участок не прямолинеен, а вне отрезка от точки a до ε_{100} сжатие велико: фильтрация "
            "не отделяется от ползучести. Время t_{90} не определено."
        )
        plot.note("no_t90", "К.2", message)
        return RootTime(end, ab)
    if ab.error > SCATTER * ab.slope:
        share = show(100 * ab.error / ab.slope, "1")
        plot.note("root_scatter", "К.2", f"Наклон прямой ab известен лишь до ±{share} %: t_{{90}} ненадёжно.")
    return RootTime(end, ab, t90, mm90, mm100, curve.reaches(mm100, after=t90))


def _crossing(curve: Curve, ab: Line) -> float | None:
    """Where the curve falls behind the line ac for good: scatter may make them cross near the start too."""
    root = np.sqrt(curve.grid_t)
    lead = curve.grid_mm - (ab.intercept + ab.slope / STRETCH * root)
    if lead[-1] >= 0:
        return None
    ahead = np.flatnonzero(lead >= 0)
    if not len(ahead):
        return curve.first
    around = slice(ahead[-1], ahead[-1] + 2)
    return float(np.interp(0, -lead[around], root[around]) ** 2)


def _straight_part(curve: Curve) -> tuple[float, float] | None:
    """The latest stretch that lies within the first half of the compression by its own construction."""
    early = curve.mm <= curve.mm[0] + 0.7 * (curve.mm[-1] - curve.mm[0])
    fallback = None
    for row in np.flatnonzero(early)[::-1]:
        if row < FEWEST_POINTS - 1:
            break
        end = float(curve.t[row])
        start = float(curve.t[min(int(np.searchsorted(curve.t, SEATING * end)), row - FEWEST_POINTS + 1)])
        ab = curve.line(curve.root, start, end)
        if ab is None or ab.slope <= 5 * ab.error:
            continue
        t90 = _crossing(curve, ab)
        # With no crossing the test is still running, and a shorter stretch could only cross by its scatter.
        if t90 is None:
            return fallback or (start, end)
        if t90 > end and not curve.stands_out((curve.at(t90) - ab.intercept) / 0.9):
            break
        if end <= HALF_WAY * t90:
            return start, end
        if end <= STRAIGHT_UNTIL * t90:
            fallback = start, end
    return fallback
