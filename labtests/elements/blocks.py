"""From an element's values to its statistics: one block for each characteristic and set of conditions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..gost.catalogue import CATALOGUE, ENVELOPES, PEAK, Envelope, suffix, unpack
from ..gost.fitting import StrengthLine
from ..gost.statistics import Rules, Summary, Working, log_normal, of_lines, one_property, pooled, with_depth
from ..gost.statistics.rules import USUAL
from ..gost.statistics.single import lognormal_obstacle
from .block import Block, Member
from .rows import Manual, Row, Target, determinations, exclusion_of

__all__ = ["Block", "Choice", "Member", "Plan", "Row", "calculate", "summarise"]

TRIAXIAL = ("triaxial", "rock_triaxial")
_ORDER = {code: place for place, (code, item) in enumerate(CATALOGUE.items()) if item.group}
ByCode = Mapping[str, list[Row]]


class Choice(NamedTuple):
    law: str = "normal"
    procedure: str = ""
    span: tuple[float, float] | None = None


@dataclass(frozen=True)
class Plan:
    """What people have decided. `choices` go by code and conditions; `depths`, by sample, serve trends."""

    rules: Rules = USUAL
    manual: Mapping[Target, Manual] = field(default_factory=dict)
    choices: Mapping[tuple[str, str], Choice] = field(default_factory=dict)
    depths: Mapping[int, float] = field(default_factory=dict)


def summarise(rows: Iterable[Row], plan: Plan | None = None) -> list[Block]:
    """Values of different conditions never meet."""
    plan = plan or Plan()
    groups: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in determinations(rows):
        groups[row.conditions][row.code].append(row)
    blocks = []
    for conditions, by_code in sorted(groups.items(), key=lambda item: (suffix(item[0]), item[0])):
        for code in sorted(by_code.keys() & _ORDER.keys(), key=_ORDER.__getitem__):
            own, choice = by_code[code], plan.choices.get((code, conditions), Choice())
            trend = {"depths": [plan.depths[row.sample] for row in own]} if choice.law == "trend" else {}
            fields = {"kind": "values", "code": code, "conditions": conditions, "law": choice.law, "span": choice.span}
            blocks.append(_block(own, [[row.value for row in own]], plan, **fields, **trend))
        for envelope in ENVELOPES:
            blocks += _strength(envelope, conditions, by_code, plan)
    return blocks


def usual_procedure(conditions: str) -> str:
    return "by_monolith" if unpack(conditions).get("method") in TRIAXIAL else "pooled"


def _block(rows: Sequence[Row], columns: list[list[float]], plan: Plan, **fields: Any) -> Block:
    found = ((position, exclusion_of(row, plan.manual)) for position, row in enumerate(rows if plan.manual else ()))
    block = Block(
        series=[row.series for row in rows],
        specimens=[row.specimen for row in rows],
        columns=columns,
        manual={position: manual for position, manual in found if manual},
        rules=plan.rules,
        **fields,
    )
    block.summary = calculate(block)
    return block


def _paired(rows: list[Row], partners: list[Row]) -> list[tuple[Row, float]]:
    """Each row with the value that the same specimen, or series, has among `partners`."""
    known = {row[:2]: row.value for row in partners}
    return [(row, known[row[:2]]) for row in rows if row[:2] in known]


def _points(envelope: Envelope, conditions: Mapping[str, str], by_code: ByCode) -> list[tuple[Row, float]]:
    """τ with its σ, or σ1 with its σ3: effective in soil, total in rock."""
    if conditions.get("method") not in TRIAXIAL:
        return _paired(by_code[envelope.tau], by_code[envelope.sigma])
    total = _paired(by_code["sigma1_f_mpa" if envelope is PEAK else "sigma1_r_mpa"], by_code["sigma3_mpa"])
    if conditions["method"] == "rock_triaxial":
        return total
    effective = _paired(by_code["sigma1_eff_mpa"], by_code["sigma3_eff_mpa"]) if envelope is PEAK else []
    # A drained specimen without pore pressure reports its stresses once.
    drained = total if conditions.get("scheme") == "CD" else []
    return list({row[:2]: (row, minor) for row, minor in (*drained, *effective)}.values())


def _strength(envelope: Envelope, conditions: str, by_code: ByCode, plan: Plan) -> Iterator[Block]:
    unpacked = unpack(conditions)
    monoliths, points = _paired(by_code[envelope.tan_phi], by_code[envelope.c]), _points(envelope, unpacked, by_code)
    if not monoliths and not points:
        return
    choice, common = plan.choices.get((envelope.key, conditions), Choice()), {"code": envelope.key}
    together = bool(points) and (choice.procedure or usual_procedure(conditions)) == "pooled"
    rows, columns = [row for row, _ in monoliths], [[row.value for row, _ in monoliths], [c for _, c in monoliths]]
    yield _block(rows, columns, plan, kind="by_monolith", conditions=conditions, adopted=not together, **common)
    if points:
        rows, columns = [row for row, _ in points], [[x for _, x in points], [row.value for row, _ in points]]
        own = {"adopted": together, "span": choice.span, "principal": unpacked.get("method") in TRIAXIAL}
        yield _block(rows, columns, plan, kind="pooled", conditions=conditions, **own, **common)


def calculate(block: Block, work: Working | None = None) -> Summary:
    """The stored figures and the worked calculation both come from here. `work` names the positions `offered`."""
    if not block.manual:
        return _procedure(block, block.columns, block.depths, work)
    offered = block.offered
    *columns, depths = ([column[at] for at in offered] if column else [] for column in (*block.columns, block.depths))
    summary = _procedure(block, columns, depths, work)
    summary.excluded = [*sorted(block.manual), *(offered[position] for position in summary.excluded)]
    return summary


def _procedure(block: Block, columns: list[list[float]], depths: list[float], work: Working | None) -> Summary:
    rules = block.rules
    if block.kind == "by_monolith":
        return of_lines(
            [StrengthLine(tan_phi, c, c) for tan_phi, c in zip(*columns, strict=True)], rules=rules, work=work
        )
    if block.kind == "pooled":
        pairs = list(zip(columns[0], columns[1], strict=True))
        return pooled(pairs, principal=block.principal, span=block.span, rules=rules, work=work)
    item, values = CATALOGUE[block.code], columns[0]
    assert item.group
    percentage, symbol = item.unit == "%", item.symbol or "X"
    if block.law == "trend":
        pairs = list(zip(depths, values, strict=True))
        return with_depth(pairs, item.group, span=block.span, percentage=percentage, rules=rules, work=work)
    obstacle = lognormal_obstacle(values) if block.law == "lognormal" else ""
    if block.law == "lognormal" and not obstacle:
        return log_normal(values, item.group, rules=rules, work=work, symbol=symbol)
    summary = one_property(values, item.group, percentage=percentage, rules=rules, work=work, symbol=symbol)
    if obstacle:
        summary.note("lognormal_impossible", f"{obstacle} Обработано по нормальному закону.")
    return summary
