from itertools import islice

import django_filters
from django.apps import apps
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from ..accounts.rights import Right, require
from ..accounts.scope import find, visible
from ..web.listing import Column, Listing, moment
from ..web.request import Request
from .models import Change
from .recorded import Recorded
from .wording import Names, lines, names_in

MOST_LINES = 200
FOLD_AFTER = 5


class ChangeFilter(django_filters.FilterSet):  # type: ignore[misc]
    action = django_filters.ChoiceFilter(choices=Change.Action.choices, label="Действие", empty_label="Все действия")


def _difference(change: Change, names: Names) -> str:
    shown = list(islice(lines(change, names), MOST_LINES + 1))
    context = {"lines": shown[:MOST_LINES], "cut": len(shown) > MOST_LINES, "folded": len(shown) > FOLD_AFTER}
    return render_to_string("history/difference.html", context | {"change": change})


def _listing(request: Request, changes: QuerySet[Change]) -> Listing[Change]:
    names: Names = {}
    columns: list[Column[Change]] = [
        Column("Когда", lambda change: moment(change.at), sort="pk", css="text-nowrap"),
        Column("Кто", lambda change: change.actor_name, css="text-nowrap"),
        Column("Действие", lambda change: change.get_action_display()),
        Column("Запись", lambda change: change.label),
        Column("Было → стало", lambda change: _difference(change, names), css="w-50"),
    ]
    return Listing(
        request,
        changes,
        columns,
        order=["-pk"],
        filters=ChangeFilter,
        empty="Изменений нет.",
        prepare=lambda rows: names.update(names_in(rows)),
    )


def everything(request: Request) -> HttpResponse:
    require(request.user, Right.MANAGE_SITES)
    listing = _listing(request, visible(request.user, Change))
    return render(request, "list.html", {"title": "История изменений", "listing": listing})


def of_record(request: Request, model: str, pk: int) -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    models = {known._meta.model_name: known for known in apps.get_models() if issubclass(known, Recorded)}
    if model not in models:
        raise Http404
    record = find(request.user, models[model], pk)
    listing = _listing(request, Change.objects.filter(subject__in=record.story()))
    return render(request, "history/record.html", {"record": record, "listing": listing})
