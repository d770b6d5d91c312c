from django.conf import settings
from django.db import models
from django.utils import timezone

from projects.history.models import AppendOnly
from projects.models import Site

from ..protocols.models import Protocol


class Download(AppendOnly):
    """Something was handed out. Whether it arrived whole, the server cannot know."""

    class What(models.TextChoices):
        PDF = "pdf", "PDF"
        SIGNED = "signed", "ZIP с подписями"
        SIGNATURE = "sig", "подпись ГОСТ"
        SITE = "site", "Архив объекта"
        REGISTER = "register", "Реестр"
        EXPORT = "export", "Выгрузка в папку"

    site_lookup = "site_id"

    at = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")  # none: a command
    user_name = models.TextField()
    organisation = models.TextField(blank=True)  # a client's, at the time
    address = models.CharField(max_length=64, blank=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="+")
    what = models.CharField(max_length=10, choices=What)
    label = models.TextField()
    protocols: "models.ManyToManyField[Protocol, Enclosure]" = models.ManyToManyField(
        Protocol, through="Enclosure", related_name="downloads"
    )
    search_key = models.TextField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.label


class Enclosure(AppendOnly):
    """A protocol's file was in a download."""

    download = models.ForeignKey(Download, models.PROTECT, related_name="+")
    protocol = models.ForeignKey(Protocol, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.protocol)


class Notice(models.Model):
    """A user is yet to be told what has become of a protocol. The row goes when the letter has."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    protocol = models.ForeignKey(Protocol, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return str(self.protocol)
