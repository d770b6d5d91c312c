"""The administrator's pages."""

import django_filters
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ... import mail
from ...web.editing import edit_page
from ...web.listing import Column, Listing, link, moment
from ...web.request import Request
from .. import factor, links, services
from ..forms import UserForm
from ..models import Role, User
from ..rights import Right, require
from ..scope import find, visible


class UserFilter(django_filters.FilterSet):  # type: ignore[misc]
    role = django_filters.ChoiceFilter(choices=Role.choices, label="Роль", empty_label="Все роли")


def _access(user: User) -> str:
    if not user.is_active:
        return "закрыт"
    if not user.has_usable_password():
        return "приглашён, пароль не задан" if user.invited_at else "пароль не задан"
    return "разрешён, второй фактор" if user.has_second_factor else "разрешён"


def users(request: Request) -> HttpResponse:
    require(request.user, Right.MANAGE_USERS)
    columns: list[Column[User]] = [
        Column("Имя", lambda user: link(user, reverse("user-edit", args=[user.pk])), sort="sort_key"),
        Column("Логин", lambda user: user.username, sort="username"),
        Column("Роль", lambda user: user.get_role_display(), sort="role"),
        Column("Организация", lambda user: user.client, sort="client__sort_key"),
        Column("Последний вход", lambda user: moment(user.last_login), sort="last_login"),
        Column("Доступ", _access, sort="is_active"),
    ]
    rows = visible(request.user, User).select_related("client", "second_factor")
    listing = Listing(request, rows, columns, filters=UserFilter)
    return render(request, "list.html", {"title": "Пользователи", "add": reverse("user-new"), "listing": listing})


@never_cache
def edit_user(request: Request, pk: int | None = None) -> HttpResponse:
    user = User() if pk is None else find(request.user, User, pk)
    require(request.user, Right.MANAGE_USERS)

    def save(form: UserForm) -> None:
        services.save_user(request.user, user, form.cleaned_data["new_password"])
        if user.pk == request.user.pk:
            update_session_auth_hash(request, user)

    response = edit_page(
        request,
        UserForm,
        user,
        save,
        new="Новый пользователь",
        back=reverse("users"),
        template="accounts/user.html",
        unsent=request.session.pop(f"unsent-{pk}", None),
        by_mail=mail.enabled() and bool(user.email),
    )
    created = pk is None and isinstance(response, HttpResponseRedirect)
    return _invite(request, user) if created and user.is_active and not user.has_usable_password() else response


@require_POST
def invite(request: Request, pk: int) -> HttpResponse:
    return _invite(request, find(request.user, User, pk))


def _invite(request: Request, user: User) -> HttpResponse:
    try:
        invitation = links.invite(request.user, user.pk)
    except ValidationError as error:
        messages.error(request, error.message)
    else:
        if invitation.unsent_because:
            request.session[f"unsent-{user.pk}"] = invitation._asdict()
        else:
            messages.success(request, f"Письмо со ссылкой отправлено на {user.email}.")
    return redirect("user-edit", user.pk)


@require_POST
def remove_factor(request: Request, pk: int) -> HttpResponse:
    user = find(request.user, User, pk)
    require(request.user, Right.MANAGE_USERS)
    if user.pk == request.user.pk:  # their own page asks for a code first
        return redirect("account")
    if factor.remove(request.user, user):
        messages.success(request, "Второй фактор отключён.")
    return redirect("user-edit", pk)
