"""A statement of 5,000 samples: seconds for each format, and the peak memory of the process that makes it."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import django

from .site import make_site, scratch_database

SAMPLES = 5000
XLSX_TARGET_S = 5
PDF_TARGET_MB = 300
CASES = [("boreholes", "xlsx"), ("elements", "xlsx"), ("elements", "docx"), ("elements", "pdf")]


def _peak_mb() -> float:
    """On Linux `ru_maxrss` starts from the parent's size, so the kernel's own figure is read."""
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def _make(site_id: int, subject: str, extension: str) -> tuple[float, float, float, int]:
    """From the order to the stored file, as the worker does it."""
    from labtests import jobs
    from labtests.documents import making
    from projects.accounts.models import operator

    start, processor = time.perf_counter(), time.process_time()
    with jobs.inline():
        export = making.order(operator(), site_id, subject, extension)
    seconds, processor = time.perf_counter() - start, time.process_time() - processor
    export.refresh_from_db()
    return seconds, processor, _peak_mb(), export.path.stat().st_size


def main() -> int:
    missed = False
    with scratch_database():
        from labtests import jobs
        from labtests.elements.computing import compute_element

        site = make_site(SAMPLES)
        with jobs.inline():
            for element in site.elements.all():
                compute_element.request(element.pk)
        print(f"{SAMPLES} samples. Targets: xlsx under {XLSX_TARGET_S} s, PDF under {PDF_TARGET_MB} MB of memory.")
        for subject, extension in CASES:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), django.setup) as process:
                seconds, processor, peak, size = process.submit(_make, site.pk, subject, extension).result()
            over = {"xlsx": seconds > XLSX_TARGET_S, "pdf": peak > PDF_TARGET_MB}.get(extension, False)
            missed |= over
            print(
                f"by {subject:9} {extension:4} {seconds:6.1f} s ({processor:.1f} s of processor), "
                f"{peak:.0f} MB of memory, file {size / 1e6:.1f} MB{'  MISSED' * over}",
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
