"""A stored result's values as cells."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ...gost.catalogue import CATALOGUE
from ...gost.numbers import parse_number, show
from ..kinds import Cells, Test

Stored = Mapping[str, Any]  # a result, or one specimen's part of it, as a calculation keeps it
Tests = Iterator[tuple[str, Test]]  # by group
KPA, PERCENT = 1000, 100
STATES = {"natural": "Natural moisture", "saturated": "Saturated", "air_dry": "Air-dry"}
_STRUCTURES = {"undisturbed": "UNDISTURBED", "disturbed": "REMOULDED"}


class Specimen(NamedTuple):
    number: int
    part: Stored
    params: Mapping[str, Any]

    def sizes(self, diameter: str, height: str) -> Cells:
        typed = {diameter: self.params.get("diameter_mm"), height: self.params.get("height_mm")}
        return {name: figure(parse_number(text)) for name, text in typed.items()}


def figure(value: float | None, step: str | None = None, times: int = 1) -> str:
    """Rounded as the protocol has it; only then is the decimal point moved."""
    if value is None:
        return ""
    exact = Decimal(show(value, step).replace(",", ".").replace("−", "-"))
    return f"{exact.scaleb(Decimal(times).adjusted()):f}"


def values(part: Stored, times: int = 1, **codes: str) -> Cells:
    return {
        name: figure(part["values"][code], part["steps"].get(code, CATALOGUE[code].step), times)
        for name, code in codes.items()
        if code in part["values"]
    }


def as_test(cells: Cells, rows: list[Cells] | None = None) -> Test:
    return Test(cells=cells, rows=rows or [])


def structure(conditions: Mapping[str, str]) -> str:
    return _STRUCTURES.get(conditions.get("structure", ""), "")
