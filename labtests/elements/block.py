"""The statistics of one characteristic, or one strength line, under one set of conditions."""

from functools import cached_property
from hashlib import sha256
from typing import Literal

from pydantic import Field

from ..gost.catalogue import suffix
from ..gost.result import Output
from ..gost.statistics import Rules, Summary
from .rows import Manual


class Member(Output):
    """One determination: a value; σ and τ of a specimen (σ3 and σ1 in a `principal` block); or tgφ and c."""

    series: int
    numbers: list[float]
    specimen: int | None
    manual: Manual | None

    @property
    def name(self) -> str:
        """Its name in an address."""
        return str(self.series) if self.specimen is None else f"{self.series}-{self.specimen}"


class Block(Output):
    """`code` is a characteristic's, or for c and φ an envelope's key.

    `summary.excluded` points into `members`: first those excluded by hand, then the outliers. The determinations are
    kept by columns, since an object for each would cost more than the statistics do.
    """

    kind: Literal["values", "by_monolith", "pooled"]
    code: str
    conditions: str
    series: list[int]
    specimens: list[int | None]
    columns: list[list[float]]
    manual: dict[int, Manual]  # by position
    rules: Rules
    summary: Summary = Field(default_factory=Summary)
    law: str = "normal"
    depths: list[float] = Field(default_factory=list)  # for a trend
    span: tuple[float, float] | None = None  # the engineer's design range of σ, or top and bottom
    principal: bool = False  # the points are σ3 and σ1 of triaxial tests
    adopted: bool = True  # of a strength line's two procedures, the one to design on

    @cached_property
    def members(self) -> list[Member]:
        return [
            Member(series=series, specimen=specimen, numbers=numbers, manual=self.manual.get(position))
            for position, (series, specimen, *numbers) in enumerate(
                zip(self.series, self.specimens, *self.columns, strict=True)
            )
        ]

    @property
    def key(self) -> str:
        """Its name in a report."""
        return (self.code if self.kind == "values" else f"{self.code}_{self.kind}") + suffix(self.conditions)

    @property
    def slug(self) -> str:
        """Its name in an address."""
        return sha256(f"{self.kind} {self.code} {self.conditions}".encode()).hexdigest()[:12]

    @property
    def offered(self) -> list[int]:
        """The positions that manual exclusions leave to the procedure."""
        return [position for position in range(len(self.series)) if position not in self.manual]

    def kept(self, column: int = 0) -> list[float]:
        excluded = set(self.summary.excluded)
        return [value for position, value in enumerate(self.columns[column]) if position not in excluded]

    def member(self, series: int, specimen: int | None) -> Member | None:
        return next((item for item in self.members if (item.series, item.specimen) == (series, specimen)), None)
