"""The level at which a curve of load against deformation ends: the residual strength."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..fitting import straight
from ..readings import Floats
from ..result import Trace
from ..trial import Scope

# No standard says when a load is constant. These limits are the program's own, and RULE states them.
DRIFT = 0.02  # of the level, over the whole stretch
SCATTER = 0.05  # of the level
LEAST_POINTS = 3
LEAST_SHARE = 0.1  # of the part of the curve that is searched
FLATTENING = 0.25  # of that part's mean slope
BLOCKS = 30

RULE = (
    "Постоянной программа считает нагрузку на самом длинном конечном участке кривой, где не меньше трёх отсчётов, "
    "прямая наименьших квадратов меняется не более чем на 2 %, первый отсчёт отстоит от медианы не более чем на 2 %, "
    "а остальные — на 5 %. Участок занимает не меньше 10 % просматриваемой части кривой, а если он короче её половины, "
    "то должен быть вчетверо положе, чем она в среднем. Длинную запись просматривают по медианам групп отсчётов. "
    "Эти пороги приняты в программе, в стандарте их нет. Начало участка можно задать вручную. "
    "Результат — медиана отсчётов от начала участка до конца опыта."
)


@dataclass(frozen=True)
class Plateau:
    start: float
    end: float
    level: float

    def guide(self, colour: int = 0) -> list[Trace]:
        """The level along its stretch, and a ring where that begins."""
        return [
            Trace(name="", x=[self.start, self.end], y=[self.level] * 2, style="guide", colour=colour),
            Trace(name="", x=[self.start], y=[self.level], style="mark", colour=colour),
        ]


def plateau(
    scope: Scope[Any],
    x: Floats,
    y: Floats,
    *,
    key: str,
    label: str,
    unit: str,
    clause: str,
    after: float | None = None,
    search_from: float | None = None,
) -> Plateau | None:
    """The median of y from the picked x to the end of the curve. The caller says what None means for the result.

    The pick lies at or beyond `after`, and is recorded whenever there are readings, so it always needs a Handle.
    `search_from` narrows the automatic search alone; infinity leaves the choice to the user.
    """
    if not len(x):
        return None
    x = np.maximum.accumulate(x)  # a gauge may step back by its noise
    high = float(x[-1])
    low = float(x[0] if after is None else np.clip(after, x[0], high))
    searched = x >= (low if search_from is None else max(low, search_from)) - 1e-9
    automatic = _start(x[searched], y[searched])
    start = scope.pick(key, label, automatic, low=low, high=high, unit=unit, clause=clause)
    if start is None:
        return None
    inside = x >= start - 1e-9
    level = float(np.median(y[inside]))
    if key in scope.params.picks:
        if level <= 0:
            raise scope.error(f"picks.{key}", f"{label}: на этом участке нет нагрузки")
        if not _is_level(*_blocks(x[inside], y[inside])):
            message = f"{label}: на участке, заданном вручную, нагрузка не постоянна или отсчётов меньше трёх."
            scope.note("uneven_plateau", clause, message)
    return Plateau(start, high, level)


def _start(x: Floats, y: Floats) -> float | None:
    x, y = _blocks(x, y)
    for first in range(len(x) - LEAST_POINTS + 1):
        xs, ys = x[first:], y[first:]
        if not _is_level(xs, ys):
            continue
        level, share = float(np.median(ys)), (xs[-1] - xs[0]) / (x[-1] - x[0])
        # Any short piece of a steady fall drifts little, so a short stretch must be flatter than the rest.
        flattened = share >= 0.5 or _drift(xs, ys) <= FLATTENING * share * np.abs(y - level).max()
        if share >= LEAST_SHARE and flattened and abs(ys[0] - level) <= DRIFT * level:
            return float(xs[0])
    return None


def _blocks(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long log as the first x and the median y of equal groups of rows, counted from its end."""
    size = max(len(x) // BLOCKS, 1)
    spare = len(x) % size
    return x[spare::size], np.median(y[spare:].reshape(-1, size), axis=1)


def _is_level(x: Floats, y: Floats) -> bool:
    level = float(np.median(y))
    if len(x) < LEAST_POINTS or level <= 0:
        return False
    return _drift(x, y) <= DRIFT * level and bool(np.abs(y - level).max() <= SCATTER * level)


def _drift(x: Floats, y: Floats) -> float:
    line = straight(x, y)
    return abs(line[0]) * float(x[-1] - x[0]) if line else np.inf
