from django.http import HttpRequest, HttpResponse

from ..accounts.models import User


class Request(HttpRequest):
    """For annotations: a request that has passed the login check."""

    user: User


def reload_when(ready: bool) -> HttpResponse:
    """The answer to a page that polls with htmx."""
    return HttpResponse(status=204, headers={"HX-Refresh": "true"} if ready else {})
