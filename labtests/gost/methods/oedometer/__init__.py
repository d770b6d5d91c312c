"""Oedometer compression: GOST 12248-2010, section 5.4."""

from ...catalogue import figures
from ...gauges import keep_measured
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import Trial, each
from ..common import GOST_12248, preparation
from ..soil_facts import SATURATED_S_R
from . import advice, checks, factors, output
from .holding import hold
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .moduli import secant_modulus, small_steps, structural_strength
from .output import Compression
from .rules import RULES
from .steps import first_loading, first_reloading, read_steps


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params, numbered = journal.params, len(journal.specimens) > 1
    result = Result(common_conditions=preparation(params.state, params.structure))
    beta = factors.beta(params)
    checks.check_series(params, result)
    advice.plan(params, journal.specimens, result)
    tests = each(journal, result, lambda trial: _evaluate(trial, params, beta, numbered), carried=["pressure_mpa"])
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if tests and beta is None:
        result.note("no_beta", "5.4.6.4", "Не заданы ни β, ни ν, ни вид грунта: модуль E_{k} не определён.")
    for test in tests:
        result.tables += filter(None, (output.steps_table(test, numbered), output.consolidation_table(test, numbered)))
        result.charts += [chart for held in test.held if held.found for chart in held.found.charts]
    result.charts[:0] = output.charts(tests)
    return result


def _evaluate(trial: Trial[SpecimenParams], params: Params, beta: float | None, numbered: bool) -> Compression | None:
    checks.check_specimen(trial, params)
    keep_measured(trial.sheet, "settlement_mm")
    if not len(trial.sheet):
        trial.note("no_readings", None, "Отсчётов нет: характеристики не определены.")
        return None
    height = trial.need("height_mm")
    if trial.params.diameter_mm is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    e0 = trial.params.e0 or params.e0
    if e0 is None:
        trial.note("no_e0", "5.4.6.1", "Не известен коэффициент пористости e_{0}: e и m_{0} не определены.")
    steps = read_steps(trial, height, e0, params.gauge_direction)
    checks.check_loading(trial, params, steps, e0)
    test = Compression(trial.index, steps, e0, hold(trial, params, steps, height, numbered))
    advice.running_step(trial, params, steps, test.held[-1])
    _add_moduli(trial, test, params, beta)
    _add_structural_strength(trial, test, params, numbered)
    return test


def _add_moduli(trial: Trial[SpecimenParams], test: Compression, params: Params, beta: float | None) -> None:
    out, result = trial.out, trial.result
    branches = [("", "первичного нагружения", first_loading(test.steps), params.modulus_range_mpa)]
    if reloading := first_reloading(test.steps):
        interval = params.reload_range_mpa or params.modulus_range_mpa
        branches.append(("_reload", "повторного нагружения", reloading, interval))
    for tag, words, curve, interval in branches:
        secant = secant_modulus(curve, interval, words, result, test.index)
        if secant is None:
            continue
        test.secants["E_{oed,e}" if tag else "E_{oed}"] = secant
        e_oed, over = secant.modulus, figures(*interval)
        out.add(f"e_oed{tag}_mpa", e_oed, range_mpa=over)
        out.add(f"e_k{tag}_mpa", None if beta is None else e_oed * beta, range_mpa=over)  # 5.34
        out.add(f"m0{tag}_per_mpa", None if test.e0 is None else (1 + test.e0) / e_oed, range_mpa=over)  # 5.32
        out.add("beta", beta)
        if not tag and (m_oed := factors.m_oed(params, test.e0, result, test.index)):
            out.add("m_oed", m_oed)
            out.add("e_m_oed_mpa", m_oed * e_oed, range_mpa=over)


def _add_structural_strength(trial: Trial[SpecimenParams], test: Compression, params: Params, numbered: bool) -> None:
    curve = first_loading(test.steps)
    if not advice.has_structure(params) or not small_steps(curve):
        return
    p_str = structural_strength(trial, curve)
    trial.out.add("p_str_mpa", p_str)
    trial.result.charts.append(output.onset_chart(test, p_str, numbered))
    if p_str is not None and test.e0 is not None and params.s_r is not None and SATURATED_S_R < params.s_r <= 1:
        trial.out.add("eps_p", test.e0 * (1 - params.s_r) / (1 + test.e0))  # 5.29


METHOD = Method(
    name="oedometer",
    title="Компрессионное сжатие",
    standard=GOST_12248,
    section="5.4",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("e_oed_mpa", "e_k_mpa", "m0_per_mpa"),
    reports=(
        *("e_oed_mpa", "e_k_mpa", "m0_per_mpa", "e_oed_reload_mpa", "e_k_reload_mpa", "m0_reload_per_mpa"),
        *("e_m_oed_mpa", "p_str_mpa", "eps_p", "beta", "m_oed"),
    ),
    compute=compute,
    rules=RULES,
)
