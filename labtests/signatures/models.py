from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from pydantic import BaseModel

from projects.history.models import Change
from projects.history.recorded import Known, Line, Recorded


class Key(Recorded):
    """A certificate with its encrypted private key. The one without an owner is the laboratory's authority.

    A signer's last key is the one in use. Former ones stay, because protocols are verified against them.
    """

    secret = ("private_key", "certificate", "chain")

    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="владелец", null=True, related_name="keys"
    )
    name = models.CharField("имя в сертификате", max_length=200)
    serial = models.CharField("номер сертификата", max_length=40)
    valid_from = models.DateTimeField("действует с")
    valid_until = models.DateTimeField("действует до")
    certificate = models.TextField("сертификат")
    private_key = models.TextField("закрытый ключ", blank=True)  # erased on revocation
    issuer = models.ForeignKey("self", models.PROTECT, verbose_name="выдан", null=True, related_name="+")
    outside_issuer = models.CharField("удостоверяющий центр", max_length=200, blank=True)  # of an uploaded key
    chain = models.TextField("цепочка сертификатов", blank=True)
    revoked_at = models.DateTimeField("отозван", null=True, blank=True)
    revocation_reason = models.CharField("причина отзыва", max_length=300, blank=True)
    compromised = models.BooleanField("скомпрометирован", default=False)

    class Meta:
        verbose_name = "ключ подписи"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("keys")

    @property
    def uploaded(self) -> bool:
        return bool(self.outside_issuer)


class Signer(BaseModel):
    """One signature in a .sig file. `signed_at` is what the signer's own clock said."""

    name: str
    position: str
    organisation: str
    issuer: str
    serial: str
    bits: int
    valid_from: datetime
    valid_until: datetime
    signed_at: datetime | None

    @property
    def identity(self) -> tuple[str, str]:
        return self.issuer, self.serial


class DetachedSignature(Recorded):
    """A .sig file. Only one that has passed verification gets a row."""

    site_lookup = "protocol__site_id"
    for_clients = models.Q()

    protocol = models.ForeignKey(
        "protocols.Protocol", models.PROTECT, verbose_name="протокол", related_name="detached_signatures"
    )
    sha256 = models.CharField("контрольная сумма SHA-256", max_length=64)
    signed_by = models.JSONField("подписали")
    verified_at = models.DateTimeField("проверена")

    class Meta:
        verbose_name = "откреплённая подпись"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["protocol", "sha256"], name="detached_signature_once")]

    def __str__(self) -> str:
        return ", ".join(signer.name for signer in self.signers)

    def get_absolute_url(self) -> str:
        return reverse("detached-file", args=[self.pk])

    @property
    def subject(self) -> str:
        return self.protocol.subject

    @property
    def signers(self) -> list[Signer]:
        return [Signer.model_validate(signer) for signer in self.signed_by]

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT, "signatures", self.sha256[:2], f"{self.sha256}.sig")

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        if field != "signed_by":
            return None
        return (("Подписал", "—", f"{one['name']}, сертификат {one['serial']}") for one in change.after.get(field, []))
