"""Whether to split an element or merge two: Student's test of the means and Fisher's of the variances."""

import math
from collections.abc import Sequence

from ..numbers import exceeds, show
from .criteria import MIN_COUNT, fisher, student
from .spread import NOISE, Spread
from .summary import Summary
from .working import Working, term

CONFIDENCE = 0.95
VERDICTS = {
    "split": "Средние различаются значимо: это разные элементы.",
    "unequal_scatter": "Средние не различаются, но различается разброс: делить не требуется, объединять нельзя.",
    "merge": "Ни средние, ни разброс значимо не различаются: можно объединить.",
}


def compare(first: Sequence[float], second: Sequence[float], *, work: Working | None = None) -> Summary:
    """Both sets are already screened. The verdict is a finding. An infinite t or F is left out of the values."""
    summary = Summary(values={"n_1": len(first), "n_2": len(second)})
    spreads = {number: Spread.of(values) for number, values in ((1, first), (2, second)) if values}
    for number, spread in spreads.items():
        summary.values[f"mean_{number}"] = spread.mean
        if spread.std is not None:
            summary.values[f"std_{number}"] = spread.std
        if work:
            listed = "; ".join(map(show, first if number == 1 else second))
            work.step(f"Группа {number}, n = {spread.n}", f"Значения: {listed}", *spread.lines("X̄"))
    fewest = min(len(first), len(second))
    if fewest >= 2:
        means_differ = _student(spreads[1], spreads[2], summary, work)
        scatters_differ = _fisher(spreads[1], spreads[2], summary, work)
        if fewest >= MIN_COUNT:
            code = "split" if means_differ else "unequal_scatter" if scatters_differ else "merge"
            summary.note(code, VERDICTS[code])
            return summary
    summary.note("too_few", f"Для вывода нужно по {MIN_COUNT} определений в каждой группе.")
    return summary


def _student(a: Spread, b: Spread, summary: Summary, work: Working | None) -> bool:
    freedom, gap = a.n + b.n - 2, abs(a.mean - b.mean)
    scatter = math.hypot(math.sqrt(a.n) * (a.std or 0.0), math.sqrt(b.n) * (b.std or 0.0))
    if scatter:
        t = gap / scatter * math.sqrt(a.n * b.n * freedom / (a.n + b.n))
    else:
        t = math.inf if gap > NOISE * abs(a.mean) else 0.0
    critical = student((1 + CONFIDENCE) / 2, freedom)
    summary.values |= {"t_critical": critical} | ({"t": t} if math.isfinite(t) else {})
    differ = not exceeds(critical, t)
    if work:
        work.step(
            "Сравнение средних",
            "t = |X̄_{1} − X̄_{2}| / √(n_{1}·S_{1}² + n_{2}·S_{2}²)·√(n_{1}·n_{2}·(n_{1} + n_{2} − 2) / (n_{1} + n_{2}))",
            f"t = |{show(a.mean)} − {term(b.mean)}| / √({a.n}·{show(a.std)}² + {b.n}·{show(b.std)}²)·"
            f"√({a.n}·{b.n}·{freedom} / {a.n + b.n}) = {_shown(t)}",
            f"t_{{α}} = {show(critical)} (Стьюдент, двусторонняя вероятность 0,95, K = {freedom})",
            f"t {'≥' if differ else '<'} t_{{α}}",
        )
    return differ


def _fisher(a: Spread, b: Spread, summary: Summary, work: Working | None) -> bool:
    wide, narrow = sorted((a, b), key=lambda spread: spread.std or 0.0, reverse=True)
    larger, smaller = wide.std or 0.0, narrow.std or 0.0
    f = (larger / smaller) ** 2 if smaller > NOISE * larger else math.inf if larger else 1.0
    critical = fisher(CONFIDENCE, wide.n - 1, narrow.n - 1)
    summary.values |= {"f_critical": critical} | ({"f": f} if math.isfinite(f) else {})
    differ = not exceeds(critical, f)
    if work:
        work.step(
            "Сравнение дисперсий",
            f"F = большая дисперсия / меньшая = {show(larger)}² / {show(smaller)}² = {_shown(f)}"
            if larger
            else "Разброса нет ни в одной группе: F = 1",
            f"F_{{α}} = {show(critical)} (Фишер, 0,95, K_{{1}} = {wide.n - 1}, K_{{2}} = {narrow.n - 1})",
            f"F {'≥' if differ else '<'} F_{{α}}",
        )
    return differ


def _shown(value: float) -> str:
    return show(value) if math.isfinite(value) else "∞"
