"""The averaging line through the straight part of u = f(p) (8.1)."""

from dataclasses import dataclass

import numpy as np

from ...fitting import straight
from ...numbers import exceeds, show
from ...readings import Floats
from ...trial import Scope
from .inputs import Params
from .steps import Step

LEAST_POINTS = 4
AT_OVERBURDEN = 0.2  # of the next step: a step this little below the overburden pressure stands for it
FALLS_BACK = 1.5
CURVED_SHARE, CURVED_MM = 0.05, 0.1
PICKS = {
    "line_end": "Конец линейного участка",
    "reload_end": "Конец линейного участка при повторном нагружении",
}


@dataclass(frozen=True)
class Line:
    start: float
    end: float
    slope: float  # Δu/Δp, mm/MPa
    intercept: float

    def at(self, pressure: float) -> float:
        return self.intercept + self.slope * pressure


def from_overburden(branch: list[Step], overburden: float) -> list[Step]:
    """The steps from the one that stands for the overburden pressure."""
    first = next((index for index, step in enumerate(branch) if not exceeds(overburden, step.pressure)), len(branch))
    if 0 < first < len(branch):
        below, above = branch[first - 1].pressure, branch[first].pressure
        first -= overburden - below <= AT_OVERBURDEN * (above - below)
    return branch[first:]


def averaging_line(series: Scope[Params], steps: list[Step], key: str) -> Line | None:
    branch = "первого" if key == "line_end" else "повторного"
    p, u = np.array([step.pressure for step in steps]), np.array([step.displacement for step in steps])
    count = len(steps)
    if count > 1:
        automatic = float(p[_proportional_limit(p, u)])
        end = series.pick(key, PICKS[key], automatic, low=float(p[0]), high=float(p[-1]), unit="МПа", clause="8.1")
        count = int(np.argmin(np.abs(p - (automatic if end is None else end)))) + 1
    if count < LEAST_POINTS:
        message = (
            f"На линейном участке {branch} нагружения, начиная с бытового давления, точек {count}, а нужно не менее "
            "четырёх: модуль не определён."
        )
        series.note("too_few_points", "8.1", message)
        return None
    p, u = p[:count], u[:count]
    slope, intercept = straight(p, u) or (0.0, 0.0)
    if slope <= 1e-9:
        message = (
            f"На ветви {branch} нагружения перемещение не растёт с давлением: проверьте направление счёта приборов."
        )
        series.note("no_displacement", "8.2", message)
        return None
    worst = float(np.abs(u - intercept - slope * p).max())
    if worst > max(CURVED_MM, CURVED_SHARE * slope * (p[-1] - p[0])):
        message = (
            f"Точки {branch} нагружения отходят от осредняющей прямой на {show(worst, '0.01')} мм: "
            "проверьте конец линейного участка."
        )
        series.note("not_straight", "8.1", message)
    return Line(float(p[0]), float(p[-1]), slope, intercept)


def _proportional_limit(p: Floats, u: Floats) -> int:
    """The point before the first step that moves twice as much as the one before, for equal pressure.

    A doubling is scatter, not yield, if the next step falls back towards the usual rate so far.
    """
    rate = np.diff(u) / np.diff(p)
    for index in range(1, len(rate)):
        doubled = rate[index] > 0 and not exceeds(2 * rate[index - 1], rate[index])
        if doubled and rate[index : index + 2].min() >= FALLS_BACK * np.median(rate[:index]):
            return index
    return len(p) - 1
