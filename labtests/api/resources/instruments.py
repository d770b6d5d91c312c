from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ...drafts import MAX_TABLE
from ...gost.methods import TESTS
from ...instruments import models, services
from .. import versions
from ..errors import blaming, renaming
from ..operations import operation
from ..paging import Page, Searched, each
from ..shapes import In, OneOf, Out, Patch, fill

Methods = Annotated[list[Annotated[str, OneOf(TESTS)]], Field(min_length=1, max_length=100)]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]


class InstrumentFields(In):
    in_use: bool = True
    constants: dict[str, Any] = Field({}, description="By the key of an input that is marked `instrument`.")


class NewInstrument(InstrumentFields):
    name: str = Field(max_length=160)
    serial: str = Field(max_length=60)
    methods: Methods


class InstrumentPatch(InstrumentFields, Patch):
    name: str = Field("", max_length=160)
    serial: str = Field("", max_length=60)
    methods: Methods = []


class NewVerification(In):
    certificate: str = Field(max_length=100)
    valid_from: date
    valid_until: date


class VerificationPatch(Patch):
    certificate: str = Field("", max_length=100)
    valid_from: date = date.min
    valid_until: date = date.min


class NewCalibration(In):
    key: str = Field(max_length=60, description="Of an input of the kind `table` that is marked `instrument`.")
    made_on: date
    rows: list[Pair] = Field(max_length=MAX_TABLE, description="Under that input's `headings`.")


class Verification(Out):
    """An instrument's metrological certificate."""

    id: int
    version: str
    certificate: str
    valid_from: date
    valid_until: date


class Calibration(Out):
    key: str = Field(description="The journal's input that it fills.")
    made_on: date
    rows: list[list[float]]


class Instrument(Out):
    """Naming it in a journal's `details` copies nothing: put its constants and calibrations in the journal."""

    id: int
    version: str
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


def _save(user: User, instrument: models.Instrument, given: Mapping[str, Any]) -> Instrument:
    fill(user, instrument, given)
    instrument.methods = list(dict.fromkeys(instrument.methods))
    known = instrument.inputs(tables=False)
    if unknown := [f"constants.{key}" for key in given.get("constants", ()) if key not in known]:
        raise ValidationError(dict.fromkeys(unknown, "Методам этого прибора такая постоянная не нужна."))
    with renaming({f"constant_{key}": f"constants.{key}" for key in known}):
        return get_instrument(services.save(user, instrument))


@operation("GET instruments/", Right.ENTER_DATA)
def list_instruments(user: User, query: InstrumentQuery) -> Page[Instrument]:
    """The register of instruments"""
    rows = visible(user, models.Instrument).prefetch_related("verifications", "calibrations")
    return query.of(rows, each(get_instrument))


@operation("POST instruments/", Right.ENTER_DATA, status=201)
def create_instrument(user: User, body: NewInstrument) -> Instrument:
    """Add an instrument"""
    return _save(user, models.Instrument(), body.given())


@operation("GET instruments/<int:id>/", Right.ENTER_DATA)
def get_instrument(instrument: models.Instrument) -> Instrument:
    """An instrument"""
    verifications = sorted(instrument.verifications.all(), key=lambda item: (item.valid_from, item.pk))
    return Instrument.of(
        instrument,
        verifications=[Verification.of(item) for item in verifications],
        calibrations=sorted(instrument.calibrations.all(), key=lambda item: (item.made_on, item.pk)),
    )


@operation("PATCH instruments/<int:id>/", Right.ENTER_DATA)
def update_instrument(user: User, instrument: models.Instrument, body: InstrumentPatch) -> Instrument:
    """Change an instrument; `constants` are replaced whole"""
    return _save(user, versions.unchanged(user, instrument, body.version), body.given())


@operation("POST instruments/<int:id>/verifications/", Right.ENTER_DATA, status=201)
def add_verification(user: User, instrument: models.Instrument, body: NewVerification) -> Verification:
    """Add a verification; the open tests that used the instrument are checked against it"""
    return Verification.of(services.save(user, fill(user, models.Verification(instrument=instrument), body.given())))


@operation("GET verifications/<int:id>/", Right.ENTER_DATA)
def get_verification(record: models.Verification) -> Verification:
    """A verification"""
    return Verification.of(record)


@operation("PATCH verifications/<int:id>/", Right.ENTER_DATA)
def update_verification(user: User, record: models.Verification, body: VerificationPatch) -> Verification:
    """Correct a verification"""
    record = fill(user, versions.unchanged(user, record, body.version), body.given())
    return Verification.of(services.save(user, record))


@operation("POST instruments/<int:id>/calibrations/", Right.ENTER_DATA, status=201)
def add_calibration(user: User, instrument: models.Instrument, body: NewCalibration) -> Calibration:
    """Add a calibration

    It is never changed: a later one, even of the same day, takes its place.
    """
    with blaming("key"), renaming({"table": "rows"}):
        return Calibration.of(services.save(user, models.Calibration(instrument=instrument, **body.given())))
