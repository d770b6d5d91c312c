"""The pages on which an engineer changes how statistics are made."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.models import Element, Site
from projects.web.editing import edit_page
from projects.web.request import Request

from ..models import Series
from . import services, wording
from .forms import ExclusionForm, OptionsForm, StrengthForm, ValuesForm
from .models import Exclusion
from .values import options_of


def _gone(request: Request, element: Element) -> HttpResponse:
    messages.error(request, services.GONE)
    return redirect(element)


def options(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    require(request.user, Right.MANAGE_ELEMENTS)
    record = options_of(site)
    origin = next((row for row in site.elements.all() if str(row.pk) == request.GET.get("element")), record)

    def save(form: OptionsForm) -> str:
        services.set_options(request.user, form.instance)
        return origin.get_absolute_url()

    words = {"heading": "Настройки статистики", "caption": "Действуют для всех элементов объекта."}
    back = origin.get_absolute_url()
    return edit_page(request, OptionsForm, record, save, back=back, site=site, template="elements/form.html", **words)


def treatment(request: Request, pk: int, slug: str) -> HttpResponse:
    element = find(request.user, Element, pk)
    require(request.user, Right.MANAGE_ELEMENTS)
    if (block := services.find_block(element, slug)) is None:
        return _gone(request, element)
    return edit_page(
        request,
        ValuesForm if block.kind == "values" else StrengthForm,
        services.treatment_of(element, block),
        lambda form: services.treat(request.user, form.instance),
        back=element.get_absolute_url(),
        template="elements/form.html",
        site=element.site,
        element=element,
        heading=f"Обработка: {wording.title(block)}",
        caption=wording.caption(block.conditions),
    )


def exclude(request: Request, pk: int, slug: str) -> HttpResponse:
    """The query names the determination: `of=<series>` or `of=<series>-<specimen>`."""
    element = find(request.user, Element, pk)
    require(request.user, Right.MANAGE_ELEMENTS)
    block = services.find_block(element, slug)
    named = {member.name: member for member in block.members} if block else {}
    if block is None or (member := named.get(request.GET.get("of", ""))) is None:
        return _gone(request, element)
    form = ExclusionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            services.exclude(request.user, pk, slug, member.series, member.specimen, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, "Результат исключён.")
            return redirect(element)
    context = {
        "site": element.site,
        "element": element,
        "form": form,
        "kind": block.kind,
        "subject": wording.title(block),
        "caption": wording.caption(block.conditions),
        "text": wording.member_text(block, member),
        "series": find(request.user, Series, member.series),
    }
    return render(request, "elements/exclude.html", context)


@require_POST
def restore(request: Request, pk: int) -> HttpResponse:
    sample = find(request.user, Exclusion, pk).series.sample
    services.restore(request.user, pk)
    messages.success(request, "Результат возвращён в статистику.")
    return redirect(sample.element or reverse("site-elements", args=[sample.site_id]))
