from typing import Any

from django import forms
from django.db.models import Q

from projects.accounts.models import Role, User
from projects.accounts.rights import Right, may
from projects.web.forms import RecordForm

from . import grid
from .models import Order


class GridField(forms.JSONField):
    """The whole grid is one field: Django takes no more than a thousand in a request."""

    widget = forms.HiddenInput

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except (RecursionError, ValueError):
            raise forms.ValidationError(self.error_messages["invalid"]) from None

    def bound_data(self, data: Any, initial: Any) -> Any:
        try:
            return self.to_python(data)
        except forms.ValidationError:
            return initial


class OrderForm(RecordForm):
    ticked = GridField(required=False)
    base = GridField(required=False)  # as the page first showed it

    class Meta:
        model = Order
        fields = ["number", "placed_on", "due_on", "assignee", "note", "afresh"]

    def __init__(self, *args: Any, user: User, **options: Any) -> None:
        super().__init__(*args, user=user, **options)
        self.initial["ticked"] = self.initial["base"] = self.instance.tests
        # Not through `visible`: a technician cannot list users, but may hand an order to a colleague.
        roles = [role for role in Role if may(User(role=role), Right.ENTER_DATA)]
        staff = User.objects.filter(Q(role__in=roles, is_active=True) | Q(pk=self.instance.assignee_id))
        assignee: Any = self.fields["assignee"]
        assignee.queryset, assignee.empty_label = staff.order_by("sort_key"), "Любой"
        if self.instance.pk:
            del self.fields["afresh"]

    def clean(self) -> None:
        """Only the user's own ticks are applied, so saving again after a conflict keeps a colleague's."""
        if self.has_error("ticked") or self.has_error("base"):
            raise forms.ValidationError("Таблица испытаний не прочитана. Проверьте отметки и сохраните ещё раз.")
        ticked, base = (grid.cells_of(self.cleaned_data[name] or {}) for name in ("ticked", "base"))
        self.instance.tests = grid.tests_of(grid.cells_of(self.instance.tests) - (base - ticked) | (ticked - base))
