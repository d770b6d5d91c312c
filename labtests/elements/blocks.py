"""From an element's values to its statistics: one block for each characteristic and set of conditions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal

from ..gost.catalogue import CATALOGUE, ENVELOPES, Envelope, suffix
from ..gost.fitting import StrengthLine
from ..gost.result import Output
from ..gost.statistics import Summary, of_lines, one_property, pooled
from .rows import Row as Row


class Member(Output):
    """One determination: a value; σ and τ of a specimen; or tgφ and c of a monolith."""

    series: int
    numbers: list[float]


class Block(Output):
    """`code` is a characteristic's, or for c and φ an envelope's key. `summary.excluded` points into `members`."""

    kind: Literal["values", "by_monolith", "pooled"]
    code: str
    conditions: str
    members: list[Member]
    summary: Summary

    @property
    def key(self) -> str:
        """Its name in a report."""
        return (self.code if self.kind == "values" else f"{self.code}_{self.kind}") + suffix(self.conditions)


def summarise(rows: Iterable[Row]) -> list[Block]:
    """Values of different conditions never meet."""
    groups: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    rows = list(rows)
    of_series = {(row.series, row.code) for row in rows if row.specimen is None}
    for row in rows:
        # Where a series reports the mean of its specimens, that is the determination.
        if row.specimen is None or (row.series, row.code) not in of_series:
            groups[row.conditions][row.code].append(row)
    blocks = []
    for conditions, by_code in sorted(groups.items(), key=lambda item: (suffix(item[0]), item[0])):
        for code, item in CATALOGUE.items():
            if item.group and code in by_code:
                members = [Member(series=row.series, numbers=[row.value]) for row in by_code[code]]
                summary = one_property([row.value for row in by_code[code]], item.group, percentage=item.unit == "%")
                blocks.append(Block(kind="values", code=code, conditions=conditions, members=members, summary=summary))
        for envelope in ENVELOPES:
            if envelope.tau in by_code or envelope.tan_phi in by_code:
                blocks += _strength(envelope, conditions, by_code)
    return blocks


def _strength(envelope: Envelope, conditions: str, by_code: dict[str, list[Row]]) -> Iterator[Block]:
    """A triaxial series has no points of τ against σ, so it is treated by monolith only."""
    cohesion = {(row.series, row.specimen): row.value for row in by_code[envelope.c]}
    monoliths = [
        Member(series=row.series, numbers=[row.value, cohesion[row.series, row.specimen]])
        for row in by_code[envelope.tan_phi]
    ]
    summary = of_lines([StrengthLine(tan_phi, c, c) for tan_phi, c in (member.numbers for member in monoliths)])
    yield Block(kind="by_monolith", code=envelope.key, conditions=conditions, members=monoliths, summary=summary)
    sigma = {(row.series, row.specimen): row.value for row in by_code[envelope.sigma]}
    points = [(row.series, (sigma[row.series, row.specimen], row.value)) for row in by_code[envelope.tau]]
    if points:
        members = [Member(series=series, numbers=list(pair)) for series, pair in points]
        summary = pooled([pair for _, pair in points])
        yield Block(kind="pooled", code=envelope.key, conditions=conditions, members=members, summary=summary)
