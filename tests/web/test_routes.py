"""Every route, with every role. A route that is not in the table fails the test."""

import pkgutil
from importlib import import_module

import pytest
from django.db import transaction
from django.test import Client as Browser
from django.urls import URLResolver, get_resolver, reverse

from . import routes
from .routes import EVERYONE

TABLES = [import_module(f"{routes.__name__}.{module.name}") for module in pkgutil.iter_modules(routes.__path__)]
ROUTES = {name: route for table in TABLES for name, route in table.ROUTES.items()}


def route_names(patterns):
    for pattern in patterns:
        yield from route_names(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern.name]


PUBLIC = {"login", "setup", *(name for table in TABLES for name in getattr(table, "PUBLIC", ()))}
QUERIES = {name: query for table in TABLES for name, query in getattr(table, "QUERIES", {}).items()}


def addresses(lab):
    arguments = {name: values for table in TABLES for name, values in table.arguments(lab).items()}
    return {name: reverse(name, args=arguments[route[0]]) + QUERIES.get(name, "") for name, route in ROUTES.items()}


@pytest.fixture
def urls(lab):
    return addresses(lab)


def test_every_route_is_known():
    assert sorted(route_names(get_resolver().url_patterns), key=str) == sorted(ROUTES)


def test_each_role_on_each_route(lab, urls):
    assert [fault for who in sorted(EVERYONE) for fault in faults(lab, urls, who)] == []


def faults(lab, urls, who):
    wrong, browser = [], lab.browser(getattr(lab, who))
    session = browser.cookies["sessionid"].value
    for name, (_, knows, allowed, methods) in ROUTES.items():
        for method in methods.split():
            browser.cookies.clear()
            browser.cookies["sessionid"] = session
            with transaction.atomic():
                response = browser.generic(method, urls[name])
                transaction.set_rollback(True)
            if who in (allowed[method] if isinstance(allowed, dict) else allowed):
                expected = {200, 204, 302} if method == "GET" else {200, 204, 302, 400}
            else:
                expected = {403 if who in knows else 404}
            if response.status_code not in expected:
                wrong.append((method, name, response.status_code))
            if who.startswith("other_") and any(
                secret in response.getvalue().decode(errors="ignore") for secret in ("MOST", "Мост", "П-1")
            ):
                wrong.append((method, name, "shows another's site"))
    return [(who, *fault) for fault in wrong]


def test_a_stranger_is_sent_to_log_in(urls):
    browser = Browser()
    for name, (*_, methods) in ROUTES.items():
        for method in methods.split() if name not in PUBLIC else ():
            response = browser.generic(method, urls[name])
            if name.startswith(("ui-", "api-")):
                assert response.status_code == (401 if name.startswith("api-") else 403), name
            else:
                assert response.url.startswith("/login/"), name
