"""The mean and scatter of a set of values, and its screening for outliers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..catalogue import Group
from ..numbers import exceeds, show
from .criteria import VARIATION_LIMITS, outlier_limit, student
from .rules import Rules
from .summary import Summary
from .working import Working, limit_line, term, verdict

NOISE = 1e-12


@dataclass(frozen=True)
class Spread:
    """`furthest` is the position of the value that lies furthest from the mean, by `reach`."""

    n: int
    mean: float
    std: float | None
    furthest: int = 0
    reach: float = 0.0

    @classmethod
    def of(cls, values: Sequence[float]) -> "Spread":
        n = len(values)
        mean = math.fsum(values) / n
        if n < 2:
            return cls(1, mean, None)
        deviations = np.abs(np.array(values) - mean)
        std, furthest = math.sqrt(deviations @ deviations / (n - 1)), int(deviations.argmax())
        return cls(n, mean, 0.0 if std <= NOISE * abs(mean) else std, furthest, float(deviations[furthest]))

    @property
    def variation(self) -> float | None:
        return self.std / abs(self.mean) if self.std is not None and abs(self.mean) > NOISE else None

    def margin(self, confidence: float) -> float:
        """Xn·ρ, written as tα·S/√n so that it also holds for a mean of zero."""
        return student(confidence, self.n - 1) * (self.std or 0.0) / math.sqrt(self.n)

    def screening_std(self, rules: Rules) -> float:
        return (self.std or 0.0) * (math.sqrt(1 - 1 / self.n) if rules.outlier_table == "original_n" else 1)

    def score(self, rules: Rules) -> float:
        return self.reach / self.screening_std(rules) if self.std else 0.0

    def lines(self, symbol: str) -> list[str]:
        mean = f"Среднее {symbol} = ΣX_{{i}} / n = {show(self.mean * self.n)} / {self.n} = {show(self.mean)}"
        if self.std is None:
            return [mean]
        squares = show(self.std**2 * (self.n - 1))
        return [mean, f"S = √(Σ(X_{{i}} − X̄)² / (n − 1)) = √({squares} / {self.n - 1}) = {show(self.std)}"]


@dataclass(frozen=True)
class Screened:
    """Positions kept and dropped, and by symbol the spread of what is kept."""

    kept: list[int]
    dropped: list[int]
    spreads: dict[str, Spread]


def screen(properties: Mapping[str, Sequence[float]], rules: Rules, work: Working | None = None) -> Screened:
    """The value that lies furthest out, in any of the properties, goes first, and takes its pair with it."""
    left = {symbol: list(values) for symbol, values in properties.items()}
    kept, dropped = list(range(len(next(iter(left.values()))))), list[int]()
    while kept:
        spreads = {symbol: Spread.of(values) for symbol, values in left.items()}
        worst = max(spreads.values(), key=lambda spread: spread.score(rules))
        drop = exceeds(worst.score(rules), outlier_limit(len(kept), rules.outlier_table))
        if work:
            _explain_round(work, rules, left, spreads, kept, first=not dropped)
            work.say(verdict(work.name(kept[worst.furthest]), drop) if len(kept) >= 3 else "")
        if not drop:
            return Screened(kept, dropped, spreads)
        dropped.append(kept.pop(worst.furthest))
        for values in left.values():
            del values[worst.furthest]
    return Screened([], [], {})


def _explain_round(
    work: Working, rules: Rules, left: dict[str, list[float]], spreads: dict[str, Spread], kept: list[int], first: bool
) -> None:
    n = len(kept)
    if first:
        head = [title for symbol in left for title in (symbol, "X_{i} − X̄", "(X_{i} − X̄)²")]
        columns = [(values, spreads[symbol].mean) for symbol, values in left.items()]
        rows = [
            [work.name(at), *(cell for values, mean in columns for cell in _deviation(values[at], mean))] for at in kept
        ]
        work.step("Частные значения", head=["Определение", *head], rows=rows)
    work.step(f"Среднее, разброс и проверка на выбросы, n = {n}", limit_line(n, rules) if n >= 3 else "")
    for symbol, spread in spreads.items():
        work.say(*spread.lines(symbol))
        if n < 3 or not spread.std:
            continue
        std, limit = spread.screening_std(rules), outlier_limit(n, rules.outlier_table)
        if rules.outlier_table == "original_n":
            work.say(f"Для проверки S берётся с делителем n: {show(spread.std)}·√({n - 1} / {n}) = {show(std)}")
        work.say(
            f"Наибольшее отклонение ({work.name(kept[spread.furthest])}): "
            f"|{show(left[symbol][spread.furthest])} − {term(spread.mean)}| = {show(spread.reach)} "
            f"{'>' if exceeds(spread.score(rules), limit) else '≤'} "
            f"ν·S = {show(limit)}·{show(std)} = {show(limit * std)}"
        )


def _deviation(value: float, mean: float) -> tuple[float, float, float]:
    deviation = value - mean if abs(value - mean) > NOISE * abs(mean) else 0.0
    return value, deviation, deviation**2


def judge_variation(spread: Spread, group: Group, summary: Summary, work: Working | None, symbol: str = "") -> None:
    """Record V, under the strength parameter's name where `symbol` is given, and say if it is too large."""
    if group == "index" or (variation := spread.variation) is None:
        return
    summary.values[{"": "variation", "tg φ": "tan_phi_variation", "c": "c_mpa_variation"}[symbol]] = variation
    mixed, subject = exceeds(variation, VARIATION_LIMITS[group]), f" {symbol}".rstrip()
    if not mixed and not work:
        return
    limit = show(VARIATION_LIMITS[group], "0.01")
    if mixed:
        message = f"Коэффициент вариации{subject} {show(variation, '0.001')} больше {limit}: элемент неоднороден."
        summary.note("heterogeneous", message)
    if work:
        work.step(
            f"Однородность{subject}",
            f"V = S / X̄ = {show(spread.std)} / {show(abs(spread.mean))} = {show(variation)} {'>' if mixed else '≤'} "
            f"{limit} (предел для {'физических' if group == 'physical' else 'механических'} характеристик)",
            f"По этой характеристике элемент {'неоднороден' if mixed else 'однороден'}.",
        )
