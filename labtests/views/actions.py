"""Buttons that move a series on. Each reports a refusal on the page that it came from."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from projects.web.request import Request

from .. import journals, review


@contextmanager
def refusals_shown(request: Request) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))


def seen(request: Request) -> int:
    text = request.POST.get("seen", "")
    return int(text) if text.isdecimal() and len(text) < 12 else 0


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        return redirect("series-edit", journals.start(request.user, pk, request.POST.get("method", "")).pk)
    return redirect("sample", pk)


@require_POST
def submit(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        review.submit(request.user, pk, seen(request))
        messages.success(request, "Испытание отправлено на проверку.")
    return redirect("series", pk)


@require_POST
def approve(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        review.approve(request.user, pk, seen(request))
        messages.success(request, "Результат утверждён.")
    return redirect("series", pk)


@require_POST
def send_back(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        review.send_back(request.user, pk, request.POST.get("comment", "").replace("\0", ""))
        messages.success(request, "Испытание возвращено исполнителю.")
    return redirect("series", pk)


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        review.cancel(request.user, pk)
        messages.success(request, "Испытание аннулировано. Его журнал и история сохранены.")
    return redirect("series", pk)
