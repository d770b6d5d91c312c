"""The failure point of a curve of load against deformation."""

import math
from typing import Any

import numpy as np

from ..numbers import show
from ..readings import Floats
from ..trial import Scope

SPIKE = 0.05  # of the peak


def value_at(x: Floats, y: Floats, at: float) -> float:
    """Linear interpolation where the curve first reaches `at`, which must not lie beyond it."""
    after = int(np.argmax(x >= at - 1e-9))
    around = slice(max(after - 1, 0), after + 1)
    return float(np.interp(at, x[around], y[around]))


def failure_point(
    scope: Scope[Any],
    x: Floats,
    y: Floats,
    limit: float = math.inf,
    *,
    unit: str,
    clause: str,
    key: str = "failure",
    label: str = "Точка разрушения",
) -> tuple[float, float] | None:
    """The greatest y up to x = `limit`, the interpolated point on the limit included, unless the user picked another.

    Readings are never smoothed: a lone spike in a dense log is taken, and reported.
    """
    beyond = np.flatnonzero(x > limit + 1e-9)
    count = int(beyond[0]) if len(beyond) else len(x)
    if count == 0:
        return None
    top = int(np.argmax(y[:count]))
    best = float(x[top]), float(y[top])
    if count < len(x) and (on_limit := value_at(x, y, limit)) > best[1]:
        best, top = (limit, on_limit), -1
    low, high = float(x[0]), min(limit, float(x.max()))
    picked = scope.pick(key, label, best[0] if best[1] > 0 else None, low=low, high=high, unit=unit, clause=clause)
    if picked is not None and key in scope.params.picks:
        best = picked, value_at(x, y, picked)
        if best[1] <= 0:
            raise scope.error(f"picks.{key}", f"{label}: в этой точке нет нагрузки")
    elif len(x) > 50 and 0 < top < len(x) - 1 and max(y[top - 1], y[top + 1]) < (1 - SPIKE) * best[1]:
        message = (
            f"Наибольшая нагрузка при {show(best[0])} {unit} — одиночный выброс. Если это помеха, исключите отсчёт."
        )
        scope.note("spike", clause, message)
    return best if best[1] > 0 else None
