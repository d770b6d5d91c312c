"""An order's page, its form, and the buttons that move it on."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Sample, Site
from projects.web.editing import edit_page
from projects.web.request import Request

from ..views.actions import refusals_shown
from . import grid, progress, services
from .forms import OrderForm
from .models import Order, OrderedTest, Stage

SAMPLES_ON_PAGE = 200


def order_page(request: Request, pk: int) -> HttpResponse:
    order = find(request.user, Order, pk)
    progress.attach([order])
    stage = request.GET.get("stage", "")
    wanted = order.cells.filter(stage=stage) if stage in Stage.values else order.cells.all()
    samples = Sample.objects.filter(pk__in=wanted.values("sample")).select_related("borehole", "element")
    samples = samples.only(*Sample.listed_fields(), "element__name")
    page = Paginator(samples.order_by("sort_key", "pk"), SAMPLES_ON_PAGE).get_page(request.GET.get("page"))
    cells: dict[int, dict[str, OrderedTest]] = defaultdict(dict)
    rows = order.cells.filter(sample__in=[sample.pk for sample in page])
    for cell in rows.select_related("series").only("order", "sample", "method", "series__status"):
        cells[cell.sample_id][cell.method] = cell
    methods = [method for name, method in grid.ORDERABLE.items() if name in order.tests]
    context = {
        "site": order.site,
        "order": order,
        "badge": progress.badge(order),
        "stage": stage,
        "sample_count": len({pk for ids in order.tests.values() for pk in ids}),
        "methods": methods,
        "page": page,
        "rows": [(sample, [cells[sample.pk].get(method.name) for method in methods]) for sample in page],
    }
    return render(request, "orders/order.html", context)


def new(request: Request, site_id: int) -> HttpResponse:
    order = Order(site=find(request.user, Site, site_id))
    return _form(request, order, new="Новый заказ", back=reverse("site-orders", args=[site_id]))


def edit(request: Request, pk: int) -> HttpResponse:
    order = find(request.user, Order, pk)
    return _form(request, order, back=order.get_absolute_url())


def _form(request: Request, order: Order, **options: Any) -> HttpResponse:
    require(request.user, Right.ENTER_DATA)
    return edit_page(
        request,
        OrderForm,
        order,
        lambda form: services.save(request.user, order, form.cleaned_data["revision"]),
        template="orders/form.html",
        site=order.site,
        grid=lambda: grid.offered(order, visible(request.user, Sample)),
        **options,
    )


@require_POST
def close(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        services.close(request.user, pk, request.POST.get("reason", ""))
        messages.success(request, "Заказ закрыт.")
    return redirect("order", pk)


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    with refusals_shown(request):
        services.cancel(request.user, pk, request.POST.get("reason", ""))
        messages.success(request, "Заказ отменён. Начатые по нему испытания сохранены.")
    return redirect("order", pk)


@require_POST
def reopen(request: Request, pk: int) -> HttpResponse:
    services.reopen(request.user, pk)
    messages.success(request, "Заказ снова открыт.")
    return redirect("order", pk)


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    test = find(request.user, OrderedTest, pk)
    with refusals_shown(request):
        series, is_new = services.start(request.user, pk)
        if is_new or (series.editable and series.saved_by == request.user):
            return redirect("series-edit", series.pk)
        messages.error(request, "Это испытание уже начато.")
        return redirect(series)
    return redirect(test.order)
