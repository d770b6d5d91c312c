"""Normative and design c and φ, by monolith and pooled."""

import math
from collections.abc import Sequence

import numpy as np

from ..fitting import StrengthLine, count_levels, degrees, strength_line
from ..numbers import exceeds
from .criteria import CONFIDENCES, band_factor, outlier_limit
from .single import NOISE, Spread, judge_variation, screen
from .summary import Summary, level

Pairs = Sequence[tuple[float, float]]  # σ and τ


def by_monolith(sets: Sequence[Pairs]) -> Summary:
    """Fit each monolith, then treat tgφ and c as two properties that are screened together."""
    return of_lines([strength_line(pairs) for pairs in sets])


def of_lines(lines: Sequence[StrengthLine]) -> Summary:
    """The same for monoliths that are already fitted, such as triaxial series."""
    kept, dropped = screen([line.tan_phi for line in lines], [line.c for line in lines])
    summary = Summary(excluded=dropped)
    enough = summary.enough(len(kept))
    if not kept:
        return summary
    if refitted := sum(lines[position].refitted for position in kept):
        summary.note("negative_cohesion", f"Монолитов, для которых вместо c < 0 принято c = 0: {refitted}.")
    tan_phi = Spread.of([lines[position].tan_phi for position in kept])
    c = Spread.of([lines[position].c for position in kept])
    if not _report(summary, "", tan_phi.mean, c.mean):
        return summary
    for name, symbol, spread in (("tan_phi", " tg φ", tan_phi), ("c_mpa", " c", c)):
        if spread.std is not None:
            summary.values[f"{name}_std"] = spread.std
        if spread.variation is not None:
            summary.values[f"{name}_variation"] = spread.variation
            judge_variation(spread.variation, "mechanical", summary, symbol)
    for confidence in CONFIDENCES if enough else ():
        design = [max(spread.mean - spread.margin(confidence), 0.0) for spread in (tan_phi, c)]
        _report(summary, level(confidence), *design)
    return summary


def pooled(pairs: Pairs) -> Summary:
    """Fit all the points as one set, and take design values from the line's confidence band."""
    summary = Summary()
    kept = list(range(len(pairs)))
    while True:
        remaining = [pairs[position] for position in kept]
        if len(kept) < 3 or count_levels(sigma for sigma, _ in remaining) < 2:
            summary.enough(len(kept))
            summary.note("no_line", "Для прямой нужны хотя бы три точки при разных нормальных напряжениях.")
            return summary
        line = strength_line(remaining)
        residuals = np.array([abs(tau - line.at(sigma)) for sigma, tau in remaining])
        s_tau = math.sqrt(residuals @ residuals / (len(kept) - (1 if line.refitted else 2)))
        if s_tau <= NOISE or not exceeds(residuals.max() / s_tau, outlier_limit(len(kept))):
            break
        summary.excluded.append(kept.pop(int(residuals.argmax())))
    enough = summary.enough(len(kept))
    if line.refitted:
        summary.note("negative_cohesion", "Вместо c < 0 принято c = 0; прямая проведена через начало координат.")
    if not _report(summary, "", line.tan_phi, line.c):
        return summary
    sigmas = [sigma for sigma, _ in remaining]
    summary.values |= {"s_tau_mpa": s_tau, "sigma_min_mpa": min(sigmas), "sigma_max_mpa": max(sigmas)}
    for confidence in CONFIDENCES if enough else ():
        share = _design_share(line, s_tau, sigmas, confidence)
        if share > 0:
            summary.values["gamma_g" + level(confidence)] = 1 / share
        _report(summary, level(confidence), line.tan_phi * share, line.c * share)
    return summary


def _design_share(line: StrengthLine, s_tau: float, sigmas: list[float], confidence: float) -> float:
    """1/γg over the tested range of σ; zero where the band reaches below zero strength."""
    n, low, high, mean = len(sigmas), min(sigmas), max(sigmas), float(np.mean(sigmas))
    q = sum((sigma - mean) ** 2 for sigma in sigmas)
    g, d = (low - mean) / math.sqrt(q), (high - mean) / math.sqrt(q)
    lam = math.sqrt(0.5 * (1 - (1 + n * g * d) / math.sqrt((1 + n * g**2) * (1 + n * d**2))))
    v = band_factor(confidence, min(lam, 1.0), n - 2)
    tau_low, tau_high = (
        line.at(sigma) - v * s_tau / math.sqrt(n) * math.sqrt(1 + n * (sigma - mean) ** 2 / q) for sigma in (low, high)
    )
    normative = line.at(low) + line.at(high)
    if normative <= 0:
        return 0.0
    if tau_low * high < tau_high * low:
        return max(tau_high * (low + high) / (normative * high), 0.0)
    return max((tau_low + tau_high) / normative, 0.0)


def _report(summary: Summary, ending: str, tan_phi: float, c: float) -> bool:
    if tan_phi < 0:
        summary.note("negative_friction", "Сопротивление срезу убывает с ростом напряжения: φ и c не определены.")
        return False
    summary.values |= {f"tan_phi{ending}": tan_phi, f"phi_deg{ending}": degrees(tan_phi), f"c_mpa{ending}": c}
    return True
