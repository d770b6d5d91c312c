"""The experimental curve, and straight lines through its points. Deformations are in mm and times in minutes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..fitting import smooth, straight
from ..readings import Floats

AT_ONCE_MIN = 0.001  # an earlier reading belongs to the application of the load
FEWEST_READINGS = 4
FEWEST_FOR_NOISE = 8
ASSUMED_NOISE_MM = 0.002  # for fewer points than that
LEAST_COMPRESSION_MM = 0.02
CLEAR_OF_NOISE = 20
LOG_LINEAR = 0.01  # of the compression
MOST_HAND_READINGS = 60
POINTS_PER_DECADE = 20
GRID_PER_DECADE = 100
SLACK = 1.001  # a dragged pick has four digits, and must still take in the reading under it


@dataclass(frozen=True)
class Line:
    """Against √t or lg t. `error` is the standard error of the slope."""

    slope: float
    intercept: float
    count: int = 0
    error: float = 0.0

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def meets(self, other: "Line") -> float:
        return (other.intercept - self.intercept) / (self.slope - other.slope)


class Curve:
    """`t` and `mm` are its points; `grid_t` and `grid_mm` trace the monotone cubic through them."""

    def __init__(self, t: Floats, mm: Floats, rounding: float) -> None:
        self.t, self.mm, self.root, self.lg = t, mm, np.sqrt(t), np.log10(t)
        self.first, self.last = float(t[0]), float(t[-1])
        even = np.linspace(self.lg[0], self.lg[-1], int(GRID_PER_DECADE * np.ptp(self.lg)) + 2)
        self.grid_lg = np.union1d(even, self.lg)
        self.grid_t = 10**self.grid_lg
        self.grid_mm = np.array(smooth(self.lg.tolist(), mm.tolist(), self.grid_lg.tolist()))
        self.falls = np.maximum.accumulate(mm) - mm
        self.noise = max(_scatter(self.lg, mm), rounding)

    @classmethod
    def through(cls, minutes: Floats, mm: Floats) -> "Curve | None":
        """A logger's readings are averaged over short stretches, or its last hours would outweigh all the rest."""
        timed = (minutes >= AT_ONCE_MIN) & ~np.isnan(mm)
        minutes, mm = minutes[timed], mm[timed]
        if len(mm) < FEWEST_READINGS:
            return None
        per_decade = POINTS_PER_DECADE if len(mm) > MOST_HAND_READINGS else 200
        stretch = np.round(per_decade * np.log10(minutes)).astype(int)
        stretch -= stretch.min()
        counts = np.bincount(stretch)
        root, mean = (np.bincount(stretch, values)[counts > 0] / counts[counts > 0] for values in (minutes**0.5, mm))
        return cls(np.round(root**2, 6), mean, _rounding(mm)) if len(mean) >= FEWEST_READINGS else None

    def at(self, minutes: float) -> float:
        return float(np.interp(np.log10(minutes), self.grid_lg, self.grid_mm))

    def reaches(self, mm: float, after: float = 0.0) -> float | None:
        """When the curve first comes to this deformation; None if it never does, or starts beyond it."""
        rows = np.flatnonzero((self.grid_mm >= mm) & (self.grid_t >= after))
        if not len(rows) or rows[0] == 0:
            return None
        around = slice(rows[0] - 1, rows[0] + 1)
        return float(10 ** np.interp(mm, self.grid_mm[around], self.grid_lg[around]))

    def line(self, abscissae: Floats, start: float | None, end: float | None) -> Line | None:
        """Least squares through the points between two times, against `root` or `lg`."""
        if start is None or end is None:
            return None
        inside = (self.t >= start / SLACK) & (self.t <= end * SLACK)
        x, y = abscissae[inside], self.mm[inside]
        if (fitted := straight(x, y)) is None:
            return None
        misses = y - fitted[0] * x - fitted[1]
        scatter = np.sqrt(misses @ misses / max(len(x) - 2, 1))
        spread = float(np.sqrt(len(x) * x.var()))
        # A few points may fall on a line by chance, so they are trusted no more than the curve as a whole.
        return Line(*fitted, len(x), max(float(scatter), self.noise if len(x) < 10 else 0) / spread)

    def log_linear(self) -> bool:
        """Whether all of it is one line against lg t, but for scatter: creep with no filtration to be seen."""
        misses = self.mm - np.polyval(np.polyfit(self.lg - self.lg[0], self.mm, 1), self.lg - self.lg[0])
        return bool(misses.std() < max(2 * self.noise, LOG_LINEAR * np.ptp(self.mm)))

    def stands_out(self, mm: float) -> bool:
        """Whether a compression is too large to be the scatter of the readings."""
        return mm >= max(LEAST_COMPRESSION_MM, CLEAR_OF_NOISE * self.noise) - 1e-9


def _rounding(mm: Floats) -> float:
    """The standard error of a gauge that reads hundredths. Averaging a log's equal readings does not lessen it."""
    hundredths = 100 * (mm - mm[0])
    return 0.01 / math.sqrt(12) if np.abs(hundredths - hundredths.round()).max() < 1e-6 else 0.0


def _scatter(lg: Floats, mm: Floats) -> float:
    """The standard error of a point, by how far each five in a row are from a cubic."""
    if len(mm) < FEWEST_FOR_NOISE:
        return ASSUMED_NOISE_MM
    x, y = sliding_window_view(lg, 5), sliding_window_view(mm, 5)
    weights = 1 / (x[:, :, None] - x[:, None, :] + np.eye(5)).prod(axis=2)  # of the fourth divided difference
    misses = np.abs((weights * y).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    return float(np.quantile(misses, 0.68))
