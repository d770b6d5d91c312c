"""The operations of one address as a view, with their OpenAPI description."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from inspect import getdoc
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase, JsonResponse
from django.urls import URLPattern, path
from django.utils.cache import add_never_cache_headers
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.authentication import SessionAuthentication
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.views import APIView

from . import errors
from .authentication import Bearer
from .operations import Operation
from .reading import JSONBytes

ROOT = "api/v1/"


class _WhateverIsAccepted(DefaultContentNegotiation):
    """Each operation has one kind of answer, and a client that accepts only a PDF still needs the refusal."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class Endpoint(APIView):
    authentication_classes = [Bearer, SessionAuthentication]
    content_negotiation_class: Any = _WhateverIsAccepted
    metadata_class = None

    def get_exception_handler(self) -> Any:
        return errors.handle

    def dispatch(self, request: HttpRequest, *args: Any, **parts: Any) -> HttpResponseBase:
        response = super().dispatch(request, *args, **parts)
        add_never_cache_headers(response)
        return response


def _parameters(item: Operation) -> Iterator[OpenApiParameter]:
    yield from item.parameters
    schema = item.hints["query"].model_json_schema() if "query" in item.hints else {}
    for name, field in schema.get("properties", {}).items():
        own = field | field.get("anyOf", [{}])[0]  # a query string has no null
        own = {key: value for key, value in own.items() if key not in ("anyOf", "title") and value is not None}
        about = own.pop("description", "")
        yield OpenApiParameter(name, own, required=name in schema.get("required", ()), description=about)


def _responses(item: Operation) -> dict[Any, Any]:
    refusal, answer = OpenApiResponse(errors.Error, "Refused; nothing has changed."), item.hints["return"]
    if item.media:
        lost = OpenApiResponse(errors.Error, "The stored file is lost or altered.")
        return {(200, item.media): OpenApiResponse(OpenApiTypes.BINARY, "The file."), "4XX": refusal, 503: lost}
    if answer is type(None):
        return {204: OpenApiResponse(None, "Done."), "4XX": refusal}
    shape = OpenApiTypes.OBJECT if answer is JsonResponse else answer
    return {item.status: OpenApiResponse(shape, "Accepted." if item.status == 202 else "Done."), "4XX": refusal}


def _handler(item: Operation) -> Callable[..., HttpResponseBase]:
    summary, _, description = (getdoc(item.function) or "").partition("\n")
    body = item.hints.get("body") or item.hints.get("form")

    @extend_schema(
        operation_id=item.function.__name__,
        summary=summary,
        description=description.strip(),
        tags=[item.function.__module__.rpartition(".")[2]],
        parameters=list(_parameters(item)),
        request=body,
        responses=_responses(item),
    )
    def handle(self: Endpoint, request: Request, **parts: Any) -> HttpResponseBase:
        return item.answer(request, parts)

    return handle


def patterns(operations: Iterable[Operation]) -> Iterator[URLPattern]:
    """A route is named after its address: `api-sites`, `api-sites-id`, `api-sites-id-ags`."""
    by_path = defaultdict(list)
    for item in operations:
        by_path[item.path].append(item)
    for address, own in by_path.items():
        members: dict[str, Any] = {item.method.lower(): _handler(item) for item in own}
        members["parser_classes"] = [MultiPartParser if any("form" in item.hints for item in own) else JSONBytes]
        name = "-".join(part.rpartition(":")[2].strip(">") for part in address.split("/") if part)
        view: Any = type("Endpoint", (Endpoint,), members)
        yield path(ROOT + address, view.as_view(), name=f"api-{name}")


class Unknown(Endpoint):
    """A program expects JSON, not the page for a wrong address."""

    schema = None

    def initial(self, request: Request, *args: Any, **parts: Any) -> None:
        raise Http404


def only_public(endpoints: list[tuple[Any, ...]], **_: Any) -> list[tuple[Any, ...]]:
    """Keeps the routes of our own pages out of the schema."""
    return [endpoint for endpoint in endpoints if endpoint[0].startswith(f"/{ROOT}")]
