"""What the routes under /ui/ share. They serve our own pages, and change with them."""

import io
from collections.abc import Mapping
from typing import IO, Any, cast

from django.conf import settings
from django.core.exceptions import ValidationError
from rest_framework import serializers
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..accounts.models import User
from ..conflict import ConflictError


def user_of(request: Request) -> User:
    return cast(User, request.user)


def rows_field() -> serializers.ListField:
    """A grid's rows of text, kept as typed."""
    cell = serializers.CharField(allow_blank=True, trim_whitespace=False, max_length=200)
    return serializers.ListField(child=serializers.ListField(child=cell, min_length=1, max_length=30), max_length=3000)


class BoundedJSONParser(JSONParser):
    """DRF reads the body as a stream, past Django's limit on its size."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise ParseError(f"Запрос больше {limit // 2**20} МБ.")
        try:
            return super().parse(io.BytesIO(body), media_type, parser_context)
        except RecursionError:
            raise ParseError("Слишком глубокая вложенность JSON.") from None


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # that module loads the parser above

    if isinstance(error, ConflictError):
        return Response({"detail": error.message, "version": error.version}, status=409)
    if isinstance(error, ValidationError):
        return Response({"detail": " ".join(error.messages)}, status=400)
    return exception_handler(error, context)
