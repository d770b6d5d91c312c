"""Uses a restored laboratory, in a process of its own: python -m tests.releases.opening VERSION.json"""

import json
import sys
from pathlib import Path

import django
from django.apps import apps
from django.test import Client
from django.urls import reverse

from .access import PASSWORD, ask

# By model: the pages of each of its records.
PAGES = {
    "projects.Site": ("site", "site-series", "site-section", "site-summary", "site-external", "site-ags"),
    "projects.Borehole": ("borehole", "borehole-strata"),
    "projects.Element": ("element", "element-charts"),
    "projects.Sample": ("sample",),
    "labtests.Series": ("series", "series-edit"),
    "labtests.Photo": ("photo",),
    "instruments.Instrument": ("instrument",),
    "orders.Order": ("order",),
    "reviewing.Batch": ("batch",),
    "exchange.Import": ("import", "import-original"),
    "protocols.Protocol": ("protocol", "protocol-file"),
}
LISTS = ("home", "history", "protocols", "protocols-affected", "downloads", "import-mappings", "keys", "query")


def lost(then, now, path):
    """Where today's answer lacks or contradicts the release's. It may have more fields."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from lost(value, now[key], f"{path} {key}") if key in now else [f"{path} {key} is gone"]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from lost(*pair, f"{path} {at}")
    elif then != now:
        yield f"{path}: {then!r} became {now!r}"


def unopened():
    browser = Client(headers={"Host": "localhost"})
    assert browser.post(reverse("login"), {"username": "demo-head", "password": PASSWORD}).status_code == 302
    addresses = [*map(reverse, LISTS)]
    for label, names in PAGES.items():
        for record in apps.get_model(label).objects.all():
            addresses += [reverse(name, args=[record.pk]) for name in names]
            if hasattr(record, "story"):
                addresses.append(reverse("record-history", args=[record._meta.model_name, record.pk]))
    for address in addresses:
        response = browser.get(address, follow=True)
        if response.status_code != 200 or response.request["PATH_INFO"] == reverse("login"):
            yield f"{address} answers {response.status_code} at {response.request['PATH_INFO']}"


def go_on():
    """The second factor still works, and the standing protocol gets its next revision."""
    from labtests import jobs
    from labtests.protocols import revising
    from labtests.protocols.comparing import compare
    from labtests.protocols.models import Protocol
    from labtests.signatures import services
    from projects.accounts import factor
    from projects.accounts.models import User

    head, admin = (User.objects.get(username=f"demo-{role}") for role in ("head", "admin"))
    assert factor.authenticator(admin.second_factor.seed).now().isdecimal()
    protocol = Protocol.objects.standing().get(kind=Protocol.Kind.TESTS)
    with jobs.inline():
        services.renew(head)
        if compare(protocol).outdated:  # a later version has corrected the method
            revising.recompute(head, protocol.pk, "Новая версия")
            jobs.drain()
            protocol.refresh_from_db()
        later = revising.reissue(head, protocol.pk, "Новая версия", compare(protocol).digest)
    assert Protocol.objects.standing().get(kind=Protocol.Kind.TESTS) == later


def main(answers):
    django.setup()
    from labtests import jobs

    with jobs.inline():  # what the upgrade has asked to compute again
        pass
    faults = [line for path, then in json.loads(answers.read_text()).items() for line in lost(then, ask(path), path)]
    faults += unopened()
    assert not faults, "\n".join(faults)
    go_on()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
