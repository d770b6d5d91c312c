"""Direct shear: GOST 12248-2010, section 5.1."""

from ...catalogue import PEAK, RESIDUAL
from ...consolidation import STAGE_CODES, STAGE_TABLES
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...strength import Clauses, Family, envelope_chart, fit
from ...trial import Trial, each
from ..common import GOST_12248, preparation
from . import checks, rates
from .advice import advise
from .charts import shear_curves
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .precompression import precompress
from .procedure import check_shear
from .rules import RULES
from .specimen import Shear, measure

CLAUSES = Clauses(count="5.1.1.3", line="5.1.6.2", squares="5.1.6.3")


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"scheme": params.scheme} | preparation(params.state, params.structure))
    checks.check_series(params, result)
    advise(params, journal.specimens, result)
    shears = each(journal, result, lambda trial: _evaluate(trial, params))
    checks.check_repeats(shears, result)
    charts = shear_curves(shears), envelope_chart(_families(shears, result))
    result.charts[:0] = [chart for chart in charts if chart.traces]
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params) -> Shear | None:
    shear = measure(trial, series.friction_mpa, residual=trial.params.surface == "precut")
    checks.check_specimen(trial, series, sheared=shear is not None)
    formula = rates.by_formula(series, trial.params.diameter_mm, precompress(trial, series, running=shear is None))
    if formula:
        message = f"Скорость среза по {formula.source} — не более {rates.shown(formula.mm_min)} мм/мин."
        fills = {} if shear else {trial.path("shear_rate_mm_min"): float(f"{formula.mm_min:.3g}")}
        trial.advise(formula.clause, message, fills=fills)
    if shear:
        check_shear(trial, series, shear, rates.allowed(series, formula))
    return shear


def _families(shears: list[Shear], result: Result) -> list[Family]:
    """Formulas 5.7 and 5.8, for first and repeated shears apart."""
    peak, residual = (
        [(shear.sigma, shear.tau) for shear in shears if shear.tau is not None and shear.residual is repeated]
        for repeated in (False, True)
    )
    families = [Family(peak, fit(peak, PEAK, result, CLAUSES))] if peak or not residual else []
    if residual:
        families.append(Family(residual, fit(residual, RESIDUAL, result, CLAUSES), "Плашка по плашке", 1))
    return families


METHOD = Method(
    name="direct_shear",
    title="Одноплоскостной срез",
    standard=GOST_12248,
    section="5.1",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    tables=STAGE_TABLES,
    computed=COMPUTED,
    specimen_count=3,
    headline=("phi_deg", "c_mpa", "phi_r_deg", "c_r_mpa"),
    reports=(
        *("phi_deg", "c_mpa", "tan_phi", "phi_r_deg", "c_r_mpa", "tan_phi_r"),
        *("sigma_mpa", "tau_mpa", "tau_r_mpa", "failure_displacement_mm"),
        *STAGE_CODES,
    ),
    compute=compute,
    rules=RULES,
)
