"""The page behind a QR code. It needs no login, so it shows nothing of the client, the site or the results."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models.fields.json import KT
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from ..protocols.models import Protocol
from ..signatures.detached import signers_of
from . import limits, verdicts

SPARE_BYTES = 20 * 2**20  # by which an upload may exceed the issued file


@login_not_required
@csrf_exempt  # nothing is changed, and a page without a referrer posts with no origin
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def verification(request: HttpRequest, token: str) -> HttpResponse:
    if limits.exceeded(request):
        response = _page(request, {"busy": True}, 429)
        response["Retry-After"] = limits.WINDOW_S
        return response
    as_issued = {name: KT(f"contents__{name}__name") for name in ("laboratory", "signer")}
    rows = Protocol.objects.select_related("key").defer("contents").annotate(**as_issued)
    protocol = rows.filter(token=token).first() if token.isprintable() else None
    if protocol is None:
        return _page(request, {}, 404)
    context: dict[str, Any] = {
        "protocol": protocol,
        "standing": verdicts.standing(protocol),
        "gost_signers": signers_of(protocol),
    }
    if request.method != "POST":
        return _page(request, context, 200)
    most = SPARE_BYTES + (protocol.path.stat().st_size if protocol.path.is_file() else 0)
    length = request.META.get("CONTENT_LENGTH") or "0"
    if not length.isdecimal() or int(length) > most:
        return _page(request, context | {"refusal": "Файл намного больше выпущенного: это не он."}, 413)
    upload = request.FILES.get("file")
    if upload is None or not upload.size:
        return _page(request, context | {"refusal": "Выберите файл PDF."}, 400)
    verdict = verdicts.judge(upload.read(), protocol)
    another = verdict.protocol if verdict.protocol != protocol else None
    return _page(request, context | {"verdict": verdict, "another": another}, 200)


def _page(request: HttpRequest, context: dict[str, Any], status: int) -> HttpResponse:
    response = render(request, "verification/page.html", context, status=status)
    response["X-Robots-Tag"], response["Referrer-Policy"] = "noindex, nofollow", "no-referrer"
    return response
