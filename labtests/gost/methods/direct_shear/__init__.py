"""Direct shear: GOST 12248-2010, section 5.1."""

from ...catalogue import PEAK, RESIDUAL, Envelope
from ...fitting import StrengthLine, count_levels, degrees, strength_line
from ...journal import Journal
from ...method import Method, Rule
from ...numbers import round_to, show
from ...result import Result
from ...trial import each
from ..common import GOST_12248, preparation
from . import charts
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .specimen import Shear, ShearSpecimen

PLAUSIBLE_PHI_DEG = 60
PLAUSIBLE_C_MPA = 1


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"scheme": params.scheme} | preparation(params.state, params.structure))
    _check_scheme(params, result)
    shears = each(journal, result, lambda trial: ShearSpecimen(trial, params).evaluate())
    peak = [shear for shear in shears if not shear.residual]
    residual = [shear for shear in shears if shear.residual]
    groups = [(peak, _fit(peak, PEAK, result))] if peak or not residual else []
    if residual:
        groups.append((residual, _fit(residual, RESIDUAL, result)))
    if shears:
        result.charts = [chart for chart in (charts.shear_curves(shears), charts.envelopes(groups)) if chart.traces]
    return result


def _check_scheme(params: Params, result: Result) -> None:
    if params.scheme == "unconsolidated_quick" and params.i_l is not None and round_to(params.i_l, "0.01") < 0.5:
        message = (
            "Быстрый срез предусмотрен для грунтов с I_{L} ≥ 0,5 и замоченных просадочных грунтов; "
            f"у этого грунта I_{{L}} = {show(params.i_l, '0.01')}."
        )
        result.note("scheme_not_for_soil", "5.1.1.4", message)


def _fit(shears: list[Shear], envelope: Envelope, result: Result) -> StrengthLine | None:
    """φ and c by formulas 5.7 and 5.8."""
    names = "φ_{r} и c_{r}" if envelope is RESIDUAL else "φ и c"
    if (levels := count_levels(shear.sigma for shear in shears)) < 3:
        message = f"Для {names} нужны срезы при трёх разных нормальных напряжениях, а есть при {levels}."
        result.note("too_few_specimens", "5.1.1.3", message)
        return None
    line = strength_line([(shear.sigma, shear.tau) for shear in shears])
    if line.tan_phi < 0:
        message = f"Сопротивление срезу убывает с ростом нормального напряжения: {names} не определены."
        result.note("negative_friction", "5.1.6.2", message)
        return None
    if line.refitted:
        message = (
            f"Прямая наименьших квадратов даёт отрицательное сцепление ({show(line.free_c, '0.0001')} МПа). "
            f"{names} определены по прямой через начало координат, как в ГОСТ 20522."
        )
        result.note("negative_cohesion", "5.1.6.3", message)
    if degrees(line.tan_phi) > PLAUSIBLE_PHI_DEG or line.c > PLAUSIBLE_C_MPA:
        result.note("implausible_strength", None, f"{names} неправдоподобны для грунта: проверьте единицы измерения.")
    result.add(envelope.phi, degrees(line.tan_phi))
    result.add(envelope.c, line.c)
    result.add(envelope.tan_phi, line.tan_phi)
    return line


METHOD = Method(
    name="direct_shear",
    title="Одноплоскостной срез",
    standard=GOST_12248,
    section="5.1",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=3,
    headline=("phi_deg", "c_mpa", "phi_r_deg", "c_r_mpa"),
    reports=(
        *("phi_deg", "c_mpa", "tan_phi", "phi_r_deg", "c_r_mpa", "tan_phi_r"),
        *("sigma_mpa", "tau_mpa", "tau_r_mpa", "failure_displacement_mm"),
    ),
    compute=compute,
    rules=(
        Rule(
            "5.1.6.1",
            "τ = 10·Q/A и σ = 10·F/A (кН, см², МПа), где A — начальная площадь образца. Из каждого τ, в том числе "
            "заданного без отсчётов, вычитают поправку на трение коробки.",
        ),
        Rule(
            "5.1.6.1, принятое прочтение",
            "Сопротивление срезу — наибольшее τ при деформации до 10 % диаметра образца. Значение на самой границе "
            "находят линейной интерполяцией. Точку разрушения можно задать вручную; протокол об этом сообщает.",
        ),
        Rule(
            "5.1.4.18",
            "Если опыт остановлен до 10 % при растущей нагрузке, принимают последний отсчёт с замечанием. "
            "Замечания нет, если отмечен срыв.",
        ),
        Rule(
            "5.1.1.3, 5.1.6.3",
            "tg φ и c — параметры прямой наименьших квадратов τ = σ·tg φ + c. Нужны три разных σ; напряжения, "
            "различающиеся не более чем на 2 %, программа считает одним. При отрицательном наклоне результата нет.",
        ),
        Rule(
            "Формулы 5.7, 5.8, принятое прочтение",
            "Если c < 0, принимают c = 0 и tg φ = Σστ/Σσ² — правило ГОСТ 20522, известное по вторичным источникам.",
        ),
        Rule(
            "5.1.6.2",
            "Срез «плашка по плашке» записывают отдельным образцом. Такие образцы обрабатывают так же и получают "
            "φ_{r} и c_{r}.",
        ),
        Rule("По аналогии с ГОСТ Р 59937, 9.3", "φ округляют до 1°, c — до 0,001 МПа."),
    ),
)
