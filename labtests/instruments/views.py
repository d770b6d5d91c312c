from django.db.models import Max
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.web.editing import edit_page
from projects.web.listing import Column, Listing, day, link
from projects.web.request import Request

from .. import markup
from ..gost.methods import METHODS
from . import services
from .forms import CalibrationForm, InstrumentForm, VerificationForm
from .models import Calibration, Instrument, Verification


def _methods(instrument: Instrument) -> str:
    return ", ".join(METHODS[name].title for name in instrument.methods)


def _verified(instrument: Instrument) -> str | None:
    until = getattr(instrument, "until", None)
    if until is not None and until >= timezone.localdate():
        return day(until)
    return format_html('<span class="text-danger">{}</span>', f"истекла {day(until)}" if until else "нет поверки")


def instruments(request: Request) -> HttpResponse:
    require(request.user, Right.ENTER_DATA)
    columns: list[Column[Instrument]] = [
        Column("Прибор", link, sort="sort_key"),
        Column("Методы", _methods),
        Column("Поверка до", _verified, sort="until"),
        Column("В эксплуатации", lambda instrument: "да" if instrument.in_use else "нет", sort="in_use"),
    ]
    rows = visible(request.user, Instrument).annotate(until=Max("verifications__valid_until"))
    return render(
        request, "instruments/list.html", {"section": "instruments", "listing": Listing(request, rows, columns)}
    )


def instrument(request: Request, pk: int) -> HttpResponse:
    record = find(request.user, Instrument, pk)
    calibrations = record.calibrations.order_by("-made_on", "-pk")
    context = {
        "section": "instruments",
        "instrument": record,
        "methods": _methods(record),
        "constants": [
            (item.title, item.as_typed(record.constants.get(key))) for key, item in record.inputs(tables=False).items()
        ],
        "verifications": record.verifications.order_by("-valid_until"),
        "tables": [
            (key, item, [row for row in calibrations if row.key == key])
            for key, item in record.inputs(tables=True).items()
        ],
        "today": timezone.localdate(),
    }
    return render(request, "instruments/instrument.html", context)


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    record = Instrument() if pk is None else find(request.user, Instrument, pk)
    require(request.user, Right.ENTER_DATA)
    back = record.get_absolute_url() if pk else reverse("instruments")
    return edit_page(
        request, InstrumentForm, record, lambda form: services.save(request.user, record), new="Новый прибор", back=back
    )


def verification(request: Request, pk: int | None = None, instrument_id: int | None = None) -> HttpResponse:
    if pk is None:
        record = Verification(instrument=find(request.user, Instrument, instrument_id))
    else:
        record = find(request.user, Verification, pk)
    return edit_page(
        request,
        VerificationForm,
        record,
        lambda form: services.save(request.user, record),
        new=f"Поверка: {record.instrument}",
        back=record.get_absolute_url(),
    )


def calibration(request: Request, instrument_id: int, key: str) -> HttpResponse:
    """A calibration is never edited: a later one, even of the same day, takes its place."""
    record = Calibration(
        instrument=find(request.user, Instrument, instrument_id), key=key, made_on=timezone.localdate()
    )
    if record.declaration is None:
        raise Http404
    return edit_page(
        request,
        CalibrationForm,
        record,
        lambda form: services.save(request.user, record),
        new=f"{markup.plain(record.declaration.label)}: {record.instrument}",
        back=record.get_absolute_url(),
    )
