"""A straight line through all points, screened on its residuals, and its confidence band."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..fitting import count_levels, straight, strength_line
from ..numbers import exceeds, show
from .criteria import band_factor, outlier_limit
from .rules import Rules
from .spread import NOISE
from .working import Working, alpha, in_full, limit_line, term, verdict

Pairs = Sequence[tuple[float, float]]
Span = tuple[float, float]


class Axes(NamedTuple):
    """The symbols of y = slope·x + intercept. A strength line's intercept is never negative."""

    x: str
    y: str
    slope: str
    intercept: str
    strength: bool = True


@dataclass(frozen=True)
class Fit:
    """`q` is Σ(x − x̄)², `std` the scatter about the line, and `tested` the range of x."""

    n: int
    slope: float
    intercept: float
    refitted: bool
    std: float
    mean_x: float
    q: float
    tested: Span

    def at(self, x: float) -> float:
        return self.slope * x + self.intercept

    def reaches(self, span: Span) -> Span:
        """G and D."""
        return (span[0] - self.mean_x) / math.sqrt(self.q), (span[1] - self.mean_x) / math.sqrt(self.q)

    def lam(self, span: Span) -> float:
        n, (g, d) = self.n, self.reaches(span)
        cosine = (1 + n * g * d) / math.sqrt((1 + n * g**2) * (1 + n * d**2))
        return math.sqrt(min(max(0.5 * (1 - cosine), 0.0), 1.0))

    def factor(self, confidence: float, span: Span) -> float:
        return band_factor(confidence, self.lam(span), self.n - 2)

    def delta(self, x: float, factor: float) -> float:
        """Half the band's width at an end of its range. Between the ends the edges are straight."""
        return factor * self.std / math.sqrt(self.n) * math.sqrt(1 + self.n * (x - self.mean_x) ** 2 / self.q)

    def goes_beyond(self, span: Span) -> bool:
        """By more than the rounding of a load."""
        return span[0] < 0.98 * self.tested[0] or span[1] > 1.02 * self.tested[1]


def screened_line(pairs: Pairs, axes: Axes, rules: Rules, work: Working | None = None) -> tuple[Fit | None, list[int]]:
    """The line and the positions dropped. There is none without three points and two different x."""
    kept, dropped = list(range(len(pairs))), list[int]()
    while True:
        remaining = [pairs[position] for position in kept]
        if len(kept) < 3 or count_levels({x for x, _ in remaining}) < 2:
            return None, dropped
        x, y = np.array(remaining).T
        if axes.strength:
            line = strength_line(remaining)
            slope, intercept, refitted = line.tan_phi, line.c, line.refitted
        else:
            (slope, intercept), refitted = straight(x, y) or (0.0, 0.0), False
        residuals = np.abs(y - slope * x - intercept)
        std = math.sqrt(residuals @ residuals / (len(kept) - (1 if refitted else 2)))
        std = std if std > NOISE * max(1.0, np.abs(y).max()) else 0.0
        mean, tested = float(x.mean()), (float(x.min()), float(x.max()))
        fit = Fit(len(kept), slope, intercept, refitted, std, mean, float((x - mean) @ (x - mean)), tested)
        worst, limit = int(residuals.argmax()), outlier_limit(len(kept), rules.outlier_table)
        drop = std > 0 and exceeds(residuals[worst] / std, limit)
        if work:
            if not dropped:
                _tabulate(work, axes, pairs, fit)
            _explain_fit(work, axes, remaining, fit)
            name, (at, measured) = work.name(kept[worst]), remaining[worst]
            work.say(
                limit_line(fit.n, rules),
                f"Наибольший остаток ({name}): |{show(measured)} − {term(fit.at(at))}| = "
                f"{show(residuals[worst] if std else 0)} {'>' if drop else '≤'} "
                f"ν·S = {show(limit)}·{show(std)} = {show(limit * std)}",
                verdict(name, drop),
            )
        if not drop:
            return fit, dropped
        dropped.append(kept.pop(worst))


def _tabulate(work: Working, axes: Axes, pairs: Pairs, fit: Fit) -> None:
    head = ["Точка", axes.x, axes.y, f"{axes.x}²", f"{axes.x}·{axes.y}", "На первой прямой", "Остаток"]
    rows = [(work.name(at), x, y, x * x, x * y, fit.at(x), round(y - fit.at(x), 12)) for at, (x, y) in enumerate(pairs)]
    work.step("Опытные точки", head=head, rows=rows)


def _explain_fit(work: Working, axes: Axes, pairs: Pairs, fit: Fit) -> None:
    n, (x, y, slope, intercept, _) = fit.n, axes
    xs, ys = np.array(pairs).T
    sx, sy, sxx, sxy = (in_full(float(value)) for value in (xs.sum(), ys.sum(), xs @ xs, xs @ ys))
    free = (straight(xs, ys) or (0.0, 0.0)) if fit.refitted else (fit.slope, fit.intercept)
    lost = 1 if fit.refitted else 2
    work.step(
        f"Прямая {y} = {slope}·{x} + {intercept} и проверка на выбросы, n = {n}",
        f"Σ{x} = {sx}; Σ{y} = {sy}; Σ{x}² = {sxx}; Σ{x}·{y} = {sxy}",
        f"{slope} = (n·Σ{x}·{y} − Σ{x}·Σ{y}) / (n·Σ{x}² − (Σ{x})²) = "
        f"({n}·{sxy} − {sx}·{sy}) / ({n}·{sxx} − {sx}²) = {show(free[0])}",
        f"{intercept} = (Σ{y} − {slope}·Σ{x}) / n = ({sy} − {in_full(free[0])}·{sx}) / {n} = {show(free[1])}",
        f"{intercept} < 0: принимаем {intercept} = 0 и {slope} = Σ{x}·{y} / Σ{x}² = {sxy} / {sxx} = {show(fit.slope)}"
        if fit.refitted
        else "",
        f"S = √(Σ остаток² / (n − {lost})) = √({show(fit.std**2 * (n - lost))} / {n - lost}) = {show(fit.std)}",
    )


def explain_range(work: Working, axes: Axes, fit: Fit, span: Span) -> None:
    x, n, mean, q = axes.x, fit.n, show(fit.mean_x), show(fit.q)
    (g, d), (low, high) = map(term, fit.reaches(span)), map(show, span)
    work.step(
        "Расчётный диапазон",
        f"{x} от {low} до {high} ({'по опытным точкам' if span == fit.tested else 'задан инженером'})",
        f"Среднее {x} = {mean}; Q = Σ({x} − среднее)² = {q}",
        f"G = ({low} − {mean}) / √{q} = {g}; D = ({high} − {mean}) / √{q} = {d}",
        "λ = √(0,5·(1 − (1 + n·G·D) / √((1 + n·G²)·(1 + n·D²)))) = "
        f"√(0,5·(1 − (1 + {n}·{g}·{d}) / √((1 + {n}·{g}²)·(1 + {n}·{d}²)))) = {show(fit.lam(span))}",
        *(
            f"Нормативное {axes.y} при {x} = {show(end)}: {term(fit.slope)}·{show(end)} + {term(fit.intercept)} = "
            f"{show(fit.at(end))}"
            for end in span
        ),
    )


def explain_band(work: Working, axes: Axes, fit: Fit, span: Span, confidence: float) -> None:
    factor, n = fit.factor(confidence, span), fit.n
    work.step(
        f"Расчётные значения при α = {alpha(confidence)}",
        f"V_{{α,λ}} = {show(factor)} при λ = {show(fit.lam(span))} и K = n − 2 = {n - 2} "
        "(вычислен по распределению, а не взят из таблицы Е.3)",
        f"δ = V_{{α,λ}}·S / √n·√(1 + n·({axes.x} − среднее)² / Q)",
        *(
            f"При {axes.x} = {show(end)}: δ = {show(factor)}·{show(fit.std)} / √{n}·"
            f"√(1 + {n}·({show(end)} − {show(fit.mean_x)})² / {show(fit.q)}) = {show(fit.delta(end, factor))}"
            for end in span
        ),
    )
