"""The shrinkage limit: where the tangents to the two branches of V = f(w) meet (5.6.5.4)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...fitting import straight
from ...numbers import show
from ...readings import Floats
from ...trial import Scope

CLAUSE = "5.6.5.4"
SEARCHED_POINTS = 60
BEND = 0.03  # of the whole change in volume: a smaller departure from a chord is no bend
FLATTER = 0.6  # the dry branch's slope, at most, as a share of the wet one's
ROUNDED = 0.3  # the share of each branch, next to the knee, that may still be curved
SHORTEST = 0.05  # a branch, as a share of the range of moisture
WIDE_GAP = 0.3  # likewise, between the readings on either side of the knee

Line = tuple[float, float]  # slope and intercept


@dataclass(frozen=True)
class Knee:
    w: float | None
    dry: Line | None
    wet: Line | None
    meeting: float | None
    wet_from: float | None


def find(scope: Scope[Any], w: Floats, volume: Floats) -> Knee:
    order = np.argsort(w, kind="stable")
    w, volume = w[order], volume[order]

    def pick(key: str, label: str, automatic: float | None) -> float | None:
        return scope.pick(key, label, automatic, low=float(w[0]), high=float(w[-1]), unit="", clause=CLAUSE)

    proposed = _branches(*_condensed(w, volume)) or (None, None, None)
    wet_from = pick("wet_from", "Начало ветви I", proposed[2])
    wet_to = pick("wet_to", "Конец ветви I", proposed[1])
    dry_from = pick("dry_from", "Начало ветви II", proposed[0])
    dry, wet = _tangent(w, volume, float(w[0]), dry_from), _tangent(w, volume, wet_to, wet_from)
    meeting = _meeting(dry, wet, w)
    limit = pick("knee", "Влажность на пределе усадки", meeting)
    if limit is None:
        message = (
            "На графике V = f(w) не найдены две ветви с перегибом между ними: предел усадки не определён. "
            "Продолжите сушку или задайте построение вручную."
        )
        scope.note("no_knee", CLAUSE, message)
    else:
        after = int(np.clip(np.searchsorted(w, limit), 1, len(w) - 1))
        if w[after] - w[after - 1] > WIDE_GAP * np.ptp(w):
            gap = f"от {show(w[after - 1], '0.001')} до {show(w[after], '0.001')}"
            scope.note("sparse_knee", CLAUSE, f"Около перегиба, при влажности {gap}, нет измерений.")
    return Knee(limit, dry, wet, meeting, wet_from)


def _tangent(w: Floats, volume: Floats, low: float | None, high: float | None) -> Line | None:
    if low is None or high is None:
        return None
    inside = (w >= low - 1e-9) & (w <= high + 1e-9)
    return straight(w[inside], volume[inside])


def _meeting(dry: Line | None, wet: Line | None, w: Floats) -> float | None:
    if dry is None or wet is None or wet[0] <= 0 or abs(dry[0]) > FLATTER * wet[0]:
        return None
    at = (dry[1] - wet[1]) / (wet[0] - dry[0])
    return at if max(w[0], 0) < at < w[-1] else None


def _condensed(w: Floats, volume: Floats) -> tuple[Floats, Floats]:
    """A long log is searched by its means over equal stretches of moisture. The tangents use the readings."""
    if len(w) <= SEARCHED_POINTS:
        return w, volume
    stretch = ((w - w[0]) / np.ptp(w) * (SEARCHED_POINTS - 1)).astype(int)
    count = np.bincount(stretch)
    held = count > 0
    return np.bincount(stretch, w)[held] / count[held], np.bincount(stretch, volume)[held] / count[held]


def _branches(w: Floats, volume: Floats) -> tuple[float, float, float] | None:
    """The wettest point of the dry branch, and the driest and wettest of the wet one."""
    least_bend, shortest = BEND * np.ptp(volume), SHORTEST * np.ptp(w)
    # Large pores may empty first with little shrinkage: that flat start belongs to neither branch.
    above = volume - np.interp(w, w[[0, -1]], volume[[0, -1]])
    top = int(np.argmax(above))
    if above[top] > least_bend and top > np.argmin(above):
        w, volume = w[: top + 1], volume[: top + 1]
    best: tuple[float, int, float] | None = None
    for split in range(2, len(w) - 1):
        if min(w[split - 1] - w[0], w[-1] - w[split]) < shortest:
            continue
        dry, wet = straight(w[:split], volume[:split]), straight(w[split:], volume[split:])
        if dry is None or wet is None or (at := _meeting(dry, wet, w)) is None:
            continue
        fitted = np.maximum(np.polyval(dry, w), np.polyval(wet, w))
        scatter = float(np.sqrt(np.mean((fitted - volume) ** 2)))
        bend = np.interp(at, w[[0, -1]], fitted[[0, -1]]) - np.polyval(wet, at)
        if bend > max(least_bend, 3 * scatter) and (best is None or scatter < best[0]):
            best = scatter, split, at
    if best is None:
        return None
    _, split, at = best
    dry_w, wet_w = w[:split], w[split:]
    return (
        float(_straight_part(dry_w, dry_w <= at - ROUNDED * (at - w[0]), shortest)[-1]),
        float(_straight_part(wet_w, wet_w >= at + ROUNDED * min(w[-1] - at, at - w[0]), shortest)[0]),
        float(w[-1]),
    )


def _straight_part(w: Floats, clear_of_knee: Any, shortest: float) -> Floats:
    kept: Floats = w[clear_of_knee]
    return kept if len(kept) >= 3 and np.ptp(kept) >= shortest else w
