"""Putting a statement into a site: all of it or none."""

from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import service
from projects.accounts.scope import visible
from projects.history.models import Change
from projects.intake import Intake
from projects.keys import fold
from projects.models import Element, Sample, Site

from .. import journals, markup
from ..gost.catalogue import CATALOGUE
from ..gost.journal import InputError
from ..gost.methods import METHODS, calculate
from ..gost.numbers import show
from ..models import Status
from .statement import Entry, Remark, read_statement

# How far the laboratory's own derived value may lie from ours through rounding alone.
AGREEMENT = {"rho_d_g_cm3": 0.02, "n_pct": 1.0, "e": 0.03, "s_r": 0.04, "i_p_pct": 1.0, "i_l": 0.06}
_ROUTINE_FINDINGS = ("no_limits", "no_moisture", "no_porosity", "not_plastic", "no_diameter")
_RECORD = (
    "number",
    "borehole_id",
    "depth_m",
    "depth_to_m",
    "structure",
    "element_id",
    "element_by_hand",
    "sampled_on",
    "received_on",
    "description",
)


@dataclass
class Report:
    """`boreholes` and `samples` are the totals now in the site."""

    boreholes: int = 0
    samples: int = 0
    created: int = 0
    warnings: list[Remark] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)


@service
def import_statement(user: User, code: str, name: str, data: bytes) -> Report:
    """Into the site with this code, which is created if need be. With any error nothing changes."""
    statement = read_statement(data)
    report = Report(warnings=statement.warnings, errors=statement.errors)
    existing = visible(user, Site).filter(key=fold(code))
    with transaction.atomic():
        intake = Intake(user, existing.first() or services.save(user, Site(code=code, name=code)))
        samples = {sample.key: sample for sample in intake.site.samples.select_related("element")}
        moves = Change.objects.filter(site_id=intake.site.pk, model="projects.sample", before__has_key="element")
        moved = set(moves.values_list("object_id", flat=True))
        for entry in statement.entries:
            stored = samples.get(fold(entry.cells.get("number", "")))
            if stored and (stored.element or stored.element_by_hand or stored.pk in moved):
                _keep_element(entry, stored, report)
            _import_entry(entry, stored, intake, name, report)
        if report.errors:
            report.created = 0
            transaction.set_rollback(True)
    if site := existing.first():
        report.boreholes, report.samples = site.boreholes.count(), site.samples.filter(in_situ=False).count()
    return report


def _keep_element(entry: Entry, stored: Sample, report: Report) -> None:
    """The division is the engineer's. The cell goes unread, or an element renamed since would be made again."""
    named = entry.cells.pop("element", "")
    if named and Element(name=named).identity() != (stored.element.key if stored.element else None):
        now = f"отнесена к {stored.element}" if stored.element else "оставлена без ИГЭ"
        message = f"В файле «{named[:60]}», а проба {stored} {now}. Импорт этого не меняет."
        report.warnings.append(Remark(entry.where("element"), message))


def _import_entry(entry: Entry, stored: Sample | None, intake: Intake, source: str, report: Report) -> None:
    sample = _sample(entry, stored, intake, report)
    report.created += stored is None
    found: list[dict[str, Any]] = [
        {"method": "physical", "params": {"state": state, **values}} for state, values in entry.measured.items()
    ]
    for state in entry.fractions:
        if readings := entry.grading(state):
            found.append({"method": "grading", "params": {"state": state}, "specimens": [{"readings": readings}]})
    for journal in found:
        state = journal["params"]["state"]
        if not _check(entry, state, journal, report) or sample is None or report.errors:
            continue
        if not journals.record_imported(intake.user, sample.pk, journal, source):
            title = METHODS[journal["method"]].title
            message = f"У пробы {sample} есть свой журнал «{title}»; значения из файла не применены."
            report.warnings.append(Remark(entry.where(), message))


def _sample(entry: Entry, stored: Sample | None, intake: Intake, report: Report) -> Sample | None:
    before = stored and [getattr(stored, name) for name in _RECORD]
    sample = intake.read(entry.row, entry.cells, stored)
    if stored is None:
        sample = intake.save(entry.row, sample)
    elif sample and before != [getattr(sample, name) for name in _RECORD]:
        if sample.series.filter(status__in=[Status.APPROVED, Status.ISSUED]).exists():
            message = (
                f"Карточка пробы {sample} отличается от файла и не изменена: по пробе есть утверждённые испытания."
            )
        else:
            message = f"Карточка пробы {sample} обновлена по файлу; прежние значения сохранены в истории."
            sample = intake.save(entry.row, sample)
        report.warnings.append(Remark(entry.where(), message))
    reported = {error.where for error in report.errors} if intake.errors else set()
    report.errors += [
        Remark(where, e.message) for e in intake.errors if (where := entry.where(e.column)) not in reported
    ]
    intake.errors.clear()
    return sample


def _check(entry: Entry, state: str, journal: dict[str, Any], report: Report) -> bool:
    """Refuse impossible values. Warn of unlikely ones, and of derived values that are not the laboratory's."""
    try:
        result = calculate(journal)
    except InputError as error:
        for problem in error.problems:
            column = "fraction" if journal["method"] == "grading" else problem.where.removeprefix("params.")
            report.errors.append(Remark(entry.where(column, state), markup.plain(problem.message)))
        return False
    for finding in result.findings:
        if finding.code not in _ROUTINE_FINDINGS:
            report.warnings.append(Remark(entry.where(), markup.plain(finding.message)))
    for code, theirs in entry.reported.get(state, {}).items():
        if (ours := result.values.get(code)) is not None and abs(ours - theirs) > AGREEMENT[code]:
            computed = show(ours, CATALOGUE[code].step)
            message = f"В файле {show(theirs)}, а по измеренным значениям выходит {computed}. Принят расчёт."
            report.warnings.append(Remark(entry.where(code, state), message))
    return True
