from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse

from projects.history.recorded import Recorded
from projects.models import Site

from ..models import Series
from ..signatures.models import Key


class Protocol(Recorded):
    """`contents` is all that the document says, frozen at signing. `sha256` is set when the signed file exists.

    One without a series is a site's summary of design values.
    """

    site_lookup = "site_id"
    for_clients = ~models.Q(sha256="")
    unrecorded = ("contents", "search_key")

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="protocols")
    series = models.ForeignKey(Series, models.PROTECT, verbose_name="испытание", null=True, related_name="protocols")
    year = models.PositiveSmallIntegerField("год")
    ordinal = models.PositiveIntegerField("порядковый номер")
    issued_at = models.DateTimeField("выпущен")
    key = models.ForeignKey(Key, models.PROTECT, verbose_name="подписал", related_name="+")
    contents = models.JSONField()
    sha256 = models.CharField("контрольная сумма SHA-256", max_length=64, blank=True)
    search_key = models.TextField()

    class Meta:
        verbose_name = "протокол"
        constraints = [models.UniqueConstraint(fields=["year", "ordinal"], name="protocol_number")]

    def __str__(self) -> str:
        return f"№ {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("protocol-file", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{self.year}-{self.ordinal:04}"

    @property
    def subject(self) -> str:
        return (self.series or self.site).subject

    @property
    def title(self) -> str:
        return "Протокол" if self.series_id else "Сводная таблица"

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT, "protocols", str(self.year), f"{self.number}-{self.sha256[:16]}.pdf")
