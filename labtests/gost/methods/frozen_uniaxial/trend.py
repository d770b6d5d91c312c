"""Whether the creep of one step fades or goes on (6.3.5.8, 6.1.4.5)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...fitting import straight
from ...numbers import exceeds
from ...readings import Floats
from ...stabilisation import increment

STABLE_MM, STABLE_HOURS = 0.01, 12  # 6.1.4.5
STEADY_MM_H, STEADY_HOURS = 0.01, 2  # 6.3.5.8: 0.02 mm in 2 h
# The program's own thresholds.
SAME_RATE = 0.10
PLAIN_FADING = 0.25  # a power law with α below 0.5 loses more of its rate than this between the two windows
SHORTEST_STEADY_H, SHORTEST_RISING_H = 6, 1
LATE_READING = (0.6, 0.9)  # of a step: where its last window should begin
DENSE = 50

State = Literal["short", "stable", "fading", "unclear", "steady", "rising"]
STATES: dict[State, str] = {
    "short": "мало отсчётов",
    "stable": "стабилизировалась",
    "fading": "скорость падает",
    "unclear": "не различить",
    "steady": "скорость постоянна",
    "rising": "скорость растёт",
}


@dataclass(frozen=True)
class Trend:
    """The rates, mm/h, over the last two windows of a step, and the three times that bound those windows."""

    state: State
    earlier: float | None = None
    later: float | None = None
    bounds: tuple[float, float, float] | None = None

    @property
    def undamped(self) -> bool:
        return self.state in ("steady", "rising")

    @property
    def blind(self) -> bool:
        """The rate fell, but over so long a last window that it may have levelled off inside."""
        return self.state == "fading" and self.bounds is not None and self.bounds[1] < LATE_READING[0] * self.bounds[2]

    @property
    def doubtful(self) -> bool:
        """Not found undamped, but perhaps only for want of readings."""
        if self.state == "fading" and self.earlier and self.later and self.bounds:
            start, middle, end = map(math.sqrt, self.bounds)
            # Between the same windows, the rate of a curve √t falls to this share.
            return self.blind or self.later > (start + middle) / (middle + end) * self.earlier
        return self.state in ("short", "unclear")


def noise_mm(mm: Floats, typed: Floats, *, logged: bool) -> float:
    """The standard error of a reading: from its last digit, or in a log from the scatter."""
    digit = next((unit for unit in (0.01, 0.001) if np.abs(typed / unit - np.rint(typed / unit)).max() < 1e-6), 0.0001)
    # The median second difference of white noise is 1.65 of its standard deviation. In hand readings it is curvature.
    scatter = float(np.median(np.abs(np.diff(mm, 2)))) / 1.65 if logged else 0.0
    return max(digit / math.sqrt(12), scatter)


def judge(hours: Floats, mm: Floats, noise: float) -> Trend:
    grown = increment(60 * hours, mm, STABLE_HOURS) if len(hours) <= DENSE else _logged_increment(hours, mm)
    stable = grown is not None and not exceeds(grown, STABLE_MM)
    end = float(hours[-1])
    middle = _reading_by(hours, 2 * end / 3)
    if middle < LATE_READING[0] * end and (following := float(hours[hours > middle][0])) <= LATE_READING[1] * end:
        middle = following
    start = _reading_by(hours, middle / 2)
    first, second = _rate(hours, mm, start, middle), _rate(hours, mm, middle, end)
    if start <= 0 or first is None or second is None:
        return Trend("stable" if stable else "short")
    earlier, later = first[0], second[0]
    error, drop = noise * math.hypot(first[1], second[1]), earlier - later
    constant = STEADY_MM_H * (end - start) / 2 / STEADY_HOURS + 2 * error
    state: State
    if stable:
        state = "stable"
    elif not exceeds(later, STABLE_MM / STABLE_HOURS) or drop > max(min(SAME_RATE * earlier, constant), 2 * error):
        state = "fading"
    elif -drop > max(SAME_RATE * earlier, 4 * error) and end >= SHORTEST_RISING_H:
        state = "rising"
    elif end < SHORTEST_STEADY_H:
        state = "short"
    elif PLAIN_FADING * later < 3 * error or drop > SAME_RATE * earlier:
        state = "unclear"
    else:
        state = "steady"
    return Trend(state, earlier, later, (start, middle, end))


def _logged_increment(hours: Floats, mm: Floats) -> float | None:
    """By a line through the last hours, since two single readings of a log differ by its noise."""
    since = float(hours[-1]) - STABLE_HOURS
    rate = None if exceeds(hours[0], since) else _rate(hours, mm, _reading_by(hours, since), float(hours[-1]))
    return None if rate is None else abs(rate[0]) * STABLE_HOURS


def _reading_by(hours: Floats, at: float) -> float:
    """The time of the last reading not later than `at`, give or take a late technician; 0 if there is none."""
    count = int(np.searchsorted(hours, 1.02 * at, side="right"))
    return float(hours[count - 1]) if count else 0.0


def _rate(hours: Floats, mm: Floats, start: float, end: float) -> tuple[float, float] | None:
    """The slope by least squares, and its standard error for readings of unit error."""
    inside = (hours >= start) & (hours <= end)
    line = straight(hours[inside], mm[inside])
    return None if line is None else (line[0], 1 / math.sqrt(inside.sum() * hours[inside].var()))
