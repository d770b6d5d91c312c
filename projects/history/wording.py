"""A recorded change in the user's words."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils import timezone

from .models import Change
from .recorded import Known, Line, known_of


def known_for(changes: Iterable[Change]) -> Known:
    """The rows that these changes refer to, in a few queries for each model."""
    by_model: dict[Any, list[Change]] = defaultdict(list)
    wanted: dict[Any, set[Any]] = defaultdict(set)
    for change in changes:
        by_model[model := apps.get_model(change.model)].append(change)
        for field in model._meta.fields:
            if field.is_relation:
                wanted[field.related_model] |= {change.before.get(field.name), change.after.get(field.name)} - {None}
    known: Known = {}
    for model, ids in wanted.items():
        bulky = [field.name for field in model._meta.fields if isinstance(field, models.JSONField)]
        known |= known_of(model._base_manager.defer(*bulky).filter(pk__in=ids))
    for model, own in by_model.items():
        known |= model.to_explain(own)
    return known


def lines(change: Change, known: Known | None = None) -> Iterator[Line]:
    known = known_for([change]) if known is None else known
    model = apps.get_model(change.model)
    for name in change.before | change.after:
        explained = model.explain(change, name, known)
        if explained is not None:
            yield from explained
            continue
        try:
            field = model._meta.get_field(name)
        except FieldDoesNotExist:
            yield name, str(change.before.get(name, "—")), str(change.after.get(name, "—"))
            continue
        before, after = (_text(field, side.get(name), known) for side in (change.before, change.after))
        if before != after or name in model.secret:
            label = str(field.verbose_name)
            yield label[:1].upper() + label[1:], before, after


def _text(field: Any, value: Any, known: Known) -> str:
    if value is None or value == "":
        return "—"
    if field.is_relation:
        return str(known.get((field.related_model, value), f"удалённая запись № {value}"))
    if field.choices:
        return str(dict(field.choices).get(value, value))
    if isinstance(field, models.JSONField):
        return json.dumps(value, ensure_ascii=False).replace('"', "")[1:-1] or "—"
    if isinstance(field, models.BooleanField):
        return "да" if value else "нет"
    if isinstance(field, models.DateTimeField):
        return f"{timezone.localtime(datetime.fromisoformat(value)):%d.%m.%Y %H:%M}"
    if isinstance(field, models.DateField):
        return f"{date.fromisoformat(value):%d.%m.%Y}"
    return value.replace(".", ",") if isinstance(field, models.DecimalField) else str(value)
