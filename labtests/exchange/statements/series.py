"""What a file changes in the journals of samples."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Prefetch

from projects.intake import batches
from projects.models import Sample

from ... import bulk, journals, markup
from ...bulk import Computed, Journal
from ...computing import run
from ...gost.catalogue import CATALOGUE, describe
from ...gost.methods import METHODS
from ...gost.numbers import show
from ...models import Series, Specimen, Status
from ...properties import facts_of
from ..format import Item, Plan, Remark, Target
from ..signed import signed
from .entry import Entry
from .results import Found, check, identity, journals_of

KINDS = {
    "physical": "Физические свойства",
    "grading": "Гранулометрический состав",
    "direct_shear": "Срезы",
    "reported": "Механические характеристики",
}


class Journals:
    def __init__(self, stored: Iterable[Sample], plan: Plan[Any]) -> None:
        self.plan = plan
        self._stored: dict[int, list[Series]] = defaultdict(list)
        self._signed: set[int] = set()
        specimens = Prefetch("specimens", Specimen.objects.select_related("readings"))
        for ids in batches([sample.pk for sample in stored]):
            self._signed.update(signed().filter(sample__in=ids).values_list("sample", flat=True))
            for series in Series.objects.filter(sample__in=ids).order_by("pk").prefetch_related(specimens):
                self._stored[series.sample_id].append(series)
        self._works: list[bulk.Work] = []
        self._made: list[tuple[Item, Computed]] = []
        self._singles: list[tuple[Item, Sample, Journal, Series | None]] = []

    def has_approved(self, sample: Sample) -> bool:
        return sample.pk in self._signed

    def compare(self, entry: Entry, sample: Sample) -> None:
        found = journals_of(entry)
        if sample.pk in self._stored:
            for item in found:
                self._compare(entry, sample, item)
            return
        found = [item for item in found if item.journal]
        work, outcomes = bulk.compute(sample, [item.journal for item in found if item.journal])
        self._works.append(work)
        for item, computed, outcome in zip(found, work.journals, outcomes, strict=True):
            check(entry, item, outcome, self.plan)
            self._made.append((self._add(sample, item, "created"), computed))

    def _add(self, sample: Sample, found: Found, effect: Any, detail: str = "") -> Item:
        named = {key: value for key, value in found.conditions.items() if isinstance(value, str) and value != "natural"}
        label = f"{sample}, {describe(named)}" if named else str(sample)
        self.plan.items.append(Item(KINDS[found.method], label, effect, detail))
        return self.plan.items[-1]

    def _compare(self, entry: Entry, sample: Sample, found: Found) -> None:
        wanted = identity(found.method, found.conditions)
        standing = (series for series in self._stored[sample.pk] if series.status != Status.CANCELLED)
        series = next((series for series in standing if identity(series.method, series.params) == wanted), None)
        if found.journal is None:
            if series and _is_ready_made(series) and not entry.bad and _tells_of(series, found):
                self._keep(entry, sample, found, "в файле пусто, а импортированные прежде значения не удаляются")
            return
        journal = found.journal
        if series:
            # A column that this file lacks keeps its value.
            blanked = {sense.field for sense in found.senses}
            journal["params"] = {key: v for key, v in series.params.items() if key not in blanked} | journal["params"]
        if series and series.journal() == journal:
            self._add(sample, found, "unchanged").record = series
        elif series and not _is_ready_made(series):
            self._keep(entry, sample, found, "у пробы есть свой журнал; значения из файла не применены")
        elif self.has_approved(sample) and METHODS[found.method].describes_sample and wanted[1] == "natural":
            self._keep(entry, sample, found, "на свойствах пробы основаны утверждённые испытания; файл их не меняет")
        else:
            check(entry, found, run(METHODS[found.method], journal, facts_of(sample, None)), self.plan)
            detail = _changes(series.params, journal["params"]) if series else ""
            self._singles.append(
                (self._add(sample, found, "changed" if series else "created", detail), sample, journal, series)
            )

    def _keep(self, entry: Entry, sample: Sample, found: Found, reason: str) -> None:
        item = self._add(sample, found, "kept", reason)
        self.plan.warnings.append(Remark(entry.where(), f"{item.kind}, проба {item.label}: {reason}."))

    def write(self, target: Target) -> None:
        bulk.store(target.user, target.site, self._works, target.source)
        for item, computed in self._made:
            item.record = computed.series
        for done, (item, sample, journal, series) in enumerate(self._singles):
            target.progress(done, len(self._singles))
            over = series.pk if series else None
            item.record = journals.record_imported(target.user, sample.pk, journal, target.source, over)


def _is_ready_made(series: Series) -> bool:
    """Imported with no readings, which a statement could only lose."""
    columns = (key for specimen in series.journal()["specimens"] for key in specimen["readings"])
    return series.status == Status.IMPORTED and all(key.startswith("fractions_") for key in columns)


def _tells_of(series: Series, found: Found) -> bool:
    return found.method in ("grading", "direct_shear") or any(sense.field in series.params for sense in found.senses)


def _changes(before: dict[str, Any], after: dict[str, Any]) -> str:
    changed = [code for code in CATALOGUE if before.get(code) != after.get(code)]
    lines = (f"{CATALOGUE[code].symbol}: {show(before.get(code))} → {show(after.get(code))}" for code in changed)
    return markup.plain("; ".join(lines)) or "другие значения"
