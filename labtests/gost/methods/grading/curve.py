"""The cumulative curve, and what is read from it."""

import math
from dataclasses import dataclass

import numpy as np

from ...readings import Floats

# The program's own: the largest ratio of neighbouring sizes across which a value is read from the curve.
WIDEST_FOR_CONTENT = 2.5
WIDEST_FOR_DIAMETER = 5.0
NOISE = 1e-9


@dataclass(frozen=True)
class Curve:
    """The percent finer than each size. Sizes fall, and all are above zero."""

    sizes: Floats
    finer: Floats

    @classmethod
    def of(cls, sizes: Floats, shares: Floats) -> "Curve":
        """From fractions in percent, each with its lower bound."""
        return cls(sizes[sizes > 0], np.clip(100 - np.cumsum(shares), 0, 100)[sizes > 0])

    def followed_by(self, sizes: Floats, finer: Floats) -> "Curve":
        return Curve(np.append(self.sizes, sizes), np.append(self.finer, finer))

    def finer_than(self, size: float) -> float | None:
        above, below = np.flatnonzero(self.sizes >= size), np.flatnonzero(self.sizes <= size)
        most = float(self.finer[above[-1]]) if len(above) else 100.0
        least = float(self.finer[below[0]]) if len(below) else 0.0
        if most - least < NOISE:
            return most
        if not len(above) or not len(below):
            return None
        upper, lower = self.sizes[above[-1]], self.sizes[below[0]]
        if upper / lower > WIDEST_FOR_CONTENT + NOISE:
            return None
        return float(least + (most - least) * np.log(size / lower) / np.log(upper / lower))

    def is_interpolated(self, size: float) -> bool:
        finer = self.finer_than(size)
        return finer is not None and not any(
            math.isclose(finer, known, rel_tol=1e-5, abs_tol=1e-8) for known in (0, 100, *self.finer.tolist())
        )

    def diameter(self, percent: float) -> float | None:
        """The least size that this percent of the soil is finer than. The curve is never extended."""
        reached = np.flatnonzero(self.finer >= percent - NOISE)
        if not len(reached):
            return None
        row = reached[-1]
        if self.finer[row] < percent + NOISE:
            return float(self.sizes[row])
        if row + 1 == len(self.sizes) or self.sizes[row] / self.sizes[row + 1] > WIDEST_FOR_DIAMETER + NOISE:
            return None
        share = (percent - self.finer[row + 1]) / (self.finer[row] - self.finer[row + 1])
        return float(self.sizes[row + 1] * (self.sizes[row] / self.sizes[row + 1]) ** share)
