"""Every typed password is checked here, so that guesses are counted wherever they are made.

django-axes locks one login at one address. Its records also give two wider limits: on one login from all addresses,
and on all logins from one address. These spare an address from which the user has logged in before, or a stranger
could keep the laboratory out by guessing.
"""

from datetime import timedelta
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt, AccessLog
from axes.utils import reset
from django.conf import settings
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.db.models import Sum
from django.http import HttpRequest
from django.utils import timezone

from .models import User

MOST_FOR_LOGIN = 30
MOST_FOR_ADDRESS = 100
ADDRESS_KNOWN_FOR = timedelta(days=90)


class LockedError(ValidationError):
    """Too many wrong tries. This one was not looked at, and is not counted."""


def username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name that failed logins are counted under: another letter case is not another try."""
    return User.normalize_username((credentials or {}).get("username") or request.POST.get("username", ""))


def owner_of(request: HttpRequest, name: str, password: str) -> User | None:
    """The active user with this login and password. Call it outside a transaction: a rollback forgets the failure."""
    name = User.normalize_username(name)
    # axes stores the form of a failed attempt, and ours may hold a recovery code or a new password.
    bare = HttpRequest()
    bare.META["REMOTE_ADDR"] = address = request.META.get("REMOTE_ADDR")
    if not AxesProxyHandler.is_allowed(bare, {"username": name}) or _closed_to_strangers(name, address):
        raise LockedError("Слишком много неверных паролей. Повторите через 15 минут.")
    return authenticate(bare, username=name, password=password)


def lift(user: User) -> None:
    reset(username=user.username)


def _closed_to_strangers(name: str, address: str | None) -> bool:
    if _failures(username=name) < MOST_FOR_LOGIN and _failures(ip_address=address) < MOST_FOR_ADDRESS:
        return False
    since = timezone.now() - ADDRESS_KNOWN_FOR
    return not AccessLog.objects.filter(username=name, ip_address=address, attempt_time__gte=since).exists()


def _failures(**whose: str | None) -> int:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME, **whose)
    return recent.aggregate(count=Sum("failures_since_start"))["count"] or 0
