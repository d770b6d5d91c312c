import django_filters
from django.db.models import Count, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from ..accounts.rights import Right, may, require
from ..accounts.scope import find, visible
from ..models import Borehole, Client, Sample, Site
from ..parsing import show_metres
from ..web.listing import Column, Listing, counted, day, how_many, link
from ..web.request import Request


class SiteFilter(django_filters.FilterSet):  # type: ignore[misc]
    client = django_filters.ModelChoiceFilter(
        label="Заказчик",
        empty_label="Все заказчики",
        queryset=lambda request: (
            Client.objects.filter(sites__in=visible(request.user, Site)).distinct().order_by("sort_key")
        ),
    )


class BoreholeFilter(django_filters.FilterSet):  # type: ignore[misc]
    kind = django_filters.ChoiceFilter(choices=Borehole.Kind.choices, label="Вид", empty_label="Скважины и шурфы")


def clients(request: Request) -> HttpResponse:
    require(request.user, Right.MANAGE_SITES)
    columns: list[Column[Client]] = [
        Column("Наименование", lambda client: link(client, reverse("client-edit", args=[client.pk])), sort="sort_key"),
        Column("ИНН", lambda client: client.tax_id),
        Column("Адрес", lambda client: client.address),
        Column("Контакты", lambda client: client.contacts),
        counted("Объектов", "site_count"),
    ]
    listing = Listing(request, visible(request.user, Client).annotate(site_count=Count("sites")), columns)
    context = {"title": "Заказчики", "add": reverse("client-new"), "listing": listing}
    return render(request, "list.html", context)


def sites(request: Request) -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    columns: list[Column[Site]] = [
        Column("Шифр", link, sort="sort_key"),
        Column("Наименование", lambda site: site.name, sort="name"),
        Column("Заказчик", lambda site: site.client, sort="client__sort_key"),
        Column("Договор", lambda site: site.contract),
        counted("Проб", "sample_count"),
    ]
    manages = may(request.user, Right.MANAGE_SITES)
    listing = Listing(
        request,
        visible(request.user, Site)
        .select_related("client")
        .only("code", "name", "contract", "client__name")
        .annotate(sample_count=how_many(Sample.objects.filter(site=OuterRef("pk"), in_situ=False))),
        columns,
        search=["search_key", "client__search_key"],
        filters=SiteFilter,
        empty="Объектов пока нет." if manages else "Доступных объектов нет: обратитесь к руководителю лаборатории.",
    )
    context = {"title": "Объекты", "section": "sites", "add": manages and reverse("site-new"), "listing": listing}
    return render(request, "list.html", context)


def boreholes(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    columns: list[Column[Borehole]] = [
        Column("Выработка", link, sort="sort_key"),
        Column("X, м", lambda hole: show_metres(hole.x_m), sort="x_m", css="num"),
        Column("Y, м", lambda hole: show_metres(hole.y_m), sort="y_m", css="num"),
        Column("Отметка устья, м", lambda hole: show_metres(hole.elevation_m), sort="elevation_m", css="num"),
        Column("Глубина, м", lambda hole: show_metres(hole.depth_m), sort="depth_m", css="num"),
        Column("Уровень воды, м", lambda hole: show_metres(hole.water_level_m), sort="water_level_m", css="num"),
        Column("Дата проходки", lambda hole: day(hole.drilled_on), sort="drilled_on", css="num"),
        counted("Проб", "sample_count"),
    ]
    rows = (
        visible(request.user, Borehole)
        .filter(site=site)
        .annotate(sample_count=Count("samples", filter=Q(samples__in_situ=False)))
    )
    listing = Listing(request, rows, columns, filters=BoreholeFilter, empty="Выработок пока нет.")
    return render(request, "projects/site.html", {"site": site, "tab": "boreholes", "listing": listing})
