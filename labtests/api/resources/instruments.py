from datetime import date
from typing import Annotated, Any

from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ...instruments import models
from ..operations import operation
from ..paging import Page, Paged, Searched, each
from ..shapes import OneOf, Out

TareKind = Annotated[str, OneOf(models.Tare.Kind.values)]


class Verification(Out):
    certificate: str
    valid_from: date
    valid_until: date


class Calibration(Out):
    key: str = Field(description="The journal's input that it fills.")
    made_on: date
    rows: list[list[Any]]


class Instrument(Out):
    """Naming it in a journal's `details` copies nothing: put its constants and calibrations in the journal."""

    id: int
    name: str
    serial: str
    methods: list[str]
    in_use: bool
    constants: dict[str, Any] = Field(description="By the journal's input.")
    verifications: list[Verification]
    calibrations: list[Calibration] = Field(description="The latest comes last.")


class InstrumentQuery(Searched):
    lookups = {"in_use": "in_use", "serial": "serial"}
    in_use: bool | None = None
    serial: str | None = None


class Tare(Out):
    id: int
    kind: TareKind
    number: str
    mass_g: float
    volume_cm3: float | None


class TareQuery(Paged):
    lookups = {"kind": "kind"}
    kind: TareKind | None = None


@operation("GET instruments/", Right.ENTER_DATA)
def list_instruments(user: User, query: InstrumentQuery) -> Page[Instrument]:
    """The register of instruments"""
    rows = visible(user, models.Instrument).prefetch_related("verifications", "calibrations")
    return query.of(rows, each(get_instrument))


@operation("GET instruments/<int:id>/", Right.ENTER_DATA)
def get_instrument(instrument: models.Instrument) -> Instrument:
    """An instrument"""
    return Instrument.of(
        instrument,
        verifications=sorted(instrument.verifications.all(), key=lambda item: (item.valid_from, item.pk)),
        calibrations=sorted(instrument.calibrations.all(), key=lambda item: (item.made_on, item.pk)),
    )


@operation("GET tares/", Right.ENTER_DATA)
def list_tares(user: User, query: TareQuery) -> Page[Tare]:
    """Weighed tins, rings, crucibles and pycnometers"""
    return query.of(visible(user, models.Tare), each(Tare.of))
