from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm

from ..web.forms import RecordForm
from . import lockout
from .models import User


def _password(label: str, hint: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=hint)


def _code(label: str, **attributes: str) -> forms.CharField:
    usual = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}
    return forms.CharField(label=label, max_length=20, widget=forms.TextInput(usual | attributes))


def _compare_passwords(form: forms.BaseForm) -> None:
    if form.cleaned_data.get("new_password", "") != form.cleaned_data.get("repeated_password", ""):
        form.add_error("repeated_password", "Пароли не совпадают.")


class LoginForm(AuthenticationForm):
    locked = False

    def clean(self) -> dict[str, Any]:
        if not self.errors and self.request is not None:
            try:
                self.user_cache = lockout.owner_of(
                    self.request, self.cleaned_data["username"], self.cleaned_data["password"]
                )
            except lockout.LockedError:
                self.locked = True
                raise
            if self.user_cache is None:
                raise forms.ValidationError("Неверный логин или пароль.")
        return self.cleaned_data


class CodeForm(forms.Form):
    code = _code("Код из приложения или резервный", autofocus="")


class EnrolForm(forms.Form):
    code = _code("Код из приложения", inputmode="numeric")
    password = forms.CharField(
        label="Ваш пароль", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


class ResetForm(forms.Form):
    typed = forms.CharField(
        label="Логин или электронная почта",
        max_length=254,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none", "autofocus": ""}),
    )


class NewPasswordForm(forms.Form):
    new_password = _password("Новый пароль", "Не короче 10 знаков.")
    repeated_password = _password("Пароль ещё раз")

    def clean(self) -> None:
        _compare_passwords(self)


class ChangePasswordForm(NewPasswordForm):
    field_order = ["old_password"]

    old_password = forms.CharField(
        label="Нынешний пароль", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


class FirstAdminForm(RecordForm):
    new_password = _password("Пароль", "Не короче 10 знаков.")
    repeated_password = _password("Пароль ещё раз")

    class Meta:
        model = User
        fields = ["full_name", "username"]

    def clean(self) -> dict[str, Any] | None:
        _compare_passwords(self)
        return super().clean()


class UserForm(FirstAdminForm):
    class Meta:
        model = User
        fields = ["full_name", "position", "username", "email", "role", "client", "is_active"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["new_password"].required = self.fields["repeated_password"].required = False
        self.fields["new_password"].help_text = (
            "Оставьте пустым, чтобы не менять."
            if self.instance.pk
            else "Оставьте пустым, и пользователь задаст пароль сам по приглашению."
        )
