"""Choosing how to print labels, and the file."""

from io import BytesIO

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponseBase
from django.shortcuts import render

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Sample, Site
from projects.web.request import Request

from . import labels
from .models import Order

MOST_PICKED = 20_000


class LabelForm(forms.Form):
    layout = forms.ChoiceField(label="Бумага", choices=list(labels.LAYOUTS.items()))
    skip = forms.IntegerField(
        label="Пропустить мест на листе",
        min_value=0,
        max_value=labels.ON_SHEET - 1,
        required=False,
        help_text="Чтобы допечатать начатый лист.",
    )


def of_order(request: Request, pk: int) -> HttpResponseBase:
    order = find(request.user, Order, pk)
    return _labels(request, order.site, visible(request.user, Sample).filter(pk__in=order.cells.values("sample")))


def of_sample(request: Request, pk: int) -> HttpResponseBase:
    sample = find(request.user, Sample, pk)
    return _labels(request, sample.site, visible(request.user, Sample).filter(pk=pk))


def of_picked(request: Request, site_id: int) -> HttpResponseBase:
    """`samples` is one field of ids, separated by commas."""
    site = find(request.user, Site, site_id)
    typed = request.POST.get("samples", "").split(",", MOST_PICKED)[:MOST_PICKED]
    ids = [int(text) for text in typed if text.isdecimal() and len(text) < 18]
    return _labels(request, site, visible(request.user, Sample).filter(site=site, pk__in=ids))


def _labels(request: Request, site: Site, samples: QuerySet[Sample]) -> HttpResponseBase:
    require(request.user, Right.ENTER_DATA)
    rows = samples.select_related("site", "borehole").order_by("sort_key", "pk")
    parts = Paginator(rows, labels.MOST_IN_FILE)
    form = LabelForm(request.POST if "part" in request.POST else None)
    if parts.count and form.is_valid():
        part = list(parts.get_page(request.POST["part"]))
        pdf = labels.render(part, form.cleaned_data["layout"], form.cleaned_data["skip"] or 0)
        return FileResponse(BytesIO(pdf), filename="Этикетки.pdf", content_type="application/pdf")
    numbers = list(rows.values_list("number", flat=True))
    step = labels.MOST_IN_FILE
    spans = [(numbers[start], numbers[start : start + step][-1]) for start in range(0, len(numbers), step)]
    context = {"site": site, "form": form, "count": len(numbers), "spans": spans}
    return render(request, "orders/printing.html", context | {"samples": request.POST.get("samples", "")})
