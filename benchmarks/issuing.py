"""Issuing a protocol, from the click to the signed and stored file, against WeasyPrint alone on the same page."""

import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

from .site import scratch_database

TARGET = 1.5
ROUNDS = 7
METHODS = ("physical", "direct_shear", "oedometer")


def _cost(work: Callable[[], object]) -> tuple[float, float]:
    clock, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - clock, time.process_time() - processor


def _issue(head: Any, seen: dict[int, int]) -> None:
    from labtests import jobs
    from labtests.protocols import issuing

    with jobs.inline():
        issuing.issue_many(head, seen)


def _bare() -> Callable[[], object]:
    """The latest protocol's page as ready HTML, with its stylesheets linked."""
    from django.conf import settings
    from django.template.loader import render_to_string
    from weasyprint import HTML

    from labtests.protocols import rendering
    from labtests.protocols.models import Protocol

    protocol = Protocol.objects.latest("pk")
    assert protocol.sha256, protocol.failure
    links = "".join(f'<link rel="stylesheet" href="css/{name}">' for name in rendering.STYLESHEETS)
    html = render_to_string(*rendering.page(protocol.contents)).replace("</head>", links + "</head>")
    folder = f"{settings.STATICFILES_DIRS[0]}/"
    return lambda: HTML(string=html, base_url=folder).write_pdf(pdf_variant=rendering.PDF_VARIANT)


def main() -> int:
    with scratch_database():
        from labtests import demo, jobs
        from labtests.models import Series, Status
        from projects.accounts.models import Role, User

        with jobs.inline():  # which also makes the signer's key and warms the libraries, as a day's work would
            demo.load(dict.fromkeys(Role.values, "for the benchmark only"), METHODS)
        head, missed = User.objects.get(role=Role.HEAD), False
        approved = Series.objects.filter(status=Status.APPROVED).order_by("pk").values_list("pk", "inputs_version")
        cases = {name: (approved.filter(method=name), 1, ROUNDS) for name in METHODS} | {"20 tests": (approved, 20, 2)}
        print(f"Medians, in seconds (of processor). Target: at most {TARGET} times the bare rendering.")
        for title, (rows, size, rounds) in cases.items():
            costs = [(*_cost(partial(_issue, head, dict(rows[:size]))), *_cost(_bare())) for _ in range(rounds)]
            whole, whole_cpu, bare, bare_cpu = map(median, zip(*costs, strict=True))
            missed |= (over := whole > TARGET * bare)
            print(
                f"{title:12} issuing {whole:.2f} ({whole_cpu:.2f}), bare {bare:.2f} ({bare_cpu:.2f}), "
                f"ratio {whole / bare:.2f} ({whole_cpu / bare_cpu:.2f}){'  MISSED' * over}",
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
