"""A technician at a journal: the live preview, and a save until its result is stored."""

import json
import time
from collections.abc import Callable
from functools import partial
from itertools import cycle
from random import Random
from statistics import median
from typing import Any

from labtests.demo import soils
from labtests.demo.methods import direct_shear, oedometer, physical
from labtests.models import Series, Status

from .servers import Browser, RefusedError

ROUNDS, WARM_UP = 11, 3
POLL_S = 0.3  # as in static/js/editor/saving.js
MOST_POLLS = 100
JOURNALS: dict[str, Callable[[Random], dict[str, Any]]] = {
    "physical": physical.PLANS[0].journal,
    "direct_shear": partial(direct_shear.direct_shear, soils.LOAM),
    "oedometer": partial(oedometer.oedometer, soils.LOAM),
}


class Editor:
    """Each request carries other readings than the one before."""

    def __init__(self, browser: Browser, method: str, number: int) -> None:
        series = Series.objects.filter(status=Status.DRAFT, method=method).order_by("-pk")[number]
        self.browser, self.pk, self.version = browser, series.pk, series.version
        self.journals = cycle([JOURNALS[method](Random(seed)) for seed in range(3)])
        self.details = {"instruments": list(series.uses.values_list("instrument", flat=True))}

    def _send(self, route: str, method: str, **more: Any) -> Any:
        data = {"journal": next(self.journals), "details": self.details, **more}
        return json.loads(self.browser.ask(f"/ui/series/{self.pk}/{route}/", method, data))

    def open(self) -> None:
        self.browser.ask(f"/series/{self.pk}/edit/")

    def preview(self) -> None:
        if errors := self._send("preview", "POST")["errors"]:
            raise RefusedError(errors)

    def save(self) -> None:
        self.version = self._send("journal", "PUT", version=self.version)["version"]

    def wait(self) -> None:
        for _ in range(MOST_POLLS):
            time.sleep(POLL_S)
            if json.loads(self.browser.ask(f"/ui/series/{self.pk}/state/"))["computation"] == "done":
                return
        raise RefusedError(f"Series {self.pk} was not computed")

    def store(self) -> None:
        self.save()
        self.wait()


def median_ms(action: Callable[[], None]) -> float:
    times = []
    for _ in range(WARM_UP + ROUNDS):
        start = time.perf_counter()
        action()
        times.append(1000 * (time.perf_counter() - start))
    return median(times[WARM_UP:])
