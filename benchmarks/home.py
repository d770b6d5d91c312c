"""Home pages, orders and review lists on 100,000 samples and 200,000 series: `python -m benchmarks.home`."""

import time
from datetime import timedelta

from .site import make_site, scratch_database

SITES, SAMPLES, IN_ORDER = 20, 5000, 100
UNFINISHED = ("draft", "draft", "submitted", "approved", "returned")


def fill() -> None:
    """The last site's 10,000 series are unfinished, and every sample is in an open order for two tests."""
    from django.db.models import F
    from django.utils import timezone

    from labtests.models import Series
    from labtests.orders import services
    from labtests.orders.models import Order
    from projects.accounts.models import Role, User

    head, technician = (User.objects.create(username=role, role=role) for role in (Role.HEAD, Role.TECHNICIAN))
    today, rows = timezone.localdate(), Series._base_manager
    for number in range(SITES):
        site = make_site(SAMPLES, code=f"BIG-{number + 1}")
        ids = list(site.samples.values_list("pk", flat=True))
        missing = 2 * SAMPLES - rows.filter(sample__site=site).count()
        rows.bulk_create(Series(sample_id=pk, method="triaxial", status="issued") for pk in ids[:missing])
        if number == SITES - 1:
            turns = rows.filter(sample__site=site).alias(turn=F("pk") % len(UNFINISHED))
            for turn, status in enumerate(UNFINISHED):
                turns.filter(turn=turn).update(status=status, saved_by=technician, performer=technician)
        for start in range(0, SAMPLES, IN_ORDER):
            tests = dict.fromkeys(("physical", "oedometer"), ids[start : start + IN_ORDER])
            due = today + timedelta(days=start // IN_ORDER - 10)
            services.save(head, Order(site=site, placed_on=today - timedelta(days=30), due_on=due, tests=tests))


def measure() -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from labtests.orders.models import Order
    from projects.accounts.models import User

    order = Order.objects.latest("pk").get_absolute_url()
    pages = {"technician": ["/", "/drafts/"], "head": ["/", "/review/", "/orders/", order, f"{order}edit/"]}
    for name, addresses in pages.items():
        browser = Client(headers={"host": "localhost"})
        browser.force_login(User.objects.get(username=name), "django.contrib.auth.backends.ModelBackend")
        for address in addresses:
            browser.get(address)
            with CaptureQueriesContext(connection) as queries:
                start, processor = time.perf_counter(), time.process_time()
                response = browser.get(address)
                seconds, processor = time.perf_counter() - start, time.process_time() - processor
            assert response.status_code == 200, address
            print(f"{seconds:6.2f} s ({processor:.2f} s CPU) {len(queries):3} queries  {name} {address}", flush=True)


if __name__ == "__main__":
    with scratch_database():
        fill()
        measure()
