import django_filters
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from ..web.editing import edit_page
from ..web.listing import Column, Listing, link, moment
from ..web.request import Request
from . import services
from .forms import FirstAdminForm, UserForm
from .models import Role, User, operator
from .rights import Right, require
from .scope import find, visible


class UserFilter(django_filters.FilterSet):  # type: ignore[misc]
    role = django_filters.ChoiceFilter(choices=Role.choices, label="Роль", empty_label="Все роли")


def users(request: Request) -> HttpResponse:
    require(request.user, Right.MANAGE_USERS)
    columns: list[Column[User]] = [
        Column("Имя", lambda user: link(user, reverse("user-edit", args=[user.pk])), sort="sort_key"),
        Column("Логин", lambda user: user.username, sort="username"),
        Column("Роль", lambda user: user.get_role_display(), sort="role"),
        Column("Организация", lambda user: user.client, sort="client__sort_key"),
        Column("Последний вход", lambda user: moment(user.last_login), sort="last_login"),
        Column("Доступ", lambda user: "разрешён" if user.is_active else "закрыт", sort="is_active"),
    ]
    listing = Listing(request, visible(request.user, User).select_related("client"), columns, filters=UserFilter)
    context = {"title": "Пользователи", "add": reverse("user-new"), "listing": listing}
    return render(request, "list.html", context)


def edit_user(request: Request, pk: int | None = None) -> HttpResponse:
    user = User() if pk is None else find(request.user, User, pk)
    require(request.user, Right.MANAGE_USERS)

    def save(form: UserForm) -> None:
        services.save_user(request.user, user, form.cleaned_data["new_password"])
        if user.pk == request.user.pk:
            update_session_auth_hash(request, user)

    return edit_page(request, UserForm, user, save, new="Новый пользователь", back=reverse("users"))


def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    form.fields["new_password1"].help_text = "Не короче 10 знаков."
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Пароль изменён.")
        return redirect("home")
    return render(request, "form.html", {"title": "Смена пароля", "form": form, "back": reverse("home")})


@login_not_required
def first_admin(request: Request, token: str) -> HttpResponse:
    if not services.is_setup_token(token):
        raise Http404
    user = User(role=Role.ADMIN)

    def save(form: FirstAdminForm) -> str:
        services.create_first_admin(operator(), user, form.cleaned_data["new_password"])
        login(request, user, backend="django.contrib.auth.backends.ModelBackend")
        return reverse("home")

    return edit_page(request, FirstAdminForm, user, save, new="Первый администратор")
