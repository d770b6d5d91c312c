"""A recorded change in the user's words."""

import json
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils import timezone

from .models import Change
from .recorded import Line


def lines(change: Change) -> Iterator[Line]:
    model = apps.get_model(change.model)
    for name in change.before | change.after:
        explained = model.explain(change, name)
        if explained is not None:
            yield from explained
            continue
        try:
            field = model._meta.get_field(name)
        except FieldDoesNotExist:
            yield name, str(change.before.get(name, "—")), str(change.after.get(name, "—"))
            continue
        before, after = (_text(field, side.get(name)) for side in (change.before, change.after))
        if before != after or name in model.secret:
            label = str(field.verbose_name)
            yield label[:1].upper() + label[1:], before, after


def _text(field: Any, value: Any) -> str:
    if value is None or value == "":
        return "—"
    if field.is_relation:
        return str(field.related_model._base_manager.filter(pk=value).first() or f"удалённая запись № {value}")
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
