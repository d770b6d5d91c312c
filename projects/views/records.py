"""Creating, changing and deleting records."""

from collections.abc import Callable

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from .. import forms, services
from ..accounts.rights import Right, require
from ..accounts.scope import find
from ..models import Borehole, Client, Element, Laboratory, Sample, Site
from ..web.editing import edit_page
from ..web.forms import RecordForm
from ..web.request import Request

Kind = type[Client | Site | Borehole | Element | Sample]

# The form, the title of a new record, and the list that shows it.
_KINDS: dict[Kind, tuple[type[RecordForm], str, str]] = {
    Client: (forms.ClientForm, "Новый заказчик", "clients"),
    Site: (forms.SiteForm, "Новый объект", "sites"),
    Borehole: (forms.BoreholeForm, "Новая выработка", "site-boreholes"),
    Element: (forms.ElementForm, "Новый инженерно-геологический элемент", "site-elements"),
    Sample: (forms.SampleForm, "Новая проба", "site"),
}


def _list_url(model: Kind, site: Site | None) -> str:
    return reverse(_KINDS[model][2], args=[site.pk] if site else [])


def edit(request: Request, model: Kind, pk: int | None = None, site_id: int | None = None) -> HttpResponse:
    record = model() if pk is None else find(request.user, model, pk)
    if isinstance(record, Borehole | Element | Sample) and site_id is not None:
        record.site = find(request.user, Site, site_id)
    services.authorise(request.user, record)
    site = getattr(record, "site", None)
    form_class, new, _ = _KINDS[model]
    if isinstance(record, Sample) and record.in_situ:
        form_class = forms.FieldPointForm

    def save(form: RecordForm) -> None:
        services.save(request.user, record)
        if isinstance(record, Site):
            services.set_engineers(request.user, record, form.cleaned_data["engineers"])

    back = record.get_absolute_url() if pk else _list_url(model, site)
    delete_url = pk and reverse(f"{model._meta.model_name}-delete", args=[pk])
    return edit_page(request, form_class, record, save, new=new, back=back, site=site, delete=delete_url)


def delete(request: Request, model: Kind, pk: int) -> HttpResponse:
    record = find(request.user, model, pk)
    services.authorise(request.user, record)
    site, name, back = getattr(record, "site", None), str(record), record.get_absolute_url()
    if request.method != "POST":
        return render(request, "delete.html", {"record": record, "site": site, "back": back})
    try:
        services.delete(request.user, record)
    except ValidationError as error:
        messages.error(request, error.message)
        return redirect(back)
    messages.success(request, f"Запись «{name}» удалена.")
    return redirect(_list_url(model, site))


def laboratory(request: Request) -> HttpResponse:
    require(request.user, Right.MANAGE_SITES)
    record = Laboratory.load()
    return edit_page(
        request,
        forms.LaboratoryForm,
        record,
        lambda form: services.save(request.user, record),
        template="projects/laboratory.html",
    )


def _part_of_sample(
    request: Request, pk: int, form_class: type[RecordForm], save: Callable[[RecordForm], None]
) -> HttpResponse:
    """What an engineer may change."""
    sample = find(request.user, Sample, pk)
    require(request.user, Right.MANAGE_ELEMENTS)
    return edit_page(request, form_class, sample, save, back=sample.get_absolute_url(), site=sample.site)


def sample_element(request: Request, pk: int) -> HttpResponse:
    def save(form: RecordForm) -> None:
        services.assign_element(request.user, pk, form.cleaned_data["element"], by_hand=form.instance.element_by_hand)

    return _part_of_sample(request, pk, forms.SampleElementForm, save)


def soil_name(request: Request, pk: int) -> HttpResponse:
    def save(form: RecordForm) -> None:
        services.name_soil(request.user, pk, form.cleaned_data["soil_name"], form.cleaned_data["soil_name_reason"])

    return _part_of_sample(request, pk, forms.SoilNameForm, save)
