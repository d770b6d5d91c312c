"""The main characteristics of any set of samples, by the same rules as an element's statistics."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from projects.accounts.models import User
from projects.models import Sample, Site

from ..computing import compute_series
from ..elements.rows import Row
from ..elements.values import counted_rows, options_of
from ..gost.catalogue import CATALOGUE, PEAK, describe, suffix, unpack
from ..gost.fitting import StrengthLine
from ..gost.methods import METHODS
from ..gost.numbers import exceeds, show
from ..gost.statistics import Summary, of_lines, one_property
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
    normative: float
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
    conditions = unpack(key[0])
    caption = ": ".join(filter(None, [METHODS[conditions["method"]].title, describe(conditions)]))
    return {"key": key[1] + suffix(key[0]), "title": CATALOGUE[key[1]].title, "caption": caption}


class Values:
    """The counted values of some samples, fetched once."""

    def __init__(self, user: User, site: Site, samples: QuerySet[Sample]) -> None:
        self.options = options_of(site)
        self.rules = self.options.rules
        self._series = Series.objects.filter(sample__in=samples)
        self._rows: dict[int, list[Row]] = defaultdict(list)
        # Before the values, so that old ones are never taken for current.
        counted = self._series.filter(status__in=self.options.statuses)
        self._stale = compute_series.owed().filter(target__in=counted.values("pk")).count()
        for row in counted_rows(user, site, samples):
            if row.code in MAIN:
                self._rows[row.sample].append(row)

    def caveats(self) -> Iterator[str]:
        if self._stale:
            yield f"Числа могут быть устаревшими: ещё не пересчитано испытаний: {self._stale}."
        if waiting := self._series.filter(status__in=WAITING).count():
            fate = "Не утверждено, но учтено" if self.options.count_unapproved else "Не утверждено и не учтено"
            yield f"{fate} испытаний: {waiting}."

    def of(self, samples: Collection[int]) -> dict[Key, Figure]:
        """Values of different conditions never meet."""
        groups: dict[Key, list[float]] = defaultdict(list)
        rows = (row for sample in samples for row in self._rows.get(sample, ()))
        for row in sorted(rows, key=lambda row: row.series):
            groups[row.conditions, row.code].append(row.value)
        figures = {}
        for (conditions, code), values in groups.items():
            if group := CATALOGUE[code].group:
                summary = one_property(values, group, rules=self.rules)
                figures[conditions, code] = _figure(code, values, summary, "normative", "variation")
            elif code == PEAK.tan_phi:
                cohesions = groups[conditions, PEAK.c]
                lines = [StrengthLine(slope, c, c) for slope, c in zip(values, cohesions, strict=True)]
                summary = of_lines(lines, rules=self.rules)
                for name, numbers in ((PEAK.tan_phi, values), (PEAK.c, cohesions)):
                    figures[conditions, name] = _figure(name, numbers, summary, name, f"{name}_variation")
        return figures


def _figure(code: str, values: list[float], summary: Summary, normative: str, variation: str) -> Figure:
    dropped = set(summary.excluded)
    kept = [value for position, value in enumerate(values) if position not in dropped]
    return Figure(code, kept, len(dropped), summary.values[normative], summary.values.get(variation))
