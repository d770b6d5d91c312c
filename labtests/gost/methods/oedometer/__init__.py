"""Oedometer compression: GOST 12248-2010, section 5.4."""

from ...catalogue import figures
from ...journal import Journal
from ...method import Method, Rule
from ...result import Result, SpecimenResult
from ...trial import Trial, each
from ..common import GOST_12248, preparation
from . import checks, factors, output
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .moduli import secant_modulus, structural_strength
from .output import Compression
from .steps import first_loading, first_reloading, keep_measured, read_steps

SATURATED_S_R = 0.8


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions=preparation(params.state, params.structure))
    beta = factors.beta(params)
    tests = each(journal, result, lambda trial: _evaluate(trial, params, beta), carried=["pressure_mpa"])
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if tests and beta is None:
        result.note("no_beta", "5.4.6.4", "Не заданы ни β, ни ν, ни вид грунта: модуль E_{k} не определён.")
    hours = checks.stabilisation_hours(params)
    result.tables = [output.steps_table(test, hours, numbered=len(journal.specimens) > 1) for test in tests]
    result.charts = output.charts(tests)
    return result


def _evaluate(trial: Trial[SpecimenParams], params: Params, beta: float | None) -> Compression | None:
    index, out, result = trial.index, trial.out, trial.result
    checks.check_size(trial.params, result, index)
    keep_measured(trial.sheet)
    if not len(trial.sheet):
        trial.note("no_readings", None, "Отсчётов нет: характеристики не определены.")
        return None
    height = trial.need("height_mm")
    if trial.params.diameter_mm is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    e0 = trial.params.e0 or params.e0
    if e0 is None:
        trial.note("no_e0", "5.4.6.1", "Не известен коэффициент пористости e_{0}: e и m_{0} не определены.")
    steps = read_steps(trial, height, e0, params.gauge_direction == "down")
    checks.check_loading(steps, result, index)
    checks.check_stabilisation(steps, checks.stabilisation_hours(params), result, index)
    test = Compression(index, steps, e0)
    _add_moduli(test, params, beta, out, result)
    _add_structural_strength(test, params, out, result)
    return test


def _add_moduli(test: Compression, params: Params, beta: float | None, out: SpecimenResult, result: Result) -> None:
    branches = [("", "первичного нагружения", first_loading(test.steps), params.modulus_range_mpa)]
    if reloading := first_reloading(test.steps):
        interval = params.reload_range_mpa or params.modulus_range_mpa
        branches.append(("_reload", "повторного нагружения", reloading, interval))
    for tag, words, curve, interval in branches:
        e_oed = secant_modulus(curve, interval, words, result, test.index)
        if e_oed is None:
            continue
        over = figures(*interval)
        out.add(f"e_oed{tag}_mpa", e_oed, range_mpa=over)
        out.add(f"e_k{tag}_mpa", None if beta is None else e_oed * beta, range_mpa=over)  # 5.34
        out.add(f"m0{tag}_per_mpa", None if test.e0 is None else (1 + test.e0) / e_oed, range_mpa=over)  # 5.32
        out.add("beta", beta)
        if not tag and (m_oed := factors.m_oed(params, test.e0, result, test.index)):
            out.add("m_oed", m_oed)
            out.add("e_m_oed_mpa", m_oed * e_oed, range_mpa=over)


def _add_structural_strength(test: Compression, params: Params, out: SpecimenResult, result: Result) -> None:
    if params.structure == "disturbed" or params.soil_type == "sand":  # 5.4.4.3 is for undisturbed clay soils
        return
    p_str = structural_strength(first_loading(test.steps), result, test.index)
    out.add("p_str_mpa", p_str)
    if p_str is not None and test.e0 is not None and params.s_r is not None and SATURATED_S_R < params.s_r <= 1:
        out.add("eps_p", test.e0 * (1 - params.s_r) / (1 + test.e0))  # 5.29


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
    rules=(
        Rule(
            "Как вести журнал",
            "Ступень — идущие подряд строки с одним давлением; давление и поправку достаточно записать один раз на "
            "ступень. Время отсчитывают от начала опыта или от начала ступени. Вводят либо готовую деформацию, либо "
            "показания индикаторов; во втором случае первая строка — начальные показания при давлении 0.",
        ),
        Rule(
            "5.4.6.1",
            "Деформация ступени — последний отсчёт, средний по индикаторам, за вычетом поправки прибора. "
            "ε = Δh/h; e = e_{0} − ε·(1 + e_{0}).",
        ),
        Rule(
            "Формулы 5.32–5.36, принятое прочтение",
            "m_{0} = (e_{i} − e_{i+1})/(p_{i+1} − p_{i}); E_{oed} = Δp/Δε; E_{k} = β·E_{oed}; β = 1 − 2ν²/(1 − ν). "
            "Без β и ν: 0,8 для песков, 0,7 для супесей, 0,6 для суглинков, 0,4 для глин.",
        ),
        Rule(
            "5.4.6.2",
            "Если граница интервала лежит между ступенями, деформацию снимают с монотонной кубической кривой, "
            "проходящей через опытные точки. За пределы испытанных давлений кривую не продолжают.",
        ),
        Rule(
            "5.4.4.8",
            "Ветвь первичного нагружения — ступени с давлением выше всех прежних. Модули повторного нагружения "
            "вычисляют по первой петле, от конца разгрузки до прежнего наибольшего давления.",
        ),
        Rule(
            "5.4.4.6, таблица 5.3",
            "Ступень стабилизировалась, если деформация выросла не более чем на 0,05 % высоты образца за последние: "
            "0,5 ч (пески), 3 ч (супеси), 6 ч (суглинки с I_{P} < 12 %), 12 ч (прочие суглинки, глины с "
            "I_{P} < 22 %), 18 ч (прочие глины). Для органо-минеральных (24 ч) и просадочных (3 ч) грунтов время "
            "задают в журнале. Между отсчётами интерполируют линейно. Критерий t_{100} для водонасыщенных грунтов "
            "(5.4.4.5) не проверяется: к ним применён тот же критерий условной стабилизации.",
        ),
        Rule(
            "5.4.4.3, 5.4.6.6",
            "p_{str} определяют, если образец нагружали ступенями до 0,0025 МПа, пока ε не превысила 0,005; между "
            "ступенями интерполируют линейно. При S_{r} > 0,8 приводят ε_{p} = e_{0}·(1 − S_{r})/(1 + e_{0}) "
            "(принятое прочтение формулы 5.29). Стандарт не говорит, как его учесть, и p_{str} на него не исправлена.",
        ),
        Rule(
            "По вторичным источникам",
            "По желанию E = m_{oed}·E_{oed}. Табличный m_{oed} интерполируют по e_{0} для интервала 0,1–0,2 МПа; "
            "что это таблица 5.1 СП 22.13330.2016, не подтверждено. Лаборатория может задать свой коэффициент.",
        ),
    ),
)
