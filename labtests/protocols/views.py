import logging
from io import BytesIO

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.accounts.confirming import confirm
from projects.accounts.rights import Right, may, require
from projects.accounts.scope import find
from projects.web.request import Request, reload_when

from .. import files, presentation
from ..computing import compute_series
from ..gost.methods import METHODS
from ..gost.result import Result
from ..models import FROZEN, Series
from ..signatures import keys
from ..views.actions import refusals_shown, seen
from . import issuing, signals
from .contents import Contents, heading, of_test
from .models import Discrepancy, Protocol, State, standing

log = logging.getLogger(__name__)


@never_cache
def protocol_file(request: Request, pk: int) -> HttpResponseBase:
    protocol = find(request.user, Protocol, pk)
    if not protocol.sha256:
        raise Http404
    try:
        data = files.read(protocol.path, protocol.sha256)
    except ValidationError as error:
        log.error("%s is missing or does not match its checksum", protocol.path)
        return render(request, "error.html", {"title": "Файл недоступен", "text": error.message}, status=503)
    signals.downloaded.send(Protocol, protocol=protocol, request=request)
    return FileResponse(BytesIO(data), as_attachment=True, filename=protocol.warning + protocol.file_name)


def protocol_page(request: Request, pk: int) -> HttpResponse:
    protocol, staff = find(request.user, Protocol, pk), may(request.user, Right.VIEW_RECORDS)
    statuses = {series.pk: series for series in protocol.series.all()} if staff else {}
    context = {
        "protocol": protocol,
        "section": "" if staff else "protocols",
        "contents": protocol.contents,
        "tests": [(test, _headline(test), statuses.get(test["test"]["number"])) for test in protocol.tests],
        "revisions": protocol.revisions(),
    }
    if staff:
        context |= {
            "site": protocol.site,
            "job": protocol.state == State.PREPARING and issuing.make_file.state(pk),
            "successor": protocol.successors.live().filter(sha256="").defer("contents").first(),
            "discrepancy": Discrepancy.objects.filter(standing("protocol__"), protocol=protocol).first(),
        }
    return render(request, "protocols/page.html", context)


def _headline(test: Contents) -> str:
    return presentation.headline(METHODS[test["method"]["name"]], Result.model_validate(test["result"]))


def protocol_state(request: Request, pk: int) -> HttpResponse:
    """Polled while its file is being made, or its reopened series are computed."""
    protocol = find(request.user, Protocol, pk)
    require(request.user, Right.VIEW_RECORDS)
    computing = compute_series.owed().filter(target__in=protocol.reopened().values("series"), lease_until__isnull=False)
    return reload_when(issuing.make_file.state(pk) in ("done", "failed") and not computing.exists())


@never_cache
def preview(request: Request, pk: int) -> HttpResponseBase:
    from .rendering import render as render_pdf

    series = find(request.user, Series, pk)
    require(request.user, Right.ENTER_DATA)
    if series.status in FROZEN:  # its result no longer follows the journal and the sample that would be printed with it
        messages.error(request, f"Проекта протокола нет: состояние испытания — «{series.get_status_display()}».")
        return redirect(series)
    calculation = series.current
    if calculation is None or calculation.result is None:
        messages.error(request, "Проект протокола можно посмотреть, когда расчёт завершён без ошибок.")
        return redirect(series)
    pdf = render_pdf(heading(series.sample.site) | {"tests": [of_test(series, calculation)]})
    return FileResponse(BytesIO(pdf), filename=f"Проект протокола, испытание {pk}.pdf")


@never_cache
def journal_form(request: Request, pk: int) -> HttpResponseBase:
    from . import blank

    series = find(request.user, Series, pk)
    require(request.user, Right.ENTER_DATA)
    return FileResponse(BytesIO(blank.journal_form(series)), filename=f"Журнал испытания {pk}.pdf")


@require_POST
def sign(request: Request, pk: int) -> HttpResponse:
    series = find(request.user, Series, pk)
    require(request.user, Right.APPROVE)
    with refusals_shown(request):
        confirm(request, "Протокол не подписан.")
        protocol = issuing.issue(request.user, pk, seen(request))
        messages.success(request, f"Протокол {protocol} подписан.")
    return redirect(series)


def authority_certificate(request: Request) -> HttpResponseBase:
    key = keys.authority()
    if key is None:
        raise Http404
    return FileResponse(BytesIO(key.certificate.encode()), as_attachment=True, filename="laboratory.crt")
