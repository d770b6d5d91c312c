"""The journal editor's page, and the routes that it calls."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.web.api import user_of
from projects.web.request import Request

from .. import journals, review
from ..computing import evaluate
from ..drafts import MAX_CELL, tidy_journal
from ..gost.journal import MAX_SPECIMENS
from ..gost.method import Method
from ..instruments import tares, usage
from ..models import Series
from ..presentation import MOST_EDITED_ROWS, computed_columns, inherited_text
from ..properties import sample_facts
from .photos import listed
from .series import computation_state, result_context


class Details(serializers.ModelSerializer[Series]):
    instruments = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**62), max_length=50, required=False, write_only=True
    )

    class Meta:
        model = Series
        fields = [*journals.DETAILS, "instruments"]


class Preview(serializers.Serializer[None]):
    journal = serializers.JSONField()
    details = Details(required=False)


class Save(Preview):
    version = serializers.IntegerField()


def _inputs(method: Method, group: str, facts: dict[str, Any]) -> list[dict[str, Any]]:
    described = []
    for key, item in method.inputs(group).items():
        default = getattr(method, group).model_fields[key].default
        fact = facts.get(item.inherit)
        from_sample = None if fact is None else inherited_text(item, fact)
        described.append(vars(item) | {"key": key, "default": default, "fact": fact, "from_sample": from_sample})
    return described


def _state(series: Series) -> dict[str, Any]:
    return {
        "version": series.version,
        "inputs_version": series.inputs_version,
        "status": series.status,
        "computation": computation_state(series),
        "obstacles": review.obstacles(series),
    }


def _document(series: Series) -> dict[str, Any]:
    details = {**Details(series).data, "instruments": usage.ids_used_by(series)}
    typed = series.journal()
    if series.declaration.single and not typed["specimens"]:  # imported values have no tables yet
        typed["specimens"] = [{"params": {}, "readings": {}}]
    return _state(series) | {"journal": typed, "details": details, "photos": listed(series)}


def _find(user: User, pk: int, *related: str) -> Series:
    return get_object_or_404(visible(user, Series).select_related("sample", *related), pk=pk)


def editor(request: Request, pk: int) -> HttpResponse:
    series = _find(request.user, pk, "calculation")
    require(request.user, Right.ENTER_DATA)
    if not series.editable:
        return redirect(series)
    method, facts = series.declaration, sample_facts(series.sample)
    spec = {group: _inputs(method, group, facts) for group in ("params", "specimen", "readings")} | {
        "method": method.name,
        "computed": [
            {"key": key, "table": method.table_of(key), **heading.model_dump()}
            for key, heading in method.computed.items()
        ],
        "maxSpecimens": MAX_SPECIMENS,
        "single": method.single,
        "tares": tares.register(request.user) if method.describes_sample else [],
        "minRows": min(method.form_rows + 1, 18),
        "maxRows": MOST_EDITED_ROWS,
        "maxCell": MAX_CELL,
        "tables": method.tables,
        "instruments": usage.offered(request.user, series),
    }
    context = {"site": series.sample.site, "series": series, "method": method, "spec": spec, "saved": _document(series)}
    response = render(request, "labtests/editor.html", context)
    response["Cache-Control"] = "no-store"  # going back must not bring up an old version of the journal
    return response


@api_view(["GET", "PUT"])
def journal(request: ApiRequest, pk: int) -> Response:
    user = user_of(request)
    series = find(user, Series, pk)
    if request.method != "PUT":
        return Response(_document(series))
    require(user, Right.ENTER_DATA)
    body = Save(data=request.data)
    body.is_valid(raise_exception=True)
    return Response(_state(journals.save(user, pk, **body.validated_data)))


@api_view(["GET"])
def state(request: ApiRequest, pk: int) -> Response:
    return Response(_state(_find(user_of(request), pk, "calculation")))


@api_view(["POST"])
def preview(request: ApiRequest, pk: int) -> Response:
    """Compute what is typed so far. Nothing is stored."""
    series = _find(user_of(request), pk)
    require(user_of(request), Right.ENTER_DATA)
    body = Preview(data=request.data)
    body.is_valid(raise_exception=True)
    method = series.declaration
    instruments = journals.set_details(user_of(request), series, body.validated_data.get("details", {}))
    outcome = evaluate(series, tidy_journal(method, body.validated_data["journal"]), instruments)
    if outcome.result is None:
        return Response({"errors": outcome.errors})
    context = result_context(method, outcome.result)
    return Response(
        {
            "errors": [],
            "result": outcome.result.summary(),
            "columns": computed_columns(method, outcome.result),
            "figures": context["figures"],
            "html": render_to_string("labtests/result.html", context),
        }
    )
