"""Instruments as a series sees them."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.scope import visible

from ..gost.result import Finding
from ..models import Series
from .models import Instrument, Use

UNVERIFIED = "instrument_unverified"


def used_by(series: Series) -> list[Instrument]:
    return list(Instrument.objects.filter(uses__series=series).prefetch_related("verifications").order_by("sort_key"))


def ids_used_by(series: Series) -> list[int]:
    return list(series.uses.order_by("instrument__sort_key").values_list("instrument", flat=True))


def choose(user: User, ids: Iterable[int]) -> list[Instrument]:
    wanted = set(ids)
    found = list(visible(user, Instrument).filter(pk__in=wanted).prefetch_related("verifications").order_by("sort_key"))
    if len(found) != len(wanted):
        raise ValidationError("Такого прибора нет в реестре.")
    return found


def record(series: Series, instruments: list[Instrument]) -> None:
    stored = {use.instrument_id: use for use in series.uses.all()}
    for instrument in instruments:
        if stored.pop(instrument.pk, None) is None:
            Use.objects.create(series=series, instrument=instrument)
    for use in stored.values():
        use.delete()


def _period(series: Series) -> tuple[date, date] | None:
    days = [day for day in (series.started_on, series.finished_on) if day]
    return (min(days), max(days)) if days else None


def findings(series: Series, instruments: Iterable[Instrument]) -> Iterator[Finding]:
    period = _period(series)
    for instrument in instruments:
        if period and not instrument.verification_for(*period):
            message = f"{instrument}: на даты испытания нет действующей поверки."
            yield Finding(code=UNVERIFIED, clause=None, message=message)


def described(series: Series) -> list[str]:
    """For a protocol: each instrument with the verification that covers the test, then whatever else was typed."""
    period, lines = _period(series), []
    for instrument in used_by(series):
        verification = period and instrument.verification_for(*period)
        lines.append(f"{instrument}, " + (f"поверка {verification}" if verification else "действующей поверки нет"))
    return lines + [series.instrument] * bool(series.instrument)


def offered(user: User, series: Series) -> list[dict[str, Any]]:
    """For the editor: what each instrument of this method would put into the journal."""
    used = ids_used_by(series)
    return [
        {
            "id": instrument.pk,
            "name": str(instrument),
            "constants": instrument.constants,
            "calibrations": [
                {"key": item.key, "made_on": item.made_on, "rows": item.rows}
                for item in sorted(instrument.calibrations.all(), key=lambda item: (item.made_on, item.pk))
            ],
        }
        for instrument in visible(user, Instrument).prefetch_related("calibrations").order_by("sort_key")
        if instrument.pk in used or (instrument.in_use and series.method in instrument.methods)
    ]
