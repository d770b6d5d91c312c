"""Every route, with every role. A route that is not in the table fails the test."""

from datetime import date

import pytest
from django.db import transaction
from django.test import Client as Browser
from django.urls import URLResolver, get_resolver, reverse

from labtests import photos
from labtests.demo import equipment

from ..journals import physical, stresses

ADMIN = {"admin"}
HEAD = {"head"}
MANAGERS = ADMIN | HEAD
LAB = MANAGERS | {"technician"}
MEMBERS = LAB | {"engineer"}
STAFF = MEMBERS | {"other_engineer"}
EVERYONE = STAFF | {"client", "other_client"}

# name: (its argument, who knows that it is there, who may use it, the HTTP methods that it takes)
# Anyone else gets 404, and who knows of it but may not use it gets 403.
ROUTES = {
    "login": (None, EVERYONE, EVERYONE, "GET POST"),
    "logout": (None, EVERYONE, EVERYONE, "POST"),
    "password": (None, EVERYONE, EVERYONE, "GET POST"),
    "setup": ("token", set(), set(), "GET POST"),
    "home": (None, EVERYONE, EVERYONE, "GET"),
    "users": (None, STAFF, ADMIN, "GET"),
    "user-new": (None, STAFF, ADMIN, "GET POST"),
    "user-edit": ("user", MANAGERS, ADMIN, "GET POST"),
    "history": (None, STAFF, MANAGERS, "GET"),
    "record-history": ("history", MEMBERS, MEMBERS, "GET"),
    "laboratory": (None, STAFF, MANAGERS, "GET POST"),
    "clients": (None, STAFF, MANAGERS, "GET"),
    "client-new": (None, STAFF, MANAGERS, "GET POST"),
    "client-edit": ("customer", MANAGERS, MANAGERS, "GET POST"),
    "client-delete": ("customer", MANAGERS, MANAGERS, "GET POST"),
    "sites": (None, STAFF, STAFF, "GET"),
    "site": ("site", MEMBERS, MEMBERS, "GET"),
    "site-new": (None, STAFF, MANAGERS, "GET POST"),
    "site-edit": ("site", MEMBERS, MANAGERS, "GET POST"),
    "site-delete": ("site", MEMBERS, MANAGERS, "GET POST"),
    "site-boreholes": ("site", MEMBERS, MEMBERS, "GET"),
    "site-elements": ("site", MEMBERS, MEMBERS, "GET"),
    "site-series": ("site", MEMBERS, MEMBERS, "GET"),
    "site-protocols": ("site", MEMBERS, MEMBERS, "GET"),
    "site-import": ("site", MEMBERS, LAB, "GET POST"),
    "borehole": ("borehole", MEMBERS, MEMBERS, "GET"),
    "borehole-new": ("site", MEMBERS, LAB, "GET POST"),
    "borehole-edit": ("borehole", MEMBERS, LAB, "GET POST"),
    "borehole-delete": ("borehole", MEMBERS, LAB, "GET POST"),
    "element": ("element", MEMBERS, MEMBERS, "GET"),
    "element-state": ("element", MEMBERS, MEMBERS, "GET"),
    "element-new": ("site", MEMBERS, MEMBERS, "GET POST"),
    "element-edit": ("element", MEMBERS, MEMBERS, "GET POST"),
    "element-delete": ("element", MEMBERS, MEMBERS, "GET POST"),
    "samples": (None, STAFF, STAFF, "GET"),
    "sample": ("sample", MEMBERS, MEMBERS, "GET"),
    "sample-new": ("site", MEMBERS, LAB, "GET POST"),
    "sample-batch": ("site", MEMBERS, LAB, "GET"),
    "sample-edit": ("sample", MEMBERS, LAB, "GET POST"),
    "sample-element": ("sample", MEMBERS, MEMBERS, "GET POST"),
    "sample-delete": ("sample", MEMBERS, LAB, "GET POST"),
    "method": ("method", STAFF, STAFF, "GET"),
    "series-list": (None, STAFF, STAFF, "GET"),
    "series-start": ("sample", MEMBERS, LAB, "POST"),
    "series": ("draft", MEMBERS, MEMBERS, "GET"),
    "series-state": ("draft", MEMBERS, MEMBERS, "GET"),
    "series-edit": ("draft", MEMBERS, LAB, "GET"),
    "series-submit": ("draft", MEMBERS, LAB, "POST"),
    "series-cancel": ("draft", MEMBERS, LAB, "POST"),
    "series-approve": ("draft", MEMBERS, HEAD, "POST"),
    "series-return": ("draft", MEMBERS, HEAD, "POST"),
    "series-sign": ("draft", MEMBERS, HEAD, "POST"),
    "protocol-preview": ("draft", MEMBERS, LAB, "GET"),
    "protocols": (None, EVERYONE, EVERYONE, "GET"),
    "protocol-file": ("protocol", MEMBERS | {"client"}, MEMBERS | {"client"}, "GET"),
    "authority-certificate": (None, EVERYONE, EVERYONE, "GET"),
    "instruments": (None, STAFF, LAB, "GET"),
    "instrument": ("instrument", LAB, LAB, "GET"),
    "instrument-new": (None, STAFF, LAB, "GET POST"),
    "instrument-edit": ("instrument", LAB, LAB, "GET POST"),
    "verification-new": ("instrument", LAB, LAB, "GET POST"),
    "verification-edit": ("verification", LAB, LAB, "GET POST"),
    "calibration-new": ("calibration", LAB, LAB, "GET POST"),
    "field-test-new": ("field test", MEMBERS, LAB, "GET POST"),
    "journal-form": ("draft", MEMBERS, LAB, "GET"),
    "photo": ("photo", MEMBERS, MEMBERS, "GET"),
    "api-photos": ("draft", MEMBERS, LAB, "POST"),
    "api-photo": ("photo", MEMBERS, LAB, "DELETE"),
    "sample-name": ("sample", MEMBERS, MEMBERS, "GET POST"),
    "tares": ("tin", STAFF, LAB, "GET"),
    "api-tares": ("tin", STAFF, LAB, "PUT"),
    "weighings": ("weighings", MEMBERS, LAB, "GET"),
    "api-weighings": ("weighings", MEMBERS, LAB, "POST PUT"),
    "api-sample-batch": ("site", MEMBERS, LAB, "POST"),
    "api-journal": ("draft", MEMBERS, {"GET": MEMBERS, "PUT": LAB}, "GET PUT"),
    "api-series-state": ("draft", MEMBERS, MEMBERS, "GET"),
    "api-preview": ("draft", MEMBERS, LAB, "POST"),
}


def route_names(patterns):
    for pattern in patterns:
        yield from route_names(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern.name]


@pytest.fixture
def urls(lab):
    draft, instrument = lab.draft(physical()), equipment.register(lab.technician, "oedometer", date(2024, 3, 1))
    arguments = {name: [getattr(lab, name).pk] for name in ("customer", "site", "borehole", "element", "sample")} | {
        None: [],
        "token": ["0" * 64],
        "user": [lab.technician.pk],
        "method": ["direct_shear"],
        "history": ["sample", lab.sample.pk],
        "draft": [draft.pk],
        "tin": ["tin"],
        "weighings": [lab.site.pk, "moisture"],
        "photo": [photos.attach(lab.technician, draft.pk, equipment.sketch(), "").pk],
        "instrument": [instrument.pk],
        "verification": [instrument.verifications.get().pk],
        "calibration": [instrument.pk, "apparatus_calibration"],
        "field test": [lab.borehole.pk, "blade_pressuremeter"],
        "protocol": [lab.issued(stresses()).pk],
    }
    return {name: reverse(name, args=arguments[route[0]]) for name, route in ROUTES.items()}


def test_every_route_is_known():
    assert sorted(route_names(get_resolver().url_patterns), key=str) == sorted(ROUTES)


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_each_role_on_each_route(lab, urls, who):
    wrong = []
    for name, (_, knows, allowed, methods) in ROUTES.items():
        for method in methods.split():
            with transaction.atomic():
                response = lab.browser(getattr(lab, who)).generic(method, urls[name])
                transaction.set_rollback(True)
            if who in (allowed[method] if isinstance(allowed, dict) else allowed):
                expected = {200, 204, 302} if method == "GET" else {200, 302, 400}
            else:
                expected = {403 if who in knows else 404}
            if response.status_code not in expected:
                wrong.append((method, name, response.status_code))
            if who.startswith("other_") and any(
                secret in response.getvalue().decode(errors="ignore") for secret in ("MOST", "Мост", "П-1")
            ):
                wrong.append((method, name, "shows another's site"))
    assert wrong == []


def test_a_stranger_is_sent_to_log_in(urls):
    for name, (*_, methods) in ROUTES.items():
        for method in methods.split() if name not in ("login", "setup") else ():
            response = Browser().generic(method, urls[name])
            if name.startswith("api-"):
                assert response.status_code == 403, name
            else:
                assert response.url.startswith("/login/"), name
