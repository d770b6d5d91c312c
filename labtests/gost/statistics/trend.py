"""A property that changes linearly with depth."""

import math

from ..catalogue import Group
from ..numbers import show
from .criteria import student
from .regression import Axes, Pairs, Span, explain_band, explain_range, screened_line
from .rules import USUAL, Rules
from .single import floor_of
from .spread import Spread, judge_variation
from .summary import Summary, level
from .working import Working


def with_depth(
    pairs: Pairs,
    group: Group,
    *,
    span: Span | None = None,
    percentage: bool = False,
    rules: Rules = USUAL,
    work: Working | None = None,
    symbol: str = "X",
) -> Summary:
    """Pairs are depth and value; `span` is the element's top and bottom, by default the depths tested.

    `normative` is at mid-depth. `lower_*` and `upper_*` are the worse of the two ends, so they hold at any depth.
    """
    axes = Axes("h", symbol, "a", "b", strength=False)
    fit, dropped = screened_line(pairs, axes, rules, work)
    summary = Summary(excluded=dropped)
    enough = summary.enough(len(pairs) - len(dropped))
    if fit is None:
        summary.note("no_line", "Для изменения с глубиной нужны хотя бы три значения с разных глубин.")
        return summary
    remaining = [value for position, (_, value) in enumerate(pairs) if position not in dropped]
    span, floor = span or fit.tested, floor_of(min(remaining), group, percentage)
    ends, middle = dict(zip(("top", "bottom"), span, strict=True)), sum(span) / 2
    values = summary.values
    values |= {"normative": max(fit.at(middle), floor), "min": min(remaining), "max": max(remaining), "std": fit.std}
    values |= {"slope_per_m": fit.slope, "intercept": fit.intercept, "top_m": span[0], "bottom_m": span[1]}
    values |= {f"normative_{name}": max(fit.at(depth), floor) for name, depth in ends.items()}
    equation = f"{show(fit.slope)}·h {'−' if fit.intercept < 0 else '+'} {show(abs(fit.intercept))}"
    summary.note(
        "trend",
        f"Меняется с глубиной h, м: {equation}. Нормативное дано для h = {show(middle)} м, "
        f"расчётные — худшие на глубинах {show(span[0])}–{show(span[1])} м.",
    )
    if fit.goes_beyond(span):
        tested = "–".join(map(show, fit.tested))
        summary.note("extrapolated", f"Кровля или подошва лежит за пределами опробованных глубин ({tested} м).")
    score, critical = abs(fit.slope) * math.sqrt(fit.q), student(0.975, fit.n - 2)
    if score <= critical * fit.std:
        summary.note("weak_trend", "Наклон прямой неотличим от нуля при вероятности 0,95.")
    if work:
        work.step(
            "Нормативное значение",
            f"{symbol} = {equation}; в середине элемента, при h = {show(middle)}: {show(fit.at(middle))}",
            f"Справочно, значимость наклона: |a|·√Σ(h − среднее)² = {show(abs(fit.slope))}·√{show(fit.q)} = "
            f"{show(score)} {'≤' if summary.has('weak_trend') else '>'} t·S = {show(critical)}·{show(fit.std)} = "
            f"{show(critical * fit.std)} (t — двусторонний при 0,95)",
        )
    judge_variation(Spread(fit.n, math.fsum(remaining) / fit.n, fit.std), group, summary, work)
    if work and enough:
        explain_range(work, axes, fit, span)
    for confidence in rules.confidences if enough else ():
        factor, ending = fit.factor(confidence, span), level(confidence)
        if work:
            explain_band(work, axes, fit, span, confidence)
        for name, depth in ends.items():
            centre, delta = fit.at(depth), fit.delta(depth, factor)
            lower, upper = max(centre - delta, floor), max(centre + delta, floor)
            values |= {f"lower_{name}{ending}": lower, f"upper_{name}{ending}": upper}
            if work:
                floored = " (ниже нуля не берётся)" if centre - delta < floor else ""
                work.say(
                    f"При h = {show(depth)}: {show(centre)} ∓ {show(delta)}, от {show(lower)} до {show(upper)}{floored}"
                )
        values["lower" + ending] = min(values[f"lower_{name}{ending}"] for name in ends)
        values["upper" + ending] = max(values[f"upper_{name}{ending}"] for name in ends)
        if work:
            work.say(f"Для всего элемента: от {show(values['lower' + ending])} до {show(values['upper' + ending])}")
    return summary
