"""Who is making changes at this moment."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.http import HttpRequest, HttpResponse

_actor: ContextVar[Any] = ContextVar("actor", default=None)


@contextmanager
def acting_as(user: Any) -> Iterator[None]:
    token = _actor.set(user)
    try:
        yield
    finally:
        _actor.reset(token)


def current() -> tuple[int | None, str]:
    """The actor's id and name. Changes that follow from other changes are the system's."""
    user = _actor.get()
    return (user.pk, str(user)) if user is not None and user.is_authenticated else (None, "Система")


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def with_actor(request: HttpRequest) -> HttpResponse:
        with acting_as(request.user):
            return get_response(request)

    return with_actor
