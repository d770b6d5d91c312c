"""Swelling: GOST 12248-2010, section 5.6."""

from statistics import fmean

import numpy as np

from ...journal import Journal
from ...method import Method
from ...numbers import exceeds, round_to, show
from ...readings import Floats
from ...result import Heading, Result, Table
from ...trial import Scope, each
from ..common import GOST_12248
from . import output, pressure
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .rules import RULES
from .specimen import Swell, datum, evaluate

FIRST_PRESSURES_MPA = (0.0025, 0.025, 0.05, 0.1)  # 5.6.4.2
LATER_STEPS_MPA = (0.1, 0.2)
PRESSURE_SLACK = 0.2


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"structure": params.structure} if params.structure else {})
    swells = each(journal, result, lambda trial: evaluate(trial, params))
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    _check_soil(params, result)
    _add_free_swell([swell for swell in swells if swell.device == "free_swell"], result)
    _add_pressure(swells, Scope(params, result))
    if timed := [swell for swell in swells if len(swell.hours)]:
        result.charts.append(output.time_chart(timed))
    if dry := [str(swell.index + 1) for swell in swells if swell.moisture is None]:
        result.note("no_moisture", "5.6.4.5", f"Не определена влажность после набухания образцов № {', '.join(dry)}.")
    if not swells:
        _advise(journal, result)
    return result


def _check_soil(params: Params, result: Result) -> None:
    if params.soil_type == "sand":
        result.note("unsuitable_soil", "5.6.1.1", "Метод предназначен для глинистых грунтов.")
    if exceeds(params.largest_grain_mm or 0, 5):
        result.note("coarse_grains", "5.6.1.4", "Грунт с включениями крупнее 5 мм испытывать не допускается.")


def _add_free_swell(free: list[Swell], result: Result) -> None:
    if not free:
        return
    strain = fmean(swell.strain for swell in free)
    result.add("eps_sw0", strain)
    if moistures := [swell.moisture for swell in free if swell.moisture is not None]:
        result.add("w_sw0_pct", fmean(moistures))
    if len(free) > 1:
        each_one = "; ".join(f"№ {swell.index + 1}: {show(swell.strain, '0.001')}" for swell in free)
        result.note("several_free_swells", "5.6.1.7", f"Свободное набухание — среднее по образцам ({each_one}).")
    doubts = {"not_stabilised", "short_soaking", "negative_swell"}
    if not any(item.code in doubts and item.specimen == swell.index for item in result.findings for swell in free):
        headings = [Heading(label="Свободное набухание", step="0.001"), Heading(label="Грунт")]
        row: list[float | str | None] = [strain, _variety(round_to(strain, "0.001"))]
        result.tables.append(Table(title="Разновидность по ГОСТ 25100", headings=headings, rows=[row]))


def _variety(strain: float) -> str:
    """GOST 25100, from secondary sources."""
    degree = "не" if strain < 0.04 else "слабо" if strain <= 0.08 else "средне" if strain <= 0.12 else "сильно"
    return f"{degree}набухающий"


def _add_pressure(swells: list[Swell], scope: Scope[Params]) -> None:
    result, found = scope.result, None
    if loaded := [swell for swell in swells if swell.device == "oedometer"]:
        p, strain = pressure.curve(loaded)
        _check_programme(p, result)
        found = pressure.crossing(scope, p, strain)
        result.charts.append(output.pressure_chart(loaded, found))
    held = [swell.pressure for swell in swells if swell.device == "compensation"]
    if found and found.pressure is not None and not (held and found.extrapolated):
        result.add("p_sw_mpa", found.pressure, **datum(scope.params))
        result.tables.append(output.pressure_table(found.pressure, "extrapolated" if found.extrapolated else "found"))
        if held:
            message = f"Принято давление набухания по кривой; компенсационный метод дал {show(fmean(held))} МПа."
            result.note("two_pressures", "5.6.4.2", message)
    elif held:
        result.add("p_sw_mpa", fmean(held))
        result.tables.append(output.pressure_table(fmean(held), "compensated"))
        if loaded:
            result.note("two_pressures", "5.6.4.2", "Принято давление набухания, измеренное компенсационным методом.")


def _check_programme(p: Floats, result: Result) -> None:
    missed = [show(due) for due in FIRST_PRESSURES_MPA if exceeds(np.abs(p / due - 1).min(), PRESSURE_SLACK)]
    if missed:
        result.note("pressure_programme", "5.6.4.2", f"Нет образцов при давлении {'; '.join(missed)} МПа.")
    steps = np.diff(p[p >= (1 - PRESSURE_SLACK) * FIRST_PRESSURES_MPA[-1]])
    if exceeds(steps.max(initial=0), (1 + PRESSURE_SLACK) * LATER_STEPS_MPA[1]):
        message = f"Выше 0,1 МПа давление повышают на 0,1–0,2 МПа, а здесь шаг {show(steps.max())} МПа."
        result.note("pressure_step", "5.6.4.2", message)


def _advise(journal: Journal[Params, SpecimenParams, Readings], result: Result) -> None:
    """The first specimen is left for free swell."""
    programme = (*FIRST_PRESSURES_MPA, 0.2, 0.3)
    untouched = all(item.params.pressure_mpa is None and item.params.device is None for item in journal.specimens[1:])
    result.advise(
        "5.6.4.2",
        "Первый образец — в ПНГ, остальные — под давлением 0,0025; 0,025; 0,05; 0,1 МПа и далее через 0,1–0,2 МПа, "
        "пока набухание не прекратится. Замачивайте после стабилизации осадки.",
        {f"specimens.{index}.params.pressure_mpa": p for index, p in enumerate(programme, start=1) if untouched},
    )
    result.advise(
        "5.6.4.3",
        "Отсчёты — через 5, 10, 30 и 60 мин (0,083; 0,167; 0,5; 1 ч), затем через 2 ч в течение рабочего дня, "
        "затем в его начале и конце, пока прирост не станет не больше 0,01 мм за 16 ч.",
    )


METHOD = Method(
    name="swelling",
    title="Набухание",
    standard=GOST_12248,
    section="5.6",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=7,
    headline=("eps_sw0", "p_sw_mpa"),
    reports=("eps_sw0", "p_sw_mpa", "w_sw0_pct", "eps_sw", "w_sw_pct"),
    compute=compute,
    rules=RULES,
)
