from typing import Any

from django import forms

from ..web.forms import RecordForm
from .models import User


def _password(label: str, hint: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=hint)


class FirstAdminForm(RecordForm):
    new_password = _password("Пароль", "Не короче 10 знаков.")
    repeated_password = _password("Пароль ещё раз")

    class Meta:
        model = User
        fields = ["full_name", "username"]

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("new_password", "") != self.cleaned_data.get("repeated_password", ""):
            self.add_error("repeated_password", "Пароли не совпадают.")
        return super().clean()


class UserForm(FirstAdminForm):
    class Meta:
        model = User
        fields = ["full_name", "position", "username", "email", "role", "client", "is_active"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["new_password"].help_text = "Оставьте пустым, чтобы не менять."
            self.fields["new_password"].required = self.fields["repeated_password"].required = False
