from typing import TypeVar

from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service

from ..computing import invalidate, locked
from ..gost.methods import METHODS
from ..models import FROZEN, Series
from . import usage
from .models import Calibration, Instrument, Verification

R = TypeVar("R", Instrument, Verification, Calibration)


@service
def save(user: User, record: R) -> R:
    require(user, Right.ENTER_DATA)
    record.full_clean()
    if isinstance(record, Instrument):
        _check_instrument(record)
    if isinstance(record, Calibration):
        _check_calibration(record)
    record.save()
    if isinstance(record, Verification):
        _recheck_series(record.instrument)
    return record


def _check_instrument(instrument: Instrument) -> None:
    if not set(instrument.methods) <= set(METHODS):
        raise ValidationError({"methods": "Такого метода нет."})
    constants = {}
    for key, item in instrument.inputs(tables=False).items():
        try:
            constants[key] = item.read(instrument.constants.get(key))
        except ValueError as error:
            raise ValidationError({f"constant_{key}": str(error)}) from None
    instrument.constants = {key: value for key, value in constants.items() if value is not None}


def _check_calibration(calibration: Calibration) -> None:
    if calibration.declaration is None:
        raise ValidationError("Методам этого прибора такая таблица не нужна.")
    try:
        calibration.rows = calibration.declaration.read(calibration.rows)
    except ValueError as error:
        raise ValidationError({"table": str(error)}) from None


def _recheck_series(instrument: Instrument) -> None:
    """Only a series that gains or loses its finding is computed again."""
    rows = Series.objects.filter(uses__instrument=instrument).exclude(status__in=FROZEN).order_by("sample")
    for series in rows.select_related("calculation"):
        result = series.current and series.current.result
        had = result and sum(finding["code"] == usage.UNVERIFIED for finding in result["findings"])
        if had != len(list(usage.findings(series, usage.used_by(series)))):
            invalidate(locked(series.pk))
