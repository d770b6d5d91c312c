from django.conf import settings
from django.db import models

from projects.history.recorded import Recorded


class Key(Recorded):
    """A certificate with its encrypted private key. The one without an owner is the laboratory's authority."""

    secret = ("private_key", "certificate")

    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="владелец", null=True, related_name="keys"
    )
    name = models.CharField("имя в сертификате", max_length=200)
    serial = models.CharField("номер сертификата", max_length=40)
    valid_from = models.DateTimeField("действует с")
    valid_until = models.DateTimeField("действует до")
    certificate = models.TextField("сертификат")
    private_key = models.TextField("закрытый ключ")
    issuer = models.ForeignKey("self", models.PROTECT, verbose_name="выдан", null=True, related_name="+")

    class Meta:
        verbose_name = "ключ подписи"

    def __str__(self) -> str:
        return self.name
