"""Ring shear: GOST R 59937-2021."""

from ...catalogue import PEAK, RESIDUAL
from ...consolidation import STAGE_CODES, STAGE_TABLES
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...strength import Clauses, Family, envelope_chart, fit
from ...trial import Trial, each
from ..common import preparation as made
from . import advice, charts, curve, preparation, procedure, properties
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .precompression import consolidate
from .resistance import Shear, depends_on_arc, shear_of
from .ring import Ring
from .rules import RULES

CLAUSES = Clauses(count="5.2", line="9.2", squares="9.3")


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    soil, rings, described = journal.params, set[Ring](), list[properties.Row]()
    result = Result(common_conditions=made(soil.state, soil.structure))
    if soil.arc == "printed" and soil.purpose != "residual":
        result.common_conditions["arc"] = "printed"

    def evaluate(trial: Trial[SpecimenParams]) -> Shear | None:
        ring = Ring.of(trial)
        sigma = curve.normal_stress(trial, ring)
        preparation.check_specimen(trial, soil, ring)
        t100 = consolidate(trial, soil, journal.specimens[trial.index].readings, sigma)
        if ring:
            rings.add(ring)
            advice.for_specimen(trial, soil, ring, sigma, t100)
        readings = curve.read(trial, soil, ring, sigma)
        if readings is None:
            return None
        described.extend(properties.rows(trial, soil, readings.ring))
        shear = shear_of(trial, soil, readings)
        procedure.check(trial, soil, shear, t100)
        return shear

    shears = each(journal, result, evaluate, carried=curve.LOADS if soil.loading == "static" else ())
    preparation.check_series(soil, [shear.curve.sigma for shear in shears], result)
    advice.for_series(journal, rings, result)
    families = _strength(soil, shears, result)
    _note_series(journal, shears, result)
    if shears:
        turned = [shear for shear in shears if shear.residual_sought]
        drawn = [
            charts.shear_curves(shears, peaks=soil.purpose != "residual"),
            charts.rotation_curves(turned),
            envelope_chart(families),
        ]
        result.charts[:0] = [chart for chart in drawn if chart.traces]
        result.tables.insert(0, properties.table(described))
    return result


def _strength(soil: Params, shears: list[Shear], result: Result) -> list[Family]:
    families = []
    if soil.purpose != "residual":
        pairs = [(shear.curve.sigma, shear.peak.tau) for shear in shears if shear.peak]
        families.append(Family(pairs, fit(pairs, PEAK, result, CLAUSES), "Предельная прочность"))
    if soil.purpose == "residual" or any(shear.residual_sought for shear in shears):
        pairs = [(shear.curve.sigma, shear.residual.level) for shear in shears if shear.residual]
        families.append(Family(pairs, fit(pairs, RESIDUAL, result, CLAUSES), "Остаточная прочность", colour=1))
    return families


def _note_series(journal: Journal[Params, SpecimenParams, Readings], shears: list[Shear], result: Result) -> None:
    soil, own = journal.params, [specimen.params for specimen in journal.specimens]
    if soil.purpose == "both" and (stopped := _numbers([shear for shear in shears if not shear.residual_sought])):
        message = f"Вращение после среза не продолжено, и остаточная прочность не определена. Образцы: {stopped}."
        result.note("no_residual", "8.22" if soil.loading == "static" else "8.21", message)
    if affected := _numbers([shear for shear in shears if depends_on_arc(shear)]):
        form = (
            "взята как напечатана, со средним диаметром: 5 % окружности — это 9°, а не 18°"
            if soil.arc == "printed"
            else "прочитана со средним радиусом вместо напечатанного диаметра: 5 % окружности — это 18°, а не 9°"
        )
        result.note("reading", "9.1", f"Формула 9.5 {form}. От этого зависит τ образцов: {affected}.")
    unweighed = [shear for shear in shears if None in (own[shear.index].mass_after_g, own[shear.index].w_after_pct)]
    if unweighed:
        result.note(
            "no_final_state", "8.24", f"Не указана масса или влажность после опыта. Образцы: {_numbers(unweighed)}."
        )


def _numbers(shears: list[Shear]) -> str:
    return ", ".join(str(shear.index + 1) for shear in shears)


METHOD = Method(
    name="ring_shear",
    title="Кольцевой срез",
    standard="ГОСТ Р 59937-2021",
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
        *("sigma_mpa", "tau_mpa", "tau_r_mpa", "failure_displacement_mm", "failure_rotation_deg"),
        *STAGE_CODES,
    ),
    compute=compute,
    rules=RULES,
)
