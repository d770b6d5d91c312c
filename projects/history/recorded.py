"""The base of every model whose changes are recorded, in a request or outside one."""

import json
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, ClassVar, NoReturn, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.dispatch import Signal
from django.urls import reverse

from ..keys import fold
from . import actor
from .models import Change

M = TypeVar("M", bound=models.Model)
Values = dict[str, Any]
Line = tuple[str, str, str]  # what changed, before, after

# Sent inside the transaction, with `instance` and the changed fields as `before` and `after`.
recorded = Signal()


class RecordedQuerySet(models.QuerySet[M]):
    """Bulk writes would pass the history by, so they go row by row or not at all."""

    def update(self, **values: Any) -> int:
        unrecorded: tuple[str, ...] = getattr(self.model, "unrecorded", ())
        if not set(values) <= set(unrecorded):
            raise TypeError(f"{self.model.__name__} is recorded: save each row")
        return super().update(**values)

    def bulk_create(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError(f"{self.model.__name__} is recorded: save each row")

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

    @property
    def revision(self) -> int:
        """Grows with every recorded change."""
        return Change.objects.filter(subject=self.subject).aggregate(last=models.Max("pk"))["last"] or 0

    @classmethod
    def explain(cls, change: Change, field: str) -> Iterator[Line] | None:
        """A model may spell out the change of a field that holds more than one value."""
        return None

    def _stored(self) -> Values:
        names = [f.name for f in self._meta.fields if not f.primary_key and f.name not in self.unrecorded]
        row = type(self)._base_manager.select_for_update().filter(pk=self.pk).values(*names).first() or {}
        plain = {name: f"{value.normalize():f}" if isinstance(value, Decimal) else value for name, value in row.items()}
        stored: Values = json.loads(json.dumps(plain, cls=DjangoJSONEncoder))
        return stored

    def _record(self, action: str, before: Values, after: Values) -> None:
        changed = [name for name in before | after if before.get(name) != after.get(name)]
        if not changed:
            return
        before, after = (
            {name: "•••" if name in self.secret else side[name] for name in changed if name in side}
            for side in (before, after)
        )
        actor_id, actor_name = actor.current()
        label = f"{str(self._meta.verbose_name).capitalize()}: {self}"
        Change.objects.create(
            actor_id=actor_id,
            actor_name=actor_name,
            action=action,
            model=self._meta.label_lower,
            object_id=self.pk,
            label=label,
            subject=self.subject,
            site_id=self._site_id(),
            before=before,
            after=after,
            search_key=fold(f"{label} {actor_name}"),
        )
        recorded.send(type(self), instance=self, before=before, after=after)

    def _site_id(self) -> int | None:
        if self.site_lookup is None:
            return None
        value: Any = self
        for name in self.site_lookup.split("__"):
            value = getattr(value, name)
        return int(value)
