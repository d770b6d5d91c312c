from typing import Any, NoReturn, TypeVar

from django.db import models
from django.utils import timezone

M = TypeVar("M", bound=models.Model)


class ImmutableError(Exception):
    """Something tried to alter or delete a row that is only ever added."""


class AppendOnlyQuerySet(models.QuerySet[M]):
    def update(self, **values: Any) -> NoReturn:
        raise ImmutableError(self.model.__name__)

    def delete(self) -> NoReturn:
        raise ImmutableError(self.model.__name__)


class AppendOnly(models.Model):
    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk is not None:
            raise ImmutableError(type(self).__name__)
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError(type(self).__name__)


class Change(AppendOnly):
    """One change to one row. It refers to nothing by foreign key, so that it outlives what it describes."""

    class Action(models.TextChoices):
        CREATED = "created", "Создание"
        CHANGED = "changed", "Изменение"
        DELETED = "deleted", "Удаление"

    site_lookup = "site_id"

    at = models.DateTimeField(default=timezone.now)
    actor_id = models.BigIntegerField(null=True)
    actor_name = models.TextField()
    action = models.CharField(max_length=10, choices=Action)
    model = models.CharField(max_length=60)
    object_id = models.BigIntegerField()
    label = models.TextField()
    subject = models.CharField(max_length=90)  # the record on whose page the change is shown
    site_id = models.BigIntegerField(null=True, db_index=True)
    before = models.JSONField()
    after = models.JSONField()
    search_key = models.TextField()
    digest = models.CharField(max_length=64, default="")  # of all the above but the search key
    link = models.BigIntegerField(null=True, db_index=True)  # the position of the link that holds it, once one does

    class Meta:
        indexes = [models.Index(fields=["subject", "actor_id"]), models.Index(fields=["model"])]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.label}"


class Link(AppendOnly):
    """A link of the hash chain: a digest of the link before it and of the changes made since."""

    position = models.BigIntegerField(unique=True)
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.position}: {self.digest}"
