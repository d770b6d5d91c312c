"""The base of every model whose changes are recorded, in a request or outside one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any, ClassVar, NoReturn, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.dispatch import Signal
from django.urls import reverse

from ..rows import insert_records
from . import entries
from .entries import Entry
from .models import Change

M = TypeVar("M", bound="Recorded")
Values = dict[str, Any]
Known = dict[tuple[Any, Any], Any]  # rows by model and id
Line = tuple[str, str, str]  # what changed, before, after

# Sent inside the transaction, with `instance` and the changed fields as `before` and `after`.
recorded = Signal()
HIDDEN = "•••"
_JSON = (str, int, float, list, tuple, dict, type(None))
_as_text = DjangoJSONEncoder().default


def known_of(rows: Iterable[models.Model]) -> Known:
    return {(type(row), row.pk): row for row in rows}


def plain(row: Mapping[str, Any]) -> Values:
    """A row's values as the history keeps them."""
    return {name: value if isinstance(value, _JSON) else _text(value) for name, value in row.items()}


def _text(value: Any) -> Any:
    return f"{value.normalize():f}" if isinstance(value, Decimal) else _as_text(value)


class RecordedQuerySet(models.QuerySet[M]):
    """Django's bulk writes would pass the history by."""

    def update(self, **values: Any) -> int:
        unrecorded: tuple[str, ...] = getattr(self.model, "unrecorded", ())
        if not set(values) <= set(unrecorded):
            raise TypeError(f"{self.model.__name__} is recorded: save each row")
        return super().update(**values)

    def bulk_create(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError(f"{self.model.__name__} is recorded: use create_all")

    def create_all(self, rows: Iterable[M]) -> list[M]:
        """Insert valid rows with their history. Nothing hears of them through `recorded`, and `save` is not called.

        Their values must have the types that the database would give back: a `Decimal`, not its text.
        """
        rows = list(rows)
        for row in rows:
            row.prepare()
        with transaction.atomic(savepoint=False):
            insert_records(self.model, rows)
            entries.write(filter(None, (row._entry(Change.Action.CREATED, {}, row._held()) for row in rows)))
        return rows

    def delete(self) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            count = sum(row.delete()[0] for row in self)
        return count, {self.model._meta.label: count}


class Recorded(models.Model):
    site_lookup: ClassVar[str | None] = None  # the path to the id of the site that a row belongs to
    unrecorded: ClassVar[tuple[str, ...]] = ()  # derived fields and counters
    secret: ClassVar[tuple[str, ...]] = ()  # recorded as changed, without their values

    objects = RecordedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        self.prepare()
        with transaction.atomic():
            before = self._stored() if self.pk else {}
            super().save(*args, **options)
            self._record(Change.Action.CHANGED if before else Change.Action.CREATED, before, self._stored())

    def get_absolute_url(self) -> str:
        return reverse("home")

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            self._record(Change.Action.DELETED, self._stored(), {})
            return super().delete(*args, **options)

    @property
    def subject(self) -> str:
        return f"{self._meta.label_lower}:{self.pk}"

    def story(self) -> list[str]:
        """The subjects whose changes its history page shows."""
        return [self.subject]

    @property
    def revision(self) -> int:
        """Grows with every recorded change."""
        return Change.objects.filter(subject=self.subject).aggregate(last=models.Max("pk"))["last"] or 0

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        """A model may spell out the change of a field that holds more than one value."""
        return None

    @classmethod
    def to_explain(cls, changes: Sequence[Change]) -> Known:
        """The rows that `explain` needs for these changes of this model, in a few queries."""
        return {}

    def prepare(self) -> None:
        """Set the fields that follow from the others."""

    @classmethod
    @cache
    def recorded_fields(cls) -> dict[str, "models.Field[Any, Any]"]:
        return {f.name: f for f in cls._meta.fields if not f.primary_key and f.name not in cls.unrecorded}

    def _stored(self) -> Values:
        rows = type(self)._base_manager.select_for_update().filter(pk=self.pk)
        return plain(rows.values(*self.recorded_fields()).first() or {})

    def _held(self) -> Values:
        return plain({name: getattr(self, field.attname) for name, field in self.recorded_fields().items()})

    def _entry(self, action: str, before: Values, after: Values) -> Entry | None:
        changed = [name for name in before | after if before.get(name) != after.get(name)]
        if not changed:
            return None
        before, after = (
            {name: HIDDEN if name in self.secret else side[name] for name in changed if name in side}
            for side in (before, after)
        )
        label = f"{str(self._meta.verbose_name).capitalize()}: {self}"
        return Entry(str(action), self._meta.label_lower, self.pk, label, self.subject, self._site_id(), before, after)

    def _record(self, action: str, before: Values, after: Values) -> None:
        if entry := self._entry(action, before, after):
            entries.write([entry])
            recorded.send(type(self), instance=self, before=entry.before, after=entry.after)

    def _site_id(self) -> int | None:
        if self.site_lookup is None:
            return None
        value: Any = self
        for name in self.site_lookup.split("__"):
            value = getattr(value, name)
        return int(value)
