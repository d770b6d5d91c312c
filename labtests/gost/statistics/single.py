"""Normative and design values of one property, by the normal or the log-normal law."""

import math
from collections.abc import Sequence

from ..catalogue import Group
from ..numbers import exceeds, show
from .criteria import normal, student
from .rules import USUAL, Rules
from .spread import Spread, judge_variation, screen
from .summary import Summary, level
from .working import Working, alpha, term

LOGNORMAL_FROM = 0.4
WIDEST_DECADES = 10


def one_property(
    values: Sequence[float],
    group: Group,
    *,
    percentage: bool = False,
    rules: Rules = USUAL,
    work: Working | None = None,
    symbol: str = "X",
) -> Summary:
    """A design value does not go below zero, unless it is of an index that is no percentage."""
    screened = screen({symbol: values}, rules, work)
    summary = Summary(excluded=screened.dropped)
    enough = summary.enough(len(screened.kept))
    if not screened.kept:
        return summary
    remaining = [values[position] for position in screened.kept] if screened.dropped else values
    spread = screened.spreads[symbol]
    summary.values |= {"normative": spread.mean, "min": min(remaining), "max": max(remaining)}
    if spread.std is not None:
        summary.values["std"] = spread.std
    if work:
        work.step("Нормативное значение", f"X_{{n}} = X̄ = {show(spread.mean)}")
    judge_variation(spread, group, summary, work)
    floor = floor_of(summary.values["min"], group, percentage)
    for confidence in rules.confidences if enough else ():
        if work:
            work.step(f"Расчётные значения при α = {alpha(confidence)}")
        lower, upper = design_bounds(spread, confidence, floor, work)
        summary.values["lower" + level(confidence)], summary.values["upper" + level(confidence)] = lower, upper
    return summary


def floor_of(least: float, group: Group, percentage: bool) -> float:
    return 0.0 if (group != "index" or percentage) and least >= 0 else -math.inf


def design_bounds(
    spread: Spread, confidence: float, floor: float, work: Working | None, symbol: str = ""
) -> tuple[float, float]:
    """With a `symbol`, it is a strength parameter, and the working shows the lower bound alone."""
    margin, mean = spread.margin(confidence), spread.mean
    lower, upper = max(mean - margin, floor), mean + margin
    if work:
        t = student(confidence, spread.n - 1)
        work.say(f"t_{{α}} = {show(t)} (Стьюдент, односторонняя вероятность, K = n − 1 = {spread.n - 1})")
        if mean > 0 and floor == 0 and spread.variation is not None:
            rho = margin / mean
            work.say(f"ρ_{{α}} = t_{{α}}·V / √n = {show(t)}·{show(spread.variation)} / √{spread.n} = {show(rho)}")
            rule, numbers = "X_{{n}}·(1 {} ρ_{{α}})", f"{show(mean)}·(1 {{}} {show(rho)})"
        else:
            rule = "X_{{n}} {} t_{{α}}·S / √n"
            numbers = f"{show(mean)} {{}} {show(t)}·{show(spread.std)} / √{spread.n}"
        sides = [(symbol or "Нижнее X", "−", mean - margin), ("Верхнее X", "+", upper)]
        for name, sign, value in sides[: 1 if symbol else 2]:
            ending = _factor(mean, value) if floor == 0 else ""
            work.say(f"{name} = {rule.format(sign)} = {numbers.format(sign)} = {show(value)}{ending}")
    return lower, upper


def _factor(normative: float, design: float) -> str:
    if design < 0:
        return "; меньше нуля, принят 0"
    return f"; γ_{{g}} = X_{{n}} / X = {show(normative / design)}" if design else ""


def lognormal_obstacle(values: Sequence[float]) -> str:
    """Why the law cannot be applied to these values, if it cannot."""
    if any(value <= 0 for value in values):
        return "Логнормальный закон применим только к положительным значениям."
    if values and max(values) > 10**WIDEST_DECADES * min(values):
        return f"Значения различаются больше чем на {WIDEST_DECADES} порядков: логнормальный закон неприменим."
    return ""


def log_normal(
    values: Sequence[float], group: Group, *, rules: Rules = USUAL, work: Working | None = None, symbol: str = "X"
) -> Summary:
    """Outliers are sought among the logarithms. `std` and `variation` are still those of the values."""
    name = f"lg {symbol}"
    if work:
        rows = [(work.name(at), value, math.log10(value)) for at, value in enumerate(values)]
        work.step("Переход к логарифмам", head=["Определение", symbol, name], rows=rows)
    screened = screen({name: [math.log10(value) for value in values]}, rules, work)
    summary = Summary(excluded=screened.dropped)
    enough = summary.enough(len(screened.kept))
    if not screened.kept:
        return summary
    remaining = [values[position] for position in screened.kept]
    logs, plain = screened.spreads[name], Spread.of(remaining)
    std = logs.std or 0.0
    centre = logs.mean + 1.1513 * std**2
    summary.values |= {"normative": 10**centre, "min": min(remaining), "max": max(remaining), "lg_mean": logs.mean}
    if plain.std is not None:
        summary.values |= {"std": plain.std, "lg_std": std}
    summary.note("lognormal", "Обработано по логнормальному закону.")
    if work:
        work.step(
            "Нормативное значение",
            f"lg X_{{n}} = a + 1,1513·S² = {show(logs.mean)} + 1,1513·{show(std)}² = {show(centre)}, "
            "где a и S — среднее и разброс логарифмов",
            f"X_{{n}} = 10^{term(centre)} = {show(10**centre)}",
        )
        work.step("Разброс самих значений", *plain.lines(symbol))
    judge_variation(plain, group, summary, work)
    if not exceeds(plain.variation or 0.0, LOGNORMAL_FROM):
        summary.note("lognormal_unfounded", "Логнормальный закон допускается при V > 0,4, а здесь V не больше.")
    for confidence in rules.confidences if enough else ():
        u = normal(confidence)
        delta = u * std / math.sqrt(logs.n) * math.sqrt(1 + 2.65 * std**2)
        lower, upper = 10 ** (centre - delta), 10 ** (centre + delta)
        summary.values |= {"lower" + level(confidence): lower, "upper" + level(confidence): upper}
        if work:
            work.step(
                f"Расчётные значения при α = {alpha(confidence)}",
                f"u_{{α}} = {show(u)} (квантиль нормального распределения)",
                f"Δ = u_{{α}}·S / √n·√(1 + 2,65·S²) = {show(u)}·{show(std)} / √{logs.n}·√(1 + 2,65·{show(std)}²) "
                f"= {show(delta)}",
                f"Нижнее X = 10^({show(centre)} − {show(delta)}) = {show(lower)}{_factor(10**centre, lower)}",
                f"Верхнее X = 10^({show(centre)} + {show(delta)}) = {show(upper)}{_factor(10**centre, upper)}",
            )
    return summary
