"""The report as text, as data and as PDF."""

import textwrap
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from ..markup import plain
from . import wording
from .report import Report, Section

WIDTH = 110
PARTS = (
    ("Как выполнена проверка", wording.METHOD),
    ("Что не проверено", wording.NOT_COVERED),
    ("Источники и их подтверждённость", wording.UNCONFIRMED),
)


def as_data(report: Report) -> dict[str, Any]:
    return {
        "passed": report.passed,
        "conclusion": report.conclusion,
        **vars(report),
        "made_at": report.made_at.isoformat(),
        "sections": [_section_data(section) for section in report.sections],
        "method": wording.METHOD,
        "not_covered": wording.NOT_COVERED,
        "unconfirmed": wording.UNCONFIRMED,
        "reservation": wording.RESERVATION,
    }


def _section_data(section: Section) -> dict[str, Any]:
    runs = [
        run.case.model_dump(exclude_defaults=True) | {"checks": list(map(asdict, run.checks)), "passed": run.passed}
        for run in section.runs
    ]
    return vars(section) | {"runs": runs, "passed": section.passed}


def as_text(report: Report) -> str:
    return "".join(f"{_wrapped(plain(line))}\n" for line in _lines(report))


def _wrapped(line: str) -> str:
    indent = " " * (len(line) - len(line.lstrip(" -")))
    return textwrap.fill(line, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _verdict(passed: bool) -> str:
    return "соответствует" if passed else "НЕ СООТВЕТСТВУЕТ"


def _lines(report: Report) -> Iterator[str]:
    yield from (wording.TITLE.upper(), "", *(f"{name}: {fact}" for name, fact in report.facts), "", report.conclusion)
    yield from ("", "ОБЛАСТЬ ПРОВЕРКИ")
    for number, section in enumerate(report.sections, start=1):
        version = f"; версия расчёта {section.version}" if section.version else ""
        yield f"{number}. {section.title} ({section.standard}{version}): {_verdict(section.passed)}"
    for title, paragraphs in PARTS:
        yield from ("", title.upper(), *(f"- {paragraph}" for paragraph in paragraphs))
    for number, section in enumerate(report.sections, start=1):
        yield from ("", f"{number}. {section.title.upper()}")
        for position, run in enumerate(section.runs, start=1):
            yield from ("", f"{number}.{position}. {run.case.title}", f"  {run.source}")
            for check in run.checks:
                expected, obtained, tolerance = check.shown.values()
                expected += f" ({tolerance})" if tolerance else ""
                yield f"  - {check.subject}: ожидается {expected}, получено {obtained} — {_verdict(check.passed)}"
        if not section.runs:
            yield "Примеров нет."
        if section.unchecked:
            yield from ("", f"Не проверены: {'; '.join(section.unchecked)}.")
    yield from ("", "ЗАКЛЮЧЕНИЕ", report.conclusion, wording.RESERVATION)
    for name in wording.BLANKS:
        yield from ("", f"{name}: ".ljust(80, "_"))
    for name in wording.SIGNERS:
        yield from ("", f"{name}: ".ljust(80, "_"), "(должность, подпись, расшифровка, дата)".rjust(80))


def as_pdf(report: Report) -> bytes:
    """Needs Django to be set up, for its templates."""
    from ..protocols.rendering import to_pdf

    return to_pdf("validation/report.html", {"report": report, "wording": wording, "parts": PARTS})
