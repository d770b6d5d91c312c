"""A question as SQL: the database filters, sorts and pages."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Cast, Concat, NullIf

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Sample

from ..gost.catalogue import unpack
from ..models import Characteristic, Series, Status
from ..properties import DESCRIBING
from .facts import FACTS, USUAL_ORDER
from .measures import Measure
from .question import Question


class Search:
    """Rights are applied to `samples`, and values are reached only through those."""

    def __init__(self, user: User, question: Question) -> None:
        self.question = question
        self._wanted: dict[str, set[str]] = defaultdict(set)
        for condition in question.conditions:
            key, _, value = condition.partition("=")
            self._wanted[key].add(value)
        self.samples = self._by_results(self._by_place(visible(user, Sample)))

    def ordered(self) -> QuerySet[Sample]:
        """Rows without the value come last either way; one with several goes by the one that leads."""
        sort, descending = self.question.sort, self.question.descending
        if sort is None:
            return self.samples.order_by(*USUAL_ORDER)
        key: Any
        if isinstance(sort, Measure):
            own = self._of(sort).filter(series__sample=OuterRef("pk"))
            key = Subquery(own.order_by("-value" if descending else "value").values("value")[:1])
        else:
            key = F(FACTS[sort].order)
            if sort != "depth":
                key = NullIf(key, Value(""), output_field=TextField())
        return self.samples.order_by((key.desc if descending else key.asc)(nulls_last=True), *USUAL_ORDER)

    def values(self, samples: Iterable[int] | QuerySet[Sample, Any]) -> QuerySet[Characteristic]:
        """What the chosen columns may show of these samples."""
        return self._determinations({measure.code for measure in self.question.measures}).filter(
            series__sample__in=samples
        )

    def present(self) -> list[Measure]:
        """Every characteristic that the matching samples have, under each of its conditions."""
        series = self._series().filter(sample__in=self.samples.values("pk"))
        pairs = Characteristic.objects.filter(series__in=series).values_list("code", "conditions").distinct()
        return sorted(map(Measure._make, pairs), key=lambda measure: measure.place)

    def shows(self, measure: Measure) -> bool:
        """Whether this is among the chosen columns. `_of` says the same in SQL."""
        if measure in self.question.measures:
            return True
        conditions, methods = unpack(measure.conditions), self.question.methods
        return (
            Measure(measure.code) in self.question.measures
            and (not methods or measure.method in (*methods, *DESCRIBING))
            and all(key not in conditions or conditions[key] in values for key, values in self._wanted.items())
        )

    def _by_place(self, rows: QuerySet[Sample]) -> QuerySet[Sample]:
        question = self.question
        if question.sites:
            rows = rows.filter(site__in=question.sites)
        if question.elements:
            unassigned = Q(element=None) if None in question.elements else Q()
            rows = rows.filter(Q(element__in=list(filter(None, question.elements))) | unassigned)
        if question.boreholes:
            rows = rows.filter(borehole__in=question.boreholes)
        if question.depth_from is not None:
            rows = rows.filter(Q(depth_m__gte=question.depth_from) | Q(depth_to_m__gte=question.depth_from))
        if question.depth_to is not None:
            rows = rows.filter(depth_m__lte=question.depth_to)
        for word in question.soil:
            rows = rows.filter(properties__search_key__contains=word)
        return rows

    def _by_results(self, rows: QuerySet[Sample]) -> QuerySet[Sample]:
        question = self.question
        if question.methods or question.statuses or question.conditions:
            series = self._series().filter(sample=OuterRef("pk"))
            if question.methods:
                series = series.filter(method__in=question.methods)
            if question.conditions:
                met = [_has(key, values) for key, values in self._wanted.items()]
                series = series.filter(Exists(_values().filter(*met, series=OuterRef("pk"))))
            rows = rows.filter(Exists(series))
        for item in question.ranges:
            rows = rows.filter(Exists(self._of(item.measure).filter(*item.lookups(), series__sample=OuterRef("pk"))))
        return rows

    def _series(self) -> QuerySet[Series]:
        if not self.question.statuses:
            return Series.objects.exclude(status=Status.CANCELLED)
        return Series.objects.alias(its_status=_unindexed("status")).filter(its_status__in=self.question.statuses)

    def _determinations(self, codes: set[str]) -> QuerySet[Characteristic]:
        """Where a series and its specimens report the same code, the series' value alone."""
        of_series = _values().filter(series=OuterRef("series"), code=OuterRef("code"), specimen=None)
        rows: QuerySet[Characteristic] = _values().filter(Q(specimen=None) | ~Exists(of_series), code__in=codes)
        if self.question.statuses:
            rows = rows.alias(its_status=_unindexed("series__status")).filter(its_status__in=self.question.statuses)
        return rows

    def _of(self, measure: Measure) -> QuerySet[Characteristic]:
        """A bare code takes the values that do not contradict the filters. Physical properties suit any method."""
        rows = self._determinations({measure.code})
        if measure.conditions:
            return rows.filter(conditions=measure.conditions)
        if self.question.methods:
            rows = rows.filter(series__method__in=[*self.question.methods, *DESCRIBING])
        for key, values in self._wanted.items():
            rows = rows.filter(_has(key, values) | ~Q(delimited__contains=f";{key}="))
        return rows


def _unindexed(field: str) -> Cast:
    """Without statistics, SQLite may walk the index of states once for each sample. This hides it."""
    return Cast(field, TextField())


def _values() -> Any:
    delimited = Concat(Value(";"), "conditions", Value(";"), output_field=TextField())
    return Characteristic.objects.alias(delimited=delimited)


def _has(key: str, values: Iterable[str]) -> Q:
    return Q(*(("delimited__contains", f";{key}={value};") for value in sorted(values)), _connector=Q.OR)
