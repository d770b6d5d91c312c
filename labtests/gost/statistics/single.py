"""Normative and design values of one property."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..catalogue import Group
from ..numbers import exceeds, show
from .criteria import CONFIDENCES, VARIATION_LIMITS, outlier_limit, student
from .summary import Summary, level

NOISE = 1e-12


@dataclass(frozen=True)
class Spread:
    n: int
    mean: float
    std: float | None

    @classmethod
    def of(cls, values: Sequence[float]) -> "Spread":
        mean = math.fsum(values) / len(values)
        if len(values) < 2:
            return cls(1, mean, None)
        std = float(np.std(values, ddof=1))
        return cls(len(values), mean, 0.0 if std <= NOISE * abs(mean) else std)

    @property
    def variation(self) -> float | None:
        return self.std / abs(self.mean) if self.std is not None and abs(self.mean) > NOISE else None

    def margin(self, confidence: float) -> float:
        """Xn·ρ, written as tα·S/√n so that it also holds for a mean of zero."""
        return student(confidence, self.n - 1) * (self.std or 0.0) / math.sqrt(self.n)


def screen(*properties: Sequence[float]) -> tuple[list[int], list[int]]:
    """Positions kept and dropped. The value that lies furthest out, in any of the properties, goes first."""
    kept, dropped = list(range(len(properties[0]))), []
    while len(kept) >= 3:
        scores = np.zeros(len(kept))
        for values in properties:
            remaining = [values[position] for position in kept]
            spread = Spread.of(remaining)
            if spread.std:
                scores = np.maximum(scores, np.abs(np.array(remaining) - spread.mean) / spread.std)
        if not exceeds(scores.max(), outlier_limit(len(kept))):
            break
        dropped.append(kept.pop(int(scores.argmax())))
    return kept, dropped


def judge_variation(variation: float | None, group: Group, summary: Summary, subject: str = "") -> None:
    if variation is not None and exceeds(variation, VARIATION_LIMITS[group]):
        limit = show(VARIATION_LIMITS[group], "0.01")
        message = f"Коэффициент вариации{subject} {show(variation, '0.001')} больше {limit}: элемент неоднороден."
        summary.note("heterogeneous", message)


def one_property(values: Sequence[float], group: Group, *, percentage: bool = False) -> Summary:
    """A design value does not go below zero, unless it is of an index that is no percentage."""
    kept, dropped = screen(values)
    summary = Summary(excluded=dropped)
    enough = summary.enough(len(kept))
    if not kept:
        return summary
    remaining = [values[position] for position in kept]
    spread = Spread.of(remaining)
    summary.values |= {"normative": spread.mean, "min": min(remaining), "max": max(remaining)}
    if spread.std is not None:
        summary.values["std"] = spread.std
    if group != "index" and spread.variation is not None:
        summary.values["variation"] = spread.variation
        judge_variation(spread.variation, group, summary)
    floor = 0.0 if (group != "index" or percentage) and min(remaining) >= 0 else -math.inf
    for confidence in CONFIDENCES if enough else ():
        margin = spread.margin(confidence)
        summary.values["lower" + level(confidence)] = max(spread.mean - margin, floor)
        summary.values["upper" + level(confidence)] = spread.mean + margin
    return summary
