"""What stands before every page: the proxy's word on the client, the limit on a request, and outages."""

import sys
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.defaults import server_error

from . import outage

_TEXT = "text/plain; charset=utf-8"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def front(request: HttpRequest) -> HttpResponse:
        if settings.HTTPS:
            with suppress(ValueError):  # the last address is the one that our proxy added
                forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2]
                request.META["REMOTE_ADDR"] = str(ip_address(forwarded.strip()))
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > settings.LARGEST_REQUEST:
            return HttpResponse(f"Запрос больше {settings.LARGEST_REQUEST // 2**20} МБ.", _TEXT, status=413)
        return get_response(request)

    return front


def failure(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception. The page must need no database."""
    cause = outage.cause(sys.exception())
    if not cause:
        return server_error(request)
    text = f"{cause} Повторите действие позже; если не поможет, сообщите администратору."
    if request.path.startswith(("/ui/", "/api/")):
        return JsonResponse({"detail": text}, status=503, json_dumps_params={"ensure_ascii": False})
    return HttpResponse(render_to_string("error.html", {"title": "Сервер не может ответить", "text": text}), status=503)


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("no database", _TEXT, status=503)
    return HttpResponse("ok", _TEXT)
