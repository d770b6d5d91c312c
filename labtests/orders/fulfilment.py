"""Which series fulfils which ordered test. Callers hold the locks of the samples."""

from collections import defaultdict
from collections.abc import Collection

from ..gost.methods import METHODS
from ..journals import state_of
from ..models import Series, Status
from .models import Order, OrderedTest, Stage

_STAGES: dict[str, Stage] = {
    Status.DRAFT: Stage.WORKING,
    Status.RETURNED: Stage.WORKING,
    Status.SUBMITTED: Stage.CHECKING,
    Status.APPROVED: Stage.APPROVED,
    Status.ISSUED: Stage.DONE,
    Status.IMPORTED: Stage.DONE,
}


def standing(sample_ids: Collection[int]) -> dict[tuple[int, str], list[Series]]:
    """The series that could fulfil a test, oldest first, by sample and method."""
    found = defaultdict(list)
    # Given a list of states, SQLite would walk their index, and so every series of the laboratory.
    rows = Series.objects.filter(sample__in=sample_ids).exclude(status=Status.CANCELLED)
    for series in rows.only("sample", "method", "status", "params").order_by("pk"):
        if not series.declaration.describes_sample or state_of(series) == "natural":
            found[series.sample_id, series.method].append(series)
    return found


def refresh(sample_ids: Collection[int]) -> None:
    rows = OrderedTest.objects.filter(sample__in=sample_ids).select_related("order").defer("order__tests")
    cells = list(rows.order_by("order__due_on", "order"))
    if not cells:
        return
    before = [(cell.series_id, cell.stage) for cell in cells]
    rivals = defaultdict(list)
    for cell in cells:
        rivals[cell.sample_id, cell.method].append(cell)
    candidates = standing(sample_ids)
    for (sample_id, method), group in rivals.items():
        _match(group, candidates[sample_id, method], shared=METHODS[method].describes_sample)
    changed = [cell for cell, old in zip(cells, before, strict=True) if (cell.series_id, cell.stage) != old]
    # An upsert, since `bulk_update` builds an expression for each value and is many times slower.
    OrderedTest.objects.bulk_create(
        changed, update_conflicts=True, unique_fields=["id"], update_fields=["series", "stage"]
    )


def _match(cells: list[OrderedTest], candidates: list[Series], *, shared: bool) -> None:
    """A test keeps its series. A free series goes to the most urgent test, and to that one alone unless `shared`:
    a sample has one journal of its physical properties, however often they are ordered.
    """
    statuses = {series.pk: series.status for series in candidates}
    for cell in cells:
        if cell.series_id not in statuses or cell.order.state == Order.State.CANCELLED:
            cell.series_id = None
    for cell in cells:
        if cell.series_id is None and cell.order.is_open:
            taken = set() if shared else {other.series_id for other in cells}
            earliest = cell.order.last_series if cell.order.afresh and not shared else 0
            cell.series_id = next((pk for pk in statuses if pk not in taken and pk > earliest), None)
        cell.stage = Stage.WAITING if cell.series_id is None else _STAGES[statuses[cell.series_id]]
