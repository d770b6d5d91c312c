"""Many samples at once."""

from dataclasses import asdict

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from ..accounts.rights import Right, require
from ..accounts.scope import find
from ..intake import COLUMNS, MAX_BATCH, BatchError, add_samples
from ..models import Site
from ..web.api import user_of
from ..web.request import Request


class Batch(serializers.Serializer[None]):
    rows = serializers.ListField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True)), max_length=MAX_BATCH
    )

    def validate_rows(self, rows: list[dict[str, str]]) -> list[dict[str, str]]:
        if unknown := {key for row in rows for key in row} - set(COLUMNS):
            raise serializers.ValidationError(f"Неизвестные столбцы: {', '.join(map(repr, sorted(unknown)))}.")
        return rows


def page(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    require(request.user, Right.ENTER_DATA)
    return render(request, "projects/batch.html", {"site": site, "columns": list(COLUMNS.items())})


@api_view(["POST"])
def add(request: ApiRequest, site_id: int) -> Response:
    user = user_of(request)
    site = find(user, Site, site_id)
    require(user, Right.ENTER_DATA)
    batch = Batch(data=request.data)
    batch.is_valid(raise_exception=True)
    try:
        samples, places = add_samples(user, site, batch.validated_data["rows"])
    except BatchError as error:
        return Response({"errors": [asdict(cell) for cell in error.errors]}, status=400)
    also = f" Заодно созданы: {', '.join(map(str, places))}." if places else ""
    messages.success(request._request, f"Добавлено проб: {len(samples)}.{also}")
    return Response({"samples": [sample.pk for sample in samples]}, status=201)
