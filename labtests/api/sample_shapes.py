from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Annotated

from pydantic import Field

from projects import intake, models

from ..gost.naming import SOIL_TYPES
from .freshness import stale_properties
from .paging import Searched
from .shapes import Depth, Id, In, OneOf, Out, Patch, Versioned

Structure = Annotated[str, OneOf(["", *models.Sample.Structure.values])]


class SampleFields(In):
    depth_to_m: Depth | None = Field(None, description="The bottom, if the sample is an interval.")
    structure: Structure = ""
    sampled_on: date | None = None
    received_on: date | None = None
    description: str = Field("", max_length=1000)


class NewSample(SampleFields):
    borehole: Id
    number: str = Field(max_length=60)
    depth_m: Depth
    element: Id | None = Field(None, description="Without it, the sample follows its stratum.")


class SamplePatch(SampleFields, Patch):
    borehole: Id = 0
    number: str = Field("", max_length=60)
    depth_m: Depth = 0


class SampleRow(SampleFields):
    number: str = Field(max_length=60)
    borehole_name: str = Field(max_length=60, description="«Скв. 5» and «5» are one borehole. A new one is made.")
    depth_m: Depth
    element_name: str = Field("", max_length=40, description="A new one is made. Blank: by the stratum.")

    def as_typed(self) -> dict[str, str]:
        return {
            "number": self.number,
            "borehole": self.borehole_name,
            "depth": "-".join(f"{depth:.3f}" for depth in (self.depth_m, self.depth_to_m) if depth is not None),
            "structure": self.structure and str(models.Sample.Structure(self.structure).label),
            "element": self.element_name,
            "sampled_on": str(self.sampled_on or ""),
            "received_on": str(self.received_on or ""),
            "description": self.description,
        }


class NewSamples(In):
    site: Id
    rows: list[SampleRow] = Field(min_length=1, max_length=intake.MAX_BATCH)


class SoilName(Versioned):
    name: str = Field(max_length=200, description="Blank brings back the computed name.")
    reason: str = Field("", max_length=300)


class Soil(Out):
    current: bool = Field(description="False while the sample's properties are computed. Name and type are then null.")
    name: str | None = Field(description="The engineer's, or else by GOST 25100.")
    type: str | None
    assigned_name: str
    assigned_reason: str


class Sample(Out):
    id: int
    version: str
    site: int
    borehole: int
    number: str
    depth_m: float
    depth_to_m: float | None
    structure: Structure
    element: int | None
    element_by_hand: bool
    sampled_on: date | None
    received_on: date | None
    description: str
    in_situ: bool = Field(description="Not a sample but the point of a field test.")
    soil: Soil


class Samples(Out):
    results: list[Sample]


class SampleQuery(Searched):
    lookups = {name: name for name in ("site", "borehole", "element", "in_situ")} | {
        "number": "key",
        "unassigned": "element__isnull",
        "soil_type": "properties__soil_type",
        "depth_from_m": "bottom_m__gte",
        "depth_to_m": "depth_m__lte",
    }
    site: Id | None = None
    borehole: Id | None = None
    element: Id | None = None
    unassigned: bool | None = Field(None, description="Without an element.")
    number: str | None = None
    soil_type: Annotated[str, OneOf(SOIL_TYPES)] | None = None
    depth_from_m: Depth | None = Field(None, description="A sample matches if its interval touches this one.")
    depth_to_m: Depth | None = None
    in_situ: bool = Field(False, description="True lists the points of field tests instead.")


def shown(rows: Sequence[models.Sample]) -> Iterator[Sample]:
    stale = stale_properties([row.pk for row in rows])
    for row in rows:
        known = None if row.pk in stale else getattr(row, "properties", None)
        soil = Soil(
            current=row.pk not in stale,
            name=(known and known.name) or None,
            type=(known and known.soil_type) or None,
            assigned_name=row.soil_name,
            assigned_reason=row.soil_name_reason,
        )
        yield Sample.of(row, soil=soil)


def afresh(samples: Iterable[models.Sample]) -> list[Sample]:
    rows = models.Sample.objects.filter(pk__in=[sample.pk for sample in samples])
    return list(shown(list(rows.select_related("properties").order_by("pk"))))
