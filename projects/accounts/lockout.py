from typing import Any

from django.http import HttpRequest

from .models import User


def username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name that failed logins are counted under: another letter case is not another try."""
    return User.normalize_username((credentials or {}).get("username") or request.POST.get("username", ""))
