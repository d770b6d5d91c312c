"""Shear of thawing soil along the frozen surface: GOST 12248-2010, section 6.5. The arithmetic is that of 5.1.6."""

from ...catalogue import PEAK
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...strength import Clauses, Family, envelope_chart, fit
from ...trial import Trial, each
from ..common import GOST_12248
from ..direct_shear.charts import shear_curves
from ..direct_shear.inputs import COMPUTED, QUICK
from ..direct_shear.specimen import Shear, measure
from ..frozen import conditions
from . import checks
from .inputs import Params, Readings, SpecimenParams
from .programme import advise
from .rules import RULES

CLAUSES = Clauses(count="6.5.1.3", line="6.5.5.2", squares="6.5.5.2")


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    series, result = journal.params, Result()
    result.common_conditions = {"scheme": QUICK} | conditions(series, result)  # 6.5.1.5
    checks.check_series(series, result)
    advise(series, journal.specimens, result)
    shears = each(journal, result, lambda trial: _evaluate(trial, series))
    if shears:
        checks.check_sheared(series, shears, result)
    pairs = [(shear.sigma, shear.tau) for shear in shears if shear.tau is not None]
    charts = shear_curves(shears), envelope_chart([Family(pairs, fit(pairs, PEAK, result, CLAUSES))])
    result.charts = [chart for chart in charts if chart.traces]
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params) -> Shear | None:
    checks.check_specimen(trial)
    if shear := measure(trial, series.friction_mpa):
        checks.check_shear(trial, series, shear)
    return shear


METHOD = Method(
    name="thawing_shear",
    title="Срез оттаивающего грунта",
    standard=GOST_12248,
    section="6.5",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=3,
    headline=("phi_deg", "c_mpa"),
    reports=("phi_deg", "c_mpa", "tan_phi", "sigma_mpa", "tau_mpa", "failure_displacement_mm"),
    compute=compute,
    rules=RULES,
)
