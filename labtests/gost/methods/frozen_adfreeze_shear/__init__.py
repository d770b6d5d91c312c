"""Shear along a surface of adfreezing: GOST 12248-2010, section 6.2."""

from collections.abc import Sequence

from ... import strength
from ...catalogue import PEAK, figures
from ...fitting import count_levels
from ...gauges import check_ring
from ...journal import Journal
from ...method import Method
from ...numbers import show
from ...result import Result
from ...trial import Scope, Trial, each
from ..common import GOST_12248
from ..frozen import check_drift, conditions, require_temperature
from ..frozen_holding import check_organic
from . import fast, loads, output, resistance, steps
from .fast import Fast
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .resistance import Creep
from .rules import RULES

PLAUSIBLE_MPA = (0.005, 5)  # the program's own
CLAUSES = strength.Clauses(count="6.2.1.1", line="6.2.1.1", squares="5.1.6.3")


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params, result = journal.params, Result()
    result.common_conditions = conditions(params, result) | _contact(params)
    series = Scope(params, result)
    check_organic(series, "6.2.1.1")
    if params.gap_mm is not None and not 1 <= params.gap_mm <= 2:
        result.note("gap", "6.2.3.3", f"Зазор {show(params.gap_mm)} мм вне пределов 1–2 мм.")
    carried = ("shear_force_kn",) if params.mode == "creep" else ()
    tests = each(journal, result, lambda trial: _specimen(trial, series), carried)
    if not journal.specimens:
        result.note("no_specimens", None, "В журнале нет образцов.")
    if tests and params.contact == "foundation" and not params.material:
        result.note("material_unknown", "6.2.1.1", "Не указан материал, с которым сморожен образец.")
    if creeps := [test for test in tests if isinstance(test, Creep)]:
        _summarise(creeps, params, result)
    elif (chart := output.fast_chart([test for test in tests if isinstance(test, Fast)])).traces:
        result.charts.append(chart)
    return result


def _contact(params: Params) -> dict[str, str]:
    found = {"contact": params.contact}
    if params.contact == "foundation":
        found |= {"material": params.material} if params.material else {}
        found |= {"frozen_body": params.frozen_body} if params.frozen_body != "soil" else {}
    return found


def _specimen(trial: Trial[SpecimenParams], series: Scope[Params]) -> Creep | Fast | None:
    own, params, sheet = trial.params, series.params, trial.sheet
    check_ring(trial, own.diameter_mm, own.height_mm, "6.2.1.4", ratios=(2, 3))
    if own.diameter_mm and own.material_diameter_mm and abs(own.material_diameter_mm - own.diameter_mm) > 0.5:
        trial.note("material_size", "6.2.1.5", "Диаметры образцов материала и грунта не равны.")
    if params.mode == "creep":
        if own.failure_force_kn is not None:
            raise trial.error("failure_force_kn", "задаётся только в быстром испытании")
        sheet.drop_unfinished(["time_h", "displacement_mm"])
    if not len(sheet) and own.failure_force_kn is None:
        trial.note("no_readings", None, "Нет отсчётов." if params.mode == "creep" else "Нет разрушающей нагрузки.")
        loads.advise_start(trial, params, loads.propose(params, params.r_afo_mpa))
        return None
    require_temperature(series)
    area, sigma = loads.contact_area(trial.need("diameter_mm")), trial.need("normal_stress_mpa")
    check_drift(trial, params, "control_temperature_c" if sheet.has("control_temperature_c") else "temperature_c")
    test = fast.evaluate(trial, area) if params.mode == "fast" else _creep(trial, series, area, sigma)
    if test and test.resistance is not None:
        code = "r_afo_mpa" if params.mode == "fast" else loads.CODES[params.contact]
        trial.out.add(code, test.resistance, normal_stress_mpa=figures(sigma))
        if not PLAUSIBLE_MPA[0] <= test.resistance <= PLAUSIBLE_MPA[1]:
            trial.note("implausible_strength", None, "Сопротивление неправдоподобно: проверьте единицы измерения.")
    return test


def _creep(trial: Trial[SpecimenParams], series: Scope[Params], area: float, sigma: float) -> Creep | None:
    params = series.params
    friction = params.friction_mpa or 0.0  # 6.2.5.4
    if params.friction_calibration:
        friction = float(series.calibrated("friction_calibration", sigma)[0])
    held = steps.read(trial, area, friction)
    if not held:
        trial.note("no_readings", None, "Нет отсчётов под нагрузкой.")
        return None
    resistance.check_steps(trial, held)
    if not resistance.is_finished(trial, held):
        loads.advise_next(trial, held, loads.propose(params, params.r_afo_mpa))
    elif trial.params.w_after_pct is None:
        trial.note("no_moisture", "6.2.4.8", "Не указана влажность в зоне среза после опыта.")
    return Creep(trial.index, sigma, held, resistance.find(trial, held))


def _summarise(creeps: Sequence[Creep], params: Params, result: Result) -> None:
    if params.friction_mpa is None and not params.friction_calibration:
        result.note("no_friction", "6.2.5.4", "Поправка на трение в приборе не задана и не введена.")
    result.tables = [output.steps_table(creep) for creep in creeps]
    result.charts = [output.load_chart(creeps), output.log_chart(creeps)]
    found = {creep.index: (creep.sigma, creep.resistance) for creep in creeps if creep.resistance is not None}
    pairs = list(found.values())
    if count_levels(sigma for sigma, _ in pairs) > 1:  # φ and c are optional: one stress does not ask for them
        line = strength.fit(pairs, PEAK, result, CLAUSES)
        result.charts.append(strength.envelope_chart([strength.Family(pairs, line)]))
        for index, (sigma, tau) in found.items():
            result.specimens[index].add(PEAK.sigma, sigma)
            result.specimens[index].add(PEAK.tau, tau)
    result.charts += [output.creep_curves(creep, alone=len(creeps) == 1) for creep in creeps]


METHOD = Method(
    name="frozen_adfreeze_shear",
    title="Срез по поверхности смерзания",
    standard=GOST_12248,
    section="6.2",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("phi_deg", "c_mpa", "r_af_mpa", "r_sh_mpa", "r_sh_i_mpa", "r_afo_mpa"),
    reports=(
        *("r_af_mpa", "r_sh_mpa", "r_sh_i_mpa", "r_afo_mpa"),
        *("phi_deg", "c_mpa", "tan_phi", "sigma_mpa", "tau_mpa"),
    ),
    compute=compute,
    rules=RULES,
)
