"""Uniaxial compression: GOST 12248-2010, section 5.2."""

from statistics import fmean

from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import each
from ..common import GOST_12248
from ..rock import MOISTURE_STATES, report_softening
from . import checks, output
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .rules import RULES
from .specimen import Tested, evaluate

MEANS = {state: f"rc_mean_{state}_mpa" for state in MOISTURE_STATES}
_PLANS = {
    "clay": "Цилиндр диаметром от 38 мм и высотой 1,8–2,5 диаметра; сжатие на 0,5–2 % в минуту, всего 2–15 мин.",
    "semi_rock": "Ширина 40–100 мм, высота 1,8–2 ширины; нагружение 0,1–0,5 МПа/с или ступенями по 10 % R_{c}.",
}


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    series = journal.params
    result = Result(common_conditions={"structure": series.structure} if series.structure else {})
    tests = each(journal, result, lambda trial: evaluate(trial, series))
    if not tests:
        result.note("no_readings", None, "В журнале нет образцов для обработки.")
    if not any(test.curve or test.failure for test in tests):
        result.advise("5.2.1.4, 5.2.4.1", _PLANS[series.soil])
    means = _mean_strengths(tests)
    if len(journal.specimens) > 1:
        for state, mean in means.items():
            result.add(MEANS[state], mean, state=state)
    if series.soil == "semi_rock" and {"saturated", "air_dry"} <= means.keys():
        report_softening(means["saturated"], means["air_dry"], result, None)
    checks.check_series(series, result, means)
    for test in tests:
        rc = means.get(test.state, series.expected_rc_mpa)
        checks.check_specimen(test, series, rc)
        checks.advise(test, series, rc)
    result.tables = output.tables(tests)
    result.charts = output.charts(tests, {pick.specimen for pick in result.picks if pick.key == "failure"})
    return result


def _mean_strengths(tests: list[Tested]) -> dict[str, float]:
    found = {state: [test.failure.rc for test in tests if test.failure and test.state == state] for state in MEANS}
    return {state: fmean(strengths) for state, strengths in found.items() if strengths}


METHOD = Method(
    name="uniaxial_compression",
    title="Одноосное сжатие",
    standard=GOST_12248,
    section="5.2",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=(*MEANS.values(), "k_sof", "rc_mpa", "e_mpa", "e_elastic_mpa"),
    reports=(*MEANS.values(), "k_sof", "rc_mpa", "e_mpa", "nu", "e_elastic_mpa", "nu_elastic"),
    compute=compute,
    rules=RULES,
)
