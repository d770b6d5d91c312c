"""The results that an element's charts show: its own, and those of the groups laid over them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Q

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Element, Sample

from ..elements.blocks import Block
from ..elements.models import Exclusion
from ..elements.rows import Row, determinations, exclusion_of
from ..elements.values import exclusions, fetch, options_of
from ..gost.catalogue import CATALOGUE, ENVELOPES, suffix, unpack
from ..gost.methods import METHODS
from ..models import WAITING, Characteristic, Series
from .places import Place, places

# A specimen's stresses mean nothing apart from each other, so they are drawn only as τ against σ.
_STRESSES = {code for item in ENVELOPES for code in (item.sigma, item.tau)} | {
    code for code in CATALOGUE if code.startswith(("sigma1_", "sigma3_"))
}
ENVELOPE_OF = {code: item for item in ENVELOPES for code in (item.tan_phi, item.phi, item.c)}
_ORDER = {code: position for position, code in enumerate(CATALOGUE)}


class Quantity(NamedTuple):
    code: str
    conditions: str

    @property
    def key(self) -> str:
        return f"{self.code}@{self.conditions}"


@dataclass(frozen=True)
class Group:
    """An element, or without an id the samples that have none."""

    id: int | None
    title: str
    position: int  # 0 for the element whose page it is


class Point(NamedTuple):
    row: Row
    place: Place
    outlier: bool = False
    reason: str | None = None  # of a manual exclusion

    @property
    def counts(self) -> bool:
        return not self.outlier and self.reason is None


def usual_first(conditions: str) -> tuple[int, str, str]:
    return list(METHODS).index(unpack(conditions)["method"]), suffix(conditions), conditions


class Population:
    """`blocks` are the statistics of the first group; outliers are marked only in it."""

    def __init__(self, user: User, element: Element, others: list[Element | None], blocks: list[Block]) -> None:
        self.groups = [
            Group(item.pk if item else None, str(item or "Без ИГЭ"), position)
            for position, item in enumerate([element, *others])
        ]
        self.blocks = blocks
        among = Q(element__in=[group.id for group in self.groups if group.id])
        samples = visible(user, Sample).filter(among | Q(element=None) if None in others else among)
        samples = samples.filter(site=element.site_id)
        self.places = places(samples)
        options, tests = options_of(element.site_id), visible(user, Series).filter(sample__in=samples)
        self.series = tests.filter(status__in=options.statuses)
        self.counts_unapproved = options.count_unapproved
        self.waiting = tests.filter(status__in=WAITING).count()
        self.manual = exclusions(Exclusion.objects.filter(series__in=self.series))
        self._rows: dict[Quantity, list[Row]] = defaultdict(list)
        for row in determinations(fetch(visible(user, Characteristic).filter(series__in=self.series))):
            if row.code not in _STRESSES and row.sample in self.places:
                self._rows[Quantity(row.code, row.conditions)].append(row)

    def quantities(self) -> list[Quantity]:
        return sorted(self._rows, key=lambda item: (usual_first(item.conditions), _ORDER[item.code]))

    def block(self, quantity: Quantity, kind: str | None = None) -> Block | None:
        """For φ, tgφ and c it is by default the block of monoliths, since they are the points on the chart."""
        envelope = ENVELOPE_OF.get(quantity.code)
        wanted = (kind or "by_monolith", envelope.key) if envelope else ("values", quantity.code)
        own = (block for block in self.blocks if block.conditions == quantity.conditions)
        return next((block for block in own if (block.kind, block.code) == wanted), None)

    def points(self, quantity: Quantity) -> Iterator[Point]:
        block = self.block(quantity)
        outliers = {(block.series[at], block.specimens[at]) for at in block.summary.excluded} if block else set()
        for row in self._rows.get(quantity, ()):
            place = self.places[row.sample]
            if manual := exclusion_of(row, self.manual):
                yield Point(row, place, reason=manual.reason)
            else:
                yield Point(row, place, row[:2] in outliers)
