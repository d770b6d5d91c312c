"""A protocol's contents as PDF/A."""

import base64
import math
import threading
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from django.conf import settings
from django.template.loader import render_to_string
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from .. import files, presentation
from ..charts.paper import svg
from ..gost.methods import METHODS
from ..gost.result import Result
from ..models import Photo
from . import attachment, tables
from .contents import Contents

PDF_VARIANT = "pdf/a-3b"
STYLESHEETS = ("fonts.css", "protocol.css")
ROWS_IN_COLUMN = 48  # as many as fit on a page
CELLS_ACROSS = 14
LONGEST_IN_BODY = 20
PARAMETERS_BESIDE_SAMPLE = 5
_JPEG = "data:image/jpeg;base64,"
_kept = threading.local()  # Pango's font maps cannot be shared between threads


def _static() -> Path:
    return Path(settings.STATICFILES_DIRS[0]).resolve()


class OwnFiles(URLFetcher):  # type: ignore[misc]
    """A document can load our static files and its own photographs, and nothing else."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith(_JPEG):
            return URLFetcherResponse(url, base64.b64decode(url.removeprefix(_JPEG)), {"Content-Type": "image/jpeg"})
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
    grids = [grid for grid in grids if grid.rows]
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


def render(contents: Contents) -> bytes:
    """Reads no record. Contents without "issue" make a preview: no number and no stamp, and marked as such."""
    return to_pdf(*page(contents))


def page(contents: Contents) -> tuple[str, dict[str, Any]]:
    """The template and its context."""
    tests, context = contents["tests"], contents | {"people": list(_people(contents))}
    if len(tests) == 1:
        return "protocols/protocol.html", context | _of_test(tests[0])
    annexes = [
        render_to_string("protocols/annex.html", contents | _of_test(test) | {"position": position})
        for position, test in enumerate(tests if contents["annexes"] else [], start=1)
    ]
    return "protocols/combined.html", context | tables.context(tests) | {"annexes": annexes}


def _people(contents: Contents) -> Iterator[tuple[str, dict[str, str]]]:
    signer = contents.get("signer")
    for role, key in (("Исполнитель", "performer"), ("Проверил", "reviewer")):
        for person in {test[key]["name"]: test[key] for test in contents["tests"] if test[key]}.values():
            if key == "performer" or person != signer:
                yield role, person
    if signer:
        yield "Утвердил", signer


def _of_test(contents: Contents) -> dict[str, Any]:
    method, journal = METHODS[contents["method"]["name"]], contents["journal"]
    result = Result.model_validate(contents["result"])
    properties = contents["properties"] or {}
    physical = presentation.property_values(properties.get("values", {}))
    lines = math.ceil(len(physical) / presentation.MOST_ACROSS)
    across = math.ceil(len(physical) / (lines or 1))
    natural = result.common_conditions.get("state", "natural") == "natural"
    readings = list(presentation.readings_grids(method, journal, result))
    grids = [*presentation.specimens_grids(method, result, journal), *presentation.result_grids(result)]
    sections: dict[str, list[dict[str, Any]]] = {"": []}
    for chart in result.charts:
        drawn = {"title": chart.title, "svg": svg(chart), "to_scale": bool(chart.mm_per_unit)}
        sections.setdefault(chart.section, []).append(drawn)
    parameters = list(presentation.parameters(method, journal["params"], contents["inherited"]))
    half = math.ceil(len(parameters) / 2)
    return contents | {
        "describes_sample": method.describes_sample,
        "soil_name": properties.get("name") if natural or not method.describes_sample else result.name,
        "physical": [physical[line * across : (line + 1) * across] for line in range(lines)],
        "parameters": parameters,
        "parameter_halves": [parameters[:half], parameters[half:]]
        if len(parameters) > PARAMETERS_BESIDE_SAMPLE
        else [],
        "photos": [photo | {"source": _inline(photo["sha256"])} for photo in contents["photos"]],
        "values": presentation.main_values(method, result),
        "grids": [grid for grid in grids if not _is_annex(grid)],
        "annex_grids": list(filter(_is_annex, grids)),
        "charts": sections.pop(""),
        "sections": list(sections.items()),
        "findings": result.findings,
        "bands": [band for _, alike in groupby(readings, key=_stage) for band in _bands(list(alike))],
        "legend": presentation.legend([*grids, *readings]),
    }


def _is_annex(grid: presentation.Grid) -> bool:
    """A long table of workings would push the findings and the signature pages away from the results."""
    return len(grid.rows) > LONGEST_IN_BODY and grid.title != "Образцы"


def _stage(grid: presentation.Grid) -> str:
    return grid.title.partition(". ")[2]


def _inline(sha256: str) -> str:
    return _JPEG + base64.b64encode(files.read(Photo.path_of(sha256), sha256)).decode()


def as_html(template: str, context: dict[str, Any]) -> Any:
    return HTML(
        string=render_to_string(template, context),
        base_url=_static().as_uri() + "/",
        url_fetcher=OwnFiles(fail_on_errors=True),
    )


def attachments(contents: Contents) -> list[Any]:
    if "issue" not in contents:
        return []
    at = datetime.fromisoformat(contents["issue"]["at"]).astimezone(UTC)
    about = {"name": attachment.NAME, "description": "Исходные данные", "relationship": "Source"}
    return [Attachment(string=attachment.build(contents), created=at, modified=at, **about)]


def _style() -> dict[str, Any]:
    """Loading the fonts and parsing the stylesheets would otherwise be repeated for every protocol."""
    if not hasattr(_kept, "style"):
        fonts = FontConfiguration()
        sheets = [
            CSS(url=(_static() / "css" / name).as_uri(), font_config=fonts, url_fetcher=OwnFiles(fail_on_errors=True))
            for name in STYLESHEETS
        ]
        _kept.style = {"font_config": fonts, "stylesheets": sheets}
    return dict(_kept.style)


def to_pdf(template: str, context: dict[str, Any]) -> bytes:
    html = as_html(template, context)
    pdf: bytes = html.write_pdf(pdf_variant=PDF_VARIANT, attachments=attachments(context), **_style())
    return pdf
