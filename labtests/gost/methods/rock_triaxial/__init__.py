"""Triaxial compression of rock: GOST R 70697-2023."""

from ... import mohr
from ...catalogue import PEAK, RESIDUAL
from ...journal import Journal
from ...method import Method
from ...numbers import show
from ...result import Result
from ...trial import Scope, each
from ...units import MPA_PER_KN_CM2, area_cm2
from . import checks, output
from .inputs import COMPUTED, STRESS_STEP, TABLES, Params, Readings, SpecimenParams
from .moduli import stiffness
from .rules import RULES
from .specimen import evaluate

PLAUSIBLE_PHI_DEG = 70


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    staged = params.procedure == "multistage"
    result = Result(common_conditions={"state": params.state} | ({"procedure": "multistage"} if staged else {}))
    checks.check_programme(params, result)
    cores = each(journal, result, lambda trial: evaluate(trial, params), carried=("cell_pressure_mpa", "stage"))
    if cores:
        checks.check_series(params, [core.trial for core in cores], result)
    peaks = [(point.sigma3, point.sigma1) for core in cores for point in core.failures]
    peak = mohr.fit(peaks, PEAK, result, "8.2", count_clause="В.14" if staged else "5.12", c_step=STRESS_STEP)
    if peak and peak.phi > PLAUSIBLE_PHI_DEG:
        result.note("implausible_strength", None, "φ неправдоподобно велик: проверьте давления и их единицы.")
    residuals = [(point.sigma3, point.sigma1) for core in cores for point in core.residuals]
    residual = mohr.fit(residuals, RESIDUAL, result, "В.16", c_step=STRESS_STEP) if residuals else None
    result.tables = output.tables(cores)
    result.charts = [*output.curve_charts(cores), *output.strength_charts(cores, peak, residual)]
    if params.find_modulus:
        result.charts += [output.modulus_chart(found) for core in cores if (found := stiffness(core))]
    if staged:
        _advise_stages(Scope(params, result))
    if peak is None:
        _advise_rates(params, [specimen.params for specimen in journal.specimens], result)
    return result


def _advise_stages(series: Scope[Params]) -> None:
    params = series.params
    first, added, count = params.first_cell_pressure_mpa, params.added_cell_pressure_mpa, params.pressure_steps
    if count is not None and count != int(count):
        raise series.error("pressure_steps", "нужно целое число")
    if first is None or not added or count is None:
        message = (
            "Первую стадию проводят при природном горизонтальном напряжении, затем повышают его равными ступенями."
        )
    else:
        levels = (show(first + added * step / count, STRESS_STEP) for step in range(int(count) + 1))  # В.1
        message = f"Давления по стадиям: {'; '.join(levels)} МПа."
    series.result.advise("В.6, В.8", message)


def _advise_rates(params: Params, specimens: list[SpecimenParams], result: Result) -> None:
    height = next((specimen.height_mm for specimen in specimens if specimen.height_mm), None)
    diameter = next((specimen.diameter_mm for specimen in specimens if specimen.diameter_mm), None)
    if params.loading != "rising_load":
        own = f", то есть {show(height / 200, '0.01')}–{show(height / 50, '0.01')} мм/мин" if height else ""
        result.advise("7.4", f"Скорость в кинематическом режиме — 0,5–2 % высоты в минуту{own}.")
    if params.loading != "kinematic" and params.procedure == "single":
        kn = diameter and area_cm2(diameter) / MPA_PER_KN_CM2
        own = f", то есть {show(kn, '0.1')}–{show(5 * kn, '0.1')} кН/с" if kn else ""
        result.advise("7.4", f"Скорость в режиме возрастающей нагрузки — 1–5 МПа/с{own}.")


METHOD = Method(
    name="rock_triaxial",
    title="Трёхосное сжатие скального грунта",
    standard="ГОСТ Р 70697-2023",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    tables=TABLES,
    computed=COMPUTED,
    specimen_count=3,
    headline=("phi_deg", "c_mpa", "phi_r_deg", "c_r_mpa"),
    reports=(
        *("phi_deg", "c_mpa", "tan_phi", "phi_r_deg", "c_r_mpa", "tan_phi_r"),
        *("sigma3_mpa", "sigma1_f_mpa", "sigma1_r_mpa", "e_mpa", "nu"),
    ),
    photo_clause="4.4",
    compute=compute,
    rules=RULES,
)
