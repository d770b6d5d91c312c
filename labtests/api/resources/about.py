from functools import cache
from typing import Annotated, Any

from django.http import JsonResponse
from drf_spectacular.generators import SchemaGenerator
from pydantic import Field
from rest_framework.request import Request

from projects.accounts import models
from projects.accounts.rights import Right, may

from ..models import Token
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import OneOf, Out

Role = Annotated[str, OneOf(models.Role.values)]


class User(Out):
    id: int
    full_name: str
    position: str
    role: Role
    is_active: bool


class Caller(User):
    username: str
    read_only: bool = Field(description="Whether the token is.")


class UserQuery(Paged):
    lookups = {"role": "role"}
    role: Role | None = None


@operation("GET me/", None)
def get_caller(user: models.User, request: Request) -> Caller:
    """Whose token this is"""
    return Caller.of(user, read_only=isinstance(request.auth, Token) and request.auth.read_only)


@operation("GET users/", Right.ENTER_DATA)
def list_users(user: models.User, query: UserQuery) -> Page[User]:
    """Staff who can be named in an order or a site

    A technician sees only the colleagues to whom an order can be handed.
    """
    right = Right.VIEW_RECORDS if may(user, Right.MANAGE_SITES) else Right.ENTER_DATA
    roles = [role for role in models.Role if may(models.User(role=role), right)]
    return query.of(models.User.objects.filter(role__in=roles), each(User.of))


@cache
def description() -> Any:
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


@operation("GET schema/", None)
def get_schema() -> JsonResponse:
    """This description, in OpenAPI 3.1"""
    return JsonResponse(description(), json_dumps_params={"ensure_ascii": False})
