"""Every refusal has one shape."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pydantic
from django.core import exceptions as django
from django.db import IntegrityError
from django.http import Http404
from pydantic import Field
from rest_framework import exceptions
from rest_framework.response import Response

from projects.conflict import ConflictError
from projects.intake import BatchError

from .shapes import Out

MOST_PROBLEMS = 1000
_CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    415: "unsupported_media_type",
}
_MESSAGES = {
    "missing": "Обязательное поле.",
    "extra_forbidden": "Неизвестное поле.",
    "json_invalid": "Тело запроса не читается как JSON в UTF-8: {error}.",
    "value_error": "{error}",
    "literal_error": "Допустимо: {expected}.",
    "greater_than_equal": "Нужно число не меньше {ge}.",
    "less_than_equal": "Нужно число не больше {le}.",
    "less_than": "Нужно число меньше {lt}.",
    "finite_number": "Нужно конечное число.",
    "string_too_long": "Знаков может быть не больше {max_length}.",
    "too_long": "Элементов может быть не больше {max_length}.",
    "too_short": "Элементов должно быть не меньше {min_length}.",
    "is_instance_of": "Нужен файл.",
    # The rest go by the first word of pydantic's name for the error.
    "string": "Нужен текст.",
    "int": "Нужно целое число.",
    "float": "Нужно число.",
    "bool": "Нужно true или false.",
    "date": "Нужна дата в виде 2024-03-01.",
    "list": "Нужен список.",
    **dict.fromkeys(("datetime", "timezone"), "Нужно время с поясом, например 2024-03-01T09:00:00Z."),
    **dict.fromkeys(("model", "dict"), "Нужен объект с полями."),
}


class Problem(Out):
    field: str | None = Field(description="A dotted path into the request, such as `rows.3.depth_m`.")
    message: str


class Error(Out):
    code: str = Field(description="For programs. The words are for people, and may change.")
    detail: str
    errors: list[Problem]


class RefusalError(Exception):
    def __init__(self, status: int, code: str, message: str, field: str | None = None, wait_s: int = 0) -> None:
        super().__init__(message)
        self.status, self.code, self.field = status, code, field
        self.headers = {"Retry-After": str(wait_s)} if wait_s else {}


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Names the field for a service that does not."""
    try:
        yield
    except django.ValidationError as error:
        if isinstance(error, ConflictError) or hasattr(error, "error_dict"):
            raise
        raise django.ValidationError({field: error.messages}) from None


@contextmanager
def renaming(fields: Mapping[str, str]) -> Iterator[None]:
    """Where the API calls a field otherwise than its model or its grid does."""
    try:
        yield
    except BatchError as error:
        cells = [(f"rows.{cell.row}.{fields.get(cell.column, cell.column)}", cell.message) for cell in error.errors]
    except django.ValidationError as error:
        if not hasattr(error, "error_dict"):
            raise
        cells = [(fields.get(name, name), " ".join(texts)) for name, texts in error.message_dict.items()]
    else:
        return
    raise django.ValidationError(
        {name: [text for own, text in cells if own == name] for name, _ in cells[:MOST_PROBLEMS]}
    )


def _translated(error: pydantic.ValidationError) -> Iterator[tuple[str | None, str]]:
    for item in error.errors(include_input=False):
        words = _MESSAGES.get(item["type"]) or _MESSAGES.get(item["type"].partition("_")[0], "Недопустимое значение.")
        yield ".".join(map(str, item["loc"])) or None, words.format_map(item.get("ctx", {})).replace("' or '", "', '")


class BadRequestError(Exception):
    """pydantic refused a request. Its refusal of an answer is our defect, and is not wrapped in this."""

    def __init__(self, error: pydantic.ValidationError) -> None:
        super().__init__()
        self.problems = list(_translated(error))


def _answer(status: int, code: str, problems: list[tuple[str | None, str]], headers: Any = None) -> Response:
    errors = [Problem(field=field, message=message) for field, message in problems[:MOST_PROBLEMS]]
    detail = " ".join(f"{field}: {message}" if field else message for field, message in problems[:10])
    return Response(Error(code=code, detail=detail, errors=errors).model_dump(), status, headers=headers)


def _is_duplicate(error: IntegrityError) -> bool:
    return getattr(error.__cause__, "sqlstate", "") == "23505" or str(error).startswith("UNIQUE")


def handle(error: Exception, context: Mapping[str, Any]) -> Response | None:
    """None leaves a defect to become a server error."""
    match error:
        case RefusalError():
            return _answer(error.status, error.code, [(error.field, str(error))], error.headers)
        case BadRequestError():
            return _answer(400, "invalid", error.problems)
        case ConflictError():
            return _answer(409, "conflict", [("version", str(error.message))])
        case IntegrityError() if _is_duplicate(error):
            return _answer(409, "conflict", [(None, "Такую же запись только что создал кто-то ещё.")])
        case django.ValidationError():
            found = error.message_dict if hasattr(error, "error_dict") else {django.NON_FIELD_ERRORS: error.messages}
            named = {None if name == django.NON_FIELD_ERRORS else name: texts for name, texts in found.items()}
            return _answer(400, "invalid", [(name, text) for name, texts in named.items() for text in texts])
        case Http404():
            return _answer(404, "not_found", [(None, "Такого адреса или такой записи нет среди доступных вам.")])
        case django.PermissionDenied():
            return _answer(403, "forbidden", [(None, "Ваша роль не даёт на это права.")])
        case django.SuspiciousOperation():
            return _answer(400, "invalid", [(None, "В запросе слишком много полей или файлов, или он повреждён.")])
        case exceptions.APIException():
            headers = {"WWW-Authenticate": "Bearer"} if error.status_code == 401 else None
            return _answer(error.status_code, _CODES.get(error.status_code, "invalid"), [(None, str(error))], headers)
    return None
