"""Which cell is which field of our own records, in both directions."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Model

from projects.models import Borehole, Sample

from . import latin
from .cells import metres
from .dictionary import HEADINGS
from .kinds import Cells

# As in Russian surveying, X points north.
OF_BOREHOLE = {
    **{"LOCA_NATN": "x_m", "LOCA_NATE": "y_m", "LOCA_GL": "elevation_m", "LOCA_FDEP": "depth_m"},
    **{"LOCA_WATR": "water_level_m", "LOCA_STAR": "drilled_on", "LOCA_REM": "note"},
}
OF_STRATUM = {"GEOL_TOP": "top_m", "GEOL_BASE": "bottom_m", "GEOL_DESC": "description"}
OF_SAMPLE = {
    **{"SAMP_TOP": "depth_m", "SAMP_BASE": "depth_to_m", "SAMP_DTIM": "sampled_on", "SAMP_RECD": "received_on"},
    **{"SAMP_DESC": "description", "SAMP_STRU": "structure", "SAMP_SOIL": "soil_name", "SAMP_BASI": "soil_name_reason"},
}
STRUCTURES = dict.fromkeys(("U", "UT", "TW", "P", "BLK"), "undisturbed")
STRUCTURES |= dict.fromkeys(("B", "D", "LB", "ES", "AMAL", "SPTLS"), "disturbed")
_PITS = {"TP", "IP", "OP", "TT"}


def values_of(cells: Cells, fields: Mapping[str, str]) -> dict[str, Any]:
    return {field: _value(name, cells[name]) for name, field in fields.items() if name in cells}


def _value(name: str, text: str) -> Any:
    form = HEADINGS[name].form
    return Decimal(text) if form == "M" else date.fromisoformat(text[:10]) if form == "DT" else text


def cells_of(record: Model, fields: Mapping[str, str]) -> Cells:
    values = ((name, getattr(record, field)) for name, field in fields.items())
    return {
        name: metres(value) if isinstance(value, Decimal) else str(value)
        for name, value in values
        if value not in (None, "")
    }


def is_pit(location_type: str) -> bool:
    """«IP+CP» is a borehole that began with a pit."""
    return set(location_type.upper().split("+")) <= _PITS


def usual_type(borehole: Borehole) -> str:
    return "TP" if borehole.kind == Borehole.Kind.PIT else "BH"


def usual_key(sample: Sample) -> Cells:
    """What identifies a sample that came from no AGS4 file."""
    number, kind = latin.readable(sample.number), {"undisturbed": "U", "disturbed": "D"}.get(sample.structure)
    return {"SAMP_TOP": metres(sample.depth_m), "SAMP_REF": number, "SAMP_ID": number} | (
        {"SAMP_TYPE": kind} if kind else {}
    )


def stratum_key(top: Decimal, bottom: Decimal) -> str:
    return f"{metres(top)}–{metres(bottom)}"
