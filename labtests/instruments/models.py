"""The register of instruments. A journal takes copies of their figures, so nothing here changes an old result."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from projects.history.recorded import Recorded
from projects.named import Named

from ..gost.fields import Input
from ..gost.methods import METHODS
from ..models import Series


class Instrument(Named):
    for_technicians = True
    searched = ("name", "serial")

    name = models.CharField("тип и наименование", max_length=160)
    serial = models.CharField("заводской номер", max_length=60)
    methods = models.JSONField("методы", default=list)
    constants = models.JSONField("постоянные прибора", default=dict, blank=True)
    in_use = models.BooleanField("в эксплуатации", default=True)

    class Meta:
        verbose_name = "прибор"

    def __str__(self) -> str:
        return f"{self.name}, зав. № {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.pk])

    def inputs(self, *, tables: bool) -> dict[str, Input]:
        """What it can supply to the journals of its methods: calibration tables, or else constants."""
        groups = [
            METHODS[name].inputs(group) for name in self.methods if name in METHODS for group in ("params", "specimen")
        ]
        return {
            key: item
            for group in groups
            for key, item in group.items()
            if item.instrument and (item.kind == "table") == tables
        }

    def verification_for(self, start: date, end: date) -> "Verification | None":
        """The verification in force at the end of a period that verifications cover without a gap."""
        day = start.toordinal()
        for verification in sorted(self.verifications.all(), key=lambda item: item.valid_from):
            if verification.valid_from.toordinal() <= day <= verification.valid_until.toordinal():
                if verification.valid_until >= end:
                    return verification
                day = verification.valid_until.toordinal() + 1
        return None


class OfInstrument(Recorded):
    for_technicians = True
    instrument: Any

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return str(self.instrument.get_absolute_url())

    @property
    def subject(self) -> str:
        return str(self.instrument.subject)


class Verification(OfInstrument):
    instrument = models.ForeignKey(Instrument, models.PROTECT, verbose_name="прибор", related_name="verifications")
    certificate = models.CharField("номер свидетельства", max_length=100)
    valid_from = models.DateField("дата поверки")
    valid_until = models.DateField("действует до")

    class Meta:
        verbose_name = "поверка"

    def __str__(self) -> str:
        return f"№ {self.certificate} до {self.valid_until:%d.%m.%Y}"

    def clean(self) -> None:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": "Поверка не может истечь раньше, чем проведена."})


class Calibration(OfInstrument):
    """`key` names the journal's input that the table fills."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, verbose_name="прибор", related_name="calibrations")
    key = models.CharField("таблица", max_length=60)
    made_on = models.DateField("дата тарировки")
    rows = models.JSONField("значения")

    class Meta:
        verbose_name = "тарировка"

    def __str__(self) -> str:
        return f"от {self.made_on:%d.%m.%Y}"

    @property
    def declaration(self) -> Input | None:
        return self.instrument.inputs(tables=True).get(self.key)


class Use(Recorded):
    site_lookup = "series__sample__site_id"

    series = models.ForeignKey(Series, models.PROTECT, verbose_name="испытание", related_name="uses")
    instrument = models.ForeignKey(Instrument, models.PROTECT, verbose_name="прибор", related_name="uses")

    class Meta:
        verbose_name = "прибор испытания"
        constraints = [models.UniqueConstraint(fields=["series", "instrument"], name="one_use")]

    def __str__(self) -> str:
        return str(self.instrument)

    @property
    def subject(self) -> str:
        return self.series.subject


class Tare(Recorded):
    class Kind(models.TextChoices):
        TIN = "tin", "Бюксы"
        RING = "ring", "Кольца"
        CRUCIBLE = "crucible", "Тигли"
        PYCNOMETER = "pycnometer", "Пикнометры"

    SUBJECT = "instruments.tare"
    for_technicians = True
    unrecorded = ("key",)

    kind = models.CharField("вид", max_length=12, choices=Kind)
    number = models.CharField("номер", max_length=20)
    key = models.TextField()
    mass_g = models.FloatField("масса, г")
    volume_cm3 = models.FloatField("объём, см³", null=True)

    class Meta:
        verbose_name = "тара"
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="tare_number")]

    def __str__(self) -> str:
        return f"{self.get_kind_display().lower()}, № {self.number}"

    @property
    def subject(self) -> str:
        return self.SUBJECT
