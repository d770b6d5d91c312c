"""A stored value, and the manual exclusion that may cover it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..gost.catalogue import ENVELOPES, PEAK, RESIDUAL
from ..gost.result import Output

Target = tuple[int, int | None, str, str]  # an exclusion's series, specimen, code and conditions

_ENVELOPE_OF = {code: item.key for item in ENVELOPES for code in (item.tau, item.tan_phi, item.phi, item.c)} | {
    "sigma1_f_mpa": PEAK.key,
    "sigma1_eff_mpa": PEAK.key,
    "sigma1_r_mpa": RESIDUAL.key,
}


class Row(NamedTuple):
    series: int
    specimen: int | None
    code: str
    conditions: str
    value: float
    sample: int = 0


class Manual(Output):
    """Who excluded a determination, and why. `id` is the Exclusion's."""

    id: int
    reason: str
    author: str


def determinations(rows: Iterable[Row]) -> list[Row]:
    """Where a series reports the mean of its specimens, that is the determination."""
    rows = list(rows)
    of_series = {(row.series, row.code) for row in rows if row.specimen is None}
    return [row for row in rows if row.specimen is None or (row.series, row.code) not in of_series]


def exclusion_of(row: Row, manual: Mapping[Target, Manual]) -> Manual | None:
    """An excluded monolith takes its points with it, and an excluded series everything."""
    envelope = _ENVELOPE_OF.get(row.code)
    return (
        manual.get((row.series, None, "", ""))
        or (manual.get((row.series, None, envelope, row.conditions)) if envelope else None)
        or manual.get((row.series, row.specimen, envelope or row.code, row.conditions))
    )
