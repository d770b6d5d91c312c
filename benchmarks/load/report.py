"""Running the measures, and printing each beside its target."""

from statistics import median, quantiles

from labtests.models import Characteristic, Series
from labtests.protocols.models import Protocol
from projects.history.models import Change
from projects.models import Sample, Site

from . import crowd, databases, editing, pages, servers
from .databases import FULL, TENTH

PAGE_MS, RATIO, CROWD_MS, PREVIEW_MS, STORED_MS = 100, 1.3, 300, 100, 1000


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _head(*titles: str) -> None:
    print()
    _row(*titles)
    _row(*["---"] * len(titles))


def _judged(shown: str, holds: bool) -> str:
    return shown if holds else f"{shown} MISSED"


def _pages(port: int) -> None:
    with servers.deployed(TENTH, workers=False) as tenth_port:
        _head(
            "Page", "Role", f"Median, ms (under {PAGE_MS})", "Tenth, ms", f"Ratio (at most {RATIO})", "Queries (equal)"
        )
        for page, ms, tenth_ms, queries, tenth_queries in pages.measure({FULL: port, TENTH: tenth_port}):
            _row(
                page.title if page.main else f"{page.title} (no target)",
                page.role,
                _judged(f"{ms:.0f}", not page.main or ms < PAGE_MS),
                f"{tenth_ms:.0f}",
                _judged(f"{ms / tenth_ms:.2f}", not page.main or ms / tenth_ms <= RATIO),
                _judged(f"{queries}; {tenth_queries}", not page.main or queries == tenth_queries),
            )


def _editing(port: int) -> None:
    _head("Journal", f"Preview, ms (under {PREVIEW_MS})", f"Save until its result is shown, ms (under {STORED_MS})")
    for method in editing.JOURNALS:
        editor = editing.Editor(servers.Browser(port, "technician-0"), method, 0)
        preview, stored = editing.median_ms(editor.preview), editing.median_ms(editor.store)
        _row(method, _judged(f"{preview:.0f}", preview < PREVIEW_MS), _judged(f"{stored:.0f}", stored < STORED_MS))


def _crowd(port: int) -> None:
    outcome = crowd.measure(port)
    slow, stored = (quantiles(times, n=20)[-1] for times in (outcome.ms, outcome.stored_ms))
    _head(f"{sum(crowd.PEOPLE.values())} people, {len(outcome.ms)} actions", "Measured", "Target")
    _row("Median, ms", f"{median(outcome.ms):.0f}", "")
    _row("95 %, ms", _judged(f"{slow:.0f}", slow < CROWD_MS), f"under {CROWD_MS}")
    _row("Slowest, ms", f"{max(outcome.ms):.0f}", "")
    _row("Save until its result is shown, 95 %, ms", _judged(f"{stored:.0f}", stored < STORED_MS), f"under {STORED_MS}")
    _row("Errors", _judged(str(len(outcome.errors)), not outcome.errors), "none")
    print(*sorted(set(outcome.errors))[:10], sep="\n")


PARTS = {"pages": _pages, "editing": _editing, "crowd": _crowd}


def run(parts: list[str]) -> None:
    databases.generate()
    for name in (TENTH, FULL):
        databases.use(name)
        models = (Site, Sample, Series, Characteristic, Protocol, Change)
        print(f"{name}:", ", ".join(f"{model.__name__} {model._base_manager.count()}" for model in models), flush=True)
    with servers.deployed(FULL, workers=True) as port:
        for part in parts or PARTS:
            databases.use(FULL)
            PARTS[part](port)
