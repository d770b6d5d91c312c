"""An order's tests as a set of cells, and the data of the grid in which they are ticked."""

from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F, QuerySet

from projects.models import Sample

from ..gost.methods import TESTS
from ..models import Series, Status
from .models import Order, OrderedTest, Tests

MOST_TESTS = 10_000
Cells = set[tuple[int, str]]  # a sample's id and a method
ORDERABLE = {name: method for name, method in TESTS.items() if not method.in_situ}
_USUAL = ("physical", "grading", "direct_shear", "oedometer", "triaxial")


def cells_of(tests: object) -> Cells:
    """Refuses what is not a list of samples' ids for each method."""
    if not isinstance(tests, dict):
        raise ValidationError("Испытания заказа: нужен список проб для каждого метода.")
    for name, ids in tests.items():
        if name not in ORDERABLE:
            raise ValidationError(f"Испытания заказа: метод {str(name)[:40]!r} заказать нельзя.")
        if not isinstance(ids, list) or not all(type(pk) is int and 0 < pk < 2**63 for pk in ids):
            raise ValidationError(f"{ORDERABLE[name].title}: нужен список идентификаторов проб.")
    return {(pk, name) for name, ids in tests.items() for pk in ids}


def tests_of(cells: Cells) -> Tests:
    tests = defaultdict(list)
    for pk, name in sorted(cells):
        tests[name].append(pk)
    return dict(tests)


def offered(order: Order, samples: QuerySet[Sample]) -> dict[str, Any]:
    """For static/js/orders/grid.js. `known` marks the cells that are tested or ordered already, outside this order."""
    samples = samples.filter(site=order.site, in_situ=False)
    known: dict[str, dict[int, str]] = defaultdict(dict)
    own = set(order.cells.values_list("series", flat=True)) if order.pk else set()
    tested = Series.objects.filter(sample__site=order.site).exclude(status=Status.CANCELLED)
    for pk, sample_id, method in tested.values_list("pk", "sample", "method"):
        if pk not in own:
            known[method][sample_id] = "Такое испытание у пробы уже есть"
    elsewhere = OrderedTest.objects.filter(order__site=order.site, order__state=Order.State.OPEN)
    for sample_id, method, number in elsewhere.exclude(order=order.pk).values_list("sample", "method", "order__number"):
        known[method][sample_id] = f"Есть в заказе № {number}"
    boreholes = {hole.pk: str(hole) for hole in order.site.boreholes.all()}
    elements = {element.pk: str(element) for element in order.site.elements.all()}
    rows = samples.only("number", "borehole", "element", "depth_m", "depth_to_m", "description")
    return {
        "methods": [{"name": name, "title": item.title, "usual": name in _USUAL} for name, item in ORDERABLE.items()],
        "samples": [
            {
                "id": sample.pk,
                "number": sample.number,
                "borehole": boreholes.get(sample.borehole_id, ""),
                "depth": sample.depth,
                "element": elements.get(sample.element_id or 0, "Без ИГЭ"),
                "soil": sample.soil or sample.description,
            }
            for sample in rows.annotate(soil=F("properties__name")).order_by("sort_key")
        ],
        "known": known,
    }
