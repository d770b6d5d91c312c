"""How long the statistics of a site of 5,000 samples and 40 elements take, beside fetching its values."""

import time
from collections.abc import Callable
from statistics import median

from .site import make_site, scratch_database

RUNS = 7
TARGET_S = 2
TARGET_RATIO = 3


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure() -> None:
    from django.db import transaction

    from labtests import jobs
    from labtests.elements.computing import compute_element
    from labtests.models import COUNTED, Characteristic

    site = make_site()
    elements = list(site.elements.values_list("pk", flat=True))
    values = Characteristic.objects.filter(series__sample__site=site, series__status__in=COUNTED)

    def fetch() -> object:
        return list(values.values_list("series", "specimen", "code", "conditions", "value", "series__sample"))

    def recompute(targets: list[int]) -> None:
        """As after a change of the site's options: the jobs are recorded, claimed, done and released."""
        with jobs.inline(), transaction.atomic():
            for pk in targets:
                compute_element.request(pk)

    actions: list[Callable[[], object]] = [fetch, lambda: recompute(elements), lambda: recompute(elements[:1])]
    # In turn, so that a busy machine slows all alike. The first round also pays for imports.
    rounds = [[seconds(action) for action in actions] for _ in range(RUNS + 1)][1:]
    assert not compute_element.owed().exists()
    fetching, whole, one = map(median, zip(*rounds, strict=True))
    print(
        f"Seconds, median of {RUNS}: {site.samples.count()} samples, {len(elements)} elements, {values.count()} values"
    )
    print(f"Fetching the values    {fetching:7.3f}")
    print(f"Recomputing the site   {whole:7.3f}  target {TARGET_S}", "MISS" * (whole > TARGET_S))
    print(
        f"Times the fetch        {whole / fetching:7.1f}  target {TARGET_RATIO}",
        "MISS" * (whole > TARGET_RATIO * fetching),
    )
    print(f"Recomputing an element {one:7.3f}")


if __name__ == "__main__":
    with scratch_database():
        measure()
