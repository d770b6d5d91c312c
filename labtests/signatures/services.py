"""Replacing and revoking keys. The caller has checked the user's password."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from projects.accounts.models import User
from projects.accounts.rights import Right, may, require, service
from projects.accounts.scope import find
from projects.keys import tidy
from projects.models import Laboratory

from . import certificates, containers, keys
from .models import Key


@service
def renew(user: User) -> Key:
    """A new key from the laboratory's authority. The former one still signs what is already queued."""
    require(user, Right.APPROVE)
    laboratory = Laboratory.load(lock=True)  # signing holds this lock while it chooses a key
    if not laboratory.name:
        raise ValidationError("Заполните наименование на странице «Лаборатория»: оно войдёт в сертификат.")
    return keys.issue_to(user, laboratory.name)


@sensitive_variables()
@service
def upload(user: User, data: bytes, passphrase: str) -> Key:
    require(user, Right.APPROVE)
    container = containers.read(data, passphrase)
    Laboratory.load(lock=True)
    for known in Key.objects.exclude(outside_issuer=""):
        if keys.certificate(known).public_key() == container.certificate.public_key():
            fate = "отозван" if known.revoked_at else "загружен"
            raise ValidationError(f"Этот ключ уже был {fate} (сертификат {known.serial}). Нужен новый ключ.")
    return keys.store(
        container.private,
        container.certificate,
        owner=user,
        name=certificates.person(container.certificate.subject),
        outside_issuer=certificates.title(container.certificate.issuer),
        chain=certificates.pem(container.chain),
    )


def may_revoke(user: User, key: Key) -> bool:
    return key.owner_id == user.pk or may(user, Right.MANAGE_USERS)


@service
def revoke(user: User, key_id: int, reason: str, *, compromised: bool = False) -> None:
    """Revoking the authority revokes all that it issued. A revoked key can later be declared compromised."""
    Laboratory.load(lock=True)
    key, reason = find(user, Key, key_id), tidy(reason)
    if not may_revoke(user, key):
        raise PermissionDenied
    if not reason:
        raise ValidationError({"reason": "Укажите причину отзыва."})
    if len(reason) > 300:
        raise ValidationError({"reason": "Причина должна быть не длиннее 300 знаков."})
    rows = [
        row for row in (key, *Key.objects.filter(issuer=key)) if not row.revoked_at or compromised > row.compromised
    ]
    if not rows:
        raise ValidationError("Этот ключ уже отозван.")
    for row in rows:
        row.revoked_at, row.revocation_reason = row.revoked_at or timezone.now(), reason
        row.compromised, row.private_key = compromised, ""
        row.save()
