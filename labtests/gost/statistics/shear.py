"""Normative and design c and φ from all the points as one set."""

from ..mohr import PrincipalLine
from ..numbers import exceeds, show
from .monoliths import report
from .regression import Axes, Fit, Pairs, Span, explain_band, explain_range, screened_line
from .rules import USUAL, Rules
from .summary import Summary, level
from .working import Working, term

SHEAR = Axes("σ", "τ", "tg φ", "c")
PRINCIPAL = Axes("σ_{3}", "σ_{1}", "N", "M")


def pooled(
    pairs: Pairs,
    *,
    principal: bool = False,
    span: Span | None = None,
    rules: Rules = USUAL,
    work: Working | None = None,
) -> Summary:
    """Pairs are σ and τ, or if `principal` σ3 and σ1. `span` is the design range of σ, by default the tested one."""
    axes = PRINCIPAL if principal else SHEAR
    fit, dropped = screened_line(pairs, axes, rules, work)
    summary = Summary(excluded=dropped)
    enough = summary.enough(len(pairs) - len(dropped))
    if fit is None:
        stresses = "боковых" if principal else "нормальных"
        summary.note("no_line", f"Для прямой нужны хотя бы три точки при разных {stresses} напряжениях.")
        return summary
    if fit.refitted:
        summary.note("negative_cohesion", "Вместо c < 0 принято c = 0; прямая проведена через начало координат.")
    if principal and exceeds(1, fit.slope):
        summary.note("negative_friction", "Девиатор убывает с ростом бокового напряжения: φ и c не определены.")
        return summary
    span = span or fit.tested
    if work:
        work.step("Нормативные значения", f"{axes.slope} = {show(fit.slope)}; {axes.intercept} = {show(fit.intercept)}")
    if not _report(summary, "", fit.slope, fit.intercept, span if principal else None, work):
        return summary
    summary.values["s_sigma1_mpa" if principal else "s_tau_mpa"] = fit.std
    summary.values |= {"sigma_min_mpa": span[0], "sigma_max_mpa": span[1]}
    if fit.goes_beyond(span):
        tested = "–".join(show(end, "0.001") for end in fit.tested)
        summary.note("extrapolated", f"Расчётный диапазон напряжений выходит за испытанный ({tested} МПа).")
    if work and enough:
        explain_range(work, axes, fit, span)
    for confidence in rules.confidences if enough else ():
        share, ending = _design_share(fit, axes, span, confidence, work), level(confidence)
        if share > 0:
            summary.values["gamma_g" + ending] = 1 / share
        _report(summary, ending, fit.slope * share, fit.intercept * share, span if principal else None, work)
    return summary


def _design_share(fit: Fit, axes: Axes, span: Span, confidence: float, work: Working | None) -> float:
    """1/γg; zero where the band reaches below zero strength."""
    (low, high), factor = span, fit.factor(confidence, span)
    first, last = (fit.at(end) - fit.delta(end, factor) for end in span)
    normative, steep = fit.at(low) + fit.at(high), first * high < last * low
    design = last * (low + high) / high if steep else first + last
    share = max(design / normative, 0.0) if normative > 0 else 0.0
    if work:
        explain_band(work, axes, fit, span, confidence)
        y, total = axes.y, f"({show(fit.at(low))} + {show(fit.at(high))})"
        work.say(
            *(
                f"{y}{mark} = {show(fit.at(end))} − {show(fit.delta(end, factor))} = {show(value)}"
                for mark, end, value in (("′", low, first), ("″", high, last))
            ),
            f"{y}′·σ_{{max}} = {show(first * high)} {'<' if steep else '≥'} {y}″·σ_{{min}} = {show(last * low)}",
        )
        if not share:
            work.say("Нижняя граница полосы уходит ниже нуля: расчётная прочность принята равной нулю.")
            return share
        if steep:
            rule = f"·σ_{{max}} / ({y}″·(σ_{{min}} + σ_{{max}}))"
            numbers = f"·{show(high)} / ({show(last)}·({show(low)} + {show(high)}))"
        else:
            rule, numbers = f" / ({y}′ + {y}″)", f" / ({show(first)} + {term(last)})"
        work.say(
            f"γ_{{g}} = (сумма нормативных {y}){rule} = {total}{numbers} = {show(1 / share)}",
            *(
                f"{name} = {show(value)} / {show(1 / share)} = {show(value * share)}"
                for name, value in ((axes.slope, fit.slope), (axes.intercept, fit.intercept))
            ),
        )
    return share


def _report(
    summary: Summary, ending: str, slope: float, intercept: float, principal: Span | None, work: Working | None
) -> bool:
    """`principal` is the design range of σ3, where the line is σ1 = N·σ3 + M."""
    if principal is None:
        return report(summary, ending, slope, intercept, work)
    summary.values |= {f"principal_n{ending}": slope, f"principal_m_mpa{ending}": intercept}
    if exceeds(1, slope):
        # No envelope has N < 1. A level one stays on the safe side of the line over the whole range.
        c = max((slope - 1) * principal[1] + intercept, 0.0) / 2
        if not summary.has("no_design_friction"):
            summary.note("no_design_friction", "Расчётное N < 1: принято φ = 0, а c — по наименьшему девиатору.")
        if work:
            work.say(
                f"N < 1: принимаем φ = 0 и c = ((N − 1)·σ_{{max}} + M) / 2, но не меньше нуля: "
                f"(({show(slope)} − 1)·{show(principal[1])} + {show(intercept)}) / 2; c = {show(c)}"
            )
        return report(summary, ending, 0.0, c, work)
    line = PrincipalLine(max(slope, 1.0), intercept)
    if work:
        work.say(
            f"tg φ = (N − 1) / (2·√N) = ({show(line.n)} − 1) / (2·√{show(line.n)}) = {show(line.tan_phi)}",
            f"c = M / (2·√N) = {show(line.m)} / (2·√{show(line.n)}) = {show(line.c)}",
        )
    return report(summary, ending, line.tan_phi, line.c, work)
