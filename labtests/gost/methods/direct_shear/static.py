"""Shear under a load that grows in steps (5.1.4.10, 5.1.4.16, 5.1.5.3)."""

import numpy as np
from numpy.typing import NDArray

from ...numbers import show
from ...trial import Trial
from ..soil_facts import ends_by_t100
from .inputs import QUICK, Params, SpecimenParams
from .rates import Allowed, shown
from .specimen import Curve

NEW_STEP = 0.01  # of σ: a smaller change of τ is noise
TOLERANCE = 1.1
STABLE_MM_MIN = 0.01  # 5.1.4.16
Rows = NDArray[np.intp]


def check_steps(
    trial: Trial[SpecimenParams], series: Params, sigma: float, curve: Curve, limit: Allowed | None
) -> None:
    starts = np.flatnonzero(np.diff(curve.tau) > NEW_STEP * sigma) + 1
    starts = starts[curve.mm[starts - 1] < curve.limit_mm]
    if not len(starts) or sigma == 0:
        return
    shares = 100 * (curve.tau[starts] - curve.tau[starts - 1]) / sigma
    if series.scheme == QUICK:
        _check_quick(trial, curve, starts, float(shares.max()))
        return
    filtering = ends_by_t100(series)
    clause = "5.1.4.10" if filtering else "5.1.4.16"
    usual = float(np.median(shares))
    if shares.max() > 5 * TOLERANCE or (len(shares) > 2 and usual < 5 / TOLERANCE):
        share = shares.max() if shares.max() > 5 * TOLERANCE else usual
        trial.note("step_size", clause, f"Ступень срезающей нагрузки {show(share, '0.1')} % нормальной, а нужно 5 %.")
    if trial.sheet.has("time_min"):
        stable = (limit.mm_min if limit else None) if filtering else STABLE_MM_MIN
        _check_holding(trial, curve, starts, stable, clause)


def _check_quick(trial: Trial[SpecimenParams], curve: Curve, starts: Rows, largest: float) -> None:
    if largest > 10 * TOLERANCE:
        message = f"Ступень срезающей нагрузки {show(largest, '0.1')} % нормальной, а допустимо до 10 %."
        trial.note("step_size", "5.1.5.3", message)
    seconds = 60 * np.diff(curve.minutes[starts])
    if len(wrong := seconds[(seconds < 10 / TOLERANCE) | (seconds > 15 * TOLERANCE)]):
        trial.note("step_pace", "5.1.5.3", f"Между ступенями проходило {show(wrong[0], '1')} с, а нужно 10–15 с.")


def _check_holding(trial: Trial[SpecimenParams], curve: Curve, starts: Rows, stable: float | None, clause: str) -> None:
    """Each step must die down before the next. The last one need not: it is the failure, or it is still running."""
    timed = np.flatnonzero(~np.isnan(curve.minutes))
    minutes, mm = curve.minutes[timed], curve.mm[timed]
    first = np.searchsorted(timed, starts)
    last = np.append(first[1:], len(timed)) - 1
    first = np.minimum(first, len(timed) - 1)
    span = np.minimum(minutes[last] - minutes[first], 1)  # the rate is that of the step's last minute
    read = (last > first) & (span > 0)
    rate = (mm[last] - np.interp(minutes[last] - span, minutes, mm)) / np.where(read, span, 1)
    inside = ~np.isin(np.arange(1, len(timed)), first) & (np.arange(1, len(timed)) > first[0])
    if clause == "5.1.4.16" and (gap := float(np.diff(minutes)[inside].max(initial=0))) > 2 * TOLERANCE:
        trial.note("rare_readings", clause, f"На ступенях между отсчётами до {show(gap)} мин, а нужно не более 2 мин.")
    if stable is None or not read[:-1].all():
        reason = "на ступени нужны два отсчёта со временем" if stable else "не известна допустимая скорость"
        trial.note("steps_unchecked", clause, f"Затухание деформации среза проверено не на всех ступенях: {reason}.")
    if stable is None:
        return
    moving = read & (rate > stable * (1 + 1e-6))
    if len(hasty := np.flatnonzero(moving[:-1]) + 1):
        numbers = ", ".join(map(str, hasty[:15])) + ("…" if len(hasty) > 15 else "")
        message = f"На ступенях среза № {numbers} скорость деформации не снизилась до {shown(stable)} мм/мин."
        trial.note("step_not_stabilised", clause, message)
    if read[-1] and curve.mm.max() < curve.limit_mm and not trial.params.slipped and curve.tau[-1] >= curve.tau.max():
        words = "выдерживайте ступень" if moving[-1] else "можно прикладывать следующую ступень"
        message = f"Скорость деформации {show(rate[-1], '0.001')} мм/мин при допуске {shown(stable)}: {words}."
        trial.advise(clause, message, "wait" if moving[-1] else "done")
