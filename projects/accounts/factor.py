"""The second factor: six digits from an authenticator (RFC 6238), or a recovery code. Each works once."""

import base64
import math
import re
import secrets
from datetime import timedelta

import pyotp
from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from ..history.actor import acting_as
from .lockout import LockedError
from .models import SecondFactor, User
from .rights import Right, require, service

STEP_SECONDS = 30
FREE_TRIES = 5
LONGEST_WAIT_MINUTES = 60
RECOVERY_CODES = 10
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that looks like another


def new_seed() -> str:
    """A secret for an authenticator, encrypted."""
    return _cipher().encrypt(pyotp.random_base32().encode()).decode()


def authenticator(seed: str, name: str = "") -> pyotp.TOTP:
    try:
        return pyotp.TOTP(_cipher().decrypt(seed).decode(), name=name, issuer="GruntWeb", interval=STEP_SECONDS)
    except InvalidToken:
        raise ValidationError("Ключ второго фактора не читается. Попросите администратора отключить его.") from None


@service
def enrol(user: User, seed: str, code: str) -> list[str]:
    """Turn the factor on if the code shows that the authenticator has the seed. Gives the recovery codes."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if SecondFactor.objects.filter(user=user).exists():
        raise ValidationError("Второй фактор уже включён.")
    step = _step_of(seed, _tidy(code))
    if step is None:
        raise ValidationError("Неверный код. Проверьте, точно ли идут часы телефона.")
    return _renew_codes(SecondFactor(user=user, seed=seed, last_step=step))


@service
def renew_codes(user: User) -> list[str]:
    """The caller has confirmed who the user is."""
    factor = _locked(user)
    if factor is None:
        raise ValidationError("Второй фактор не включён.")
    return _renew_codes(factor)


@service
def remove(actor: User, user: User) -> bool:
    """Whether there was one. For the actor's own factor, the caller has confirmed who they are."""
    if actor.pk != user.pk:
        require(actor, Right.MANAGE_USERS)
    return SecondFactor.objects.filter(user=user).delete()[0] > 0


def check(user: User, code: str) -> None:
    """Use up a code; a user without the factor needs none. Only someone who knows the password gets this far."""
    with acting_as(user), transaction.atomic():
        factor = _locked(user)
        if factor is None or _accepts(factor, _tidy(code)):
            return
    raise ValidationError("Неверный код.")  # after the commit that counts it


def _accepts(factor: SecondFactor, code: str) -> bool:
    now = timezone.now()
    if factor.closed_until and factor.closed_until > now:
        minutes = math.ceil((factor.closed_until - now).total_seconds() / 60)
        raise LockedError(f"Слишком много неверных кодов. Повторите через {minutes} мин.")
    if not code:
        raise ValidationError("Введите код из приложения или резервный код.")
    if (digest := _digest(code)) in factor.recovery:
        factor.recovery.remove(digest)
    elif (step := _step_of(factor.seed, code)) is None:
        factor.failures += 1
        if factor.failures >= FREE_TRIES:
            minutes = min(2 ** (factor.failures - FREE_TRIES), LONGEST_WAIT_MINUTES)
            factor.closed_until = now + timedelta(minutes=minutes)
        factor.save()
        return False
    elif step <= factor.last_step:
        raise ValidationError("Этот код уже использован: дождитесь следующего.")
    else:
        factor.last_step = step
    factor.failures, factor.closed_until = 0, None
    factor.save()
    return True


def _step_of(seed: str, code: str) -> int | None:
    """The period that a code belongs to. A phone's clock may be one period out."""
    generator, now = authenticator(seed), int(timezone.now().timestamp()) // STEP_SECONDS
    steps = (step for step in (now + 1, now, now - 1) if constant_time_compare(generator.generate_otp(step), code))
    return next(steps, None)


def _renew_codes(factor: SecondFactor) -> list[str]:
    codes = ["".join(secrets.choice(_LETTERS) for _ in range(10)) for _ in range(RECOVERY_CODES)]
    factor.recovery = [_digest(code) for code in codes]
    factor.save()
    return [f"{code[:5]}-{code[5:]}" for code in codes]


def _locked(user: User) -> SecondFactor | None:
    return SecondFactor.objects.select_for_update().filter(user=user).first()


def _tidy(code: str) -> str:
    return re.sub(r"[\W_]", "", code).lower()


def _digest(code: str) -> str:
    return salted_hmac("recovery code", code, settings.SIGNING_SECRET, algorithm="sha256").hexdigest()


def _cipher() -> Fernet:
    key = salted_hmac("second factor", "", settings.SIGNING_SECRET, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))
