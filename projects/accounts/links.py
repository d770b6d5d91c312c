"""Links by which users set their own passwords: an administrator's invitation, and a forgotten password's reset.

A link is signed, not stored. It dies when it expires, when the password, login or address changes, and when an
administrator gives a newer one.
"""

import logging
from datetime import timedelta
from typing import NamedTuple

from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from .. import mail
from . import lockout
from .models import ResetRequest, User
from .rights import Right, require, service
from .scope import find
from .services import set_password

INVITATION_LIFE = timedelta(days=7)
RESET_LIFE = timedelta(hours=1)
MOST_FROM_ADDRESS = 10  # requests within RESET_LIFE
MOST_FOR_USER = 3  # letters within RESET_LIFE

log = logging.getLogger(__name__)
_signer = signing.Signer(salt="password link", sep=".")
# Whoever owns the queue has `answer_resets` run in the background.
reset_asked = Signal()


class Invitation(NamedTuple):
    url: str
    unsent_because: str  # blank if the letter went


def url_for(user: User, life: timedelta) -> str:
    expires = int((timezone.now() + life).timestamp())
    return mail.address_of("password-link", _signer.sign(f"{user.pk}.{expires}.{_stamp(user)}"))


def owner(token: str, *, lock: bool = False) -> User | None:
    """Whose link this is, if it still works."""
    try:
        pk, expires, stamp = _signer.unsign(token).split(".")
    except signing.BadSignature:
        return None
    users = User.objects.filter(pk=pk, is_active=True)
    user = (users.select_for_update(no_key=True) if lock else users).first()
    if user is None or int(expires) < timezone.now().timestamp():
        return None
    return user if constant_time_compare(stamp, _stamp(user)) else None


@service
def accept(user: User, token: str, password: str) -> User:
    """The second factor, if there is one, stays."""
    current = owner(token, lock=True)
    if current is None or current.pk != user.pk:
        raise ValidationError("Ссылка устарела или уже использована.")
    set_password(current, password)
    current.save()
    lockout.lift(current)
    return current


def invite(actor: User, user_id: int) -> Invitation:
    """Call it outside a transaction, since it waits for the mail server."""
    user = _mark_invited(actor, user_id)
    url = url_for(user, INVITATION_LIFE)
    if not mail.enabled():
        return Invitation(url, "Отправка почты не настроена.")
    if not user.email:
        return Invitation(url, "У пользователя не указана электронная почта.")
    try:
        mail.send(user.email, "Доступ к системе лаборатории", "accounts/invitation.txt", {"to": user, "url": url})
    except mail.MailError as error:
        log.warning("The invitation to %s was not sent: %s", user.username, error)
        return Invitation(url, "Письмо не ушло: почтовый сервер недоступен или не принял его.")
    return Invitation(url, "")


@service
def _mark_invited(actor: User, user_id: int) -> User:
    user = find(actor, User, user_id, lock=True)
    require(actor, Right.MANAGE_USERS)
    if not user.is_active:
        raise ValidationError("Пользователю закрыт доступ: сначала разрешите его.")
    user.invited_at = timezone.now()
    user.save()
    return user


def ask_reset(typed: str, address: str) -> None:
    """It does not look at the users, so neither its answer nor its time can tell who has an account."""
    ResetRequest.objects.filter(at__lt=timezone.now() - RESET_LIFE).delete()
    if ResetRequest.objects.filter(address=address).count() >= MOST_FROM_ADDRESS:
        raise lockout.LockedError("Слишком много запросов. Повторите через час.")
    ResetRequest.objects.create(address=address, typed=User.normalize_username(typed))
    reset_asked.send(None)


def answer_resets() -> None:
    """Write to those who have asked. A `MailError` leaves the rest for another try."""
    recent = ResetRequest.objects.filter(at__gte=timezone.now() - RESET_LIFE)
    for asked in recent.filter(answered=False).order_by("pk"):
        named = Q(username=asked.typed) | Q(email__iexact=asked.typed)
        for user in User.objects.filter(named, is_active=True).exclude(email=""):
            if recent.filter(answered=True, typed__in=[user.username, user.email.lower()]).count() >= MOST_FOR_USER:
                continue
            try:
                context = {"to": user, "url": url_for(user, RESET_LIFE)}
                mail.send(user.email, "Восстановление пароля", "accounts/reset.txt", context)
            except mail.RefusedError as error:
                log.warning("The reset link for %s was refused: %s", user.username, error)
        recent.filter(pk=asked.pk).update(answered=True)


def _stamp(user: User) -> str:
    invited = user.invited_at and user.invited_at.timestamp()
    state = f"{user.password} {user.username} {user.email} {invited}"
    return salted_hmac("password link", state, algorithm="sha256").hexdigest()[:20]
