from io import BytesIO

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.keys import tidy
from projects.web.request import Request

from .. import files
from ..delivery import downloads
from ..delivery.models import Download
from ..protocols.models import Protocol, standing
from . import cms, detached
from .models import DetachedSignature


def _attach(request: Request, protocol: Protocol, upload: UploadedFile) -> tuple[bool, str]:
    try:
        signature = detached.attach(request.user, protocol.pk, upload.read(cms.MOST_BYTES + 1))
    except ValidationError as error:
        return False, " ".join(error.messages)
    return True, f"Подпись проверена и приложена: {signature}."


@require_POST
def attach(request: Request, pk: int) -> HttpResponse:
    protocol = find(request.user, Protocol, pk)
    require(request.user, Right.APPROVE)
    if not request.FILES.getlist("files"):
        messages.error(request, "Выберите файл подписи .sig.")
    for upload in request.FILES.getlist("files"):
        accepted, text = _attach(request, protocol, upload)
        (messages.success if accepted else messages.error)(request, f"{upload.name}. {text}")
    return redirect(protocol)


def attach_many(request: Request) -> HttpResponse:
    """Signing programs name a signature after its document, and so each file finds its protocol."""
    require(request.user, Right.APPROVE)
    outcomes = []
    if uploads := request.FILES.getlist("files"):
        by_name = {
            row.file_name: row for row in visible(request.user, Protocol).filter(standing()).only("kind", "number")
        }
        for upload in uploads:
            protocol = by_name.get(tidy(upload.name or "").partition(".")[0] + ".pdf")
            accepted, text = (
                _attach(request, protocol, upload)
                if protocol
                else (False, "Действующего документа с таким именем файла нет. Приложите подпись на его странице.")
            )
            outcomes.append({"name": upload.name, "protocol": protocol, "accepted": accepted, "text": text})
    return render(request, "signatures/batch.html", {"title": "Подписи ГОСТ", "outcomes": outcomes})


@never_cache
def signature_file(request: Request, pk: int) -> HttpResponseBase:
    signature = find(request.user, DetachedSignature, pk)
    try:
        data = files.read(signature.path, signature.sha256)
    except ValidationError as error:
        return render(request, "error.html", {"title": "Файл недоступен", "text": error.message}, status=503)
    name = next(name for name, other in detached.named(signature.protocol) if other == signature)
    protocol = signature.protocol
    downloads.record(request.user, request.META["REMOTE_ADDR"], protocol.site, Download.What.SIGNATURE, [protocol])
    return FileResponse(BytesIO(data), as_attachment=True, filename=name, content_type="application/pkcs7-signature")
