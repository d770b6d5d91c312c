"""One kind of determination across many samples, as technicians weigh them.

A row is a sample's number and then the cells of one table of its `physical` journal; a blank number continues the
sample above. Changes are judged against `base`, the rows as they were loaded, table by table. Two people can thus
weigh different things on the same samples at once.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.conflict import ConflictError
from projects.keys import fold, tidy
from projects.models import Sample, Site

from . import journals, markup
from .drafts import tidy_journal
from .gost.fields import Input
from .gost.journal import InputError
from .gost.methods import METHODS
from .gost.numbers import show
from .models import Series, Status
from .presentation import value_of

METHOD = METHODS["physical"]
PARALLEL = 2
MOST_SAMPLES = 300
# The tables on offer, and the characteristic that each gives.
TABLES = {
    "moisture": "w_pct",
    "liquid": "w_l_pct",
    "plastic": "w_p_pct",
    "ring": "rho_g_cm3",
    "paraffin": "rho_g_cm3",
    "pycnometer": "rho_s_g_cm3",
    "organic": "i_r_pct",
}
Rows = Sequence[Sequence[str]]


@dataclass
class Review:
    """What the grid shows beside the rows. An error's column counts from the sample's number."""

    computed: list[list[str]]  # by row: the determination, the sample's result, its findings
    errors: list[dict[str, Any]] = field(default_factory=list)

    def refuse(self, row: int, column: int, message: str) -> None:
        self.errors.append({"row": row, "column": column, "message": message})


def columns(table: str) -> dict[str, Input]:
    return {key: item for key, item in METHOD.inputs("readings").items() if item.table == table}


def _natural_series(samples: Iterable[Sample]) -> dict[int, Series]:
    rows = Series.objects.filter(sample__in=samples, method=METHOD.name).exclude(status=Status.CANCELLED)
    rows = rows.prefetch_related("specimens__readings")
    return {series.sample_id: series for series in rows if journals.state_of(series) == "natural"}


def _trimmed(rows: Iterable[Sequence[str]]) -> list[list[str]]:
    kept = [list(row) for row in rows]
    while kept and not any(kept[-1]):
        kept.pop()
    return kept


def _stored(series: Series | None, table: str) -> list[list[str]]:
    specimens = series.journal()["specimens"] if series else []
    readings = specimens[0]["readings"] if specimens else {}
    cells = zip_longest(*(readings.get(key, []) for key in columns(table)))
    return _trimmed([_as_text(cell) for cell in row] for row in cells)


def _as_text(cell: object) -> str:
    return "" if cell is None else cell if isinstance(cell, str) else str(cell).replace(".", ",")


def load(samples: Sequence[Sample], table: str) -> tuple[list[list[str]], int]:
    """Rows for the samples whose journals are still open, and the number of such samples that did not fit."""
    existing, rows = _natural_series(samples), []
    waiting = [sample for sample in samples if sample.pk not in existing or existing[sample.pk].editable]
    for sample in waiting[:MOST_SAMPLES]:
        stored = _stored(existing.get(sample.pk), table)
        stored += [[""] * len(columns(table))] * (PARALLEL - len(stored))
        # Every row is numbered, so that deleting one cannot hand its neighbour to the sample above.
        rows += [[sample.number, *row] for row in stored]
    return rows, max(len(waiting) - MOST_SAMPLES, 0)


def _by_sample(rows: Rows) -> dict[str, list[int]]:
    """The positions of each sample's rows, by the key of its number. Rows above the first number come under ""."""
    groups: dict[str, list[int]] = {}
    key = ""
    for position, row in enumerate(_trimmed(rows)):
        key = fold(row[0]) or key
        if key or any(row):
            groups.setdefault(key, []).append(position)
    return groups


def _with_table(series: Series | None, table: str, cells: list[list[str]]) -> dict[str, Any]:
    journal = series.journal() if series else {"params": {"state": "natural"}, "specimens": []}
    specimen = (journal["specimens"] or [{"params": {}, "readings": {}}])[0]
    typed = {key: [row[index] for row in cells] for index, key in enumerate(columns(table))}
    return tidy_journal(METHOD, journal | {"specimens": [specimen | {"readings": specimen["readings"] | typed}]})


class Batch:
    def __init__(self, site: Site, table: str, rows: Rows) -> None:
        if any(len(row) != 1 + len(columns(table)) for row in rows):
            raise ValidationError(f"В каждой строке должно быть ячеек: {1 + len(columns(table))}.")
        self.table, self.rows, self.groups = table, rows, _by_sample(rows)
        self.samples = {sample.key: sample for sample in site.samples.filter(key__in=self.groups, in_situ=False)}
        self.series = _natural_series(self.samples.values())

    def cells(self, key: str) -> list[list[str]]:
        return _trimmed(self.rows[position][1:] for position in self.groups.get(key, []))

    def unknown(self) -> Iterator[tuple[int, str]]:
        for key, (first, *_) in self.groups.items():
            if key not in self.samples:
                number = tidy(self.rows[first][0])
                yield first, f"пробы «{number}» нет в этом объекте" if key else "укажите номер пробы"

    def review(self) -> Review:
        review = Review([["", "", ""] for _ in self.rows])
        for row, message in self.unknown():
            review.refuse(row, 0, message)
        for key, sample in self.samples.items():
            if cells := self.cells(key):
                self._review_sample(
                    _with_table(self.series.get(sample.pk), self.table, cells), self.groups[key], review
                )
        return review

    def _review_sample(self, journal: dict[str, Any], positions: list[int], review: Review) -> None:
        keys, first = list(columns(self.table)), review.computed[positions[0]]
        try:
            result = METHOD.run(journal)
        except InputError as error:
            for problem in error.problems:
                *_, key, row = ["", *problem.where.split(".")]
                if key in keys:
                    review.refuse(positions[int(row)], 1 + keys.index(key), problem.message)
                else:
                    review.refuse(positions[0], 0, f"{METHOD.place(problem.where)}: {problem.message}")
            return
        column = f"{self.table}_value"
        for position, value in zip(positions, result.specimens[0].columns.get(column, []), strict=False):
            review.computed[position][0] = "" if value is None else show(value, METHOD.computed[column].step)
        if TABLES[self.table] in result.values:
            first[1] = value_of(result, TABLES[self.table]).text
        first[2] = " ".join(markup.plain(f.message) for f in result.findings if f.code.startswith(f"{self.table}_"))


@service
def save(user: User, site_id: int, table: str, rows: Rows, base: Rows) -> int:
    """Save every sample whose rows have changed, mistakes included, or none. Returns how many there were."""
    site = find(user, Site, site_id, lock=True)
    require(user, Right.ENTER_DATA)
    mine, loaded = Batch(site, table, rows), Batch(site, table, base)
    if unknown := [f"Строка {row + 1}: {message}." for row, message in mine.unknown()]:
        raise ValidationError(unknown)
    # A sample whose rows were taken out of the grid is left as it is.
    changed = {key: sample for key, sample in mine.samples.items() if mine.cells(key) != loaded.cells(key)}
    for key, sample in changed.items():
        sample = find(user, Sample, sample.pk, lock=True)
        series = journals.descriptions(sample, METHOD.name).get("natural")
        if _stored(series, table) not in (loaded.cells(key), mine.cells(key)):
            raise ConflictError(
                f"Эти взвешивания пробы {sample} уже изменены в другом окне.", series.version if series else 0
            )
        if series is not None and not series.editable:
            raise ValidationError(f"Журнал пробы {sample} нельзя изменить: он «{series.get_status_display()}».")
        series = series or journals.start(user, sample.pk, METHOD.name)
        journals.save(user, series.pk, series.version, _with_table(series, table, mine.cells(key)))
    return len(changed)
