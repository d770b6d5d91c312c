"""What the t and F tests of GOST 20522 say of taking samples out of an element, or of adding them to one."""

from collections.abc import Mapping
from typing import Any

from ..gost.catalogue import CATALOGUE, describe, unpack
from ..gost.numbers import show
from ..gost.statistics.comparison import compare
from ..gost.statistics.criteria import MIN_COUNT
from .figures import Figure, Key, heading, in_order

Figures = Mapping[Key, Figure]
_OUTCOMES = {
    "split": "средние различаются",
    "unequal_scatter": "различается разброс",
    "merge": "значимых различий нет",
    "too_few": "для вывода мало определений",
}


def splitting(staying: Figures, leaving: Figures) -> dict[str, Any] | None:
    title = "Критерии t и F, уходящие пробы и остающиеся"
    return _judge(title, staying, leaving, {"split"}, "разделение обосновано", "делить не требуется")


def merging(present: Figures, coming: Figures) -> dict[str, Any] | None:
    title = "Критерии t и F, добавляемые пробы и прежние"
    return _judge(title, present, coming, {"split", "unequal_scatter"}, "объединять нельзя", "можно объединить")


def _judge(
    title: str, own: Figures, other: Figures, against: set[str], apart: str, alike: str
) -> dict[str, Any] | None:
    """One characteristic that differs is enough to keep two sets apart."""
    rows = [_row(key, own[key], other[key]) for key in in_order(own.keys() & other.keys())]
    if not rows:
        return None
    judged = [row for row in rows if row["outcome"] != "too_few"]
    if differing := [row["symbol"] for row in judged if row["outcome"] in against]:
        outcome, verdict = "apart", f"{apart}, различаются {', '.join(dict.fromkeys(differing))}"
    elif judged:
        outcome, verdict = "alike", f"{alike}, судя по {', '.join(dict.fromkeys(row['symbol'] for row in judged))}"
    else:
        outcome, verdict = "too_few", f"для вывода нужно по {MIN_COUNT} определений в каждой группе"
    return {"title": title, "outcome": outcome, "verdict": verdict, "rows": rows}


def _row(key: Key, own: Figure, other: Figure) -> dict[str, Any]:
    summary = compare(own.kept, other.kept)
    values, outcome, symbol = summary.values, summary.findings[0].code, CATALOGUE[own.code].symbol
    parts = [f"n = {len(own.kept)} и {len(other.kept)}"]
    for name, letter, kind in (("t", "t", "двустороннее, 0,95"), ("f", "F", "0,95")):
        if f"{name}_critical" in values:
            found = show(values[name], "0.01") if name in values else "∞"
            parts.append(f"{letter} = {found} при {letter}_{{α}} = {show(values[f'{name}_critical'], '0.01')} ({kind})")
    conditions = describe(unpack(key[0]))
    return {
        "key": heading(key)["key"],
        "symbol": symbol,
        "title": f"{symbol}, {conditions}" if conditions else symbol,
        "outcome": outcome,
        "values": values,
        "text": f"{'; '.join(parts)} — {_OUTCOMES[outcome]}.",
    }
