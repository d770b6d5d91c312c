"""Compression of frozen and thawing soil: GOST 12248-2010, section 6.4."""

from ...gauges import GAUGES, check_height_after, keep_measured
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import Trial, each
from ..common import GOST_12248
from ..frozen import conditions, require_temperature
from . import checks, output, programme
from .coefficients import frozen_chord, thaw_line
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .output import Compression
from .rules import RULES
from .steps import read_steps


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    series, result = journal.params, Result()
    thawing, numbered = series.mode == "thawing", len(journal.specimens) > 1
    result.common_conditions = conditions(series, result)
    checks.check_soil(series, result)
    unloaded = [index for index, specimen in enumerate(journal.specimens) if not any(specimen.readings.pressure_mpa)]
    programme.plan(series, unloaded, result)
    tests = each(journal, result, lambda trial: _evaluate(trial, series), carried=["pressure_mpa", "state"])
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if tests:
        checks.check_description(series, result)
    result.tables = [output.steps_table(test, thawing, numbered) for test in tests]
    charts = output.compression_chart(tests, thawing, numbered), *(output.time_chart(test, numbered) for test in tests)
    result.charts = [chart for chart in charts if chart.traces]
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params) -> Compression | None:
    sheet = trial.sheet
    checks.check_specimen(trial)
    keep_measured(sheet, "settlement_mm")
    steps = read_steps(trial, series, trial.need("height_mm")) if len(sheet) else []
    if not steps:
        trial.note("no_readings", None, "Отсчётов под нагрузкой нет: характеристики не определены.")
        return None
    require_temperature(series)
    if trial.params.diameter_mm is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    corrected = trial.params.apparatus_calibration or sheet.has("apparatus_correction_mm")
    if any(map(sheet.has, GAUGES)) and not corrected:
        message = "Из показаний индикаторов не вычтена деформация прибора: сжимаемость может быть завышена."
        trial.note("no_apparatus_correction", None, message)
    checks.check_loads(trial, series, steps)
    checks.check_holding(trial, steps)
    checks.check_temperature(trial, series, steps)
    check_height_after(trial, trial.need("height_mm") - steps[-1].settlement_mm, "6.4.5.1")
    programme.follow(trial, series, steps)
    line = thaw_line(trial, steps) if series.mode == "thawing" else frozen_chord(trial, steps, series.modulus_range_mpa)
    return Compression(trial.index, steps, line)


METHOD = Method(
    name="frozen_compression",
    title="Компрессионное сжатие мёрзлого грунта",
    standard=GOST_12248,
    section="6.4",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("mf_per_mpa", "e_mpa", "a_th", "m_th_per_mpa"),
    reports=("mf_per_mpa", "e_mpa", "a_th", "m_th_per_mpa"),
    compute=compute,
    rules=RULES,
)
