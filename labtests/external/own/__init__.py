"""Our own counted results as AGS4 tests. Values are those of the protocol, and each row names its GOST method."""

import re
from collections.abc import Callable

from ...models import Series
from ..kinds import Test
from . import mechanical, physical
from .parts import STATES, Specimen, Stored, Tests

CONVERTERS: dict[str, Callable[[Series, Stored, list[Specimen]], Tests]] = {
    "physical": physical.physical,
    "grading": physical.grading,
    "direct_shear": mechanical.shear,
    "oedometer": mechanical.oedometer,
    "triaxial": mechanical.triaxial,
    "uniaxial_compression": mechanical.uniaxial,
    "point_load": mechanical.point_load,
    "reported": mechanical.reported,
}


def series_of(test: Test) -> int | None:
    """The series that a test was exported from, here or in another installation."""
    match = re.fullmatch(r"GW(\d{1,18})(\.\d+)?", test["cells"].get("SPEC_REF", ""))
    return int(match[1]) if match else None


def tests_of(series: Series, result: Stored, laboratory: str) -> Tests:
    method = series.declaration
    reference = method.standard.replace("ГОСТ Р", "GOST R").replace("ГОСТ", "GOST").split(",")[0]
    reference += f", section {method.section}" if method.section else ""
    rows = sorted((item for item in series.specimens.all() if not item.removed), key=lambda item: item.position)
    parts = enumerate(zip(result["specimens"], rows, strict=False), start=1)
    specimens = [Specimen(number, part, row.params) for number, (part, row) in parts if part["values"]]
    state = STATES.get(result["common_conditions"].get("state"), "")
    for group, test in CONVERTERS[series.method](series, result, specimens):
        cells = {"SPEC_PREP": state, f"{group}_METH": reference, f"{group}_LAB": laboratory} | test["cells"]
        cells["SPEC_REF"] = f"GW{series.pk}" + cells.get("SPEC_REF", "")
        cells["TEST_STAT"] = series.status.capitalize()
        yield group, Test(cells=cells, rows=test["rows"])
