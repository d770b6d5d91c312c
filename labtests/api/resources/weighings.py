from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.http import Http404
from pydantic import AfterValidator, Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.history import digest
from projects.models import Sample, Site

from ... import weighings
from ...drafts import MAX_CELL
from .. import versions
from ..errors import RefusalError, blaming
from ..operations import operation
from ..paging import Page, Paged
from ..shapes import Id, In, Out, Versioned
from .journals import Cell

Rows = list[list[str]]  # as the grid has them: the sample's number, then the cells


def _as_text(cell: Any) -> str:
    if isinstance(cell, list | dict | bool) or len(text := "" if cell is None else str(cell)) > MAX_CELL:
        raise ValueError(f"Нужно число или текст не длиннее {MAX_CELL} знаков.")
    return text


class NewWeighing(Versioned):
    sample: Id
    columns: dict[str, Annotated[list[Annotated[Cell, AfterValidator(_as_text)]], Field(max_length=100)]] = Field(
        description="The whole table: a column that is left out becomes blank."
    )


class NewWeighings(In):
    rows: list[NewWeighing] = Field(min_length=1, max_length=weighings.MOST_SAMPLES)


class Weighing(Out):
    """One table of a sample's `physical` journal for the natural state."""

    sample: int
    sample_number: str
    version: str = Field(description="Of this table alone, so that others may be weighed meanwhile.")
    columns: dict[str, list[str]] | None = Field(
        description="As text, perhaps with a decimal comma. Null if the journal is no longer open."
    )


class Weighings(Out):
    results: list[Weighing]


class WeighingQuery(Paged):
    lookups = {"borehole": "borehole", "element": "element", "sample": "pk"}
    borehole: Id | None = None
    element: Id | None = None
    sample: Id | None = None


def _keys(table: str) -> list[str]:
    if table not in weighings.TABLES:
        raise Http404
    return list(weighings.columns(table))


def _loaded(samples: Sequence[Sample], table: str) -> dict[str, Rows]:
    """By the sample's number. One whose journal is closed has no rows."""
    found = defaultdict(list)
    for start in range(0, len(samples), weighings.MOST_SAMPLES):
        for row in weighings.load(samples[start : start + weighings.MOST_SAMPLES], table)[0]:
            found[row[0]].append(row)
    return found


def _version(sample: Sample, table: str, rows: Rows) -> str:
    return digest.of([sample.pk, table, rows])[:20]


def _shown(samples: Sequence[Sample], table: str) -> Iterator[Weighing]:
    keys, loaded = _keys(table), _loaded(samples, table)
    for sample in samples:
        rows = loaded[sample.number]
        yield Weighing(
            sample=sample.pk,
            sample_number=sample.number,
            version=_version(sample, table, rows),
            columns={key: [row[at] for row in rows] for at, key in enumerate(keys, 1)} if rows else None,
        )


@operation("GET sites/<int:id>/weighings/<slug:table>/", Right.ENTER_DATA)
def list_weighings(user: User, site: Site, table: str, query: WeighingQuery) -> Page[Weighing]:
    """One kind of weighing across a site's samples

    The tables are `moisture`, `liquid`, `plastic`, `ring`, `paraffin`, `pycnometer` and `organic`. The method
    `physical` describes their columns.
    """
    return query.of(visible(user, Sample).filter(site=site, in_situ=False), lambda page: _shown(page, table))


@operation("PATCH sites/<int:id>/weighings/<slug:table>/", Right.ENTER_DATA)
def save_weighings(user: User, site: Site, table: str, body: NewWeighings) -> Weighings:
    """Replace that table in the journals of these samples, all or none

    A sample without a journal gets one. Impossible values are saved too: its result then has `errors`.
    """
    keys, ids = _keys(table), [item.sample for item in body.rows]
    samples = visible(user, Sample).filter(site=site, in_situ=False).in_bulk(ids)
    loaded, rows, base = _loaded(list(samples.values()), table), [], []
    for at, item in enumerate(body.rows):
        if item.sample not in samples or item.sample in ids[:at]:
            raise ValidationError({f"rows.{at}.sample": "Такой пробы нет в этом объекте, или она указана дважды."})
        sample = samples[item.sample]
        if unknown := [f"rows.{at}.columns.{key}" for key in item.columns if key not in keys]:
            raise ValidationError(dict.fromkeys(unknown, "В этой таблице нет такого столбца."))
        if item.version != _version(sample, table, loaded[sample.number]):
            raise RefusalError(409, "conflict", versions.CHANGED, f"rows.{at}.version")
        if not loaded[sample.number]:
            raise ValidationError({f"rows.{at}.sample": f"Журнал пробы {sample} уже нельзя изменить."})
        cells = zip_longest(*(item.columns.get(key) or [""] for key in keys), fillvalue="")
        rows += [[sample.number, *row] for row in cells]
        base += loaded[sample.number]
    with blaming("rows"):
        weighings.save(user, site.pk, table, rows, base)
    return Weighings(results=list(_shown([samples[pk] for pk in ids], table)))
