from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from projects.history.recorded import Recorded
from projects.models import Element, Site

from ..gost.statistics.rules import EDITIONS, Rules, read_confidences
from ..models import COUNTED, WAITING, Series


class Statistics(models.Model):
    """An element's statistics as the worker last computed them; `blocks` holds dumps of `blocks.Block`."""

    element = models.OneToOneField(Element, models.CASCADE, primary_key=True, related_name="statistics")
    blocks = models.JSONField()
    computed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Statistics of element {self.element_id}"


class SiteOptions(Recorded):
    """How all the elements of a site are treated. A site without a row has the defaults."""

    site_lookup = "site_id"

    site = models.OneToOneField(Site, models.CASCADE, verbose_name="объект", related_name="statistics_options")
    outlier_table = models.CharField(
        "таблица Е.1 для исключения выбросов",
        max_length=12,
        choices=list(EDITIONS.items()),
        default="amended",
        help_text="Прежняя редакция нужна, чтобы воспроизвести старый отчёт.",
    )
    extra_confidences = models.CharField(
        "дополнительные доверительные вероятности",
        max_length=60,
        blank=True,
        help_text="Например: 0,90; 0,98. Значения при 0,85 и 0,95 вычисляются всегда.",
    )
    count_unapproved = models.BooleanField("учитывать неутверждённые результаты", default=False)

    class Meta:
        verbose_name = "настройки статистики"

    def __str__(self) -> str:
        return str(self.site)

    def get_absolute_url(self) -> str:
        return reverse("site-elements", args=[self.site_id])

    @property
    def subject(self) -> str:
        return self.site.subject

    @property
    def statuses(self) -> tuple[str, ...]:
        """Of the series that count."""
        return (*COUNTED, *WAITING) if self.count_unapproved else COUNTED

    @property
    def rules(self) -> Rules:
        return Rules.model_validate(
            {"outlier_table": self.outlier_table, "confidences": read_confidences(self.extra_confidences)}
        )

    def clean(self) -> None:
        try:
            read_confidences(self.extra_confidences)
        except ValueError as error:
            raise ValidationError({"extra_confidences": str(error)}) from None


class Treatment(Recorded):
    """The engineer's choices for one characteristic, or one strength line, of an element under one set of conditions.

    `low` and `high` are the design range of stress in MPa, or for a trend the element's top and bottom in metres.
    """

    class Law(models.TextChoices):
        NORMAL = "normal", "Нормальный закон"
        LOGNORMAL = "lognormal", "Логнормальный закон"
        TREND = "trend", "Линейное изменение с глубиной"

    class Procedure(models.TextChoices):
        BY_MONOLITH = "by_monolith", "По монолитам"
        POOLED = "pooled", "По всем точкам совместно"

    site_lookup = "element__site_id"
    unrecorded = ("code", "conditions")  # `title` says the same in words
    _LIMITS = [MinValueValidator(0), MaxValueValidator(10_000)]

    element = models.ForeignKey(Element, models.CASCADE, verbose_name="ИГЭ", related_name="treatments")
    code = models.CharField(max_length=40)
    conditions = models.CharField(max_length=200)
    title = models.TextField("характеристика")
    law = models.CharField("способ обработки", max_length=12, choices=Law, default=Law.NORMAL)
    procedure = models.CharField("принятый способ", max_length=12, choices=Procedure, blank=True)
    low = models.DecimalField(
        "начало диапазона", max_digits=9, decimal_places=4, null=True, blank=True, validators=_LIMITS
    )
    high = models.DecimalField(
        "конец диапазона", max_digits=9, decimal_places=4, null=True, blank=True, validators=_LIMITS
    )

    class Meta:
        verbose_name = "обработка"
        constraints = [models.UniqueConstraint(fields=["element", "code", "conditions"], name="one_treatment")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return self.element.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.element.subject

    @property
    def span(self) -> tuple[float, float] | None:
        return None if self.low is None or self.high is None else (float(self.low), float(self.high))

    def clean(self) -> None:
        if (self.low is None) != (self.high is None):
            raise ValidationError("Задайте обе границы диапазона или оставьте обе пустыми.")
        if self.span and self.span[0] >= self.span[1]:
            raise ValidationError({"high": "Конец диапазона должен быть больше его начала."})


class Exclusion(Recorded):
    """A result that an engineer keeps out of statistics, in whichever element its sample is.

    `code` is a characteristic's for a value, or an envelope's key for a point (with `specimen`) or a whole monolith.
    Without a code, everything that the series reports is out.
    """

    site_lookup = "series__sample__site_id"
    unrecorded = ("specimen", "code", "conditions", "created_at")

    series = models.ForeignKey(Series, models.PROTECT, verbose_name="испытание", related_name="exclusions")
    specimen = models.PositiveSmallIntegerField(null=True, blank=True)
    code = models.CharField(max_length=40, blank=True)
    conditions = models.CharField(max_length=200, blank=True)
    title = models.TextField("что исключено")
    shown = models.TextField("значение при исключении", blank=True)
    reason = models.CharField("причина", max_length=500)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="исключил", related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = "исключение из статистики"

    def __str__(self) -> str:
        return f"{self.title} ({self.series.sample})"

    def get_absolute_url(self) -> str:
        return self.series.get_absolute_url()

    @property
    def subject(self) -> str:
        return (self.series.sample.element or self.series).subject
