from collections.abc import Callable
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Count, Q
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from projects.accounts.confirming import confirm
from projects.accounts.rights import Right, may, require
from projects.accounts.scope import find, visible
from projects.web.request import Request

from ..protocols.models import Protocol
from . import containers, health, keys, services
from .forms import RevocationForm, UploadForm
from .models import Key


def key_list(request: Request) -> HttpResponse:
    if not may(request.user, Right.MANAGE_USERS):
        require(request.user, Right.APPROVE)
    rows = list(visible(request.user, Key).select_related("owner").order_by("-pk"))
    in_use = {key.owner_id: key for key in reversed(rows)}
    signed = dict(Protocol.objects.published().values_list("key").annotate(Count("pk")).order_by())
    own = in_use.get(request.user.pk)
    context = {
        "title": "Ключи подписи",
        "own": own,
        "obstacle": keys.obstacle(own) if own and not keys.due_for_renewal(own, request.user) else "",
        "rows": [
            {
                "key": key,
                "state": _state(key, key is in_use[key.owner_id]),
                "signed": signed.get(key.pk, 0),
                "revocable": services.may_revoke(request.user, key) and not key.compromised,
            }
            for key in rows
        ],
        "timestamp_failure": health.timestamp_failure(),
    }
    return render(request, "signatures/keys.html", context)


def _state(key: Key, last: bool) -> tuple[str, str]:
    """Its name, and the status whose colour it takes."""
    if key.revoked_at:
        return "скомпрометирован" if key.compromised else "отозван", "returned"
    if not last:
        return "заменён", "draft"
    return ("истёк", "submitted") if key.valid_until < timezone.now() else ("действует", "issued")


@sensitive_post_parameters()
def renew(request: Request) -> HttpResponse:
    require(request.user, Right.APPROVE)

    def act(_: dict[str, Any]) -> str:
        return f"Выдан ключ с сертификатом {services.renew(request.user).serial}."

    return _confirmed(request, forms.Form, act, "renew", title="Новый ключ лаборатории", button="Получить ключ")


@sensitive_post_parameters()
@sensitive_variables()
def upload(request: Request) -> HttpResponse:
    require(request.user, Right.APPROVE)

    def act(given: dict[str, Any]) -> str:
        key = services.upload(request.user, given["container"].read(containers.MOST_BYTES + 1), given["passphrase"])
        return f"Ключ загружен. В штампе подписи будет имя из сертификата: {key.name}."

    return _confirmed(request, UploadForm, act, "upload", title="Загрузка своего ключа", button="Загрузить")


@sensitive_post_parameters()
def revoke(request: Request, pk: int) -> HttpResponse:
    key = find(request.user, Key, pk)
    if not services.may_revoke(request.user, key):
        raise PermissionDenied

    def act(given: dict[str, Any]) -> str:
        services.revoke(request.user, pk, given["reason"], compromised=given["compromised"])
        return "Ключ отозван."

    queued = Protocol.objects.live().filter(Q(key=key) | Q(key__issuer=key), sha256="").count()
    context = {"title": f"Отзыв ключа: {key}", "button": "Отозвать", "key": key, "queued": queued}
    return _confirmed(request, RevocationForm, act, "revoke", **context)


def _confirmed(
    request: Request, form_class: type[forms.Form], act: Callable[[dict[str, Any]], str], page: str, /, **context: Any
) -> HttpResponse:
    """A form that ends in the user's password. `act` returns what to tell them."""
    form = form_class(request.POST, request.FILES) if request.method == "POST" else form_class()
    if form.is_valid():
        try:
            confirm(request, "Ничего не изменено.")
            messages.success(request, act(form.cleaned_data))
        except ValidationError as error:
            form.add_error(None, ValidationError(error.messages))
        else:
            return redirect("keys")
    return render(request, f"signatures/{page}.html", context | {"form": form})


def certificate(request: Request, pk: int) -> HttpResponseBase:
    key = find(request.user, Key, pk)
    return FileResponse(BytesIO(keys.chain(key).encode()), as_attachment=True, filename=f"{key.serial}.crt")
