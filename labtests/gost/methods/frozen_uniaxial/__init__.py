"""Uniaxial compression of frozen soil: GOST 12248-2010, section 6.3."""

from statistics import fmean

from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import Trial, each
from ..common import GOST_12248
from ..frozen import check_drift, conditions, require_temperature
from . import advice, charts, checks, fast, stepped, tables
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .rules import RULES


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    series, result = journal.params, Result()
    result.common_conditions = conditions(series, result)
    checks.check_series(series, result)
    tests = each(journal, result, lambda trial: _evaluate(trial, series), carried=["stress_mpa"])
    if tests:
        require_temperature(series)
    else:
        advice.plan_series(series, result)
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов для обработки.")
    crushed = [test for test in tests if isinstance(test, fast.Crushed)]
    if len(strengths := [test.r_oc for test in crushed if test.r_oc]) > 1:
        result.add("r_oc_mean_mpa", fmean(strengths))
    result.tables, result.charts = tables.failures(crushed), charts.records(crushed)
    for test in tests:
        if isinstance(test, stepped.Crept):
            checks.check_steps(test, series)
            advice.follow(test, series)
            result.tables += tables.stepped(test)
            result.charts += charts.stepped(test)
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params) -> fast.Crushed | stepped.Crept | None:
    checks.check_mode(trial, series)
    check_drift(trial, series)
    test = fast.evaluate(trial) if series.mode == "fast" else stepped.evaluate(trial, series)
    checks.check_specimen(trial, series)
    if test is None:
        advice.plan_specimen(trial, series)
    return test


METHOD = Method(
    name="frozen_uniaxial",
    title="Одноосное сжатие мёрзлого грунта",
    standard=GOST_12248,
    section="6.3",
    version=2,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("r_oc_mean_mpa", "r_oc_mpa", "rc_mpa", "e_mpa", "a_mpa", "eta_mpa_h"),
    reports=(
        *("r_oc_mean_mpa", "r_oc_mpa", "rc_mpa", "e_mpa", "a_mpa", "nu"),
        *("alpha", "m", "e0_mpa", "a0_mpa", "eta_mpa_h"),
    ),
    compute=compute,
    rules=RULES,
)
