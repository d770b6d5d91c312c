"""The swelling pressure: where the curve εsw = f(p), or its continuation, meets the axis (5.6.5.2)."""

from dataclasses import dataclass

import numpy as np

from ...fitting import smooth
from ...numbers import exceeds, show
from ...readings import Floats
from ...trial import Scope
from .inputs import Params
from .specimen import ONSET_STRAIN, Swell

FITTED_POINTS = 4
# The continuation, in multiples of the highest pressure: beyond the first it is doubted, and at the second it ends.
DISTANT, FARTHEST = 2, 4


@dataclass(frozen=True)
class Crossing:
    pressure: float | None
    extrapolated: bool
    continuation: tuple[Floats, Floats] | None = None


def curve(swells: list[Swell]) -> tuple[Floats, Floats]:
    """Rising pressures, and the mean swell at each."""
    pressures, level = np.unique([round(swell.pressure, 6) for swell in swells], return_inverse=True)
    return pressures, np.bincount(level, [swell.strain for swell in swells]) / np.bincount(level)


def crossing(scope: Scope[Params], p: Floats, strain: Floats) -> Crossing | None:
    """None where there is nothing to construct."""
    if not exceeds(strain.max(), ONSET_STRAIN):
        scope.note("no_swelling", "5.6.4.3", "Под нагрузкой грунт не набухает: давление набухания не определено.")
        return None
    if len(p) < 2:
        scope.note("few_pressures", "5.6.4.2", "Для давления набухания нужны образцы хотя бы при двух давлениях.")
        return None
    if (rising := np.diff(strain) > ONSET_STRAIN).any():
        where = "; ".join(show(float(value)) for value in p[1:][rising])
        message = f"При {where} МПа набухание больше, чем при меньшем давлении: образцы не идентичны или есть ошибка."
        scope.note("swell_rises", "5.6.1.7", message)
    # The first crossing after the last real swell: a stray specimen cannot hide swelling, nor can noise prolong it.
    swollen = max(number for number, value in enumerate(strain) if exceeds(value, ONSET_STRAIN))
    settled = np.flatnonzero(strain[swollen:] <= 0)
    if not len(settled):
        return _continued(scope, p, strain)
    last = swollen + int(settled[0]) - 1
    grid = np.linspace(p[last], p[last + 1], 201)
    along = np.array(smooth(p.tolist(), strain.tolist(), grid.tolist()))
    return Crossing(_pick(scope, float(np.interp(0, -along, grid)), float(p[0]), float(p[-1])), extrapolated=False)


def _continued(scope: Scope[Params], p: Floats, strain: Floats) -> Crossing:
    highest = float(p[-1])
    grid = np.linspace(highest, FARTHEST * highest, 601)
    along = _continuation(p[-FITTED_POINTS:], strain[-FITTED_POINTS:], grid)
    automatic = float(np.interp(0, -along, grid)) if along[-1] <= 1e-12 else None
    value = _pick(scope, automatic, highest, FARTHEST * highest)
    if value is None:
        message = (
            f"При {show(highest)} МПа грунт ещё набухает, и продолжение кривой не доходит до оси при вчетверо большем "
            "давлении: давление набухания не определено. Испытайте образец под большей нагрузкой."
        )
        scope.note("no_swelling_pressure", "5.6.5.2", message)
        return Crossing(None, extrapolated=True)
    message = f"При {show(highest)} МПа грунт ещё набухает: давление набухания предполагаемое, по продолжению кривой."
    scope.note("extrapolated", "5.6.5.2", message)
    if exceeds(value, DISTANT * highest):
        message = "Давление набухания более чем вдвое выше испытанных и ненадёжно: нужен образец под большей нагрузкой."
        scope.note("distant_crossing", "5.6.1.3", message)
    drawn = (grid < value) & ("p_sw" not in scope.params.picks)
    drawn[0] = True
    return Crossing(value, True, (np.append(grid[drawn], value), np.append(along[drawn], 0)))


def _continuation(p: Floats, strain: Floats, at: Floats) -> Floats:
    """ε = εn − b·ln((p + p0)/(pn + p0)) through the last point, b and p0 by least squares. A large p0 gives a line."""
    shifts = p[-1] * (np.geomspace(1e6, 1e-3, 901) if len(p) > 2 else np.array([1e6]))
    logs = np.log((p + shifts[:, None]) / (p[-1] + shifts[:, None]))
    rise = strain - strain[-1]
    slopes = logs @ rise / (logs**2).sum(axis=1)
    best = int(np.argmin(((slopes[:, None] * logs - rise) ** 2).sum(axis=1)))
    along: Floats = strain[-1] + slopes[best] * np.log((at + shifts[best]) / (p[-1] + shifts[best]))
    return along


def _pick(scope: Scope[Params], automatic: float | None, low: float, high: float) -> float | None:
    return scope.pick("p_sw", "Давление набухания", automatic, low=low, high=high, unit="МПа", clause="5.6.5.2")
