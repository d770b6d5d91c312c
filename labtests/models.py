from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.functions import Cast, Length
from django.utils import timezone

from projects.addresses import address
from projects.history import digest
from projects.history.models import AppendOnly, Change
from projects.history.recorded import Known, Line, Recorded, known_of
from projects.models import Sample

from . import differences
from .gost.method import Method
from .gost.methods import METHODS


class Status(models.TextChoices):
    DRAFT = "draft", "Черновик"
    RETURNED = "returned", "Возвращено"
    SUBMITTED = "submitted", "На проверке"
    APPROVED = "approved", "Утверждено"
    ISSUED = "issued", "Выпущено"
    IMPORTED = "imported", "Импортировано"
    CANCELLED = "cancelled", "Аннулировано"


EDITABLE = (Status.DRAFT, Status.RETURNED)
WAITING = (*EDITABLE, Status.SUBMITTED)
COUNTED = (Status.APPROVED, Status.ISSUED, Status.IMPORTED)  # in the statistics of an element
FROZEN = (Status.ISSUED, Status.CANCELLED)  # never computed again


def _person(label: str) -> Any:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=label, null=True, blank=True, related_name="+"
    )


class Series(Recorded):
    """One test of one sample by one method. Its parameters are kept as typed, right or wrong."""

    site_lookup = "sample__site_id"
    unrecorded = ("version", "inputs_version", "saved_at", "saved_by")

    sample = models.ForeignKey(Sample, models.PROTECT, verbose_name="проба", related_name="series")
    method = models.CharField("метод", max_length=40)
    status = models.CharField("состояние", max_length=10, choices=Status, default=Status.DRAFT, db_index=True)
    params = models.JSONField(default=dict, blank=True)
    started_on = models.DateField("начало испытания", null=True, blank=True)
    finished_on = models.DateField("окончание испытания", null=True, blank=True)
    instrument = models.CharField("прочее оборудование", max_length=300, blank=True)
    ambient = models.CharField("условия в помещении", max_length=200, blank=True)
    note = models.TextField("примечание", max_length=2000, blank=True)
    source = models.CharField("файл импорта", max_length=255, blank=True)
    performer = _person("исполнитель")
    reviewer = _person("проверил")
    review_comment = models.TextField("замечание проверяющего", max_length=2000, blank=True)

    version = models.PositiveIntegerField(default=1)  # of the journal: refuses a save over someone else's
    inputs_version = models.PositiveIntegerField(default=1)  # of the journal and what it takes from the sample
    saved_at = models.DateTimeField(default=timezone.now)
    saved_by = _person("сохранил")

    class Meta:
        verbose_name = "испытание"
        indexes = [models.Index(fields=["-saved_at", "id"]), models.Index(fields=["status", "saved_at"])]

    def __str__(self) -> str:
        return f"{self.declaration.title} №\xa0{self.pk}"

    def get_absolute_url(self) -> str:
        return address("series", self.pk)

    @property
    def declaration(self) -> Method:
        return METHODS[self.method]

    @property
    def editable(self) -> bool:
        return self.status in EDITABLE

    @property
    def current(self) -> "Calculation | None":
        """The stored calculation, unless it is stale."""
        calculation: Calculation | None = getattr(self, "calculation", None)
        if calculation is None or self.status in FROZEN:
            return calculation
        fresh = (calculation.inputs_version, calculation.method_version) == (
            self.inputs_version,
            self.declaration.version,
        )
        return calculation if fresh else None

    def story(self) -> list[str]:
        return [self.subject, *(protocol.subject for protocol in self.protocols.only("pk"))]

    def pick_labels(self) -> dict[str, str]:
        """Only a calculation knows what the points of its constructions are called."""
        picks = Calculation.objects.filter(series=self).values_list("result__picks", flat=True).first()
        return {pick["key"]: pick["label"] for pick in picks or ()}

    def shown_photos(self) -> list["Photo"]:
        return list(self.photos.filter(removed=False).order_by("pk"))

    def journal(self) -> dict[str, Any]:
        """The journal as typed, in the public format."""
        prefetched = "specimens" in getattr(self, "_prefetched_objects_cache", {})
        rows = self.specimens.all() if prefetched else self.specimens.select_related("readings")
        specimens = sorted((item for item in rows if not item.removed), key=lambda item: item.position)
        return {
            "method": self.method,
            "params": self.params,
            "specimens": [{"params": item.params, "readings": item.columns} for item in specimens],
        }

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        if field == "method":
            return iter(())
        if field != "params":
            return None
        series, before, after = known[cls, change.object_id], change.before.get(field), change.after.get(field)
        return differences.of_params(series.declaration.inputs("params"), before, after, series.pick_labels)

    @classmethod
    def to_explain(cls, changes: Sequence[Change]) -> Known:
        return known_of(cls.objects.filter(pk__in={change.object_id for change in changes}).defer("params"))


class Readings(AppendOnly):
    """A specimen's table at one save: its columns, cell for cell as entered."""

    columns = models.JSONField()

    def __str__(self) -> str:
        return f"Readings {self.pk}"

    @classmethod
    def short(cls, ids: Iterable[int | None]) -> Known:
        """For `compare`, which reads the long ones two at a time: a page of them would not fit in memory."""
        rows = cls.objects.alias(size=Length(Cast("columns", models.TextField())))
        return known_of(rows.filter(pk__in=set(ids) - {None}, size__lt=100_000))

    @classmethod
    def compare(cls, method: Method, before: int | None, after: int | None, known: Known) -> Iterator[Line]:
        def columns(pk: int) -> dict[str, list[Any]]:
            row = known.get((cls, pk))
            return dict((cls.objects.get(pk=pk) if row is None or row.get_deferred_fields() else row).columns)

        if before != after:
            yield from differences.of_readings(method, *(columns(pk) if pk else {} for pk in (before, after)))


class Specimen(Recorded):
    site_lookup = "series__sample__site_id"

    series = models.ForeignKey(Series, models.PROTECT, related_name="specimens")
    position = models.PositiveSmallIntegerField()
    params = models.JSONField(default=dict)
    readings = models.ForeignKey(Readings, models.PROTECT, null=True, related_name="+")
    readings_digest = models.CharField(max_length=64, default="")  # brings the readings under the history's chain
    removed = models.BooleanField("убран из журнала", default=False)

    class Meta:
        verbose_name = "образец"
        constraints = [models.UniqueConstraint(fields=["series", "position"], name="specimen_position")]

    def __str__(self) -> str:
        return f"№ {self.position + 1} испытания № {self.series_id}"

    def get_absolute_url(self) -> str:
        return self.series.get_absolute_url()

    def prepare(self) -> None:
        self.readings_digest = digest.of(self.readings.columns) if self.readings else ""

    @property
    def columns(self) -> dict[str, list[Any]]:
        return self.readings.columns if self.readings else {}

    @property
    def subject(self) -> str:
        return self.series.subject

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        if field not in ("params", "readings"):
            return None if field == "removed" and change.before else iter(())
        series = known[cls, change.object_id].series
        before, after = change.before.get(field), change.after.get(field)
        if field == "params":
            return differences.of_params(series.declaration.inputs("specimen"), before, after, series.pick_labels)
        return Readings.compare(series.declaration, before, after, known)

    @classmethod
    def to_explain(cls, changes: Sequence[Change]) -> Known:
        rows = cls.objects.filter(pk__in={change.object_id for change in changes}).select_related("series")
        tables = (side.get("readings") for change in changes for side in (change.before, change.after))
        return known_of(rows.defer("params", "series__params")) | Readings.short(tables)


class Photo(Recorded):
    site_lookup = "series__sample__site_id"

    series = models.ForeignKey(Series, models.PROTECT, verbose_name="испытание", related_name="photos")
    caption = models.CharField("подпись", max_length=200, blank=True)
    sha256 = models.CharField("контрольная сумма SHA-256", max_length=64)
    removed = models.BooleanField("убрана", default=False)

    class Meta:
        verbose_name = "фотография"

    def __str__(self) -> str:
        return self.caption or f"№ {self.pk}"

    def get_absolute_url(self) -> str:
        return address("photo", self.pk)

    @property
    def subject(self) -> str:
        return self.series.subject

    @property
    def path(self) -> Path:
        return self.path_of(self.sha256)

    @staticmethod
    def path_of(sha256: str) -> Path:
        return Path(settings.MEDIA_ROOT, "photos", sha256[:2], f"{sha256}.jpg")


class Calculation(models.Model):
    """What the worker last made of a series: a result, or the errors that refused it."""

    series = models.OneToOneField(Series, models.CASCADE, primary_key=True, related_name="calculation")
    inputs_version = models.PositiveIntegerField()
    method_version = models.PositiveIntegerField()
    inherited = models.JSONField()
    result = models.JSONField(null=True)
    errors = models.JSONField()
    headline = models.TextField()
    finding_count = models.PositiveIntegerField()
    computed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.headline


class Characteristic(models.Model):
    """One value of one series, for queries and statistics. `conditions` is packed by the catalogue."""

    site_lookup = "series__sample__site_id"

    series = models.ForeignKey(Series, models.CASCADE, related_name="characteristics")
    specimen = models.PositiveSmallIntegerField(null=True)
    code = models.CharField(max_length=40)
    conditions = models.CharField(max_length=200)
    value = models.FloatField()

    def __str__(self) -> str:
        return f"{self.code} = {self.value}"


class Properties(models.Model):
    """A sample's physical properties in its natural state: what its other tests inherit."""

    sample = models.OneToOneField(Sample, models.CASCADE, primary_key=True, related_name="properties")
    values = models.JSONField()
    name = models.TextField(blank=True)  # the engineer's, if the sample has one
    words = models.JSONField(default=list)  # of the computed name, each with the value that decided it
    traits = models.JSONField(default=list)  # the flags that hold, such as "saline"
    soil_type = models.CharField(max_length=20, blank=True)
    search_key = models.TextField()

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    """Work that is owed on one row. It is finished when `done` has caught up with `requested`."""

    kind = models.CharField(max_length=20)
    target = models.BigIntegerField()
    requested = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    running = models.BooleanField(default=False)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease_until = models.DateTimeField(null=True, db_index=True)  # empty once it is done or has failed
    not_before = models.DateTimeField(null=True, db_index=True)  # a delayed start, or a failed job's next chance

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "target"], name="one_job")]

    def __str__(self) -> str:
        return f"{self.kind} {self.target}"
