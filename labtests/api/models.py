from datetime import date

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from projects.history.recorded import Recorded


class Token(Recorded):
    """A program's key to act as its user. Only a digest of the secret is kept."""

    unrecorded = ("created_at", "used_at")
    secret = ("digest",)

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="владелец", related_name="tokens")
    name = models.CharField("название", max_length=100, help_text="Какой программе или прибору он выдан.")
    digest = models.CharField("ключ", max_length=64, unique=True)
    ending = models.CharField("последние знаки", max_length=4)
    read_only = models.BooleanField("только чтение", default=False)
    valid_until = models.DateField("действует до", null=True, blank=True, help_text="Без даты действует до отзыва.")
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField("отозван", null=True, blank=True)

    class Meta:
        verbose_name = "токен API"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("tokens")

    @property
    def subject(self) -> str:
        return self.user.subject

    @property
    def expired(self) -> bool:
        return (self.valid_until or date.max) < timezone.localdate()

    @property
    def works(self) -> bool:
        return self.revoked_at is None and not self.expired and self.user.is_active
