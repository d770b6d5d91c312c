"""An operation is a typed function. Its signature says what is looked up, read and answered, and so gives the schema.

| Parameter         | Is given                                                  |
| `user`, `request` | the caller, and the request itself                        |
| one of a model    | the visible record that `id` in the address names         |
| `query`           | the query string; without it, any parameter is refused    |
| `body`, `form`    | JSON, or a multipart form                                 |
| any other         | that part of the address                                  |
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, cast, get_type_hints

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model
from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from projects.accounts.confirming import confirm_with
from projects.accounts.lockout import LockedError
from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.history.actor import acting_as
from projects.snapshot import snapshot
from projects.web import request as web
from projects.web.api import user_of

from .errors import RefusalError
from .models import Token
from .paging import Paged, address_of
from .reading import from_json, from_pairs
from .shapes import Confirmed, In

F = TypeVar("F", bound=Callable[..., Any])


@dataclass
class Operation:
    method: str
    path: str
    function: Callable[..., Any]
    right: Right | None
    status: int
    reads: bool
    media: str
    parameters: Sequence[OpenApiParameter]

    @cached_property
    def hints(self) -> dict[str, Any]:
        return get_type_hints(self.function)

    def answer(self, request: Request, parts: dict[str, Any]) -> HttpResponseBase:
        """An outsider learns nothing from the order of refusals: first the record, then the right, then the input."""
        if not self.reads and isinstance(request.auth, Token) and request.auth.read_only:
            raise RefusalError(403, "read_only", "Этот токен выдан только для чтения.")
        user = user_of(request)
        # A download is logged, so it is not a mere reading.
        with acting_as(user), snapshot() if self.method == "GET" and not self.media else nullcontext():
            given = {"user": user, "request": request} | parts
            for name, hint in self.hints.items():
                if isinstance(hint, type) and issubclass(hint, Model) and name != "user":
                    given[name] = find(user, hint, parts["id"])
            if self.right:
                require(user, self.right)
            given |= self._input(request)
            with self._transaction():
                answer = self.function(**{name: given[name] for name in self.hints if name != "return"})
        if isinstance(answer, HttpResponseBase):
            return answer
        if answer is None:
            return HttpResponse(status=204)
        text = answer.model_dump_json(serialize_as_any=True)
        return HttpResponse(text, content_type="application/json", status=self.status)

    def _transaction(self) -> AbstractContextManager[None]:
        """Holds the lock under which a version is compared until the service has written."""
        return nullcontext() if self.reads else transaction.atomic()

    def _input(self, request: Request) -> dict[str, In]:
        read: dict[str, In] = {}
        if not self.parameters:
            read["query"] = query = from_pairs(self.hints.get("query", In), request.query_params)
            if isinstance(query, Paged):
                query._address = address_of(request)
        if "form" in self.hints:
            read["form"] = from_pairs(self.hints["form"], request.data)
        if "body" in self.hints:
            read["body"] = body = from_json(self.hints["body"], request.data)
            if isinstance(body, Confirmed):
                _confirm(request, body)
        return read


def _confirm(request: Request, body: Confirmed) -> None:
    """Before the transaction, whose rollback would forget a wrong try."""
    try:
        confirm_with(cast(web.Request, request._request), body.password, body.second_factor_code, "")
    except LockedError as error:
        raise RefusalError(429, "locked", str(error.message)) from None
    except ValidationError as error:
        raise RefusalError(403, "not_confirmed", str(error.message)) from None


OPERATIONS: list[Operation] = []


def operation(
    route: str,
    right: Right | None = Right.VIEW_RECORDS,
    *,
    status: int = 200,
    reads: bool = False,
    media: str = "",
    parameters: Sequence[OpenApiParameter] = (),
) -> Callable[[F], F]:
    """Declare a route such as "GET sites/<int:id>/". The function's name is the public id of the operation.

    Without a `right`, clients may call it. `reads` marks a POST that changes no record, `media` the type of a file
    that is answered, and `parameters` describe a query string that the function reads by itself.
    """
    method, path = route.split()

    def register(function: F) -> F:
        OPERATIONS.append(Operation(method, path, function, right, status, reads or method == "GET", media, parameters))
        return function

    return register
