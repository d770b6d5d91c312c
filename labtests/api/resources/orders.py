from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated

from django.core.exceptions import ValidationError
from django.utils import timezone
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ...orders import grid, models, progress, services
from .. import versions
from ..errors import blaming
from ..operations import operation
from ..paging import Page, Paged, Searched, each
from ..shapes import Id, In, MethodName, OneOf, Out, Patch, Versioned, fill
from . import series

State = Annotated[str, OneOf(models.Order.State.values)]
Stage = Annotated[str, OneOf(models.Stage.values)]
Tests = Annotated[dict[str, list[Id]], Field(description="The ids of samples, by method.")]


class OrderFields(In):
    number: str = Field("", max_length=40, description="Blank takes the next one.")
    placed_on: date = Field(default_factory=timezone.localdate, description="Today, for a new order without it.")
    assignee: Id | None = None
    note: str = Field("", max_length=2000)


class NewOrder(OrderFields):
    site: Id
    due_on: date
    tests: Tests
    afresh: bool = Field(False, description="Tests started before the order do not fulfil it.")


class OrderPatch(OrderFields, Patch):
    due_on: date = date.min
    tests: Tests = {}


class OrderEnding(Versioned):
    reason: str = Field("", max_length=300)


class Order(Out):
    id: int
    version: str
    site: int
    number: str
    placed_on: date
    due_on: date
    assignee: int | None
    note: str
    afresh: bool
    state: State
    reason: str = Field(description="Why it was closed or cancelled.")
    tests: Tests
    progress: dict[str, int] = Field(description="How many tests are at each stage.")


class OrderQuery(Searched):
    lookups = {"site": "site", "state": "state", "assignee": "assignee", "number": "key"}
    site: Id | None = None
    state: State | None = None
    assignee: Id | None = None
    number: str | None = None


class OrderedTest(Out):
    id: int
    order: int
    sample: int
    method: str
    stage: Stage
    series: int | None


class OrderedTestQuery(Paged):
    lookups = {name: name for name in ("order", "sample", "method", "stage")} | {
        "site": "order__site",
        "order_state": "order__state",
    }
    site: Id | None = None
    order: Id | None = None
    order_state: State | None = None
    sample: Id | None = None
    method: MethodName | None = None
    stage: Stage | None = None


def _orders(rows: Sequence[models.Order]) -> Iterator[Order]:
    found = progress.of(rows)
    return (Order.of(row, progress=found[row.pk].counts) for row in rows)


def _save(user: User, order: models.Order, body: NewOrder | OrderPatch) -> Order:
    with blaming("tests"):
        grid.cells_of(body.tests)
    if "assignee" in body.given():  # a technician cannot list users, but may hand an order to a colleague
        order.assignee = User.objects.filter(pk=body.assignee).first() if body.assignee else None
        if body.assignee and order.assignee is None:
            raise ValidationError({"assignee": f"Пользователя № {body.assignee} нет."})
    fill(user, order, body.given("assignee"))
    return get_order(services.save(user, order, order.revision if order.pk else None))


@operation("GET orders/")
def list_orders(user: User, query: OrderQuery) -> Page[Order]:
    """Orders"""
    return query.of(visible(user, models.Order), _orders)


@operation("POST orders/", Right.ENTER_DATA, status=201)
def create_order(user: User, body: NewOrder) -> Order:
    """Place an order"""
    return _save(user, models.Order(), body)


@operation("GET orders/<int:id>/")
def get_order(order: models.Order) -> Order:
    """An order"""
    return next(_orders([order]))


@operation("PATCH orders/<int:id>/", Right.ENTER_DATA)
def update_order(user: User, order: models.Order, body: OrderPatch) -> Order:
    """Change an open order; `tests` are replaced whole"""
    return _save(user, versions.unchanged(user, order, body.version), body)


@operation("POST orders/<int:id>/close/", Right.MANAGE_SITES)
def close_order(user: User, order: models.Order, body: OrderEnding) -> Order:
    """Close an order; with work left, it needs a reason"""
    return get_order(services.close(user, versions.unchanged(user, order, body.version).pk, body.reason))


@operation("POST orders/<int:id>/cancel/", Right.MANAGE_SITES)
def cancel_order(user: User, order: models.Order, body: OrderEnding) -> Order:
    """Cancel an order, with a reason"""
    return get_order(services.cancel(user, versions.unchanged(user, order, body.version).pk, body.reason))


@operation("POST orders/<int:id>/reopen/", Right.MANAGE_SITES)
def reopen_order(user: User, order: models.Order, body: Versioned) -> Order:
    """Open an order again"""
    return get_order(services.reopen(user, versions.unchanged(user, order, body.version).pk))


@operation("GET ordered-tests/")
def list_ordered_tests(user: User, query: OrderedTestQuery) -> Page[OrderedTest]:
    """The tests in orders, and the series that fulfil them"""
    return query.of(visible(user, models.OrderedTest), each(OrderedTest.of))


@operation("POST ordered-tests/<int:id>/start/", Right.ENTER_DATA)
def start_ordered_test(user: User, test: models.OrderedTest) -> series.Series:
    """Start an ordered test, or get the series that has been started for it"""
    return series.afresh(user, services.start(user, test.pk)[0])
