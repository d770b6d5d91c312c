"""Reading settings from the environment. A wrong one is named, and its value, which may hold a password, is not."""

import os
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

APPLICATION = "gruntweb"  # how PostgreSQL lists our connections
# By default PostgreSQL compiles queries that are quicker to run than to compile, plans for spinning disks, and
# expects a cursor not to be read to its end.
_PLANNING = "-c jit=off -c random_page_cost=1.1 -c cursor_tuple_fraction=1"


def url(name: str, *schemes: str, default: str = "") -> SplitResult:
    text = os.environ.get(name, "").strip() or default
    try:
        parts = urlsplit(text)
        if not text or (parts.scheme in schemes and parts.hostname and parts.port != 0):
            return parts
    except ValueError:
        pass
    raise ImproperlyConfigured(f"{name}: нужен адрес вида {' или '.join(f'{s}://сервер:порт' for s in schemes)}.")


def public_url() -> SplitResult:
    parts = url("GRUNTWEB_URL", "https", "http", default="http://127.0.0.1:8000")
    if parts.path.strip("/") or parts.query or parts.username:
        raise ImproperlyConfigured("GRUNTWEB_URL: нужен адрес без пути, например https://lab.example.")
    return parts


def time_zone() -> str:
    name = os.environ.get("GRUNTWEB_TIME_ZONE") or "Europe/Moscow"
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured("GRUNTWEB_TIME_ZONE: нужен часовой пояс, например Asia/Yekaterinburg.") from None
    return name


def postgresql() -> dict[str, Any] | None:
    text = os.environ.get("DATABASE_URL")
    if not text:
        return None
    try:
        if urlsplit(text).scheme in ("postgres", "postgresql"):
            database = dict(dj_database_url.parse(text, conn_max_age=600, conn_health_checks=True))
            usual = {"connect_timeout": 10, "application_name": APPLICATION, "options": _PLANNING}
            return database | {"OPTIONS": usual | dict(database.get("OPTIONS") or {})}  # type: ignore[call-overload]
    except ValueError:
        pass
    raise ImproperlyConfigured(
        "DATABASE_URL: нужен адрес вида postgres://имя:пароль@сервер/база; особые знаки пароля кодируются через %."
    )
