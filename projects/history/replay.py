"""Finding rows that were changed behind the history's back, by replaying it."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.apps import apps

from .models import Change
from .recorded import Recorded, Values, plain


def faults() -> Iterator[str]:
    """Call it on one snapshot of the database."""
    for model in apps.get_models():
        if issubclass(model, Recorded):
            yield from _faults_of(model)


def _faults_of(model: type[Recorded]) -> Iterator[str]:
    fields = {name: field for name, field in model.recorded_fields().items() if name not in model.secret}
    title = str(model._meta.verbose_name).capitalize()
    told = _histories(model)
    expected = next(told, None)
    for row in model._base_manager.order_by("pk").values("pk", *fields).iterator():
        pk = row.pop("pk")
        while expected and expected[0] < pk:
            yield f"{title} № {expected[0]}: удалено в обход истории."
            expected = next(told, None)
        if not expected or expected[0] > pk:
            yield f"{title} № {pk}: добавлено в обход истории."
            continue
        if altered := [name for name, value in plain(row).items() if _differs(fields[name], value, expected[1])]:
            labels = ", ".join(str(fields[name].verbose_name) for name in altered)
            yield f"{title} № {pk}: изменено в обход истории ({labels})."
        expected = next(told, None)
    for pk, _ in [expected, *told] if expected else []:
        yield f"{title} № {pk}: удалено в обход истории."


def _differs(field: Any, value: Any, told: Values) -> bool:
    if field.name in told:
        return bool(value != told[field.name])
    # Never recorded: it has been empty all along, or a later version added the field with its default.
    return value is not None and value != plain({"": field.get_default()})[""]


def _histories(model: type[Recorded]) -> Iterator[tuple[int, Values]]:
    """What the history says of each row that it has not seen deleted, in the order of their ids."""
    changes = Change.objects.filter(model=model._meta.label_lower).order_by("object_id", "pk")
    for pk, own in groupby(changes.values_list("object_id", "action", "after").iterator(), key=itemgetter(0)):
        values: Values | None = None
        for _, action, after in own:
            values = None if action == Change.Action.DELETED else (values or {}) | after
        if values is not None:
            yield pk, values
