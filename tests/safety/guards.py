"""What every route must do, whatever it is for."""

import re

from django.db import connection
from django.test import Client as Browser
from django.test.utils import CaptureQueriesContext

SHOWN = {"application/pdf", "image/jpeg"}  # we make both ourselves
# A download is logged, and the page of the second factor keeps its new seed.
WRITTEN_BY_GET = ("delivery_download", "delivery_enclosure", "django_session")


def policy(response):
    return dict(part.strip().partition(" ")[::2] for part in response["Content-Security-Policy"].split(";"))


def is_strict(response):
    rules = policy(response)
    closed = {rules[name] for name in ("default-src", "object-src", "base-uri", "frame-ancestors")} == {"'none'"}
    return closed and rules["script-src"] == rules["form-action"] == "'self'"


def guarded_get(browser, url):
    """The response, and what is wrong with it."""
    with CaptureQueriesContext(connection) as queries:
        response = browser.get(url)
    return response, [*_faults(response, queries)]


def _faults(response, queries):
    for query in queries:
        table = re.match(r'(?:INSERT.*? INTO|UPDATE|DELETE FROM) "(\w+)"', query["sql"])
        if table and table[1] not in WRITTEN_BY_GET:
            yield f"writes to {table[1]}"
    if "private" not in response["Cache-Control"] and "no-store" not in response["Cache-Control"]:
        yield "may be kept by a shared cache"
    if response["X-Content-Type-Options"] != "nosniff":
        yield "may be sniffed"
    if not response.streaming and "Content-Disposition" not in response:
        yield from ["a loose policy"] * (not is_strict(response))
    elif "sandbox" not in policy(response):
        yield "no sandbox"
    elif not response["Content-Disposition"].startswith("attachment") and response["Content-Type"] not in SHOWN:
        yield "opens in the browser"


def takes_forgery(user, method, url):
    """Whether a request with the user's cookie and no CSRF token gets to the view."""
    if method == "GET":
        return False
    forger = Browser(enforce_csrf_checks=True)
    forger.force_login(user, "django.contrib.auth.backends.ModelBackend")
    response = forger.generic(method, url)
    return response.status_code != 403 or not re.search("CSRF|Страница устарела", response.text)
