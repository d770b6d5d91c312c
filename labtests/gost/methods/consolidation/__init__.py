"""Consolidation under a constant pressure: GOST 12248-2010, 5.4.5 and annex К."""

from ...consolidation import RULES, STAGE_CODES, analyse, report
from ...consolidation.stage import at_pressure
from ...gauges import check_ring
from ...journal import Journal
from ...method import Method, Rule
from ...result import Result
from ...trial import Trial, each
from ..common import GOST_12248, preparation
from . import checks
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .settlement import keep_measured, net_settlement
from .tables import Test, tables


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    fill = {"fill_curve": params.fill_curve} if params.fill_curve else {}
    result = Result(common_conditions=preparation(params.state, params.structure) | fill)
    tests = each(journal, result, lambda trial: _evaluate(trial, params, numbered=len(journal.specimens) > 1))
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if fill and any(test.found.t50 for test in tests):
        message = "Формула К.4 прочитана так: t_{50} отвечает деформации посередине между ε′ и ε_{1}."
        result.note("reading", "К.10", message)
    result.tables = tables(tests)
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params, numbered: bool) -> Test | None:
    params, sheet, result = trial.params, trial.sheet, trial.result
    check_ring(trial, params.diameter_mm, params.height_mm)
    checks.check_gradient(trial, series)
    keep_measured(sheet)
    if not len(sheet):
        trial.note("no_readings", None, "Отсчётов нет: характеристики не определены.")
        checks.advise_schedule(trial)
        return None
    height, minutes = trial.need("height_mm"), sheet["time_min"]
    settlement = net_settlement(trial, height, series.gauge_direction)
    checks.check_record(trial, minutes)
    title = f"Образец {trial.index + 1}"
    found = analyse(
        trial,
        minutes,
        settlement,
        height_mm=height,
        drainage=params.drainage,
        temperature_c=params.temperature_c,
        section=title if len(result.charts) >= 4 else "",
        name="",
        fill_curve=series.fill_curve,
    )
    report(trial.out, found, params.pressure_mpa)
    trial.out.add("c_alpha_pre", found.c_alpha_pre, None, **at_pressure(params.pressure_mpa))
    checks.advise_progress(trial, found)
    for chart in found.charts:
        own = {"key": f"{chart.key}_{trial.index}", "title": f"{title}. {chart.title}"}
        result.charts.append(chart.model_copy(update=own) if numbered else chart)
    return Test(trial.index, height, found)


METHOD = Method(
    name="consolidation",
    title="Консолидация",
    standard=GOST_12248,
    section="5.4.5",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("cv_sqrt_cm2_min", "cv_log_cm2_min", "c_alpha"),
    reports=(*STAGE_CODES, "c_alpha_pre"),
    compute=compute,
    rules=(
        Rule(
            "Как вести журнал",
            "Образец — одна ступень постоянного давления. Время отсчитывают от приложения нагрузки. Вводят либо "
            "деформацию от начала ступени, либо показания индикаторов; во втором случае первая строка — начальные "
            "показания при времени 0. Поправку прибора вводят числом или берут из тарировки по давлению, считая, что "
            "нагрузка приложена от нуля. Без условий дренирования c_{v} не вычисляют. В году 365 суток.",
        ),
        *RULES,
        Rule(
            "К.10, насыпные грунты, принятое прочтение",
            "Вид кривой выбирают в журнале. c′_{α} — наклон прямой первого участка по оси lg t. Кривая а: первый "
            "участок кончается на 1/30 времени перегиба; его прямая пересекает касательную при ε′, а касательная "
            "пересекает конечную прямую при ε_{1}. Формула К.4 в доступном тексте искажена; принято, что t_{50} "
            "отвечает деформации (ε′ + ε_{1})/2. Кривая б: излом — точка, наиболее удалённая от хорды всей кривой; "
            "первый участок кончается вдвое раньше излома, конечный начинается не менее чем вдвое позже; c_{v} не "
            "определяют. Границы участков выбраны программой, их можно передвинуть.",
        ),
        Rule(
            "5.4.5.2, формула 5.30",
            "p = I·l, где l — начальная высота образца или, при двухстороннем дренировании, её половина. Если "
            "приложенное давление отличается более чем на 5 % (порог программы), выводится замечание.",
        ),
        Rule(
            "5.4.4.4",
            "Проверяется наличие отсчётов от 0,25 мин до 4 ч. Допуск программы по оси √t — 15 %, но не менее 0,21. "
            "Более поздние отсчёты зависят от рабочего дня и не проверяются. Не проверяются также размер включений "
            "(5.4.1.4) и время водонасыщения (5.4.3.4).",
        ),
    ),
)
