"""From the two constructions to the coefficients (К.1, К.3, К.4, К.8, К.9)."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..fields import SeriesInputs
from ..numbers import show
from ..result import Chart, Result
from ..trial import Scope
from . import log_time, root_time
from .charts import Drawing
from .curve import FEWEST_READINGS, LEAST_COMPRESSION_MM, Curve
from .log_time import LogTime
from .plot import Plot, named
from .root_time import RootTime

T90, T50 = 0.848, 0.197
TEMPERATURES_C, TEMPERATURE_FACTORS = (10, 15, 20, 25, 30), (1.3, 1.15, 1.0, 0.9, 0.8)  # table К.1
COARSE = 75  # in errors of a point: a smaller compression gives cv no better than to a fifth
SETBACK = 0.05  # of the compression
DISAGREEMENT = 2
LATEST_T100 = 4  # of t90. Theory gives 2.6: any later, it is creep that has brought the curve to ε100


@dataclass(frozen=True, kw_only=True)
class Consolidation:
    """Times are in minutes and cv in cm²/min at 20 °C. `root` and `log` hold the constructions, in mm."""

    t50: float | None = None
    t90: float | None = None
    t100: float | None = None
    cv_sqrt: float | None = None
    cv_log: float | None = None
    c_alpha: float | None = None
    c_alpha_pre: float | None = None
    complete: bool = False  # t100 was reached
    charts: list[Chart] = field(default_factory=list)
    path_cm: float | None = None
    temperature_factor: float = 1.0
    root: RootTime | None = None
    log: LogTime | None = None


def analyse(
    trial: Scope[Any],
    minutes: ArrayLike,
    settlement_mm: ArrayLike,
    *,
    height_mm: float,
    drainage: str | None,
    temperature_c: float | None,
    key: str = "",
    section: str = "",
    name: str | None = None,
    fill_curve: str | None = None,
) -> Consolidation:
    """One load step: time from the load's application; settlement from, and height at, the step's start.

    `key` prefixes the keys of picks and charts; `name`, by default the section, prefixes labels and findings.
    """
    t, mm = np.asarray(minutes, dtype=float), np.asarray(settlement_mm, dtype=float)
    known = ~np.isnan(t + mm)
    t, mm, name = t[known], mm[known], section if name is None else name
    curve = Curve.through(t, mm)
    if curve is None:
        message = f"Для кривой консолидации нужно не менее {FEWEST_READINGS} отсчётов после приложения нагрузки."
        trial.note("few_timed_readings", "К.2", named(name, message))
        return Consolidation()
    plot = Plot(trial, curve, key, name)
    drawing = Drawing(plot, t, mm, height_mm, section)
    _check_setbacks(plot)
    if not _compresses(curve) or mm[-1] >= height_mm:
        message = (
            "Фильтрационная консолидация на кривой не видна: деформация не растёт, сравнима с разбросом отсчётов "
            "или с самого начала линейна по lg t."
        )
        plot.note("no_consolidation", "К.1", message)
        return Consolidation(charts=[drawing.root_chart(None)])
    root = None if fill_curve == "two" else root_time.construct(plot)
    log = log_time.two_parts(plot) if fill_curve == "two" else log_time.construct(plot, fill=bool(fill_curve))
    if root and root.t90 and root.t100 and log.t100 and root.t100 > LATEST_T100 * root.t90:
        root = replace(root, t100=None)
    t90, t100 = (root.t90, _t100(plot, root, log)) if root else (None, None)
    path = drainage_path_cm(height_mm - float(mm[-1]) / 2, drainage)  # К.3: the mean height
    factor = _temperature_factor(plot, temperature_c) if t90 or log.t50 else 1.0
    if path is None and (t90 or log.t50):
        plot.note("no_drainage", "5.4.5.1", "Не заданы условия дренирования: c_{v} не определён.")
    _check_trust(plot, root or RootTime(), log)
    return Consolidation(
        t50=log.t50,
        t90=t90,
        t100=t100,
        cv_sqrt=T90 * path**2 / t90 * factor if path and t90 else None,  # formula К.1
        cv_log=T50 * path**2 / log.t50 * factor if path and log.t50 else None,  # formula К.2
        c_alpha=None if log.final.creep is None else log.final.creep / height_mm,  # formula К.3
        c_alpha_pre=log.first.slope / height_mm if log.first else None,
        complete=t100 is not None,
        charts=[*([drawing.root_chart(root)] if root else []), drawing.log_chart(log)],
        path_cm=path,
        temperature_factor=factor,
        root=root,
        log=log,
    )


def finished(minutes: ArrayLike, settlement_mm: ArrayLike) -> bool | None:
    """Whether t100 has been reached. None where the curve cannot tell: too few readings, flat, or too fast."""
    curve = Curve.through(np.asarray(minutes, dtype=float), np.asarray(settlement_mm, dtype=float))
    if curve is None or not _compresses(curve):
        return None
    plot = Plot(Scope(SeriesInputs(), Result()), curve)
    root = root_time.construct(plot)
    if root.t100 is not None or _t100(plot, root, log_time.construct(plot)) is not None:
        return True
    return False if root.running or root.t90 else None


def drainage_path_cm(height_mm: float, drainage: str | None) -> float | None:
    return None if drainage is None else height_mm / 10 / (2 if drainage == "double" else 1)


def _compresses(curve: Curve) -> bool:
    return curve.stands_out(float(curve.mm[-1] - curve.mm[0])) and not curve.log_linear()


def _check_setbacks(plot: Plot) -> None:
    curve = plot.curve
    worst = int(np.argmax(curve.falls))
    if curve.falls[worst] > max(SETBACK * np.ptp(curve.mm), LEAST_COMPRESSION_MM):
        message = (
            f"К {show(curve.t[worst])} мин деформация уменьшилась на {show(curve.falls[worst], '0.001')} мм. "
            "Если это не набухание, проверьте отсчёты: ошибочный искажает построения."
        )
        plot.note("settlement_decreased", None, message)


def _check_trust(plot: Plot, root: RootTime, log: LogTime) -> None:
    if root.t90 and log.t50 and not 1 / DISAGREEMENT <= (T90 / root.t90) / (T50 / log.t50) <= DISAGREEMENT:
        message = "Значения c_{v} по двум методам расходятся более чем вдвое: проверьте построения."
        plot.note("methods_disagree", "К.1", message)
    spans = ((root.ab.intercept if root.ab else None, root.mm100), (log.mm0, log.mm100))
    if any(end - start < COARSE * plot.curve.noise for start, end in spans if start is not None and end is not None):
        message = (
            f"Погрешность отсчётов (около {show(plot.curve.noise, '0.001')} мм) велика для такого сжатия: "
            "c_{v} определён грубо."
        )
        plot.note("coarse_readings", "К.1", message)


def _t100(plot: Plot, root: RootTime, log: LogTime) -> float | None:
    """By К.3. Without creep the curve may level out just short of that ε100, and then К.7 tells the time."""
    if root.t100 is not None:
        return root.t100
    if log.t100 is not None and not root.running:
        plot.note("t100_by_log", "К.7", "Время t_{100} определено логарифмическим методом: по К.3 оно не находится.")
        return max(log.t100, root.t90 or 0)
    if root.t90:
        plot.note("no_t100", "К.3", "Кривая не дошла до ε_{100}: фильтрационная консолидация не завершена.")
    return None


def _temperature_factor(plot: Plot, celsius: float | None) -> float:
    """Said once for a specimen, however many steps it has."""
    factor = 1.0 if celsius is None else float(np.interp(celsius, TEMPERATURES_C, TEMPERATURE_FACTORS))
    if celsius is None:
        code, message = "no_temperature", "Температура не указана: c_{v} не приведён к 20 °C."
    elif not TEMPERATURES_C[0] <= celsius <= TEMPERATURES_C[-1]:
        code = "temperature_outside_table"
        message = f"Температура {show(celsius)} °C вне таблицы К.1: взята крайняя поправка {show(factor)}."
    else:
        return factor
    findings = plot.scope.result.findings
    plot.scope.note(code, "К.4", message)
    if findings[-1] in findings[:-1]:
        findings.pop()
    return factor
