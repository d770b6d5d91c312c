"""What a calculation returns: characteristics, tables, charts and findings."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from .catalogue import CATALOGUE
from .numbers import round_to


class Output(BaseModel):
    """NaN or infinity in a result is a defect, and fails here."""

    model_config = ConfigDict(allow_inf_nan=False, extra="forbid")


class Finding(Output):
    """A departure from the standard, or the reason why something was not determined."""

    code: str
    clause: str | None
    message: str
    specimen: int | None = None


class Heading(Output):
    label: str
    symbol: str = ""
    unit: str = ""
    step: str | None = None


class Table(Output):
    title: str
    headings: list[Heading]
    rows: list[list[float | str | None]]


class Trace(Output):
    """`curve` is a monotone smooth curve through its points; `mark` rings a picked point."""

    name: str
    x: list[float]
    y: list[float]
    style: Literal["joined", "curve", "points", "line", "dashed", "mark", "rejected"] = "joined"
    colour: int = 0


class Chart(Output):
    key: str
    title: str
    x: Heading
    y: Heading
    traces: list[Trace]
    y_down: bool = False  # deformation grows downwards from an x axis on top
    y_from_zero: bool = True
    same_scale: bool = False


class Part(Output):
    """The characteristics of a series as a whole, or of one specimen."""

    values: dict[str, float] = {}
    conditions: dict[str, dict[str, str]] = {}  # by code, on top of those of the whole result

    def add(self, code: str, value: float | None, **conditions: str) -> None:
        if value is not None:
            self.values[CATALOGUE[code].code] = float(value)
            if conditions:
                self.conditions[code] = conditions

    @property
    def rounded(self) -> dict[str, float]:
        return {code: round_to(value, CATALOGUE[code].step) for code, value in self.values.items()}


class SpecimenResult(Part):
    columns: dict[str, list[float | None]] = {}  # the method's computed columns, row for row with the readings


class Result(Part):
    name: str | None = None
    soil_type: str | None = None
    common_conditions: dict[str, str] = {}
    specimens: list[SpecimenResult] = []
    tables: list[Table] = []
    charts: list[Chart] = []
    findings: list[Finding] = []

    def note(self, code: str, clause: str | None, message: str, specimen: int | None = None) -> None:
        self.findings.append(Finding(code=code, clause=clause, message=message, specimen=specimen))

    def summary(self) -> dict[str, Any]:
        """The public form, as `gruntweb calc` prints it."""
        return {
            "values": self.values,
            "rounded": self.rounded,
            "name": self.name,
            "specimens": [{"values": part.values, "rounded": part.rounded} for part in self.specimens],
            "findings": [finding.model_dump() for finding in self.findings],
            "tables": [table.model_dump() for table in self.tables],
        }
