from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from projects.history.recorded import Recorded
from projects.models import Element, Site

from ..gost.catalogue import CATALOGUE, ENVELOPES


class Subject(models.TextChoices):
    BOREHOLES = "boreholes", "Ведомость по выработкам"
    ELEMENTS = "elements", "Ведомость по ИГЭ"
    SUMMARY = "summary", "Сводная таблица"


class Format(models.TextChoices):
    XLSX = "xlsx", "Excel"
    DOCX = "docx", "Word"
    PDF = "pdf", "PDF"


class Recommendation(Recorded):
    """The value that the engineer proposes for design. Without `conditions` it does not come from the site's tests."""

    site_lookup = "element__site_id"
    unrecorded = ("code", "conditions", "normative")

    element = models.ForeignKey(Element, models.CASCADE, verbose_name="ИГЭ", related_name="recommendations")
    code = models.CharField(max_length=40)
    conditions = models.CharField(max_length=200, blank=True)
    title = models.TextField("характеристика")
    value = models.DecimalField("рекомендуемое значение", max_digits=14, decimal_places=7)
    reason = models.TextField("обоснование", max_length=1000)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="назначил", related_name="+")
    normative = models.CharField(max_length=100, blank=True)  # as it was shown when the value was chosen

    class Meta:
        verbose_name = "рекомендуемое значение"
        constraints = [models.UniqueConstraint(fields=["element", "code", "conditions"], name="one_recommendation")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("site-summary", args=[self.element.site_id]) + f"#element-{self.element_id}"

    @property
    def subject(self) -> str:
        return self.element.subject

    def clean(self) -> None:
        item = CATALOGUE.get(self.code)
        if item is None or self.value is None:
            return
        if self.value < 0 and (item.group != "index" or item.unit == "%"):
            raise ValidationError({"value": "Эта характеристика не может быть отрицательной."})
        if self.value >= 90 and any(item.code == envelope.phi for envelope in ENVELOPES):
            raise ValidationError({"value": "Угол внутреннего трения должен быть меньше 90°."})


class Export(models.Model):
    """The latest file of one document in one format. `revision` is that of the data it was made from."""

    site_lookup = "site_id"
    disposable = True

    site = models.ForeignKey(Site, models.CASCADE, related_name="exports")
    subject = models.CharField(max_length=10, choices=Subject)
    format = models.CharField(max_length=4, choices=Format)
    percent = models.PositiveSmallIntegerField(default=0)
    refusal = models.TextField(blank=True)
    revision = models.CharField(max_length=100, blank=True)
    sha256 = models.CharField(max_length=64, blank=True)
    made_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "subject", "format"], name="one_export")]

    def __str__(self) -> str:
        return f"{self.get_subject_display()}.{self.format}"

    def get_absolute_url(self) -> str:
        return reverse("document-file", args=[self.pk])

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT, "documents", f"{self.pk}-{self.sha256[:16]}.{self.format}")
