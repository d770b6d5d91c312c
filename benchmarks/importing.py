"""A statement of 10,000 samples, from the file to stored statistics, and how the time grows with the rows."""

import sys
import time
from io import BytesIO
from random import Random

from xlsxwriter import Workbook

from .site import PER_BOREHOLE, scratch_database

SAMPLES, ELEMENTS = 10_000, 40
TARGET_S, MOST_GROWTH = 20, 12
HEADER = [
    *("Лаб. №", "Выработка", "Глубина, м", "ИГЭ", "Наименование грунта", "Влажность, %", "Граница текучести, %"),
    *("Граница раскатывания, %", "Плотность грунта, г/см3", "Плотность частиц, г/см3"),
    *("> 2 мм", "2-0,5", "0,5-0,25", "0,25-0,1", "0,1-0,05", "0,05-0,002", "< 0,002"),
    *("Удельное сцепление, кПа", "Угол внутреннего трения, град.", "Модуль деформации, МПа"),
]


def statement(samples: int) -> bytes:
    """Every sample has physical properties, one in ten a grading, and one in five mechanical results."""
    random, data = Random(samples), BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for number in range(samples):
            hole, place = divmod(number, PER_BOREHOLE)
            row = [f"П-{number}", f"Скв. {hole + 1}", 1 + place / 2, str(number % ELEMENTS + 1), "Суглинок"]
            row += [round(random.gauss(mean, 1.2), 1) for mean in (21, 33, 18)]
            row += [round(random.gauss(1.9, 0.02), 2), 2.71]
            shift = random.randint(0, 9)
            row += [1, 4, 10, 15, 20, 30 + shift, 20 - shift] if number % 10 == 0 else [""] * 7
            row += [round(random.gauss(mean, 2), 1) for mean in (25, 20, 15)] if number % 5 == 0 else []
            sheet.write_row(number + 1, 0, row)
    return data.getvalue()


def measure(samples: int, code: str) -> tuple[float, float]:
    from labtests import jobs
    from labtests.elements.models import Statistics
    from labtests.exchange.flow import import_now
    from labtests.exchange.format import Upload
    from labtests.models import Properties
    from projects.accounts.models import operator
    from projects.models import Site

    upload, site = Upload("statement.xlsx", statement(samples)), Site(code=code, name=code)
    start, processor = time.perf_counter(), time.process_time()
    with jobs.inline():
        outcome = import_now(operator(), site, upload)
    seconds, processor = time.perf_counter() - start, time.process_time() - processor
    assert outcome.imported, outcome.errors[:3]
    assert Properties.objects.filter(sample__site=site).count() == samples
    assert Statistics.objects.filter(element__site=site).count() == ELEMENTS
    return seconds, processor


def main() -> int:
    with scratch_database():
        measure(ELEMENTS, "WARM")  # loads the modules, which would flatter the ratio
        times = {}
        for samples in (SAMPLES // 10, SAMPLES):
            times[samples], processor = measure(samples, str(samples))
            print(f"{samples:6} samples {times[samples]:6.1f} s ({processor:.1f} s of processor)", flush=True)
    growth = times[SAMPLES] / times[SAMPLES // 10]
    missed = times[SAMPLES] > TARGET_S or growth > MOST_GROWTH
    print(f"Ten times the rows: ×{growth:.1f}. Targets: {TARGET_S} s and ×{MOST_GROWTH}.{'  MISSED' * missed}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
