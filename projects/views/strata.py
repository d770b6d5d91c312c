"""The grid of a borehole's strata."""

from dataclasses import asdict

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from .. import strata
from ..accounts.rights import Right, require
from ..accounts.scope import find, visible
from ..intake import BatchError
from ..models import Borehole, Element
from ..web.api import user_of
from ..web.request import Request


class Grid(serializers.Serializer[None]):
    rows = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField(allow_blank=True, max_length=1000), max_length=30),
        max_length=3000,
    )
    seen = serializers.IntegerField()


def _grid(borehole: Borehole) -> dict[str, object]:
    seen = borehole.revision  # before the rows, so that a change between the two is refused and not lost
    columns = [{"key": key, "label": label} for key, label in strata.COLUMNS.items()]
    return {"columns": columns, "rows": strata.as_rows(borehole), "seen": seen}


def page(request: Request, pk: int) -> HttpResponse:
    borehole = find(request.user, Borehole, pk)
    require(request.user, Right.MANAGE_ELEMENTS)
    context = {
        "site": borehole.site,
        "borehole": borehole,
        "grid": _grid(borehole),
        "samples": borehole.samples.select_related("element").order_by("depth_m", "sort_key"),
        "elements": visible(request.user, Element).filter(site=borehole.site).order_by("sort_key"),
    }
    return render(request, "projects/strata.html", context)


@api_view(["GET", "PUT"])
def api(request: ApiRequest, pk: int) -> Response:
    user = user_of(request)
    borehole = find(user, Borehole, pk)
    if request.method == "PUT":
        body = Grid(data=request.data)
        body.is_valid(raise_exception=True)
        try:
            outcome = strata.replace(user, pk, **body.validated_data)
        except BatchError as error:
            return Response({"errors": [asdict(cell) for cell in error.errors]}, status=400)
        also = f" Заодно созданы: {', '.join(map(str, outcome.new_elements))}." if outcome.new_elements else ""
        messages.success(request._request, f"Слои сохранены. Проб, сменивших ИГЭ: {outcome.moved}.{also}")
    return Response(_grid(borehole))
