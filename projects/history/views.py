from itertools import islice, starmap

import django_filters
from django.apps import apps
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from ..accounts.rights import Right, require
from ..accounts.scope import find, visible
from ..web.html import fill, subscripted
from ..web.listing import Column, Listing, moment
from ..web.request import Request
from .models import Change
from .recorded import Known, Recorded
from .wording import known_for, lines

MOST_LINES = 200
FOLD_AFTER = 5


class ChangeFilter(django_filters.FilterSet):  # type: ignore[misc]
    action = django_filters.ChoiceFilter(choices=Change.Action.choices, label="Действие", empty_label="Все действия")


def _difference(change: Change, known: Known) -> str:
    shown = list(islice(lines(change, known), MOST_LINES + 1))
    items = SafeString("".join(starmap(_line, shown[:MOST_LINES])))
    listed = fill('<ul class="difference">{}</ul>', items)
    if len(shown) <= FOLD_AFTER:
        return listed
    count = f"более {MOST_LINES}" if len(shown) > MOST_LINES else len(shown)
    return fill("<details><summary>Значений: {}</summary>{}</details>", count, listed)


def _line(what: str, before: str, after: str) -> str:
    was = "" if before == "—" else fill("<del>{}</del> → ", before)
    return fill('<li><span class="text-secondary">{}:</span> {}{}</li>\n', subscripted(what), was, after)


def _listing(request: Request, changes: QuerySet[Change]) -> Listing[Change]:
    known: Known = {}
    columns: list[Column[Change]] = [
        Column("Когда", lambda change: moment(change.at), sort="pk", css="text-nowrap"),
        Column("Кто", lambda change: change.actor_name, css="text-nowrap"),
        Column("Действие", lambda change: change.get_action_display()),
        Column("Запись", lambda change: change.label),
        Column("Было → стало", lambda change: _difference(change, known), css="w-50"),
    ]
    return Listing(
        request,
        changes,
        columns,
        order=["-pk"],
        filters=ChangeFilter,
        empty="Изменений нет.",
        prepare=lambda rows: known.update(known_for(rows)),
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
