"""The numbers of the matching samples, each with the journal that it came from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import QuerySet

from projects.models import Sample

from ..elements.models import Exclusion
from ..elements.rows import Row, exclusion_of
from ..elements.values import exclusions
from ..gost.methods import METHODS
from ..gost.numbers import show
from ..models import COUNTED, FROZEN, Series, Status
from ..protocols.models import Coverage, Protocol, standing
from .measures import Measure
from .search import Search

Ids = list[int] | QuerySet[Sample, Any]


class Source(NamedTuple):
    series: int
    method: str
    status: str
    stale: bool
    protocol: Protocol | None

    @property
    def approved(self) -> bool:
        return self.status in COUNTED

    @property
    def title(self) -> str:
        return f"{METHODS[self.method].title} № {self.series}"

    @property
    def state(self) -> str:
        return Status(self.status).label.lower() + (", результат устарел" if self.stale else "")


class Number(NamedTuple):
    measure: Measure
    value: float
    specimen: int | None
    source: Source
    excluded: str  # why an engineer keeps it out of statistics

    @property
    def text(self) -> str:
        return show(self.value, self.measure.item.step)


@dataclass
class Entry:
    sample: Sample
    numbers: list[Number]

    def lines(self) -> list[dict[Measure, Number]]:
        """Several determinations take several lines. Within a method, a line holds one series and one specimen."""
        by_series: dict[int, list[Number]] = defaultdict(list)
        for number in self.numbers:
            by_series[number.source.series].append(number)
        lines: dict[int, dict[Measure, Number]] = defaultdict(dict, {0: {}})
        taken: dict[str, int] = defaultdict(int)
        for numbers in by_series.values():
            method = numbers[0].source.method
            specimens = sorted({number.specimen for number in numbers if number.specimen is not None})
            for number in numbers:
                line = taken[method] + (0 if number.specimen is None else specimens.index(number.specimen))
                lines[line][number.measure] = number
            taken[method] += len(specimens) or 1
        return [lines[line] for line in sorted(lines)]


class Table:
    """One page. Its columns are those of the whole result, so they stay put from page to page."""

    def __init__(self, search: Search) -> None:
        question = search.question
        paginator = Paginator(search.ordered().values_list("pk", flat=True), question.page_size)
        self.page = paginator.get_page(question.page)
        ids = list(self.page)
        numbers = numbers_of(search, ids)
        samples = described(Sample.objects.all()).in_bulk(ids)
        self.entries = [Entry(samples[pk], numbers[pk]) for pk in ids if pk in samples]
        self.present = search.present()
        self.columns = columns_of([*filter(search.shows, self.present)], numbers.values())


def described(samples: QuerySet[Sample]) -> QuerySet[Sample]:
    rows = samples.select_related("site", "borehole", "element", "properties")
    return rows.only(
        *Sample.listed_fields(),
        *("structure", "description", "site__code", "site__is_synthetic", "element__name", "properties__name"),
    )


def columns_of(known: Iterable[Measure], numbers: Iterable[list[Number]]) -> list[Measure]:
    found = {number.measure for of_sample in numbers for number in of_sample}
    return sorted(found.union(known), key=lambda measure: measure.place)


def numbers_of(search: Search, samples: Ids) -> dict[int, list[Number]]:
    """By sample, in the order of their series."""
    sources = {source.series: source for source in _sources(samples)}
    manual = exclusions(Exclusion.objects.filter(series__sample__in=samples))
    touched = {series for series, *_ in manual}

    @cache
    def shown(code: str, conditions: str) -> Measure | None:
        return measure if search.shows(measure := Measure(code, conditions)) else None

    numbers: dict[int, list[Number]] = defaultdict(list)
    values = search.values(samples).order_by("series")
    fields = ("series", "specimen", "code", "conditions", "value", "series__sample")
    for row in map(Row._make, values.values_list(*fields).iterator()):
        if (measure := shown(row.code, row.conditions)) and (source := sources.get(row.series)):
            exclusion = exclusion_of(row, manual) if row.series in touched else None
            reason = exclusion.reason if exclusion else ""
            numbers[row.sample].append(Number(measure, row.value, row.specimen, source, reason))
    return numbers


def _sources(samples: Ids) -> Iterator[Source]:
    signed = Coverage.objects.filter(standing("protocol__"), series__sample__in=samples).select_related("protocol")
    protocols = {row.series_id: row.protocol for row in signed.only("series", "protocol__number")}
    versions = ("inputs_version", "calculation__inputs_version", "calculation__method_version")
    rows = Series.objects.filter(sample__in=samples).values_list("pk", "method", "status", *versions)
    for pk, method, status, inputs, *computed in rows:
        stale = status not in FROZEN and computed != [inputs, METHODS[method].version]  # as in `Series.current`
        yield Source(pk, method, status, stale, protocols.get(pk) if status == Status.ISSUED else None)
