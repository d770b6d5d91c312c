"""The straight part of a rising curve of stress (y) against strain (x)."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..fitting import straight
from ..numbers import show
from ..readings import Floats
from ..result import Handle, Trace
from ..trial import Scope
from .secant import SLACK, rising, value_at_stress

NODES = 40  # a log is searched by the means of this many bands of stress
STRAIGHT = 0.02  # how far a point may lie off the line, as a share of the range
NARROWEST = 0.15  # of the whole rise

RULE = (
    "Линейный участок программа ищет на ветви нагружения до наибольшего напряжения. Годится участок не менее чем из "
    "трёх точек и не уже 15 % всего подъёма, точки которого отстоят от прямой не более чем на 2 % его ширины; из "
    "годных берётся участок с наибольшим произведением ширины на наклон. Частую запись только для поиска усредняют по "
    "40 полосам напряжения, а допуск расширяют на разброс этих средних. Если годных нет, берётся самая крутая хорда, "
    "с замечанием. Эти пороги — программы, а не стандарта. Границы можно передвинуть на графике."
)


@dataclass(frozen=True)
class LinearRange:
    """y = slope·x + intercept between the stresses `low` and `high`. `rows` are the positions of the readings inside.

    The line is fitted by least squares to those readings and to the two ends, interpolated. The slope is positive.
    """

    key: str
    low: float
    high: float
    rows: NDArray[np.intp]
    slope: float
    intercept: float

    def x_at(self, y: float) -> float:
        return (y - self.intercept) / self.slope

    def handles(self, specimen: int | None, axis: Literal["x", "y"] = "y", colour: int = 0) -> list[Handle]:
        return range_handles(self.key, specimen, axis, colour)

    def guide(self, name: str = "", colour: int = 0, axis: Literal["x", "y"] = "y") -> Trace:
        """The line, for a chart that has stress on `axis`."""
        stress = [self.low, self.high]
        strain = [self.x_at(end) for end in stress]
        x, y = (strain, stress) if axis == "y" else (stress, strain)
        return Trace(name=name, x=x, y=y, style="guide", colour=colour)


def range_handles(key: str, specimen: int | None, axis: Literal["x", "y"] = "y", colour: int = 0) -> list[Handle]:
    """For a chart that has stress on `axis`. They belong there even when `linear_range` gave None."""
    return [Handle(pick=f"{key}_{end}", specimen=specimen, axis=axis, colour=colour) for end in ("from", "to")]


def linear_range(
    scope: Scope[Any],
    x: Floats,
    y: Floats,
    *,
    key: str,
    label: str,
    unit: str,
    clause: str | None,
    given: tuple[float, float] | None = None,
) -> LinearRange | None:
    """The range picked by hand, or else the `given` one, or else the straightest. None comes with a finding.

    Both picks are always recorded. Pass whole columns without blanks: what follows the peak is left out here.
    """
    rows = rising(y)
    x, y = x[rows], y[rows]
    bottom, top = (float(y.min()), float(y.max())) if len(y) else (0.0, 0.0)
    slack = SLACK * (top - bottom)
    start: float | None
    end: float | None
    curved = False
    if given:
        start, end = (min(max(at, bottom), top) if bottom - slack <= at <= top + slack else None for at in given)
    else:
        start, end, curved = _search(x, y) if top > bottom else (None, None, False)
    low = scope.pick(f"{key}_from", f"{label}, начало", start, low=bottom, high=top, unit=unit, clause=clause)
    high = scope.pick(f"{key}_to", f"{label}, конец", end, low=bottom, high=top, unit=unit, clause=clause)
    if low is None or high is None:
        reason = "на кривой нет участка, где напряжение и деформация растут"
        if given:
            reason = (
                f"задано от {show(given[0])} до {show(given[1])} {unit}, "
                f"а нагружение шло от {show(bottom, '0.001')} до {show(top, '0.001')} {unit}"
            )
        scope.note("range_not_covered" if given else "no_linear_range", clause, f"{label}: {reason}.")
        return None
    if high - low <= slack:
        scope.note("no_linear_range", clause, f"{label}: конец должен быть заметно выше начала.")
        return None
    inside = (y >= low - 1e-9) & (y <= high + 1e-9)
    ends = [at for at in (low, high) if not (np.abs(y[inside] - at) <= 0.1 * slack).any()]
    # Strain is fitted against stress, because the readings were chosen by their stress.
    line = straight(np.append(y[inside], ends), np.append(x[inside], [value_at_stress(y, x, at) for at in ends]))
    if line is None or line[0] * (high - low) < 1e-9:
        scope.note("no_linear_range", clause, f"{label}: деформация здесь не растёт с напряжением.")
        return None
    if curved and not {f"{key}_from", f"{key}_to"} & scope.params.picks.keys():
        message = f"{label}: трёх точек на одной прямой нет, принята самая крутая хорда. Проверьте границы."
        scope.note("curved_range", clause, message)
    return LinearRange(key, low, high, rows[inside], 1 / line[0], -line[1] / line[0])


def _search(x: Floats, y: Floats) -> tuple[float | None, float | None, bool]:
    """The ends of the best stretch, and whether it is a mere chord."""
    strain, stress, scatter = _nodes(x, y)
    first, last = np.triu_indices(len(stress), 1)
    positions = np.arange(len(stress))
    within = (positions >= first[:, None]) & (positions <= last[:, None])
    count = last - first + 1
    dx, dy = (within * (values - (within @ values / count)[:, None]) for values in (strain, stress))
    compliance = (dx * dy).sum(axis=1) / (dy * dy).sum(axis=1)
    width = stress[last] - stress[first]
    usable = (compliance * width > 1e-9) & (width >= NARROWEST * np.ptp(y))
    if not usable.any():
        return None, None, False
    off = np.abs(dx - compliance[:, None] * dy).max(axis=1)
    fits = usable & (count > 2) & (off <= STRAIGHT * compliance * width + 2 * scatter)
    slope = 1 / np.where(usable, compliance, np.inf)
    best = np.argmax(fits * width * slope if fits.any() else slope)
    return float(stress[first[best]]), float(stress[last[best]]), not fits.any()


def _nodes(x: Floats, y: Floats) -> tuple[Floats, Floats, float]:
    """Mean strain and stress by band of stress, and the standard error of such a strain in a dense log."""
    band = np.rint((y - y.min()) / np.ptp(y) * NODES).astype(int)
    count = np.bincount(band)
    strain, stress = (np.bincount(band, values)[count > 0] / count[count > 0] for values in (x, y))
    if len(x) < 2 * NODES:
        return strain, stress, 0.0
    # The median second difference of white noise is 1.65 of its standard deviation.
    noise = np.median(np.abs(np.diff(x - np.interp(y, stress, strain), 2))) / 1.65
    return strain, stress, float(noise / np.sqrt(np.median(count[count > 0])))
