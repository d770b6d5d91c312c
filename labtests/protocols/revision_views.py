"""The head's pages: correcting, reissuing and withdrawing, and the protocols that a change would affect."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from projects.accounts.confirming import confirm
from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.web.listing import Column, Listing, link
from projects.web.request import Request

from .. import review
from ..models import EDITABLE, Series, Status
from ..views.actions import refusals_shown
from . import affected, issuing, revising
from .comparing import compare
from .models import Discrepancy, Protocol, State

LINES_IN_LIST = 6


def _found(request: Request, pk: int) -> Protocol:
    protocol = find(request.user, Protocol, pk)
    require(request.user, Right.APPROVE)
    return protocol


def _page(request: Request, template: str, protocol: Protocol, **context: Any) -> HttpResponse:
    """After a refusal the page keeps what was typed."""
    usual = {"protocol": protocol, "site": protocol.site, "reason": request.POST.get("reason", "")}
    return render(request, f"protocols/{template}.html", usual | context)


def _revisable(protocol: Protocol) -> bool:
    return protocol.state == State.STANDING and protocol.kind == Protocol.Kind.TESTS


def _ids(texts: Iterable[str]) -> list[int]:
    return [int(text) for text in texts if text.isdecimal() and len(text) < 12]


def correct(request: Request, pk: int) -> HttpResponse:
    protocol, chosen = _found(request, pk), _ids(request.POST.getlist("series") or request.GET.getlist("series"))
    if request.method == "POST":
        with refusals_shown(request):
            revising.open_correction(request.user, pk, chosen, request.POST.get("reason", ""))
            messages.success(request, "Исправление начато: испытания возвращены исполнителю.")
            return redirect(protocol)
    if not _revisable(protocol):
        return redirect(protocol)
    rows = protocol.series.filter(status=Status.ISSUED).select_related("sample__borehole", "calculation")
    rows = rows.defer("calculation__result").order_by("coverage__pk")
    return _page(request, "correct", protocol, rows=rows, chosen=chosen)


def _obstacles(request: Request, series: Series) -> list[str]:
    if series.status in EDITABLE:
        return ["Исполнитель ещё не отправил исправленный журнал на проверку."]
    if series.status == Status.CANCELLED:
        return []
    return review.obstacles(series) + review.approval_obstacles(request.user, series)


def reissue(request: Request, pk: int) -> HttpResponse:
    protocol = _found(request, pk)
    reason = request.POST.get("reason", protocol.correction)
    if request.method == "POST":
        with refusals_shown(request):
            if "recompute" in request.POST:
                revising.recompute(request.user, pk, reason)
                return redirect("protocol-reissue", pk)
            confirm(request, "Протокол не подписан.")
            new = revising.reissue(request.user, pk, reason, request.POST.get("seen", ""))
            messages.success(request, f"Протокол {new} подписан взамен {protocol}.")
            return redirect(new)
    if not _revisable(protocol) or protocol.successors.live().exists():
        return redirect(protocol)
    comparison = compare(protocol)
    tests = [(test, _obstacles(request, test.series)) for test in comparison.tests]
    missing = issuing.missing_details(protocol.site)
    return _page(
        request,
        "reissue",
        protocol,
        reason=reason,
        comparison=comparison,
        tests=[(test, found) for test, found in tests if test.lines or test.reopened or found],
        missing=missing,
        blocked=missing or any(found for _, found in tests),
        computing=any(test.series.current is None for test in comparison.tests),
    )


def withdraw(request: Request, pk: int) -> HttpResponse:
    protocol = _found(request, pk)
    if request.method == "POST":
        with refusals_shown(request):
            confirm(request, "Документ не отозван.")
            revising.withdraw(request.user, pk, request.POST.get("reason", ""))
            return redirect(protocol)
    if protocol.state not in (State.PREPARING, State.STANDING):
        return redirect(protocol)
    return _page(request, "withdraw", protocol)


@require_POST
def abandon(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        revising.abandon(request.user, pk)
        messages.success(request, "Исправление отменено. Журналы и результаты снова такие, как в протоколе.")
    return redirect("protocol", pk)


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    protocol = _found(request, pk)
    with refusals_shown(request):
        confirm(request, "Файл не заказан.")
        revising.retry(request.user, pk)
    return redirect(protocol)


def _tick(row: Discrepancy) -> str:
    return format_html(
        '<input type="checkbox" form="dismiss" name="seen" value="{}:{}" aria-label="{}">',
        row.pk,
        row.digest,
        row.protocol,
    )


def _differences(row: Discrepancy) -> str:
    context = {"lines": row.lines[:LINES_IN_LIST], "more": max(len(row.lines) - LINES_IN_LIST, 0)}
    return render_to_string("protocols/differences.html", context)


def affected_page(request: Request) -> HttpResponse:
    require(request.user, Right.APPROVE)
    if request.method == "POST":
        pairs = (text.replace("\0", "").partition(":") for text in request.POST.getlist("seen"))
        seen = {pk: known for text, _, known in pairs for pk in _ids([text])}
        with refusals_shown(request):
            affected.dismiss(request.user, seen)
            messages.success(request, f"Оставлено в силе без изменений: {len(seen)}.")
        return redirect("protocols-affected")
    if affected.check_marked.state(0) == "done":
        affected.note_new_versions()
    columns: list[Column[Discrepancy]] = [
        Column("", _tick),
        Column("Документ", lambda row: link(row.protocol), sort="protocol_id", css="text-nowrap"),
        Column("Объект", lambda row: link(row.protocol.site), sort="protocol__site__sort_key"),
        Column("Пробы", lambda row: row.protocol.samples),
        Column("Содержание", lambda row: row.protocol.topic),
        Column("В документе → сейчас", _differences, css="w-50"),
    ]
    listing = Listing(
        request,
        affected.flagged(request.user).select_related("protocol__site").defer("protocol__contents"),
        columns,
        order=["-found_at"],
        search=["protocol__search_key", "protocol__site__search_key"],
        empty="Расхождений нет.",
    )
    context = {"section": "protocols", "listing": listing, "checking": affected.check_marked.state(0)}
    return render(request, "protocols/affected.html", context)
