"""What each role may do with the rows that it sees."""

from collections.abc import Callable
from enum import Enum, auto
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest

from ..history.actor import acting_as
from .models import Role, User

P = ParamSpec("P")
T = TypeVar("T")


class Right(Enum):
    VIEW_RECORDS = auto()
    MANAGE_ELEMENTS = auto()  # elements, and which one a sample belongs to
    ENTER_DATA = auto()  # boreholes, samples, journals, imports
    MANAGE_SITES = auto()  # the laboratory's details, clients, sites and their engineers
    MANAGE_USERS = auto()
    APPROVE = auto()  # and sign


_ENGINEER = {Right.VIEW_RECORDS, Right.MANAGE_ELEMENTS}
_RIGHTS: dict[str, set[Right]] = {
    Role.ADMIN: {*_ENGINEER, Right.ENTER_DATA, Right.MANAGE_SITES, Right.MANAGE_USERS},
    Role.HEAD: {*_ENGINEER, Right.ENTER_DATA, Right.MANAGE_SITES, Right.APPROVE},
    Role.TECHNICIAN: {*_ENGINEER, Right.ENTER_DATA},
    Role.ENGINEER: _ENGINEER,
    Role.CLIENT: set(),
}


def may(user: User, right: Right) -> bool:
    return user.is_active and right in _RIGHTS[user.role]


def require(user: User, right: Right) -> None:
    """Staff are told that they lack the right. A client is not told that the page exists."""
    if not may(user, right):
        raise Http404 if user.role == Role.CLIENT else PermissionDenied


def service(function: Callable[Concatenate[User, P], T]) -> Callable[Concatenate[User, P], T]:
    """Run a function in one transaction, recording its changes under the user who is its first argument."""

    @wraps(function)
    def run(user: User, /, *args: P.args, **options: P.kwargs) -> T:
        with acting_as(user), transaction.atomic():
            return function(user, *args, **options)

    return run


def context(request: HttpRequest) -> dict[str, dict[str, bool]]:
    """Lets a template ask `can.enter_data`."""
    user = getattr(request, "user", None)
    return {"can": {right.name.lower(): isinstance(user, User) and may(user, right) for right in Right}}
