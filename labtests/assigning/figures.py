"""The main characteristics of any set of samples, by the same rules as an element's statistics."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from projects.accounts.models import User
from projects.models import Sample, Site

from ..computing import compute_series
from ..elements import wording
from ..elements.blocks import Block, Choices, Plan, summarise
from ..elements.rows import Row
from ..elements.values import counted_rows, options_of
from ..gost.catalogue import CATALOGUE, PEAK, suffix, unpack
from ..gost.methods import METHODS
from ..gost.numbers import exceeds, show
from ..gost.statistics.criteria import VARIATION_LIMITS
from ..models import WAITING, Series

MAIN = ("w_pct", "i_p_pct", "i_l", "rho_g_cm3", "e", "e_oed_mpa", "e_mpa", "rc_mpa", PEAK.tan_phi, PEAK.c)
Key = tuple[str, str]  # conditions, code


@dataclass(frozen=True)
class Figure:
    """`kept` holds the determinations that passed the test for outliers."""

    code: str
    kept: list[float]
    outliers: int
    normative: float | None
    variation: float | None

    def as_json(self) -> dict[str, Any]:
        item = CATALOGUE[self.code]
        limit = VARIATION_LIMITS.get(item.group or "mechanical")
        return {
            "n": len(self.kept),
            "outliers": self.outliers,
            "normative": self.normative,
            "variation": self.variation,
            "heterogeneous": self.variation is not None and limit is not None and exceeds(self.variation, limit),
            "shown": {
                "n": str(len(self.kept)),
                "normative": show(self.normative, item.step),
                "variation": show(self.variation, "0.001"),
            },
        }


def in_order(keys: Collection[Key]) -> list[Key]:
    """Physical properties first, and the usual conditions before the others."""
    methods = ["physical", *METHODS]
    return sorted(
        keys, key=lambda key: (methods.index(unpack(key[0])["method"]), suffix(key[0]), key[0], MAIN.index(key[1]))
    )


def heading(key: Key) -> dict[str, str]:
    conditions, code = key
    title = CATALOGUE[code].title + ("" if CATALOGUE[code].group else f", {wording.PROCEDURES['by_monolith']}")
    return {"key": code + suffix(conditions), "title": title, "caption": wording.caption(conditions)}


class Values:
    """The counted values of some samples, fetched once."""

    def __init__(self, user: User, site: Site, samples: QuerySet[Sample]) -> None:
        self.options = options_of(site)
        self.rules = self.options.rules
        self._depths = {pk: float(depth) for pk, depth in samples.values_list("pk", "depth_m")}
        self._series = Series.objects.filter(sample__in=samples)
        self._rows: dict[int, list[Row]] = defaultdict(list)
        # Before the values, so that old ones are never taken for current.
        counted = self._series.filter(status__in=self.options.statuses)
        self._stale = compute_series.owed().filter(target__in=counted.values("pk")).count()
        for row in counted_rows(user, site, samples):
            if row.code in MAIN and row.sample in self._depths:
                self._rows[row.sample].append(row)

    def caveats(self) -> Iterator[str]:
        if self._stale:
            yield f"Числа могут быть устаревшими: ещё не пересчитано испытаний: {self._stale}."
        if waiting := self._series.filter(status__in=WAITING).count():
            fate = "Не утверждено, но учтено" if self.options.count_unapproved else "Не утверждено и не учтено"
            yield f"{fate} испытаний: {waiting}."

    def of(self, samples: Collection[int], choices: Choices | None = None) -> dict[Key, Figure]:
        """With an element's `choices`, as its page would show them; without, by the normal law."""
        rows = (row for sample in samples for row in self._rows.get(sample, ()))
        blocks = summarise(rows, Plan(self.rules, choices=choices or {}, depths=self._depths))
        return {(block.conditions, figure.code): figure for block in blocks for figure in _figures(block)}


def _figures(block: Block) -> Iterator[Figure]:
    values, outliers = block.summary.values, len(block.summary.excluded)
    if block.kind == "values":
        yield Figure(block.code, block.kept(), outliers, values.get("normative"), values.get("variation"))
        return
    for column, code in enumerate((PEAK.tan_phi, PEAK.c)):
        yield Figure(code, block.kept(column), outliers, values.get(code), values.get(f"{code}_variation"))
