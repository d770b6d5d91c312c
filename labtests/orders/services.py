"""Placing, changing and ending orders. Locks are taken in one order: the order, its samples, the laboratory."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db.models import Max

from projects.accounts.models import User
from projects.accounts.rights import Right, may, require, service
from projects.accounts.scope import find
from projects.conflict import ConflictError
from projects.models import Laboratory, Sample, Site

from .. import journals
from ..gost.methods import METHODS
from ..models import Series
from . import fulfilment, grid, progress
from .models import Order, OrderedTest


@service
def save(user: User, order: Order, revision: int | None = None) -> Order:
    """Place an order, or change one. `revision` is the one that the user last saw."""
    find(user, Site, order.site_id)
    require(user, Right.ENTER_DATA)
    stored = _open_for_change(user, order, revision) if order.pk else None
    wanted, had = grid.cells_of(order.tests), grid.cells_of(stored.tests if stored else {})
    touched = {pk for pk, _ in wanted | had}
    if not wanted or len(wanted) > grid.MOST_TESTS:
        raise ValidationError(f"Отметьте в таблице хотя бы одно испытание, но не более {grid.MOST_TESTS}.")
    if strangers := touched - _lock_samples(order, touched):
        raise ValidationError(f"На этом объекте нет пробы с идентификатором {min(strangers)}: возможно, её удалили.")
    if stored is None:
        order.state, order.last_series = Order.State.OPEN, Series.objects.aggregate(last=Max("pk"))["last"] or 0
    order.tests = grid.tests_of(wanted)
    Laboratory.load(lock=True)  # one number at a time
    order.clean_fields()
    order.number = order.number.strip() or _next_number(order)
    order.full_clean()
    _check(order, stored, wanted - had)
    order.save()
    _store_cells(order, wanted - had, had - wanted)
    fulfilment.refresh(touched)
    return order


def _open_for_change(user: User, order: Order, revision: int | None) -> Order:
    stored = find(user, Order, order.pk, lock=True)
    _expect_open(stored)
    if revision != stored.revision:
        raise ConflictError("Пока вы редактировали заказ, его изменил кто-то ещё.", stored.revision)
    if (order.site_id, order.state, order.afresh) != (stored.site_id, stored.state, stored.afresh):
        raise ValidationError("Объект заказа, его состояние и отметку «испытать заново» здесь изменить нельзя.")
    return stored


def _expect_open(order: Order) -> None:
    if not order.is_open:
        raise ValidationError(f"Заказ {order} {order.get_state_display().lower()}.")


def _lock_samples(order: Order, ids: Collection[int]) -> set[int]:
    rows = Sample.objects.filter(site=order.site_id, in_situ=False, pk__in=ids).order_by("pk")
    return set(rows.select_for_update(no_key=True).values_list("pk", flat=True))


def _next_number(order: Order) -> str:
    prefix = f"{order.placed_on.year}/"
    taken = Order.objects.filter(key__startswith=prefix).values_list("key", flat=True)
    tails = (key.removeprefix(prefix) for key in taken)
    return f"{prefix}{max((int(tail) for tail in tails if tail.isdecimal()), default=0) + 1}"


def _check(order: Order, stored: Order | None, added: grid.Cells) -> None:
    if order.due_on < order.placed_on:
        raise ValidationError({"due_on": "Срок не может быть раньше даты заказа."})
    newly_assigned = stored is None or stored.assignee_id != order.assignee_id
    if order.assignee and newly_assigned and not may(order.assignee, Right.ENTER_DATA):
        raise ValidationError({"assignee": "Исполнителем может быть только тот, кто ведёт журналы."})
    single = {(pk, name) for pk, name in added if order.afresh and METHODS[name].describes_sample}
    for cell, (series, *_) in sorted(fulfilment.standing({pk for pk, _ in single}).items()):
        if cell in single and series.pk <= order.last_series:
            raise ValidationError(
                f"{series.sample.title}: «{series.declaration.title}» нельзя начать заново, такой журнал у пробы "
                "один. Верните его на доработку или исправьте его протокол."
            )


def _store_cells(order: Order, added: grid.Cells, removed: grid.Cells) -> None:
    for name, ids in grid.tests_of(removed).items():
        order.cells.filter(method=name, sample__in=ids).delete()
    tests = grid.tests_of(added)
    OrderedTest.objects.bulk_create(
        OrderedTest(order=order, sample_id=pk, method=name)
        for name in grid.ORDERABLE  # physical properties come first, in the queue too
        for pk in tests.get(name, ())
    )


@service
def close(user: User, order_id: int, reason: str = "") -> Order:
    """Nothing more will be started under it. With work left, the reason must be given."""
    order = _open_for_ending(user, order_id)
    if (left := progress.of([order])[order.pk].left) and not reason.strip():
        raise ValidationError(f"В заказе остались незавершённые испытания: {left}. Напишите, почему он закрывается.")
    return _move(order, Order.State.CLOSED, reason)


@service
def cancel(user: User, order_id: int, reason: str) -> Order:
    """Its series stay as they are, and are free to fulfil other orders."""
    order = _open_for_ending(user, order_id)
    if not reason.strip():
        raise ValidationError("Напишите, почему заказ отменяется.")
    return _move(order, Order.State.CANCELLED, reason)


@service
def reopen(user: User, order_id: int) -> Order:
    order = find(user, Order, order_id, lock=True)
    require(user, Right.MANAGE_SITES)
    return order if order.is_open else _move(order, Order.State.OPEN, "")


def _open_for_ending(user: User, order_id: int) -> Order:
    order = find(user, Order, order_id, lock=True)
    require(user, Right.MANAGE_SITES)
    _expect_open(order)
    return order


def _move(order: Order, state: str, reason: str) -> Order:
    samples = _lock_samples(order, {pk for pk, _ in grid.cells_of(order.tests)})
    order.state, order.reason = state, " ".join(reason.replace("\0", "").split())
    order.clean_fields()
    order.save()
    fulfilment.refresh(samples)
    return order


@service
def start(user: User, test_id: int) -> tuple[Series, bool]:
    """The series of an ordered test, and whether it is new: someone else may have started it first."""
    find(user, Sample, find(user, OrderedTest, test_id).sample_id, lock=True)
    require(user, Right.ENTER_DATA)
    test = find(user, OrderedTest, test_id)
    if test.series is not None:
        return test.series, False
    _expect_open(test.order)
    series = journals.start(user, test.sample_id, test.method)
    # It has gone to the most urgent order, which need not be this one.
    series.ordered.update(series=None)
    OrderedTest.objects.filter(pk=test.pk).update(series=series)
    fulfilment.refresh([test.sample_id])
    return series, True
