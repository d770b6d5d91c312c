"""The ways in. A password and a link both lead to `_enter`, so neither gets round the second factor."""

from datetime import timedelta

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from ... import mail
from ...web.editing import edit_page
from ...web.request import Request
from .. import factor, links, services
from ..forms import CodeForm, FirstAdminForm, LoginForm, NewPasswordForm, ResetForm
from ..lockout import LockedError
from ..models import Role, User, operator

TIME_FOR_CODE = timedelta(minutes=10)
_BACKEND = "django.contrib.auth.backends.ModelBackend"
_HALFWAY = "awaits-code"


def _enter(request: HttpRequest, user: User, destination: str) -> HttpResponse:
    if not user.has_second_factor:
        login(request, user, _BACKEND)
        return redirect(destination)
    request.session.flush()
    until = (timezone.now() + TIME_FOR_CODE).timestamp()
    request.session[_HALFWAY] = [user.pk, user.get_session_auth_hash(), until, destination]
    return redirect("login-code")


class Login(LoginView):
    form_class = LoginForm
    template_name = "accounts/login.html"
    extra_context = {"not_set_up": lambda: services.setup_token() is not None}

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return _enter(self.request, form.get_user(), self.get_success_url())

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        locked = isinstance(form, LoginForm) and form.locked
        return render(self.request, "accounts/locked.html", status=429) if locked else super().form_invalid(form)


@login_not_required
@never_cache
def login_code(request: HttpRequest) -> HttpResponse:
    pk, password_hash, until, destination = request.session.get(_HALFWAY, (None, "", 0, ""))
    user = User.objects.filter(pk=pk, is_active=True).first() if until > timezone.now().timestamp() else None
    if user is None or not constant_time_compare(password_hash, user.get_session_auth_hash()):
        return redirect("login")
    form, status = CodeForm(request.POST or None), 200
    if form.is_valid():
        try:
            factor.check(user, form.cleaned_data["code"])
        except ValidationError as error:
            form.add_error("code", error)
            status = 429 if isinstance(error, LockedError) else 200
        else:
            del request.session[_HALFWAY]
            login(request, user, _BACKEND)
            return redirect(destination)
    return render(request, "accounts/code.html", {"title": "Подтверждение входа", "form": form}, status=status)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form, status = ResetForm(request.POST or None), 200
    if mail.enabled() and form.is_valid():
        try:
            links.ask_reset(form.cleaned_data["typed"], request.META.get("REMOTE_ADDR", "")[:64])
        except LockedError as error:
            form.add_error(None, error)
            status = 429
        else:
            messages.success(
                request, "Если такой пользователь есть и у него указана почта, ему придёт письмо со ссылкой."
            )
            return redirect("login")
    context = {"title": "Забыли пароль?", "form": form, "by_mail": mail.enabled()}
    return render(request, "accounts/forgotten.html", context, status=status)


@login_not_required
@never_cache
def password_link(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link does not use it up: mail filters open links too."""
    user = links.owner(token)
    if user is None:
        return render(request, "accounts/dead_link.html", {"title": "Ссылка не действует"}, status=404)
    form = NewPasswordForm(request.POST or None)
    if form.is_valid():
        try:
            user = links.accept(user, token, form.cleaned_data["new_password"])
        except ValidationError as error:
            form.add_error(None, error)
        else:
            response = _enter(request, user, reverse("home"))
            messages.success(request, "Пароль сохранён.")
            return response
    return render(request, "accounts/new_password.html", {"title": "Задайте пароль", "form": form, "owner": user})


@login_not_required
def first_admin(request: Request, token: str) -> HttpResponse:
    if not services.is_setup_token(token):
        raise Http404
    user = User(role=Role.ADMIN)

    def save(form: FirstAdminForm) -> str:
        services.create_first_admin(operator(), user, form.cleaned_data["new_password"])
        login(request, user, _BACKEND)
        return reverse("home")

    return edit_page(request, FirstAdminForm, user, save, new="Первый администратор")
