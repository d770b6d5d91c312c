"""A protocol's contents as PDF/A."""

import math
from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from django.conf import settings
from django.template.loader import render_to_string
from weasyprint import HTML
from weasyprint.urls import URLFetcher, URLFetcherResponse

from .. import presentation
from ..charts.paper import svg
from ..gost.methods import METHODS
from ..gost.result import Result
from .models import Protocol

ROWS_IN_COLUMN = 48  # as many as fit on a page
CELLS_ACROSS = 14


def _static() -> Path:
    return Path(settings.STATICFILES_DIRS[0]).resolve()


class OwnFiles(URLFetcher):  # type: ignore[misc]
    """A document can load our static files and nothing else."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        parts = urlsplit(url)
        path = Path(url2pathname(parts.path)).resolve()
        if parts.scheme != "file" or parts.netloc or not path.is_relative_to(_static()):
            raise ValueError(f"not one of our files: {url}")
        return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": "text/css"} if path.suffix == ".css" else {})


def _bands(grids: list[presentation.Grid]) -> Iterator[list[presentation.Grid | None]]:
    """Narrow tables stand side by side, and a long one continues in the next column."""
    if not grids:
        return
    across = min(max(CELLS_ACROSS // max(len(grid.headings) for grid in grids), 1), 3)
    pieces: list[presentation.Grid | None] = []
    for grid in grids:
        count = math.ceil(len(grid.rows) / ROWS_IN_COLUMN)
        if len(grids) == 1 and len(grid.rows) > 12:
            count = math.ceil(count / across) * across
        size = math.ceil(len(grid.rows) / count)
        for start in range(0, len(grid.rows), size):
            title = f"{grid.title}, продолжение" if start else grid.title
            pieces.append(
                replace(grid, title=title, rows=grid.rows[start : start + size], note="" if start else grid.note)
            )
    for start in range(0, len(pieces), across):
        yield (pieces[start : start + across] + [None] * across)[:across]


def render(contents: dict[str, Any], protocol: Protocol | None = None) -> bytes:
    """Without `protocol`, a preview: no number and no stamp, and marked as such."""
    method, journal = METHODS[contents["method"]["name"]], contents["journal"]
    result = Result.model_validate(contents["result"])
    properties = {} if method.describes_sample else contents["properties"] or {}
    readings = list(presentation.readings_grids(method, journal, result))
    specimens = presentation.specimens_grid(method, result, journal)
    grids = list(presentation.result_grids(result))
    tables = [grid for grid in (specimens, *grids, *readings) if grid]
    context = contents | {
        "protocol": protocol,
        "program": version("gruntweb"),
        "describes_sample": method.describes_sample,
        "soil_name": result.name or properties.get("name"),
        "physical": presentation.property_values(properties.get("values", {})),
        "parameters": list(presentation.parameters(method, journal["params"], contents["inherited"])),
        "specimens": specimens,
        "values": presentation.main_values(method, result),
        "grids": grids,
        "charts": [(chart.title, svg(chart)) for chart in result.charts],
        "findings": result.findings,
        "bands": list(_bands(readings)),
        "legend": list(
            {
                heading.symbol + heading.label: heading
                for grid in tables
                for heading in grid.headings
                if heading.symbol
            }.values()
        ),
    }
    page = HTML(
        string=render_to_string("protocols/protocol.html", context),
        base_url=_static().as_uri() + "/",
        url_fetcher=OwnFiles(fail_on_errors=True),
    )
    pdf: bytes = page.write_pdf(pdf_variant="pdf/a-3b")
    return pdf
