"""Making, recognising and revoking personal tokens."""

import hashlib
import secrets
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from projects.accounts.models import User
from projects.accounts.rights import Right, may, service
from projects.keys import tidy

from .models import Token

PREFIX = "gw_"
USE_NOTED_EVERY = timedelta(minutes=1)  # or each read would be a write


def _digest(secret: bytes) -> str:
    """256 random bits cannot be guessed, so a slow hash would add nothing."""
    return hashlib.sha256(secret).hexdigest()


def managed_by(user: User) -> QuerySet[Token]:
    rows = Token.objects.select_related("user")
    return rows if may(user, Right.MANAGE_USERS) else rows.filter(user=user)


@sensitive_variables()
@service
def create(user: User, name: str, *, read_only: bool = False, valid_until: date | None = None) -> str:
    """Returns the secret, which cannot be had again. The caller has checked the user's password."""
    secret = PREFIX + secrets.token_hex(32)
    token = Token(user=user, name=tidy(name), read_only=read_only, valid_until=valid_until)
    token.digest, token.ending = _digest(secret.encode()), secret[-4:]
    token.full_clean()
    if token.expired:
        raise ValidationError({"valid_until": "Эта дата уже прошла."})
    token.save()
    return secret


@service
def revoke(user: User, token_id: int) -> Token:
    token = managed_by(user).select_for_update(of=["self"]).filter(pk=token_id).first()
    if token is None:
        raise Http404
    token.revoked_at = token.revoked_at or timezone.now()
    token.save()
    return token


@sensitive_variables()
def recognise(secret: bytes) -> Token | None:
    """The working token with this secret."""
    token, now = Token.objects.select_related("user").filter(digest=_digest(secret)).first(), timezone.now()
    if token is None or not token.works:
        return None
    if token.used_at is None or now - token.used_at > USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(used_at=now)
    return token
