"""Labels for samples, each with a QR code that opens the sample's page."""

from collections.abc import Sequence
from typing import Any

import segno
from django.conf import settings

from projects.models import Sample

LAYOUTS = {"sheet": "Лист А4: 24 этикетки 70 × 37 мм", "roll": "Принтер этикеток: рулон 58 × 40 мм"}
ON_SHEET = 24
MOST_IN_FILE = 10 * ON_SHEET


def _label(sample: Sample) -> dict[str, Any]:
    code = segno.make_qr(settings.PUBLIC_URL + sample.get_absolute_url(), error="m")
    length = len(sample.number)
    size = "large" if length <= 8 else "medium" if length <= 20 else "small"  # the number is never cut short
    return {"sample": sample, "size": size, "code": code.svg_inline(omitsize=True, border=0)}


def render(samples: Sequence[Sample], layout: str, skip: int = 0) -> bytes:
    """`skip` leaves the first places of a sheet blank, so that a used one can be finished."""
    from ..protocols.rendering import as_html  # not `to_pdf`, which adds a protocol's footer

    on_page = ON_SHEET if layout == "sheet" else 1
    places = [None] * (skip % on_page) + [_label(sample) for sample in samples]
    pages = [places[start : start + on_page] for start in range(0, len(places), on_page)]
    pdf: bytes = as_html("orders/labels.html", {"layout": layout, "pages": pages}).write_pdf()
    return pdf
