"""What a calculation returns: characteristics, tables, charts and findings."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from .catalogue import CATALOGUE
from .numbers import round_to

MOST_POINTS = 1500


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

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip() + (f", {self.unit}" if self.unit else "")


class Table(Output):
    title: str
    headings: list[Heading]
    rows: list[list[float | str | None]]


class Trace(Output):
    """`curve` is a monotone smooth curve through its points; `guide` is a thin line of a construction;
    `mark` rings a picked point. A trace without a name stays out of the legend.
    """

    name: str
    x: list[float]
    y: list[float]
    style: Literal["joined", "curve", "points", "line", "dashed", "guide", "mark", "rejected"] = "joined"
    colour: int = 0

    @model_validator(mode="before")
    @classmethod
    def _thin(cls, fields: dict[str, Any]) -> dict[str, Any]:
        """A long log is drawn by the extremes of each stretch, so that no peak is lost."""
        x, y = np.asarray(fields["x"], dtype=float), np.asarray(fields["y"], dtype=float)
        if len(x) > MOST_POINTS:
            size = -(-len(x) // ((MOST_POINTS - 101) // 4))
            starts = np.arange(0, len(x), size)
            stretches = [np.pad(values, (0, -len(x) % size), mode="edge").reshape(-1, size) for values in (x, y)]
            extremes = [starts + pick(values, axis=1) for values in stretches for pick in (np.argmin, np.argmax)]
            # On a logarithmic axis the first readings take up much of the chart.
            keep = np.unique(np.concatenate([np.arange(100), *extremes, [len(x) - 1]]))
            x, y = x[keep], y[keep]
        return fields | {"x": x.tolist(), "y": y.tolist()}


class Pick(Output):
    """A point of a construction: found automatically, unless the journal's `picks` hold it."""

    key: str
    specimen: int | None
    label: str
    unit: str
    value: float | None
    manual: bool
    low: float
    high: float


class Handle(Output):
    """A line on a chart by which a pick is dragged. On an axis of square roots, `root` is set."""

    pick: str
    specimen: int | None
    axis: Literal["x", "y"] = "x"
    root: bool = False
    colour: int = 0


class Chart(Output):
    key: str
    title: str
    x: Heading
    y: Heading
    traces: list[Trace]
    handles: list[Handle] = []
    section: str = ""  # such charts are folded under this title on screen, and go into the protocol's appendix
    y_down: bool = False  # deformation grows downwards from an x axis on top
    x_from_zero: bool = True
    y_from_zero: bool = True
    x_log: bool = False  # points at or below zero are not drawn
    y_log: bool = False
    same_scale: bool = False
    mm_per_unit: tuple[float, float] | None = None  # the scale on paper, where a standard fixes it


class Advice(Output):
    """What the standard proposes, or how a running step stands. It is for the technician, not for the protocol.

    `fills` maps paths in the journal to values that the editor offers to put into blanks.
    """

    clause: str | None
    message: str
    tone: Literal["plan", "wait", "done"] = "plan"
    specimen: int | None = None
    fills: dict[str, float | list[float]] = {}


class Part(Output):
    """The characteristics of a series as a whole, or of one specimen."""

    values: dict[str, float] = Field(default_factory=dict)
    conditions: dict[str, dict[str, str]] = Field(default_factory=dict)  # by code, on top of those of the whole result
    steps: dict[str, str] = Field(default_factory=dict)  # by code, where the method's rounding is not the catalogue's

    def add(self, code: str, value: float | None, step: str | None = None, **conditions: str) -> None:
        if value is not None:
            self.values[CATALOGUE[code].code] = float(value)
            if step:
                self.steps[code] = step
            if conditions:
                self.conditions[code] = conditions

    def step(self, code: str) -> str:
        return self.steps.get(code, CATALOGUE[code].step)

    @property
    def rounded(self) -> dict[str, float]:
        return {code: round_to(value, self.step(code)) for code, value in self.values.items()}


class SpecimenResult(Part):
    columns: dict[str, list[float | None]] = Field(default_factory=dict)  # computed, row for row with the readings


class Result(Part):
    name: str | None = None
    soil_type: str | None = None
    traits: dict[str, str] = Field(default_factory=dict)  # what the name of the soil needs besides numbers
    common_conditions: dict[str, str] = Field(default_factory=dict)
    specimens: list[SpecimenResult] = Field(default_factory=list)
    tables: list[Table] = Field(default_factory=list)
    charts: list[Chart] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    picks: list[Pick] = Field(default_factory=list)
    advice: list[Advice] = Field(default_factory=list)

    def note(self, code: str, clause: str | None, message: str, specimen: int | None = None) -> None:
        self.findings.append(Finding(code=code, clause=clause, message=message, specimen=specimen))

    def advise(self, clause: str | None, message: str, fills: Mapping[str, float | list[float]] | None = None) -> None:
        self.advice.append(Advice(clause=clause, message=message, fills=dict(fills or {})))

    def summary(self) -> dict[str, Any]:
        """The public form, as `gruntweb calc` prints it."""
        return {
            "values": self.values,
            "rounded": self.rounded,
            "name": self.name,
            "specimens": [{"values": part.values, "rounded": part.rounded} for part in self.specimens],
            "findings": [finding.model_dump() for finding in self.findings],
            "picks": [pick.model_dump() for pick in self.picks],
            "advice": [advice.model_dump() for advice in self.advice],
            "tables": [table.model_dump() for table in self.tables],
        }
