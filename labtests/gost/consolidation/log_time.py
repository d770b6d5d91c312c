"""The logarithmic method (К.5 to К.9), and its form for fill soils (К.10)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..numbers import show
from . import secondary
from .curve import SLACK, Curve, Line
from .plot import Plot

ZERO_MIN = 0.1  # К.6: the points at 0.1 and 0.4 min
HALF_CHORD = 0.15  # of a decade: the slope at a point is taken over a doubling of time
FLATTER = 0.6  # the final line is no steeper than this share of the tangent
PARABOLA_UNTIL = 1.6  # of t50: К.6 holds while ε grows as √t, up to about 60 % of consolidation
FIRST_PART_UNTIL = 1 / 30  # of the time of the inflection


@dataclass(frozen=True)
class LogTime:
    final: secondary.Final
    tangent: Line | None = None
    first: Line | None = None  # К.10: the part before filtration
    zero_at: float | None = None
    mm0: float | None = None
    mm50: float | None = None
    mm100: float | None = None
    t50: float | None = None
    t100: float | None = None
    running: bool = False  # the readings end before the final part


def construct(plot: Plot, *, fill: bool = False) -> LogTime:
    curve = plot.curve
    steepest = _steepest(curve)
    zero_at = first = None
    if fill:
        first = _first_line(plot, FIRST_PART_UNTIL * steepest)
    else:
        automatic = max(curve.first, min(ZERO_MIN, steepest / 8))
        zero_at = plot.pick("log_zero", "Первая точка для d_{0}", automatic, "К.6")
    inflection = plot.pick("log_tangent", "Точка перегиба", steepest, "К.7") or steepest
    tangent = _tangent(curve, inflection)
    final = secondary.final_part(plot, inflection)
    found = LogTime(final, tangent, first, zero_at)
    if final.line is None:
        return replace(found, running=True)
    steeper_by = 2 * HALF_CHORD * (tangent.slope - final.line.slope)
    if tangent.slope <= 0 or final.line.slope > FLATTER * tangent.slope or steeper_by < 4 * curve.noise:
        message = "На кривой ε = f(lg t) нет перегиба с выходом на пологий участок: t_{50} и c_{α} не определены."
        plot.note("no_inflection", "К.7", message)
        return replace(found, final=replace(final, creep=None))
    lg100 = tangent.meets(final.line)
    if not math.log10(inflection) < lg100 < curve.lg[-1]:
        plot.note("no_t50", "К.7", "Касательные не пересекаются за точкой перегиба: t_{50} не определено.")
        return _creep_alone(plot, found)
    mm100, mm0 = tangent.at(lg100), _zero(curve, tangent, first, zero_at)
    t50 = None if mm0 is None or mm0 >= mm100 else curve.reaches((mm0 + mm100) / 2)  # К.8
    if mm0 is None or t50 is None or (zero_at and 4 * zero_at > PARABOLA_UNTIL * t50):
        part = "Дофильтрационный участок не выделяется" if fill else "Точки для d_{0} лежат за начальной частью кривой"
        message = f"{part}: консолидация прошла слишком быстро или нет ранних отсчётов. Время t_{{50}} не определено."
        plot.note("no_t50", "К.10" if fill else "К.6", message)
        return _creep_alone(plot, found)
    if not curve.stands_out(mm100 - mm0):
        plot.note("no_t50", "К.8", "Фильтрационное сжатие не выделяется из разброса отсчётов: t_{50} не определено.")
        return _creep_alone(plot, found)
    if zero_at and not plot.manual("log_zero") and not math.isclose(zero_at, ZERO_MIN, rel_tol=0.05):
        times = f"{show(zero_at, '0.01')} и {show(4 * zero_at, '0.01')}"
        plot.note("zero_points", "К.6", f"Приведённый ноль d_{{0}} найден по точкам {times} мин вместо 0,1 и 0,4 мин.")
    return replace(found, mm0=mm0, mm50=(mm0 + mm100) / 2, mm100=mm100, t50=t50, t100=10**lg100)


def two_parts(plot: Plot) -> LogTime:
    """К.10, curve б: creep follows the first part directly, and there is no filtration to measure."""
    curve = plot.curve
    chord = np.interp(curve.lg, curve.lg[[0, -1]], curve.mm[[0, -1]])
    knee = float(curve.t[np.argmax(np.abs(curve.mm - chord))])
    first = _first_line(plot, knee / 2)
    if first is None:
        plot.note("no_first_part", "К.10", "Дофильтрационный участок не выделяется: c′_{α} не определён.")
    final = secondary.final_part(plot, 2 * knee / secondary.CREEP_FROM)
    return LogTime(final, first=first, running=final.line is None)


def _first_line(plot: Plot, until: float) -> Line | None:
    curve = plot.curve
    early = curve.t[curve.t <= until]
    end = plot.pick("log_first", "Конец дофильтрационного участка", early[-1] if len(early) > 2 else None, "К.10")
    line = curve.line(curve.lg, curve.first, end)
    return line if line and line.slope >= 0 else None


def _zero(curve: Curve, tangent: Line, first: Line | None, zero_at: float | None) -> float | None:
    """Where filtration starts: d0 of К.6, or ε′ of К.10."""
    if zero_at is not None:
        return 2 * curve.at(zero_at) - curve.at(4 * zero_at) if 4 * zero_at <= SLACK * curve.last else None
    if first is None or first.slope > FLATTER * tangent.slope:
        return None
    return tangent.at(tangent.meets(first))


def _creep_alone(plot: Plot, found: LogTime) -> LogTime:
    """Without t50, the final part passes for creep only if the curve has plainly flattened before it."""
    curve, final = plot.curve, found.final
    if final.start is None or final.creep is None:
        return found
    before = curve.at(final.start) - float(curve.mm[0])
    if curve.stands_out(before - final.creep * math.log10(final.start / curve.first)):
        return found
    plot.note("no_creep", "К.9", "Участок вторичной консолидации не отделяется от начального: c_{α} не определён.")
    return replace(found, final=replace(final, creep=None))


def _steepest(curve: Curve) -> float:
    before, after = (np.interp(curve.grid_lg + way * HALF_CHORD, curve.grid_lg, curve.grid_mm) for way in (-1, 1))
    return min(max(float(f"{curve.grid_t[np.argmax(after - before)]:.3g}"), curve.first), curve.last)


def _tangent(curve: Curve, minutes: float) -> Line:
    before, after = max(minutes / 10**HALF_CHORD, curve.first), min(minutes * 10**HALF_CHORD, curve.last)
    slope = (curve.at(after) - curve.at(before)) / math.log10(after / before)
    return Line(slope, curve.at(minutes) - slope * math.log10(minutes))
