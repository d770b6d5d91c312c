"""From the bytes of a request to its shape."""

from collections.abc import Iterator, Mapping
from typing import IO, Any, TypeVar

import pydantic
from django.conf import settings
from django.core.exceptions import ValidationError
from rest_framework.parsers import BaseParser

from .errors import BadRequestError, RefusalError
from .shapes import In

T = TypeVar("T", bound=In)
_NUL = "Текст не может содержать нулевой символ."


class JSONBytes(BaseParser):
    """pydantic reads the JSON itself: only then is it strict about types and still takes a date as text."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(body := stream.read(limit + 1)) > limit:
            raise RefusalError(413, "too_large", f"Запрос больше {limit // 2**20} МБ.")
        return body


def _with_nul(value: Any, path: str) -> Iterator[str]:
    """PostgreSQL neither stores it nor looks it up."""
    if isinstance(value, str) and "\0" in value:
        yield path
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _with_nul(str(key), path)
            yield from _with_nul(item, f"{path}.{key}".removeprefix("."))


def _refuse_nul(values: Mapping[str, Any]) -> None:
    if (path := next(_with_nul(values, ""), None)) is not None:
        raise ValidationError({path: _NUL} if path else _NUL)


def from_json(shape: type[T], data: Any) -> T:
    body = data if isinstance(data, bytes) else b"{}"
    try:
        read = shape.model_validate_json(body, strict=True)
    except pydantic.ValidationError as error:
        raise BadRequestError(error) from None
    if b"\\u0000" in body:
        _refuse_nul(read.model_dump())
    return read


def from_pairs(shape: type[T], pairs: Any) -> T:
    """A query string or a multipart form."""
    lists = dict(pairs.lists()) if pairs else {}
    if repeated := [name for name, values in lists.items() if len(values) > 1]:
        raise ValidationError(dict.fromkeys(repeated, "Значение указано больше одного раза."))
    _refuse_nul(values := {name: own[0] for name, own in lists.items()})
    try:
        return shape.model_validate(values)
    except pydantic.ValidationError as error:
        raise BadRequestError(error) from None
