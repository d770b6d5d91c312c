from datetime import date
from typing import Annotated

from pydantic import Field

from projects import models, services, strata
from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from .. import versions
from ..errors import renaming
from ..operations import operation
from ..paging import Page, Searched, each
from ..shapes import Depth, Id, In, OneOf, Out, Patch, Versioned, fill, referred

Kind = Annotated[str, OneOf(models.Borehole.Kind.values)]


class BoreholeFields(In):
    name: str = Field("", max_length=60)
    kind: Kind = "borehole"
    x_m: float | None = Field(None, description="To the north.")
    y_m: float | None = Field(None, description="To the east.")
    elevation_m: float | None = None
    depth_m: Depth | None = None
    water_depth_m: float | None = Field(None, description="Below the mouth.")
    drilled_on: date | None = None
    note: str = Field("", max_length=1000)


class NewBorehole(BoreholeFields):
    site: Id
    name: str = Field(max_length=60)


class BoreholePatch(BoreholeFields, Patch):
    pass


class Borehole(Out):
    id: int
    version: str
    site: int
    name: str
    kind: Kind
    x_m: float | None
    y_m: float | None
    elevation_m: float | None
    depth_m: float | None
    water_depth_m: float | None
    drilled_on: date | None
    note: str


class BoreholeQuery(Searched):
    lookups = {"site": "site", "kind": "kind"}
    site: Id | None = None
    kind: Kind | None = None


def _save(user: User, borehole: models.Borehole, body: BoreholeFields) -> Borehole:
    values = {"water_level_m" if name == "water_depth_m" else name: value for name, value in body.given().items()}
    with renaming({"water_level_m": "water_depth_m"}):
        return get_borehole(services.save(user, fill(user, borehole, values)))


@operation("GET boreholes/")
def list_boreholes(user: User, query: BoreholeQuery) -> Page[Borehole]:
    """Boreholes and pits"""
    return query.of(visible(user, models.Borehole), each(get_borehole))


@operation("POST boreholes/", Right.ENTER_DATA, status=201)
def create_borehole(user: User, body: NewBorehole) -> Borehole:
    """Add a borehole or a pit"""
    return _save(user, models.Borehole(), body)


@operation("GET boreholes/<int:id>/")
def get_borehole(borehole: models.Borehole) -> Borehole:
    """A borehole"""
    return Borehole.of(borehole, water_depth_m=borehole.water_level_m)


@operation("PATCH boreholes/<int:id>/", Right.ENTER_DATA)
def update_borehole(user: User, borehole: models.Borehole, body: BoreholePatch) -> Borehole:
    """Change a borehole"""
    return _save(user, versions.unchanged(user, borehole, body.version), body)


@operation("DELETE boreholes/<int:id>/", Right.ENTER_DATA)
def delete_borehole(user: User, borehole: models.Borehole, query: Versioned) -> None:
    """Delete a borehole that has no samples, with its strata"""
    services.delete(user, versions.unchanged(user, borehole, query.version))


class NewStratum(In):
    top_m: Depth
    bottom_m: Depth
    element: Id | None = None
    description: str = Field("", max_length=1000)


class NewStrata(Versioned):
    rows: list[NewStratum] = Field(max_length=strata.MOST_STRATA)


class Stratum(Out):
    top_m: float
    bottom_m: float
    element: int | None
    description: str


class Strata(Out):
    version: str
    rows: list[Stratum]


@operation("GET boreholes/<int:id>/strata/")
def get_strata(borehole: models.Borehole) -> Strata:
    """A borehole's strata, from the top"""
    rows = [Stratum.of(row) for row in borehole.strata.all()]
    return Strata(version=versions.counted("strata", borehole.pk, borehole.revision), rows=rows)


@operation("PUT boreholes/<int:id>/strata/", Right.MANAGE_ELEMENTS)
def replace_strata(user: User, borehole: models.Borehole, body: NewStrata) -> Strata:
    """Replace all of a borehole's strata

    Samples whose element was not set by hand follow them.
    """
    names = {
        row.element: referred(user, models.Element, row.element, f"rows.{at}.element", site=borehole.site_id).name
        for at, row in enumerate(body.rows)
        if row.element
    }
    rows = [
        [f"{row.top_m:.3f}", f"{row.bottom_m:.3f}", names.get(row.element or 0, ""), row.description]
        for row in body.rows
    ]
    with renaming({}):
        strata.replace(user, borehole.pk, rows, versions.number_in(body.version, "strata", borehole.pk))
    return get_strata(borehole)
