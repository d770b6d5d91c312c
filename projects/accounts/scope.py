"""Who sees what. Every page, file, API route and form choice gets its rows from `visible`."""

from functools import cache
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import Http404

from ..models import Membership, Site
from .models import Role, User

M = TypeVar("M", bound=Model)


def visible(user: User, model: type[M]) -> QuerySet[M]:
    """The rows of `model` that `user` may see.

    A model names the path to its site's id in `site_lookup`. Without one, only administrators and heads see it,
    and technicians if it sets `for_technicians`.
    Clients see only models that say in `for_clients` which of their rows are issued documents.
    """
    rows = model._default_manager.all()
    site = getattr(model, "site_lookup", None)
    if not user.is_active:
        return rows.none()
    if user.role in (Role.ADMIN, Role.HEAD):
        return rows
    if site is None:
        return rows if user.role == Role.TECHNICIAN and getattr(model, "for_technicians", False) else rows.none()
    if user.role == Role.TECHNICIAN:
        return rows.filter(**{f"{site}__isnull": False}) if _may_lack(model, site) else rows
    if user.role == Role.ENGINEER:
        return rows.filter(**{f"{site}__in": Membership.objects.filter(user=user.pk).values("site_id")})
    issued = getattr(model, "for_clients", None)
    if user.role == Role.CLIENT and user.client_id is not None and issued is not None:
        return rows.filter(issued, **{f"{site}__in": Site.objects.filter(client=user.client_id).values("pk")})
    return rows.none()


@cache
def _may_lack(model: Any, path: str) -> bool:
    """If it cannot, asking would only join the tables on the path."""
    name, _, rest = path.partition("__")
    field = model._meta.pk if name == "pk" else model._meta.get_field(name)
    return bool(field.null or (rest and _may_lack(field.related_model, rest)))


def find(user: User, model: type[M], pk: Any, *, lock: bool = False) -> M:
    """One visible row. To an outsider it does not exist."""
    rows = visible(user, model).filter(pk=pk)
    # A lock on the key would stop rows that refer to this one: signing would deadlock with a site's weighings.
    row = (rows.select_for_update(of=["self"], no_key=True) if lock else rows).first()
    if row is None:
        raise Http404
    return row
