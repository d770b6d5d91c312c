"""A stored value, and the manual exclusion that may cover it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from ..gost.catalogue import ENVELOPES, PEAK, RESIDUAL
from ..gost.result import Output

# The fields of a Row as the database returns them: a site has too many to name each.
Plain = tuple[int, int | None, str, str, float, int]
R = TypeVar("R", bound=Plain)
Target = tuple[int, int | None, str, str]  # an exclusion's series, specimen, code and conditions

# By envelope: the codes of its parameters under their names in a summary, and of the stress at which a point fails.
PARAMETERS = {item.key: {"phi_deg": item.phi, "tan_phi": item.tan_phi, "c_mpa": item.c} for item in ENVELOPES}
FAILURE = {PEAK.key: (PEAK.tau, "sigma1_f_mpa", "sigma1_eff_mpa"), RESIDUAL.key: (RESIDUAL.tau, "sigma1_r_mpa")}
_ENVELOPE_OF = {code: key for key, codes in FAILURE.items() for code in (*codes, *PARAMETERS[key].values())}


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


def determinations(rows: Iterable[R]) -> list[R]:
    """Where a series reports the mean of its specimens, that is the determination."""
    rows = list(rows)
    codes = {code for _, specimen, code, _, _, _ in rows if specimen is not None}
    means = {(series, code) for series, specimen, code, _, _, _ in rows if code in codes and specimen is None}
    return [row for row in rows if row[1] is None or (row[0], row[2]) not in means] if means else rows


def exclusion_of(row: Plain, manual: Mapping[Target, Manual]) -> Manual | None:
    """An excluded monolith takes its points with it, and an excluded series everything."""
    series, specimen, code, conditions, _, _ = row
    envelope = _ENVELOPE_OF.get(code)
    return (
        manual.get((series, None, "", ""))
        or (manual.get((series, None, envelope, conditions)) if envelope else None)
        or manual.get((series, specimen, envelope or code, conditions))
    )
