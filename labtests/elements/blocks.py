"""From an element's values to its statistics: one block for each characteristic and set of conditions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..gost.catalogue import CATALOGUE, ENVELOPES, PEAK, Envelope, suffix, unpack
from ..gost.fitting import StrengthLine
from ..gost.statistics import Rules, Summary, Working, log_normal, of_lines, one_property, pooled, with_depth
from ..gost.statistics.rules import USUAL
from ..gost.statistics.single import lognormal_obstacle
from .block import Block, Member
from .rows import Manual, Plain, Row, Target, determinations, exclusion_of

__all__ = ["Block", "Choice", "Choices", "Member", "Plan", "Row", "calculate", "summarise"]

TRIAXIAL = ("triaxial", "rock_triaxial")
_ORDER = {code: place for place, (code, item) in enumerate(CATALOGUE.items()) if item.group}
ByCode = Mapping[str, list[Plain]]
Paired = dict[tuple[int, int | None], tuple[Plain, float]]


class Choice(NamedTuple):
    law: str = "normal"
    procedure: str = ""
    span: tuple[float, float] | None = None


Choices = Mapping[tuple[str, str], Choice]


@dataclass(frozen=True)
class Plan:
    """What people have decided. `choices` go by code and conditions; `depths`, by sample, serve trends."""

    rules: Rules = USUAL
    manual: Mapping[Target, Manual] = field(default_factory=dict)
    choices: Choices = field(default_factory=dict)
    depths: Mapping[int, float] = field(default_factory=dict)

    @cached_property
    def touched(self) -> set[int]:
        """The series that have an exclusion."""
        return {series for series, *_ in self.manual}


def summarise(rows: Iterable[Plain], plan: Plan | None = None) -> list[Block]:
    """Values of different conditions never meet."""
    plan = plan or Plan()
    groups: dict[str, dict[str, list[Plain]]] = defaultdict(lambda: defaultdict(list))
    for row in determinations(rows):
        groups[row[3]][row[2]].append(row)
    blocks = []
    for conditions, by_code in sorted(groups.items(), key=lambda item: (suffix(item[0]), item[0])):
        for code in sorted(by_code.keys() & _ORDER.keys(), key=_ORDER.__getitem__):
            own, choice = sorted(by_code[code]), plan.choices.get((code, conditions), Choice())
            trend = {"depths": [plan.depths[sample] for *_, sample in own]} if choice.law == "trend" else {}
            fields = {"kind": "values", "code": code, "conditions": conditions, "law": choice.law, "span": choice.span}
            blocks.append(_block(own, [], plan, **fields, **trend))
        for envelope in ENVELOPES:
            blocks += _strength(envelope, conditions, by_code, plan)
    return blocks


def _block(rows: Sequence[Plain], partners: list[float], plan: Plan, /, **fields: Any) -> Block:
    """`partners` are the c of each tgφ, or the σ of each τ."""
    series, specimens, values = [row[0] for row in rows], [row[1] for row in rows], [row[4] for row in rows]
    columns = {"values": [values], "by_monolith": [values, partners], "pooled": [partners, values]}[fields["kind"]]
    suspects = enumerate(rows) if plan.manual and not plan.touched.isdisjoint(series) else ()
    found = ((position, exclusion_of(row, plan.manual)) for position, row in suspects if row[0] in plan.touched)
    manual = {position: exclusion for position, exclusion in found if exclusion}
    block = Block(series=series, specimens=specimens, columns=columns, manual=manual, rules=plan.rules, **fields)
    block.summary = calculate(block)
    return block


def _paired(rows: list[Plain], partners: list[Plain]) -> Paired:
    """Each row with the value that the same specimen, or series, has among `partners`."""
    known = {(series, specimen): value for series, specimen, _, _, value, _ in partners} if rows else {}
    return {row[:2]: (row, known[row[:2]]) for row in rows if row[:2] in known}


def _split(paired: Paired) -> tuple[list[Plain], list[float]]:
    ordered = sorted(paired.values())
    return [row for row, _ in ordered], [partner for _, partner in ordered]


def _points(envelope: Envelope, conditions: Mapping[str, str], by_code: ByCode) -> Paired:
    """τ with its σ, or σ1 with its σ3: effective in soil, total in rock."""
    if conditions.get("method") not in TRIAXIAL:
        return _paired(by_code[envelope.tau], by_code[envelope.sigma])
    total = _paired(by_code["sigma1_f_mpa" if envelope is PEAK else "sigma1_r_mpa"], by_code["sigma3_mpa"])
    if conditions["method"] == "rock_triaxial":
        return total
    effective = _paired(by_code["sigma1_eff_mpa"], by_code["sigma3_eff_mpa"]) if envelope is PEAK else {}
    # A drained specimen without pore pressure reports its stresses once.
    return total | effective if conditions.get("scheme") == "CD" else effective


def _strength(envelope: Envelope, conditions: str, by_code: ByCode, plan: Plan) -> Iterator[Block]:
    unpacked = unpack(conditions)
    monoliths, points = _paired(by_code[envelope.tan_phi], by_code[envelope.c]), _points(envelope, unpacked, by_code)
    if not monoliths and not points:
        return
    choice = plan.choices.get((envelope.key, conditions), Choice())
    common, principal = {"code": envelope.key, "conditions": conditions}, unpacked.get("method") in TRIAXIAL
    (rows, cohesions), (stresses, sigmas) = _split(monoliths), _split(points)
    fitted = _block(rows, cohesions, plan, kind="by_monolith", **common)
    yield fitted
    if points:
        # Pooled screening can miss a whole stray monolith, whose points hide each other, so it is the second choice.
        usual = "by_monolith" if principal or not fitted.summary.has("too_few") else "pooled"
        together = _block(stresses, sigmas, plan, kind="pooled", span=choice.span, principal=principal, **common)
        for block in (fitted, together):
            block.adopted = block.kind == (choice.procedure or usual)
        yield together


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
