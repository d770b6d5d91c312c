from dataclasses import asdict

from django.http import Http404, HttpResponse
from django.shortcuts import render
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Sample, Site
from projects.web.api import rows_field, user_of
from projects.web.request import Request

from .. import weighings
from ..instruments import tares
from .filters import PlaceFilter


class Typed(serializers.Serializer[None]):
    rows = rows_field()


class Changed(Typed):
    base = rows_field()


def _site(user: User, site_id: int, table: str) -> Site:
    site = find(user, Site, site_id)
    require(user, Right.ENTER_DATA)
    if table not in weighings.TABLES:
        raise Http404
    return site


def page(request: Request, site_id: int, table: str) -> HttpResponse:
    site, method = _site(request.user, site_id, table), weighings.METHOD
    samples = visible(request.user, Sample).filter(site=site, in_situ=False).order_by("sort_key")
    chosen = PlaceFilter(request.GET, queryset=samples, request=request)
    rows, left_out = weighings.load(list(chosen.qs), table)
    grid = {
        "columns": [asdict(item) | {"key": key} for key, item in weighings.columns(table).items()],
        "value": method.computed[f"{table}_value"].model_dump(),
        "rows": rows,
        "tares": tares.register(request.user),
    }
    tabs = [(name, method.tables[name]) for name in weighings.TABLES]
    context = {"site": site, "table": table, "tabs": tabs, "grid": grid, "filters": chosen.form, "left_out": left_out}
    return render(request, "labtests/weighings.html", context)


@api_view(["POST", "PUT"])
def api(request: ApiRequest, site_id: int, table: str) -> Response:
    """POST computes the rows and stores nothing; PUT saves them."""
    site = _site(user_of(request), site_id, table)
    body = (Changed if request.method == "PUT" else Typed)(data=request.data)
    body.is_valid(raise_exception=True)
    if request.method == "PUT":
        return Response({"saved": weighings.save(user_of(request), site_id, table, **body.validated_data)})
    return Response(asdict(weighings.Batch(site, table, body.validated_data["rows"]).review()))
