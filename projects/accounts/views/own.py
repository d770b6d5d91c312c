"""A user's own account."""

import segno
from django.contrib import messages
from django.contrib.auth import SESSION_KEY, update_session_auth_hash
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ... import mail
from ...web.request import Request
from .. import factor, lockout, services
from ..confirming import confirm, confirm_with
from ..forms import ChangePasswordForm, EnrolForm

_SEED = "new-seed"


def account(request: Request) -> HttpResponse:
    return render(request, "accounts/account.html", {"title": "Учётная запись", "by_mail": mail.enabled()})


@require_POST
def notices(request: Request) -> HttpResponse:
    wanted = "wanted" in request.POST
    services.choose_notices(request.user, wanted)
    messages.success(request, f"Письма о протоколах {'включены' if wanted else 'отключены'}.")
    return redirect("account")


def change_password(request: Request) -> HttpResponse:
    form = ChangePasswordForm(request.POST or None)
    if form.is_valid():
        try:
            if lockout.owner_of(request, request.user.username, form.cleaned_data["old_password"]) is None:
                raise ValidationError({"old_password": "Неверный пароль."})
            request.user = services.change_password(request.user, form.cleaned_data["new_password"])
        except ValidationError as error:
            form.add_error(None, error)
        else:
            update_session_auth_hash(request, request.user)
            messages.success(request, "Пароль изменён. На других устройствах нужно войти заново.")
            return redirect("account")
    context = {"title": "Смена пароля", "form": form, "back": reverse("account")}
    return render(request, "accounts/password.html", context)


@never_cache
def enrol(request: Request) -> HttpResponse:
    if request.user.has_second_factor:
        return redirect("account")
    seed = request.session.setdefault(_SEED, factor.new_seed())
    form = EnrolForm(request.POST or None)
    if form.is_valid():
        try:
            confirm_with(request, form.cleaned_data["password"], "", "")
            codes = factor.enrol(request.user, seed, form.cleaned_data["code"])
        except ValidationError as error:
            form.add_error(None, error)
        else:
            del request.session[_SEED]
            _end_other_sessions(request)
            messages.success(request, "Второй фактор включён. На других устройствах нужно войти заново.")
            return _show_codes(request, codes)
    generator = factor.authenticator(seed, request.user.username)
    address = generator.provisioning_uri()
    context = {
        "title": "Включение второго фактора",
        "form": form,
        "qr": segno.make(address).svg_inline(scale=4, light="#fff", title="QR-код для приложения"),
        "address": address,
        "key": " ".join(generator.secret[at : at + 4] for at in range(0, len(generator.secret), 4)),
    }
    return render(request, "accounts/enrol.html", context)


@require_POST
@never_cache
def change_factor(request: Request) -> HttpResponse:
    try:
        confirm(request, "Ничего не изменено.")
        if "remove" not in request.POST:
            return _show_codes(request, factor.renew_codes(request.user))
        factor.remove(request.user, request.user)
        messages.success(request, "Второй фактор отключён.")
    except ValidationError as error:
        messages.error(request, error.message)
    return redirect("account")


def _end_other_sessions(request: Request) -> None:
    """They were opened without a code. This one gets a new key, in case its cookie has been copied."""
    request.session.cycle_key()
    others = Session.objects.filter(expire_date__gt=timezone.now()).exclude(pk=request.session.session_key)
    for session in others:
        if session.get_decoded().get(SESSION_KEY) == str(request.user.pk):
            session.delete()


def _show_codes(request: Request, codes: list[str]) -> HttpResponse:
    """In the answer itself: to survive a redirect they would have to be stored."""
    return render(request, "accounts/codes.html", {"title": "Резервные коды", "codes": codes})
