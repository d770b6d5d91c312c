from dataclasses import asdict

from django.http import Http404, HttpResponse
from django.shortcuts import render
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.intake import BatchError
from projects.web.api import rows_field, user_of
from projects.web.request import Request

from . import tares
from .models import Tare


class Register(serializers.Serializer[None]):
    rows = rows_field()
    seen = serializers.IntegerField()


def _check(user: User, kind: str) -> None:
    require(user, Right.ENTER_DATA)
    if kind not in Tare.Kind.values:
        raise Http404


def page(request: Request, kind: str) -> HttpResponse:
    _check(request.user, kind)
    figures, seen = tares.figures(kind), tares.revision()
    vessels = [vessel for vessel in tares.register(request.user) if vessel["kind"] == kind]
    grid = {
        "columns": [
            {"key": "number", "label": "Номер"},
            *({"key": key, "label": item.title} for key, item in figures.items()),
        ],
        "rows": [
            [vessel["number"], *(item.as_typed(vessel[key]) for key, item in figures.items())] for vessel in vessels
        ],
        "seen": seen,
    }
    context = {"section": "instruments", "kind": kind, "kinds": Tare.Kind.choices, "grid": grid}
    return render(request, "instruments/tares.html", context)


@api_view(["PUT"])
def api(request: ApiRequest, kind: str) -> Response:
    _check(user_of(request), kind)
    body = Register(data=request.data)
    body.is_valid(raise_exception=True)
    try:
        tares.replace(user_of(request), kind, **body.validated_data)
    except BatchError as error:
        return Response({"errors": [asdict(cell) for cell in error.errors]}, status=400)
    return Response({"seen": tares.revision()})
