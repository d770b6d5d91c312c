"""What the standard asks of a specimen and of its pressures."""

import math
from itertools import pairwise

from ...fitting import SAME_LEVEL
from ...gauges import check_apparatus, check_ring
from ...numbers import exceeds, show
from ...result import Result
from ...trial import Trial
from ..soil_facts import CLAY_SOILS, check_particles, listed
from . import tables
from .inputs import Params, SpecimenParams
from .moduli import small_steps
from .steps import Step, first_loading


def check_series(params: Params, result: Result) -> None:
    if params.soil_type == "sand" and params.sand_grade in ("coarse", "medium"):
        result.note("method_not_for_soil", "5.4.1.1", "Из песков метод распространяется только на мелкие и пылеватые.")
    hours = params.saturation_h
    if params.state == "saturated" and params.soil_type in CLAY_SOILS and hours is not None and not 48 <= hours <= 120:
        result.note("saturation_time", "5.4.3.4", f"Водонасыщение длилось {show(hours)} ч, а нужно 2–5 сут.")


def check_specimen(trial: Trial[SpecimenParams], params: Params) -> None:
    check_ring(trial, trial.params.diameter_mm, trial.params.height_mm)
    check_particles(trial, params.largest_particle_mm, trial.params.height_mm, "5.4.1.4")
    check_apparatus(trial)


def check_loading(trial: Trial[SpecimenParams], params: Params, steps: list[Step], e0: float | None) -> None:
    curve = first_loading(steps)
    pressures = [pressure for pressure, _ in curve[1:]]
    if len(pressures) < tables.FEWEST_STEPS:
        trial.note("few_steps", "5.4.4.2", f"Ступеней нагружения {len(pressures)}, а нужно не менее пяти.")
    rose = [
        step.pressure for step in steps if step.branch != "unloading" and step.strain < step.before and step.pressure
    ]
    if rose:
        message = (
            f"С ростом давления деформация уменьшилась на ступенях {listed(rose)} МПа: набухание или ошибка отсчёта."
        )
        trial.note("settlement_decreased", None, message)
    if not pressures:
        return
    _check_final(trial, params, pressures[-1])
    if params.steps_by_programme:
        return
    if params.k_moisture:
        _check_fill(trial, params.k_moisture, pressures)
    else:
        first = tables.first_step(params.soil_type, params.i_l, e0, params.soil_kind)
        _check_doubling(trial, params, pressures, small_steps(curve), first)
    again = [step.pressure for step in steps if step.branch == "reloading"]
    if odd := [pressure for pressure in again if not any(_same(pressure, known) for known in pressures)]:
        message = f"Ступеней повторного нагружения {listed(odd)} МПа не было при первом нагружении."
        trial.note("reloading_steps", "5.4.4.8", message)


def _same(pressure: float, other: float) -> bool:
    return math.isclose(pressure, other, rel_tol=SAME_LEVEL)


def _above(pressure: float, limit: float) -> bool:
    return pressure > limit and not _same(pressure, limit)


def _check_final(trial: Trial[SpecimenParams], params: Params, final: float) -> None:
    overburden = tables.overburden(params)
    if overburden is not None and not exceeds(final, overburden):
        source = ", оценка ρ·g·z без взвешивания водой" if params.overburden_mpa is None else ""
        message = f"Конечное давление {show(final)} МПа не больше бытового ({show(overburden, '0.001')} МПа{source})."
        trial.note("below_overburden", "5.4.1.3", message)
    if params.max_pressure_mpa and _above(params.max_pressure_mpa, final):
        message = f"Нагрузка доведена до {show(final)} МПа, а задано {show(params.max_pressure_mpa)} МПа."
        trial.note("below_programme", "5.4.4.2", message)


def _check_fill(trial: Trial[SpecimenParams], k_moisture: float, pressures: list[float]) -> None:
    size, _ = tables.table_5_10(k_moisture)
    if large := [high for low, high in pairwise([0, *pressures]) if _above(high - low, size)]:
        message = f"На ступенях {listed(large)} МПа давление выросло больше чем на {show(size)} МПа (таблица 5.10)."
        trial.note("fill_steps", "5.4.4.7", message)


def _check_doubling(
    trial: Trial[SpecimenParams], params: Params, pressures: list[float], small: int, first: tables.FirstStep | None
) -> None:
    """`small` steps of 0.0025 MPa come first, and after them the usual series is joined at its next value."""
    usual = pressures[small:]
    if first and usual:
        due = first.mpa
        while small and not _above(due, pressures[small - 1]):
            due = tables.doubled(due)
        excused = first.firm and not _above(usual[0], tables.overburden(params) or 0)
        if _above(usual[0], due) and not excused:
            which = "Ступень после малых" if small else "Первая ступень"
            message = f"{which} {show(usual[0])} МПа больше, чем следует из таблицы {first.table}: {show(due)} МПа."
            trial.note("first_step", "5.4.4.3" if small else "5.4.4.2", message)
    odd = [
        high
        for low, high in pairwise(usual)
        if not (_same(high, 2 * low) or _same(high, tables.doubled(low)) or (high == usual[-1] and high < 2 * low))
    ]
    if odd:
        message = f"Давления {listed(odd)} МПа не равны удвоенным предыдущим, а ступени по программе не отмечены."
        trial.note("steps_not_doubled", "5.4.4.2", message)
