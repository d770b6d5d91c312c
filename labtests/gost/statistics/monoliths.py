"""Normative and design c and φ by monolith."""

from collections.abc import Sequence

from ..fitting import StrengthLine, degrees, strength_line
from ..mohr import PrincipalLine
from ..numbers import show
from .regression import Pairs
from .rules import USUAL, Rules
from .single import design_bounds
from .spread import judge_variation, screen
from .summary import Summary, level
from .working import Working, alpha


def by_monolith(
    sets: Sequence[Pairs], *, principal: bool = False, rules: Rules = USUAL, work: Working | None = None
) -> Summary:
    """Fit each monolith, then treat tgφ and c as two properties. Pairs are σ and τ, or if `principal` σ3 and σ1."""
    lines = fitted = [strength_line(pairs) for pairs in sets]
    if principal:
        converted = [PrincipalLine(max(line.tan_phi, 1.0), line.c) for line in fitted]
        lines = [StrengthLine(new.tan_phi, new.c, old.free_c) for new, old in zip(converted, fitted, strict=True)]
    if work:
        work.step(
            "Прямая каждого монолита по наименьшим квадратам",
            "При отрицательном свободном члене он принят равным нулю, а прямая проведена через начало координат.",
            "tg φ = (N − 1) / (2·√N); c = M / (2·√N)" if principal else "",
            head=["Монолит", "Точки", *(("N", "M") if principal else ("tg φ", "c"))],
            rows=[
                (work.name(at), " ".join(f"({show(x)}; {show(y)})" for x, y in sets[at]), line.tan_phi, line.c)
                for at, line in enumerate(fitted)
            ],
        )
    return of_lines(lines, rules=rules, work=work)


def of_lines(lines: Sequence[StrengthLine], *, rules: Rules = USUAL, work: Working | None = None) -> Summary:
    """The same for monoliths that are already fitted. An outlier in either parameter drops the pair."""
    screened = screen({"tg φ": [line.tan_phi for line in lines], "c": [line.c for line in lines]}, rules, work)
    summary = Summary(excluded=screened.dropped)
    enough = summary.enough(len(screened.kept))
    if not screened.kept:
        return summary
    if refitted := sum(lines[position].refitted for position in screened.kept):
        summary.note("negative_cohesion", f"Монолитов, для которых вместо c < 0 принято c = 0: {refitted}.")
    tan_phi, c = screened.spreads.values()
    if work:
        work.step("Нормативные значения", f"tg φ_{{n}} = {show(tan_phi.mean)}; c_{{n}} = {show(c.mean)}")
    if not report(summary, "", tan_phi.mean, c.mean, work):
        return summary
    for name, (symbol, spread) in zip(("tan_phi", "c_mpa"), screened.spreads.items(), strict=True):
        if spread.std is not None:
            summary.values[f"{name}_std"] = spread.std
        judge_variation(spread, "mechanical", summary, work, symbol)
    for confidence in rules.confidences if enough else ():
        if work:
            work.step(f"Расчётные значения при α = {alpha(confidence)}")
        friction, cohesion = (
            design_bounds(spread, confidence, 0.0, work, symbol)[0] for symbol, spread in screened.spreads.items()
        )
        report(summary, level(confidence), friction, cohesion, work)
    return summary


def report(summary: Summary, ending: str, tan_phi: float, c: float, work: Working | None) -> bool:
    if tan_phi < 0:
        summary.note("negative_friction", "Сопротивление срезу убывает с ростом напряжения: φ и c не определены.")
        return False
    summary.values |= {f"tan_phi{ending}": tan_phi, f"phi_deg{ending}": degrees(tan_phi), f"c_mpa{ending}": c}
    if work:
        work.say(f"φ = arctg {show(tan_phi)} = {show(degrees(tan_phi))}°")
    return True
