"""Computing a series, and passing a change in a sample's properties on to its other tests."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal, receiver

from projects.history.recorded import recorded
from projects.models import Sample

from . import jobs, properties
from .gost.catalogue import CATALOGUE, pack
from .gost.journal import InputError, Problem
from .gost.method import Method
from .gost.methods import METHODS
from .gost.result import Part, Result
from .instruments import usage
from .instruments.models import Instrument
from .models import COUNTED, FROZEN, Calculation, Characteristic, Series, Status
from .presentation import headline, inherited_text
from .properties import DESCRIBING, sample_facts

_LOST_BY_REMOULDING = ("e", "s_r", "rho_g_cm3", "rho_d_g_cm3", "w_pct", "w_tot_pct", "i_l", "i_i")
ONLY_REPORTED = (
    "Импортированные значения не измерены здесь: их нельзя изменить, утвердить или выпустить. "
    "Импортируйте исправленный файл или аннулируйте запись."
)

Value = tuple[int | None, str, str, float]  # a specimen, a code, packed conditions and the number

# Sent inside the transaction, with `series`, when its characteristics have been stored.
computed = Signal()


@dataclass(frozen=True)
class Outcome:
    inherited: dict[str, Any]
    result: Result | None = None
    errors: list[dict[str, str]] = field(default_factory=list)


def with_inherited(journal: Mapping[str, Any], inherited: Mapping[str, Any]) -> dict[str, Any]:
    return {**journal, "params": {**journal["params"], **inherited}}


def evaluate(series: Series, journal: Mapping[str, Any], instruments: list[Instrument] | None = None) -> Outcome:
    """The editor's live preview and the stored result both come from here."""
    method = series.declaration
    outcome = run(method, journal, sample_facts(series.sample))
    if result := outcome.result:
        result.findings += usage.findings(series, usage.used_by(series) if instruments is None else instruments)
        if method.photo_clause and not series.shown_photos():
            result.note("no_photo", method.photo_clause, "Не приложена фотография образца.")
    return outcome


def run(method: Method, journal: Mapping[str, Any], facts: Mapping[str, Any]) -> Outcome:
    """The part that needs no database."""
    inherited, withheld = inheritance(method, journal["params"], facts)
    try:
        result = method.run(with_inherited(journal, inherited))
    except InputError as error:
        return Outcome(inherited, errors=[_described(method, problem, inherited) for problem in error.problems])
    if withheld:
        symbols = ", ".join(method.inputs("params")[key].symbol or key for key in withheld)
        result.note(
            "remoulded", None, f"Образец нарушенного сложения: {symbols} из пробы не взяты, их вводят в журнале."
        )
    return Outcome(inherited, result)


def inheritance(
    method: Method, params: Mapping[str, Any], facts: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """What the sample supplies, and the keys that it must not: remoulding changes density and moisture."""
    offered, inputs = method.inherited(params, facts), method.inputs("params")
    remoulded = params.get("structure") is not None and facts.get("structure") != "disturbed"
    with suppress(ValueError):
        if remoulded and inputs["structure"].read(params["structure"]) == "disturbed":
            withheld = [key for key in offered if inputs[key].inherit in _LOST_BY_REMOULDING]
            return {key: value for key, value in offered.items() if key not in withheld}, withheld
    return offered, []


def _described(method: Method, problem: Problem, inherited: Mapping[str, Any]) -> dict[str, str]:
    """An inherited value is refused at a field that looks blank, so the error says where it came from."""
    message, key = problem.message, problem.where.removeprefix("params.")
    if key in inherited:
        value = inherited_text(method.inputs("params")[key], inherited[key])
        message = f"{message.removesuffix('.')}. Значение {value} взято из пробы: исправьте его там или введите своё"
    return {"where": problem.where, "place": method.place(problem.where), "message": message}


def locked(series_id: int) -> Series:
    """Writers take the sample's lock, not the series': its tests depend on each other."""
    sample = Sample.objects.select_for_update(of=["self"]).get(series=series_id)
    return sample.series.get(pk=series_id)


@jobs.kind("series")
@transaction.atomic
def compute_series(series_id: int) -> None:
    series = locked(series_id)
    if series.status in FROZEN or series.current:
        return
    method = series.declaration
    outcome = evaluate(series, series.journal())
    result = outcome.result
    fields = calculation_fields(method, outcome) | {"inputs_version": series.inputs_version}
    Calculation.objects.update_or_create(series=series, defaults=fields)
    series.characteristics.all().delete()
    if result:
        Characteristic.objects.bulk_create(characteristics(series, result))
    if method.describes_sample or series.status in COUNTED:
        refresh_properties(series.sample)
    computed.send(Series, series=series)


def calculation_fields(method: Method, outcome: Outcome) -> dict[str, Any]:
    result = outcome.result
    return {
        "method_version": method.version,
        "inherited": outcome.inherited,
        "result": result and result.model_dump(),
        "errors": outcome.errors,
        "headline": headline(method, result) if result else "",
        "finding_count": len(result.findings) if result else 0,
    }


def values_of(result: Result) -> Iterator[Value]:
    parts: list[tuple[int | None, Part]] = [(None, result), *enumerate(result.specimens)]
    common = pack(result.common_conditions)
    for position, part in parts:
        for code, value in part.values.items():
            own = part.conditions.get(code)
            conditions = pack(result.common_conditions | own) if own else common
            yield position, CATALOGUE[code].counts_as or code, conditions, value


def characteristics(series: Series, result: Result) -> Iterator[Characteristic]:
    for specimen, code, conditions, value in values_of(result):
        yield Characteristic(series=series, specimen=specimen, code=code, conditions=conditions, value=value)


def invalidate(series: Series) -> None:
    """Its inputs have changed: the stored result is stale, and an approval of that result no longer stands."""
    series.refresh_from_db(fields=["inputs_version"])  # it may have grown, with its result's, since the row was read
    series.inputs_version += 1
    if series.status == Status.APPROVED:
        series.status, series.reviewer = Status.SUBMITTED, None
        series.review_comment = "Утверждение снято: после него изменились свойства пробы, поверка прибора или расчёт."
    series.save()
    compute_series.request(series.pk)


def refresh_properties(sample: Sample) -> None:
    if changed := properties.refresh(sample):
        # The type alone changes when a rock test is approved, which must not take that very approval away.
        _invalidate_dependants(sample, heirs_only=changed == {"soil_type"})


def _invalidate_dependants(sample: Sample, *, heirs_only: bool = False) -> None:
    facts = sample_facts(sample)
    for series in sample.series.exclude(status__in=FROZEN).select_related("calculation"):
        # A series that describes the sample is among the causes of the change: it follows only what it inherits.
        calculation = series.current
        follows = calculation and calculation.inherited != inheritance(series.declaration, series.params, facts)[0]
        if follows or not (heirs_only or series.method in DESCRIBING):
            invalidate(series)


@receiver(recorded, sender=Sample)
def _sample_changed(instance: Sample, before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    if before.keys() & after.keys() & {"structure", "depth_m"}:
        _invalidate_dependants(instance)
    if "soil_name" in before and "soil_name" in after:
        refresh_properties(instance)


@receiver(recorded, sender=Series)
def _series_changed(instance: Series, before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    if not instance.declaration.describes_sample and enters_or_leaves_count(before, after):
        refresh_properties(instance.sample)


@receiver(recorded, sender=Series)
def _keep_reported_out_of_review(instance: Series, after: dict[str, Any], **_: Any) -> None:
    """Whatever path leads here, a value that was not measured must not be issued as if it were."""
    if instance.declaration.reported and after.get("status") in (Status.SUBMITTED, Status.APPROVED, Status.ISSUED):
        raise ValidationError(ONLY_REPORTED)


def enters_or_leaves_count(before: dict[str, Any], after: dict[str, Any]) -> bool:
    return bool(before) and (before.get("status") in COUNTED) != (after.get("status") in COUNTED)


def recompute_outdated() -> None:
    """After an upgrade: compute again what an older version of a method computed. Issued work stays as it was."""
    for method in METHODS.values():
        rows = Series.objects.filter(method=method.name, calculation__method_version__lt=method.version)
        for series_id in rows.exclude(status__in=FROZEN).values_list("pk", flat=True):
            with transaction.atomic():
                invalidate(locked(series_id))
