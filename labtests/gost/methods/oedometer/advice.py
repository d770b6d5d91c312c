"""What section 5.4 proposes before the test, and how the running step stands."""

from collections.abc import Sequence
from functools import partial

from ...journal import Specimen
from ...numbers import exceeds, show
from ...result import Result
from ...stabilisation import READING_MINUTES, progress
from ...trial import Trial
from ..common import MAX_SOIL_STRESS_MPA
from ..soil_facts import CLAY_SOILS, ends_by_t100, listed, stabilisation_hours
from . import tables
from .holding import Held
from .inputs import Params, Readings, SpecimenParams
from .steps import Step, first_loading

MOST_PROPOSED = 100


def has_structure(params: Params) -> bool:
    """5.4.4.3 is for undisturbed clay and organo-mineral soils."""
    return params.structure != "disturbed" and (params.soil_type != "sand" or params.soil_kind == "organomineral")


def plan(params: Params, specimens: Sequence[Specimen[SpecimenParams, Readings]], result: Result) -> None:
    if params.state == "saturated" and params.soil_type:
        how = "2–5 сут" if params.soil_type in CLAY_SOILS else "до появления воды над штампом"
        result.advise("5.4.3.4", f"Водонасыщение — снизу вверх под арретиром, {how}.")
    first = tables.first_step(params.soil_type, params.i_l, params.e0, params.soil_kind)
    pressures = _pressures(params, first)
    blank = [f"specimens.{n}.readings" for n, item in enumerate(specimens) if not _begun(item.readings)]
    fills = {f"{path}.pressure_mpa": [0, *pressures] for path in blank}
    if params.k_moisture:
        size, held = tables.table_5_10(params.k_moisture)
        message = f"Ступени по таблице 5.10 — по {show(size)} МПа до {show(pressures[-1])} МПа, по {show(held)} ч."
        result.advise("5.4.4.7", message, fills)
    elif first:
        result.advise("5.4.4.2", f"Ступени давления по таблице {first.table}: {listed(pressures)} МПа.", fills)
    else:
        result.advise("5.4.4.2", "Чтобы подобрать ступени, нужны вид грунта и I_{L}, для песка и органики — e_{0}.")
    if params.soil_type and has_structure(params) and not params.k_moisture:
        result.advise("5.4.4.3", "Если нужна p_{str}, начните со ступеней по 0,0025 МПа, пока ε не превысит 0,005.")
    schedule: dict[str, list[float]] = {}
    for path in blank if pressures else ():
        schedule |= {f"{path}.pressure_mpa": [0, pressures[0]], f"{path}.time_min": [0, *READING_MINUTES]}
    message = (
        "Отсчёты на ступени — сразу, через 0,25; 0,5; 1; 2; 5; 10; 20; 30 мин, далее каждый час рабочего дня, "
        "затем в начале и конце дня."
    )
    result.advise("5.4.4.4", message, schedule)
    which = "Последнюю ступень" if params.k_moisture else "Каждую ступень"
    if ends_by_t100(params) and not params.k_moisture:
        result.advise("5.4.4.5", f"{which} выдерживайте до конца фильтрационной консолидации t_{{100}}.")
    elif hours := stabilisation_hours(params):
        result.advise("5.4.4.6", f"{which} выдерживайте, пока деформация не снизится до 0,05 % за {show(hours)} ч.")


def _begun(readings: Readings) -> bool:
    return any(cell is not None for column in (readings.pressure_mpa, readings.time_min) for cell in column)


def _pressures(params: Params, first: tables.FirstStep | None) -> list[float]:
    final, enough = params.max_pressure_mpa or MAX_SOIL_STRESS_MPA, partial(tables.far_enough, params)
    if not params.k_moisture:
        return tables.doubling(first.mpa, final, enough) if first else []
    size = tables.table_5_10(params.k_moisture)[0]
    pressures = [min(size, final)]
    while not enough(pressures) and exceeds(final, pressures[-1]) and len(pressures) < MOST_PROPOSED:
        pressures.append(min(round(pressures[-1] + size, 6), final))
    return pressures


def running_step(trial: Trial[SpecimenParams], params: Params, steps: list[Step], held: Held) -> None:
    """Nothing is said once the specimen is taken out, or its last pressure is reached and has come to rest."""
    step, hours = steps[-1], stabilisation_hours(params)
    whole = tables.far_enough(params, [pressure for pressure, _ in first_loading(steps)[1:]])
    if trial.params.w_after_pct is not None or not len(step.minutes) or (len(steps) == 1 and step.pressure == 0):
        return
    clause, done = held.clause, bool(held.verdict)
    if params.k_moisture and step.branch == "loading" and not whole:
        due = tables.table_5_10(params.k_moisture)[1]
        clause, done = "5.4.4.7", not exceeds(60 * due, step.minutes[-1])
        state = f"прошло {show(step.minutes[-1] / 60, '0.1')} ч из {show(due)}"
    elif held.by_t100:
        t100 = held.found and held.found.t100
        state = f"t_{{100}} = {show(t100, '0.1')} мин" if t100 else "время t_{100} пока не найдено"
    elif hours:
        state = progress(step.minutes, step.creep, hours)
    else:
        return
    if not (done and whole and step.branch == "loading"):
        words = "Можно переходить к следующей." if done else "Продолжайте выдерживать."
        trial.advise(clause, f"Ступень {show(step.pressure)} МПа: {state}. {words}", "done" if done else "wait")
