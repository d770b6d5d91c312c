"""The query page, its API and its files on 100,000 samples: `python -m benchmarks.query`."""

import resource
import time

from .site import make_site, scratch_database

SITES, SAMPLES = 20, 5000


def fill() -> None:
    from labtests.gost.methods import METHODS
    from labtests.models import Calculation, Series

    for number in range(SITES):
        make_site(SAMPLES, code=f"BIG-{number + 1}")
    Calculation.objects.bulk_create(
        Calculation(
            pk=pk, inputs_version=1, method_version=METHODS[name].version, inherited={}, errors=[], finding_count=0
        )
        for pk, name in Series.objects.values_list("pk", "method")
    )


def measure() -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from projects.accounts.models import Role, User
    from projects.models import Site

    browser = Client(headers={"host": "localhost"})
    user, _ = User.objects.get_or_create(username="bench", role=Role.HEAD)
    browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
    browser.get("/query/?soil=warm-up")
    ranges = "range=i_l:0.25:0.5&range=e_oed_mpa:6:&sort=-c_mpa"
    one = f"site={Site.objects.latest('pk').pk}"
    pages = [one, f"{one}&{ranges}", "", "page=2000", "sort=-w_pct", ranges]
    pages.append("method=oedometer&condition=state=natural&status=counted&soil=суглинок")
    addresses = [*(f"/query/?{page}" for page in pages), f"/api/v1/query/?{ranges}"]
    addresses += [f"/query/result.{kind}?{one}" for kind in ("csv", "xlsx")]
    for address in addresses:
        with CaptureQueriesContext(connection) as queries:
            start, processor = time.perf_counter(), time.process_time()
            response = browser.get(address)
            seconds, processor = time.perf_counter() - start, time.process_time() - processor
        assert response.status_code == 200, address
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(
            f"{seconds:6.2f} s ({processor:.2f} s CPU) {len(queries):3} queries, peak {peak} MB  {address}", flush=True
        )


if __name__ == "__main__":
    with scratch_database():
        fill()
        measure()
