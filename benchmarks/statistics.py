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
    from labtests import jobs
    from labtests.elements.computing import compute_element, compute_site, owed_by
    from labtests.models import COUNTED, Characteristic

    site = make_site()
    elements = list(site.elements.values_list("pk", flat=True))
    values = Characteristic.objects.filter(series__sample__site=site, series__status__in=COUNTED)

    def fetch() -> object:
        return list(values.values_list("series", "specimen", "code", "conditions", "value", "series__sample"))

    def recompute(kind: jobs.Kind, target: int) -> None:
        """The whole of a job: it is recorded, claimed, done, stored and released."""
        with jobs.inline():
            kind.request(target)

    actions: list[Callable[[], object]] = [
        fetch,
        lambda: recompute(compute_site, site.pk),
        lambda: recompute(compute_element, elements[0]),
    ]
    # In turn, so that a busy machine slows all alike. The first round also pays for imports.
    rounds = [[seconds(action) for action in actions] for _ in range(RUNS + 1)][1:]
    assert not owed_by(site).exists()
    assert site.elements.filter(statistics__isnull=False).count() == len(elements)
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
