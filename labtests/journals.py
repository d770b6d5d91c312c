"""Starting and saving the journal of a series."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.conflict import ConflictError
from projects.models import Sample, Site
from projects.web.listing import moment

from .computing import ONLY_REPORTED, compute_series, invalidate, locked
from .drafts import tidy_journal
from .gost.catalogue import STATES
from .gost.methods import TESTS
from .instruments import usage
from .instruments.models import Instrument
from .models import Readings, Series, Specimen, Status

DETAILS = ("started_on", "finished_on", "instrument", "ambient", "note")


def open_for(user: User, series_id: int, right: Right) -> Series:
    """The series, locked until the transaction ends."""
    find(user, Series, series_id)
    require(user, right)
    return locked(series_id)


def open_draft(user: User, series_id: int) -> Series:
    series = open_for(user, series_id, Right.ENTER_DATA)
    if series.declaration.reported:
        raise ValidationError(ONLY_REPORTED)
    if not series.editable:
        raise ValidationError(f"Журнал нельзя изменить: его состояние — «{series.get_status_display()}».")
    return series


def state_of(series: Series) -> str:
    return str(series.params.get("state", "natural"))


def descriptions(sample: Sample, method: str) -> dict[str, Series]:
    """The sample's standing series of a method that describes it, by state."""
    return {state_of(series): series for series in sample.series.filter(method=method).exclude(status=Status.CANCELLED)}


@service
def start(user: User, sample_id: int, method: str) -> Series:
    sample = find(user, Sample, sample_id, lock=True)
    require(user, Right.ENTER_DATA)
    if method not in TESTS or TESTS[method].in_situ != sample.in_situ:
        raise ValidationError(
            "Такого метода здесь нет: полевые испытания начинают со страницы выработки, прочие — с пробы."
        )
    series = Series(sample=sample, method=method, started_on=timezone.localdate())
    if TESTS[method].describes_sample:
        free = [state for state in STATES if state not in descriptions(sample, method)]
        if not free:
            raise ValidationError("У пробы уже есть такие журналы для обоих состояний.")
        series.params = {"state": free[0]}
    _store(user, series, {"params": series.params, "specimens": [{}] * TESTS[method].specimen_count})
    return series


@service
def start_in_situ(user: User, point: Sample, method: str) -> Series:
    """Start a field test at a borehole and depth. `point` is not saved yet, and is numbered here."""
    taken = set(
        find(user, Site, point.site_id, lock=True).samples.filter(key__startswith="пи-").values_list("key", flat=True)
    )
    point.number, point.in_situ = next(f"ПИ-{number}" for number in count(1) if f"пи-{number}" not in taken), True
    return start(user, services.save(user, point).pk, method)


def set_details(user: User, series: Series, details: Mapping[str, Any]) -> list[Instrument]:
    """Put the details on the series without saving it, and return its instruments."""
    for name in details.keys() - {"instruments"}:
        if name not in DETAILS:
            raise ValidationError(f"details: неизвестное поле {name!r}.")
        setattr(series, name, details[name])
    return usage.choose(user, details["instruments"]) if "instruments" in details else usage.used_by(series)


@service
def save(user: User, series_id: int, version: int, journal: Any, details: Mapping[str, Any] | None = None) -> Series:
    """Save a draft over `version`, the one that the user last saw, and queue its computation."""
    series = open_draft(user, series_id)
    if version != series.version:
        who = series.saved_by or "другой пользователь"
        raise ConflictError(f"Этот журнал сохранён в другом окне: {who}, {moment(series.saved_at)}.", series.version)
    usage.record(series, set_details(user, series, details or {}))
    _store(user, series, journal)
    return series


@service
def record_imported(
    user: User, sample_id: int, journal: Mapping[str, Any], source: str, over: int | None = None
) -> Series:
    """Store a result from a file, as a new series or `over` one imported before."""
    sample = find(user, Sample, sample_id, lock=True)
    require(user, Right.ENTER_DATA)
    series = Series(sample=sample, method=journal["method"], status=Status.IMPORTED)
    if over is not None:
        series = sample.series.get(pk=over)
    if series.status != Status.IMPORTED:
        raise ValidationError(f"{series}: журнал ведёт лаборатория, и импорт его не меняет.")
    series.source = source[:255]
    _store(user, series, journal)
    return series


def _store(user: User, series: Series, journal: Any) -> None:
    journal = tidy_journal(series.declaration, journal)
    series.params = journal["params"]
    if series.declaration.describes_sample:
        twin = descriptions(series.sample, series.method).get(state_of(series))
        if twin is not None and twin.pk != series.pk:
            raise ValidationError(f"Для этого состояния у пробы уже есть журнал: {twin}.")
    series.saved_at, series.saved_by = timezone.now(), user if user.pk else None
    series.full_clean(exclude=["sample", "saved_by", "performer", "reviewer"])  # each would cost a query
    if series.pk is None:
        series.save()
        compute_series.request(series.pk)
    else:
        series.version += 1
        invalidate(series)
    _store_specimens(series, journal["specimens"])


def _store_specimens(series: Series, specimens: list[dict[str, Any]]) -> None:
    stored = {specimen.position: specimen for specimen in series.specimens.select_related("readings")}
    for position, typed in enumerate(specimens):
        specimen = stored.pop(position, None) or Specimen(series=series, position=position)
        if specimen.pk and not specimen.removed and typed == {"params": specimen.params, "readings": specimen.columns}:
            continue
        specimen.params, specimen.removed = typed["params"], False
        if typed["readings"] != specimen.columns:
            specimen.readings = Readings.objects.create(columns=typed["readings"])
        specimen.save()
    for specimen in stored.values():
        specimen.removed = True
        specimen.save()
