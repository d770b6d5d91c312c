"""How long a journal of 100,000 readings takes to compute, and its chart to answer in Chromium."""

import os
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import django
from django.core.management import call_command
from playwright.sync_api import Page, sync_playwright
from waitress.server import create_server

from labtests.gost.methods import calculate

from .logs import long_journals

RUNS = 7
TARGET_S = 0.3
ZOOM = """async () => {
  const start = performance.now();
  await Plotly.relayout(document.querySelector(".plot"), {"xaxis.range": [0, 0.1 + Math.random() / 20]});
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""
NUDGE = """async () => {
  const start = performance.now();
  document.querySelector(".handle").dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}));
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""


def median_seconds(action: Callable[[], object]) -> float:
    action()  # the first run also pays for imports
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def as_typed(journal: dict[str, Any]) -> dict[str, Any]:
    """As a paste from a spreadsheet leaves it: text with decimal commas."""
    (specimen,) = journal["specimens"]
    readings = {key: [f"{cell:.5f}".replace(".", ",") for cell in cells] for key, cells in specimen["readings"].items()}
    return journal | {"specimens": [specimen | {"readings": readings}]}


def open_editor(page: Page, journal: dict[str, Any]) -> None:
    django.setup()
    call_command("migrate", verbosity=0)
    from django.test import Client

    from gruntweb.wsgi import application
    from labtests import jobs, journals
    from projects.accounts.models import Role, User
    from projects.models import Borehole, Sample, Site

    user = User.objects.create(username="technician", role=Role.TECHNICIAN)
    site = Site.objects.create(code="A")
    sample = Sample.objects.create(site=site, borehole=Borehole.objects.create(site=site, name="1"), depth_m=1)
    with jobs.inline():
        series = journals.start(user, sample.pk, journal["method"])
        journals.save(user, series.pk, series.version, journal)
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    server: Any = create_server(application, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    url = f"http://127.0.0.1:{server.effective_port}"
    page.context.add_cookies([{"name": "sessionid", "value": client.cookies["sessionid"].value, "url": url}])
    page.goto(f"{url}/series/{series.pk}/edit/")
    page.wait_for_selector(".handle")


def new_result(page: Page) -> float:
    """Move the failure point, wait for the result, and return how long the move held the page."""
    held = float(page.evaluate(NUDGE))
    page.wait_for_selector("#result:not([aria-busy])")
    return held


def main() -> None:
    journals = long_journals()
    print(f"Seconds, median of {RUNS}; the target for computing is {TARGET_S}\n{'':24}numbers   text")
    for journal in journals:
        assert calculate(journal).specimens[0].values
        times = [median_seconds(partial(calculate, form)) for form in (journal, as_typed(journal))]
        print(f"{journal['method']:24}{times[0]:7.3f}{times[1]:7.3f}", "MISS" if max(times) > TARGET_S else "")
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(GRUNTWEB_DATA=data, DJANGO_SETTINGS_MODULE="gruntweb.settings", DJANGO_ALLOW_ASYNC_UNSAFE="1")
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium"),
            args=["--disable-background-networking"],
        )
        page = browser.new_page()
        open_editor(page, journals[0])
        print(f"\nZooming the shear chart   {statistics.median(page.evaluate(ZOOM) for _ in range(RUNS)):7.3f}")
        print(f"Moving its failure point  {statistics.median(new_result(page) for _ in range(RUNS)):7.3f}")
        print(f"Until the new result      {median_seconds(partial(new_result, page)):7.3f}")


if __name__ == "__main__":
    main()
