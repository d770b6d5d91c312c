"""Lines and curves through experimental points."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

# Stresses within this share of each other are one level: they differ only by the rounding of the load.
SAME_LEVEL = 0.02


@dataclass(frozen=True)
class StrengthLine:
    """τ = σ·tan_phi + c. `free_c` is the intercept before any refit."""

    tan_phi: float
    c: float
    free_c: float

    @property
    def refitted(self) -> bool:
        return self.free_c < 0

    def at(self, sigma: float) -> float:
        return sigma * self.tan_phi + self.c


def degrees(tan_phi: float) -> float:
    return math.degrees(math.atan(tan_phi))


def count_levels(stresses: Iterable[float]) -> int:
    count, level = 0, -math.inf
    for stress in sorted(stresses):
        if stress - level > max(SAME_LEVEL * stress, 1e-6):
            count, level = count + 1, stress
    return count


def strength_line(pairs: Sequence[tuple[float, float]]) -> StrengthLine:
    """Least squares (GOST 12248, 5.7 and 5.8). A negative c becomes 0, and the line is refitted through the origin."""
    sigma, tau = np.array(pairs).T
    spread = sigma - sigma.mean()
    tan_phi = _denoise(spread @ (tau - tau.mean()) / (spread @ spread))
    c = _denoise(tau.mean() - tan_phi * sigma.mean())
    if c < 0:
        return StrengthLine(float(sigma @ tau / (sigma @ sigma)), 0.0, c)
    return StrengthLine(tan_phi, c, c)


def _denoise(value: float) -> float:
    return 0.0 if abs(value) < 1e-12 else float(value)


def smooth(x: Sequence[float], y: Sequence[float], at: Sequence[float]) -> list[float]:
    """The monotone cubic curve (PCHIP) through points with rising x. It passes through each and never overshoots."""
    from scipy.interpolate import PchipInterpolator  # slow to import, and seldom needed

    return [float(value) for value in PchipInterpolator(x, y)(at)]


def straight(x: ArrayLike, y: ArrayLike) -> tuple[float, float] | None:
    """The slope and intercept by least squares; None unless x takes two different values."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(xs) < 2 or np.ptp(xs) <= 1e-12 * max(np.abs(xs).max(), 1e-6):
        return None
    spread = xs - xs.mean()
    slope = float(spread @ (ys - ys.mean()) / (spread @ spread))
    return slope, float(ys.mean() - slope * xs.mean())
