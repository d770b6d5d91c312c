from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.utils import timezone

from projects.addresses import address
from projects.history.models import Change
from projects.history.recorded import Known, Line, known_of
from projects.models import Identified, Sample, Site

from ..gost.method import Method
from ..gost.methods import METHODS
from ..models import Series

if TYPE_CHECKING:
    from .progress import Progress

Tests = dict[str, list[int]]  # the ids of samples, by method


class Order(Identified):
    """`tests` is what was ordered, and is what the history records. `OrderedTest` rows follow from it."""

    class State(models.TextChoices):
        OPEN = "open", "Открыт"
        CLOSED = "closed", "Закрыт"
        CANCELLED = "cancelled", "Отменён"

    site_lookup = "site_id"
    searched = ("number", "note")
    within = ()
    unrecorded = (*Identified.unrecorded, "last_series")
    progress: "Progress"  # once `progress.attach` has been called

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="orders")
    number = models.CharField(
        "номер", max_length=40, blank=True, help_text="Если оставить пустым, будет взят следующий по порядку."
    )
    placed_on = models.DateField("дата заказа", default=timezone.localdate)
    due_on = models.DateField("срок")
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        verbose_name="исполнитель",
        null=True,
        blank=True,
        related_name="+",
        help_text="Заказ без исполнителя стоит в очереди у всех.",
    )
    note = models.TextField("примечание", max_length=2000, blank=True, help_text="Заказчику не видно.")
    afresh = models.BooleanField("испытать заново: не засчитывать испытания, начатые до этого заказа", default=False)
    state = models.CharField("состояние", max_length=10, choices=State, default=State.OPEN)
    reason = models.CharField("причина", max_length=300, blank=True)
    tests = models.JSONField("испытания", default=dict, blank=True)
    last_series = models.BigIntegerField(default=0, editable=False)  # the newest one when the order was placed

    class Meta:
        verbose_name = "заказ"
        constraints = [models.UniqueConstraint(fields=["key"], name="order_number")]

    def __str__(self) -> str:
        return f"№\xa0{self.number}"

    def get_absolute_url(self) -> str:
        return address("order", self.pk)

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def days_overdue(self) -> int:
        return max((timezone.localdate() - self.due_on).days, 0)

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        if field != "tests":
            return None
        return _changed_tests(change.before.get(field, {}), change.after.get(field, {}), known)

    @classmethod
    def to_explain(cls, changes: Sequence[Change]) -> Known:
        sides = (side.get("tests", {}) for change in changes for side in (change.before, change.after))
        ids = {pk for tests in sides for samples in tests.values() for pk in samples}
        return known_of(Sample.objects.only("number", "sort_key").in_bulk(ids).values())


def _changed_tests(before: Tests, after: Tests, known: Known) -> Iterator[Line]:
    for name, method in METHODS.items():
        old, new = set(before.get(name, ())), set(after.get(name, ()))
        for words, ids in (("добавлены пробы", new - old), ("убраны пробы", old - new)):
            if ids:
                samples = filter(None, (known.get((Sample, pk)) for pk in ids))
                numbers = [sample.number for sample in sorted(samples, key=lambda sample: sample.sort_key)]
                deleted = [f"удалённых: {len(ids) - len(numbers)}"] * (len(ids) > len(numbers))
                yield f"{method.title}, {words}", "—", ", ".join(numbers + deleted)


class Stage(models.TextChoices):
    WAITING = "waiting", "Не начато"
    WORKING = "working", "В работе"
    CHECKING = "checking", "На проверке"
    APPROVED = "approved", "Утверждено"
    DONE = "done", "Готово"


UNFINISHED = [stage for stage in Stage if stage != Stage.DONE]


class OrderedTest(models.Model):
    """One cell of an order's grid and the series that fulfils it. Derived, and kept by `fulfilment`."""

    site_lookup = "order__site_id"

    order = models.ForeignKey(Order, models.CASCADE, related_name="cells")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="ordered")
    method = models.CharField(max_length=40)
    series = models.ForeignKey(Series, models.SET_NULL, null=True, related_name="ordered")
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.WAITING)

    class Meta:
        verbose_name = "заказанное испытание"
        constraints = [models.UniqueConstraint(fields=["order", "sample", "method"], name="one_ordered_test")]
        indexes = [models.Index(fields=["order", "stage"]), models.Index(fields=["stage", "order"])]

    def __str__(self) -> str:
        return f"{self.declaration.title}, заказ {self.order}"

    @property
    def declaration(self) -> Method:
        return METHODS[self.method]
