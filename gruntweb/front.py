"""What stands before every page: the proxy's word on the client, the limit on a request, and the health check."""

from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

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


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("no database", _TEXT, status=503)
    return HttpResponse("ok", _TEXT)
