"""What AGS4 files bring that our own records have no place for."""

import json
from collections.abc import Iterator

from django.db import models

from projects.history.models import Change
from projects.history.recorded import Known, Line, Recorded
from projects.models import Borehole, Sample, Site

from . import wording
from .kinds import KINDS, Test

_pack = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


def _unpack(packed: str | None) -> list[Test]:
    tests: list[Test] = json.loads(packed or "[]")
    return tests


class ExternalResult(Recorded):
    """A sample's tests of one kind, as another laboratory reported them. No calculation or statistic reads them."""

    site_lookup = "sample__site_id"

    sample = models.ForeignKey(Sample, models.PROTECT, verbose_name="проба", related_name="external_results")
    kind = models.CharField("вид испытания", max_length=4, choices=[(key, kind.title) for key, kind in KINDS.items()])
    # JSON as text: writing a row with its history would encode a JSONField four times over.
    packed = models.TextField()
    source = models.CharField("файл импорта", max_length=255)

    class Meta:
        verbose_name = "внешний результат"
        constraints = [models.UniqueConstraint(fields=["sample", "kind"], name="one_external_result")]

    def __str__(self) -> str:
        return KINDS[self.kind].title

    def get_absolute_url(self) -> str:
        return f"{self.sample.get_absolute_url()}#external-{self.kind}"

    @property
    def subject(self) -> str:
        return self.sample.subject

    @property
    def tests(self) -> list[Test]:
        return _unpack(self.packed)

    @tests.setter
    def tests(self, tests: list[Test]) -> None:
        self.packed = _pack(tests)

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        if field != "packed":
            return None
        return wording.differences(_unpack(change.before.get(field)), _unpack(change.after.get(field)))


class FieldLog(Recorded):
    """The other cells of a borehole's rows in LOCA, GEOL and SAMP. They identify its samples in the next file."""

    site_lookup = "borehole__site_id"

    borehole = models.OneToOneField(Borehole, models.CASCADE, verbose_name="выработка", related_name="field_log")
    location = models.JSONField(default=dict)
    strata = models.JSONField(default=dict)  # by «top–bottom»
    samples = models.JSONField(default=dict)  # by the sample's id

    class Meta:
        verbose_name = "сведения из файла AGS4"

    def __str__(self) -> str:
        return str(self.borehole)

    def get_absolute_url(self) -> str:
        return self.borehole.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.borehole.subject

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        before, after = change.before.get(field) or {}, change.after.get(field) or {}
        if field == "location":
            return wording.changed_cells(before, after)
        if field not in ("strata", "samples"):
            return None
        lines = [
            line
            for key, cells in before.items()
            for line in wording.changed_cells(cells, after.get(key, {}), f"{cells.get('SAMP_TOP', key)} м: ")
        ]
        if len(before) != len(after):
            lines.append(("Слоёв" if field == "strata" else "Проб", str(len(before)), str(len(after))))
        return iter(lines)


class Legend(Recorded):
    """What the abbreviations in a site's files stand for."""

    site_lookup = "site_id"

    site = models.OneToOneField(Site, models.CASCADE, verbose_name="объект", related_name="ags_legend")
    codes = models.JSONField("расшифровки", default=dict)  # by heading and code

    class Meta:
        verbose_name = "сокращения AGS4"

    def __str__(self) -> str:
        return str(self.site)

    def get_absolute_url(self) -> str:
        return self.site.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.site.subject

    @classmethod
    def of(cls, site_id: int) -> dict[str, dict[str, str]]:
        return cls.objects.filter(site=site_id).values_list("codes", flat=True).first() or {}
