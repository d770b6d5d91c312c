"""Asking who is at the keyboard, before a signature or a change to the account.

Call these before the transaction that does the work: a rollback would forget a wrong try and a used code.
"""

from django.core.exceptions import ValidationError

from ..web.request import Request
from . import factor, lockout


def confirm(request: Request, outcome: str) -> None:
    """Check the fields of accounts/confirm.html. `outcome` ends a refusal: «Протокол не подписан.»"""
    confirm_with(request, request.POST.get("password", ""), request.POST.get("code", ""), outcome)


def confirm_with(request: Request, password: str, code: str, outcome: str) -> None:
    """The code is needed only from a user who has a second factor."""
    try:
        if lockout.owner_of(request, request.user.username, password) is None:
            raise ValidationError("Неверный пароль.")
        factor.check(request.user, code)
    except ValidationError as error:
        raise type(error)(f"{error.message} {outcome}".strip()) from None
