from decimal import Decimal
from typing import Any

from django import forms

from ..accounts.models import User
from ..accounts.scope import visible


class ManyRecordsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # SQLite's answer to an id longer than its integers
            raise forms.ValidationError("Такой записи нет в списке.") from None


class RecordForm(forms.ModelForm):  # type: ignore[type-arg]
    """Offers only the rows that the user may see, and takes a decimal comma or point."""

    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, user: User, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["revision"] = self.instance.revision if self.instance.pk else None
        for name, field in self.fields.items():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                rows = field.queryset & visible(user, field.queryset.model)
                site_id = hasattr(rows.model, "site") and getattr(self.instance, "site_id", None)
                field.queryset = (rows.filter(site=site_id) if site_id else rows).order_by("sort_key")
            elif isinstance(field, forms.DecimalField):
                field.localize = True
                field.widget = forms.TextInput({"inputmode": "decimal"})
                if isinstance(value := self.initial.get(name), Decimal):
                    self.initial[name] = f"{value.normalize():f}".replace(".", ",")
            elif isinstance(field, forms.DateField):
                field.widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
            elif isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3
