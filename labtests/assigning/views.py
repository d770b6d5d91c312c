from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import render
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.models import User
from projects.accounts.scope import find, visible
from projects.models import Element, Site
from projects.web.api import user_of
from projects.web.request import Request

from . import division, moves
from .preview import preview

_GOALS = ["element", "new", "stratum", "none"]


def _id(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**63 - 1, **options)


def _samples() -> serializers.ListField:
    errors: dict[str, Any] = {
        "empty": "Не выбрано ни одной пробы.",
        "max_length": "За раз можно выбрать до {max_length} проб.",
    }
    return serializers.ListField(child=_id(), allow_empty=False, max_length=moves.MOST_SAMPLES, error_messages=errors)


class Move(serializers.Serializer[None]):
    samples = _samples()
    to = serializers.ChoiceField(_GOALS, error_messages={"invalid_choice": f"Допустимо одно из: {', '.join(_GOALS)}."})
    element = _id(default=None, allow_null=True)
    name = serializers.CharField(allow_blank=True, default="")
    description = serializers.CharField(allow_blank=True, default="", max_length=1000)
    seen = serializers.CharField(default=None, allow_null=True)


class Group(serializers.Serializer[None]):
    samples = _samples()
    name = serializers.CharField(allow_blank=True)
    description = serializers.CharField(allow_blank=True, default="", max_length=1000)


class Division(serializers.Serializer[None]):
    element = _id(default=None, allow_null=True)
    groups = serializers.ListField(
        child=Group(), allow_empty=False, max_length=1000, error_messages={"empty": "Не выбрано ни одной группы."}
    )

    def validate_groups(self, groups: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if sum(len(group["samples"]) for group in groups) > moves.MOST_SAMPLES:
            raise serializers.ValidationError(f"За раз можно выбрать до {moves.MOST_SAMPLES} проб.")
        return groups


def _move(request: ApiRequest) -> tuple[list[int], moves.Target, str | None]:
    body = Move(data=request.data)
    body.is_valid(raise_exception=True)
    data = dict(body.validated_data)
    samples, seen = data.pop("samples"), data.pop("seen")
    return samples, moves.Target(**data), seen


@api_view(["GET", "POST"])
def assignment(request: ApiRequest, site_id: int) -> Response:
    user = user_of(request)
    site = find(user, Site, site_id)
    if request.method != "POST":
        elements = list(visible(user, Element).filter(site=site).order_by("sort_key"))
        choices = [{"id": row.pk, "title": str(row), "description": row.description} for row in elements]
        return Response({"elements": choices, "free_name": next(moves.free_names(elements))})
    samples, target, seen = _move(request)
    done = moves.reassign(user, site, samples, target, seen)
    where = (
        f"Отнесено к {done.element}" if done.element else "Оставлено без ИГЭ" if done.by_hand else "Отнесено по слоям"
    )
    messages.success(request._request, f"{where} проб: {len(done.samples)}.")
    return Response({"element": done.element and done.element.pk, "moved": len(done.moving)})


@api_view(["POST"])
def assignment_preview(request: ApiRequest, site_id: int) -> Response:
    user = user_of(request)
    site = find(user, Site, site_id)
    samples, target, _ = _move(request)
    return Response(preview(user, site, moves.plan(user, site, samples, target)))


def _source(user: User, site: Site, pk: object) -> Element | None:
    if not pk:
        return None
    if not (str(pk).isdecimal() and len(str(pk)) < 19) or (element := find(user, Element, pk)).site_id != site.pk:
        raise Http404
    return element


def division_page(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    source = _source(request.user, site, request.GET.get("element"))
    level = request.GET.get("level", "")
    level = level if level in division.LEVELS else "state"
    offer = division.offer(request.user, site, source, level)
    context = {"site": site, "source": source, "level": level, "levels": division.LEVELS.items(), "offer": offer}
    return render(request, "projects/division.html", context)


@api_view(["POST"])
def accept_division(request: ApiRequest, site_id: int) -> Response:
    user = user_of(request)
    site = find(user, Site, site_id)
    body = Division(data=request.data)
    body.is_valid(raise_exception=True)
    source = _source(user, site, body.validated_data["element"])
    gained = division.accept(user, site, source, body.validated_data["groups"])
    parts = "; ".join(f"к {element} — {count}" for element, count in gained.items())
    messages.success(request._request, f"Отнесено проб: {parts or 0}.")
    return Response({"elements": [{"id": row.pk, "name": row.name, "gained": count} for row, count in gained.items()]})
