"""The pages of tokens and of the API's reference. They need a login: a token opens neither."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST
from drf_spectacular.views import SpectacularSwaggerSplitView

from projects.accounts.confirming import confirm
from projects.web.request import Request

from . import tokens
from .models import Token


class TokenForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Token
        fields = ["name", "valid_until", "read_only"]
        widgets = {"valid_until": forms.DateInput({"type": "date"}, format="%Y-%m-%d")}


@sensitive_post_parameters()
@never_cache
def token_list(request: Request) -> HttpResponse:
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        try:
            confirm(request, "Токен не создан.")
            secret, form = tokens.create(request.user, **form.cleaned_data), TokenForm()
        except ValidationError as error:
            form.add_error(None, error)
    rows = tokens.managed_by(request.user).order_by(F("revoked_at").desc(nulls_first=True), "-pk")
    return render(request, "api/tokens.html", {"title": "Токены API", "form": form, "secret": secret, "rows": rows})


@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    messages.success(request, f"Токен «{tokens.revoke(request.user, pk)}» отозван.")
    return redirect("tokens")


reference = login_required(SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api/docs.html"))
