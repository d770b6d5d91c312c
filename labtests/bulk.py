"""Imported journals of many samples at once: each computed once in memory, then stored in a few queries.

It is for samples that have no series yet, and stores what `journals.record_imported` and the jobs after it would.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.utils import timezone
from pydantic_core import to_json

from projects import rows
from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.intake import batches
from projects.models import Sample, Site

from .computing import Outcome, Value, calculation_fields, run, values_of
from .drafts import tidy_journal
from .elements.computing import compute_site
from .gost.methods import METHODS
from .gost.result import Result
from .models import Calculation, Characteristic, Properties, Readings, Series, Specimen, Status
from .orders import fulfilment
from .properties import describe, facts_of

Journal = dict[str, Any]
# In the order in which they inherit from each other. None of them qualifies a soil's name or needs a photograph.
METHODS_IN_ORDER = ("physical", "grading", "direct_shear", "reported")
_CALCULATION = ("method_version", "inherited", "result", "errors", "headline", "finding_count")
_PROPERTIES = ("values", "name", "words", "traits", "soil_type", "search_key")


@dataclass(slots=True)
class Computed:
    """Results are kept printed: as objects, those of a large file would fill memory and slow the garbage collector."""

    journal: Journal
    calculation: tuple[Any, ...]
    values: list[Value]
    series: Series | None = None  # once stored


@dataclass(slots=True)
class Work:
    sample: Sample
    journals: list[Computed]
    properties: tuple[Any, ...] | None


def in_order(journal: Mapping[str, Any]) -> int:
    return METHODS_IN_ORDER.index(journal["method"])


def compute(sample: Sample, journals: Sequence[Journal]) -> tuple[Work, list[Outcome]]:
    """Without the database. The journals must be `in_order`; the outcomes are theirs."""
    computed, outcomes, describing = [], [], list[Result]()
    properties = describe(sample, []) if sample.soil_name else None
    for typed in journals:
        method = METHODS[typed["method"]]
        journal = tidy_journal(method, typed)
        outcome = run(method, journal, facts_of(sample, properties))
        fields, result = calculation_fields(method, outcome), outcome.result
        outcomes.append(outcome)
        computed.append(
            Computed(
                journal, _printed(fields[name] for name in _CALCULATION), list(values_of(result)) if result else []
            )
        )
        if result and method.describes_sample and journal["params"].get("state", "natural") == "natural":
            describing.append(result)
            properties = describe(sample, describing)
    printed = _printed(getattr(properties, name) for name in _PROPERTIES) if properties else None
    return Work(sample, computed, printed), outcomes


def _printed(values: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(to_json(value).decode() if isinstance(value, dict | list) else value for value in values)


def store(user: User, site: Site, works: Sequence[Work], source: str) -> None:
    """Inside a service that has locked or just created the samples. The site's statistics follow as one job."""
    find(user, Site, site.pk)
    require(user, Right.ENTER_DATA)
    now, saver = timezone.now(), user.pk or None
    common = {"status": Status.IMPORTED.value, "source": source[:255], "saved_at": now, "saved_by_id": saver}
    stored: list[tuple[Series, Computed]] = []
    for work in works:
        for item in work.journals:
            item.series = Series(
                sample=work.sample, method=item.journal["method"], params=item.journal["params"], **common
            )
            stored.append((item.series, item))
    if not stored:
        return
    Series.objects.create_all(series for series, _ in stored)
    _store_specimens(stored)
    at = connection.ops.adapt_datetimefield_value(now)
    rows.insert(
        Calculation,
        ("series", "inputs_version", "computed_at", *_CALCULATION),
        ((series.pk, series.inputs_version, at, *item.calculation) for series, item in stored),
    )
    rows.insert(
        Characteristic,
        ("series", "specimen", "code", "conditions", "value"),
        ((series.pk, *value) for series, item in stored for value in item.values),
    )
    described = [work for work in works if work.properties and work.journals]
    for work in described:
        if work.sample.soil_name:  # the engineer's name is stored even before any test
            Properties.objects.filter(sample=work.sample).delete()
    rows.insert(
        Properties, ("sample", *_PROPERTIES), ((work.sample.pk, *(work.properties or ())) for work in described)
    )
    for ids in batches([work.sample.pk for work in works if work.journals]):
        fulfilment.refresh(ids)
    compute_site.request(site.pk)


def _store_specimens(stored: Sequence[tuple[Series, Computed]]) -> None:
    specimens = [
        Specimen(
            series=series,
            position=position,
            params=typed["params"],
            readings=Readings(columns=typed["readings"]) if typed["readings"] else None,
        )
        for series, item in stored
        for position, typed in enumerate(item.journal["specimens"])
    ]
    Readings.objects.bulk_create(specimen.readings for specimen in specimens if specimen.readings)
    Specimen.objects.create_all(specimens)
