"""Acting on ticked series, and watching it being done."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts.confirming import confirm
from projects.accounts.rights import Right, require
from projects.web.request import Request

from ..protocols.models import Protocol, State
from ..protocols.publishing import make_file
from ..views.actions import refusals_shown
from . import batches, lists
from .models import OUTSTANDING, SIGNING, Action, Item
from .tasks import run_batch

_TICK = re.compile(r"([0-9]{1,17}):([0-9]{1,9})")


class DatesForm(forms.Form):
    started_on = forms.DateField(label="Начало", required=False, widget=forms.DateInput({"type": "date"}))
    finished_on = forms.DateField(label="Окончание", required=False, widget=forms.DateInput({"type": "date"}))
    replace = forms.BooleanField(label="заменить и уже указанные даты", required=False)


def _seen(request: Request) -> dict[int, int]:
    ticks = [_TICK.fullmatch(text) for text in request.POST.getlist("series")]
    if not all(ticks):
        raise ValidationError("Отметки не прочитаны. Отметьте испытания ещё раз.")
    return {int(tick[1]): int(tick[2]) for tick in ticks if tick}


@sensitive_post_parameters("password", "code")
def review_list(request: Request) -> HttpResponse:
    """A refusal shows the list again, with the ticks of the series that have not changed."""
    require(request.user, Right.APPROVE)
    if request.method == "POST":
        with refusals_shown(request):
            seen = _seen(request)
            if "sign" not in request.POST:
                return redirect(batches.approve(request.user, seen))
            confirm(request, "Ничего не утверждено и не подписано.")
            grouping, annexes = request.POST.get("grouping", ""), "annexes" in request.POST
            return redirect(batches.sign(request.user, seen, grouping, annexes=annexes))
    context = {
        "section": "review",
        "listing": lists.to_review(request, set(request.POST.getlist("series"))),
        "grouping": request.POST.get("grouping"),
        "annexes": "annexes" in request.POST,
    }
    return render(request, "reviewing/review.html", context)


def drafts(request: Request) -> HttpResponse:
    require(request.user, Right.ENTER_DATA)
    form = DatesForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_shown(request):
            return redirect(batches.submit(request.user, _seen(request), **form.cleaned_data))
    listing = lists.to_submit(request, set(request.POST.getlist("series")))
    return render(request, "reviewing/drafts.html", {"section": "home", "listing": listing, "form": form})


def batch_page(request: Request, pk: int) -> HttpResponse:
    batch = batches.find_batch(request.user, pk)
    rows = batch.items.select_related("series__sample__site", "protocol").defer("protocol__contents", "series__params")
    items = list(rows.order_by("pk"))
    left = sum(item.state in OUTSTANDING for item in items)
    stopped = bool(left) and run_batch.state(pk) == "failed"
    files = _files({item.protocol for item in items if item.protocol})
    context = {
        "section": "home" if batch.action == Action.SUBMIT else "review",
        "batch": batch,
        "signing": batch.action in SIGNING,
        "total": len(items),
        "examined": sum(item.state != Item.State.PENDING for item in items),
        "done": [item for item in items if item.state == Item.State.DONE],
        "refused": [item for item in items if item.state == Item.State.REFUSED],
        "files": files,
        "stopped": stopped,
        "busy": (left and not stopped) or files["ready"] + len(files["failed"]) < files["total"],
    }
    return render(request, "reviewing/batch.html", context)


def _files(protocols: set[Protocol]) -> dict[str, Any]:
    awaited = {protocol.pk: protocol for protocol in protocols if protocol.state == State.PREPARING}
    failed = make_file.owed().filter(target__in=awaited, lease_until=None).order_by("target")
    return {
        "total": len(protocols),
        "ready": len(protocols) - len(awaited),
        "failed": [awaited[pk] for pk in failed.values_list("target", flat=True)],
    }
