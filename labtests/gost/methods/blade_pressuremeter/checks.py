"""The requirements of sections 4, 5 and 7 that a journal can show."""

import math
from itertools import pairwise

import numpy as np

from ...fields import SpecimenInputs, inputs_of
from ...numbers import exceeds, round_to, show
from ...result import Advice
from ...trial import Scope, Trial
from .inputs import CLAYS, Params
from .line import from_overburden
from .programme import Programme
from .steps import Step, first_loading

AREA_TOLERANCE = 0.05
STEP_TOLERANCE = 0.2  # 7.1 lets the steps follow the weights at hand
TIMING_TOLERANCE = 0.3  # of the interval between readings


def check_setting(series: Scope[Params]) -> None:
    params = series.params
    if params.blade_length_mm and params.blade_width_mm:
        _check_blade(series, params.blade_length_mm, params.blade_width_mm)
    _check_borehole(series)
    if params.gauge_error_mm and exceeds(params.gauge_error_mm, 0.1):
        series.note("coarse_gauge", "5.5", "Погрешность измерения перемещений больше 0,1 мм.")
    if params.mode == "fast" and params.responsibility == "first" and params.k_mode is None:
        message = "Для уровня ответственности I быстрый режим требует сопоставления с медленным, а K_{II} не задан."
        series.note("fast_mode_unproven", "7.3", message)
    if params.mode == "slow" and params.k_mode is not None:
        series.note("unused_factor", "8.4", "В медленном режиме коэффициент K_{II} не применяют; в расчёт он не вошёл.")


def check_description(series: Scope[Params]) -> None:
    params = series.params
    keys = ["soil_type", "grading", "w_pct", "rho_g_cm3", "rho_s_g_cm3", "phi_deg", "c_mpa"]
    keys += ["w_l_pct", "w_p_pct"] if params.soil_type in CLAYS else []
    if missing := [inputs_of(Params)[key].label.lower() for key in keys if getattr(params, key) is None]:
        series.note("soil_not_described", "4.6", f"В описании грунта не указаны: {', '.join(missing)}.")


def _check_blade(series: Scope[Params], length: float, width: float) -> None:
    params, area = series.params, length * width / 100
    allowed: tuple[int, ...] = (300, 600)
    if params.soil_type != "organic" and params.placement == "massif":
        allowed = (600,)
    elif params.soil_type != "organic" and params.placement and params.depth_m is not None:
        allowed = (600,) if params.depth_m <= 10 else (300,)
    if all(exceeds(abs(area / nominal - 1), AREA_TOLERANCE) for nominal in allowed):
        message = (
            f"Площадь штампа-лопасти {show(area, '1')} см², а по таблице 1 — {' или '.join(map(str, allowed))} см²."
        )
        series.note("blade_area", "5.3", message)
    if exceeds(length, 3 * width):
        series.note("blade_proportions", "5.3", "Отношение сторон штампа-лопасти больше 3:1.")
    if params.blade_spacing_mm and exceeds(1.5 * width, params.blade_spacing_mm):
        series.note("blade_spacing", "5.3", "Расстояние между штампами-лопастями меньше полутора их ширин.")
    if params.layer_thickness_m is not None and exceeds(1.5 * length, 1000 * params.layer_thickness_m):
        series.note("thin_layer", "4.7", "Однородный слой тоньше полутора длин штампа-лопасти.")
    if params.placement == "below_bottom" and params.depth_m is not None and params.bottom_depth_m is not None:
        cover = 1000 * (params.depth_m - params.bottom_depth_m) - length / 2  # the depth is the blade's middle (6.1)
        if exceeds(length / 2, cover):
            series.note("shallow_blade", "4.14", "От забоя до верха штампа-лопасти меньше половины его длины.")


def _check_borehole(series: Scope[Params]) -> None:
    params = series.params
    depth, water = params.depth_m, params.water_depth_m
    submerged = depth is not None and water is not None and depth > water
    if params.placement != "massif" and params.pause_h and exceeds(params.pause_h, limit := 0.5 if submerged else 2):
        series.note("long_pause", "4.15", f"Перерыв после бурения {show(params.pause_h)} ч, более {show(limit)} ч.")
    if params.placement != "wall":
        return
    if depth is not None and params.bottom_depth_m is not None:
        above = round_to(params.bottom_depth_m - depth, "0.01")
        if not 1 <= above <= 3:
            series.note("distance_to_bottom", "4.12", f"От отметки испытания до забоя {show(above)} м, а нужно 1–3 м.")
    diameter, spacing = params.borehole_diameter_mm, params.blade_spacing_mm
    if diameter and spacing and exceeds(diameter + 20, spacing):
        message = "Диаметр скважины должен быть хотя бы на 2 см меньше расстояния между штампами-лопастями."
        series.note("wide_borehole", "4.13", message)
    firm_to = {"sandy_loam": 1, "loam": 0.75, "clay": 0.75}.get(params.soil_type or "", math.inf)
    if round_to(params.i_l or 0, "0.01") > firm_to or (submerged and params.soil_type != "organic"):
        message = (
            "В таком грунте или ниже уровня подземных вод таблица 1 не предусматривает испытания в стенках скважины."
        )
        series.note("unstable_wall", "5.3", message)


def check_steps(trial: Trial[SpecimenInputs], steps: list[Step], overburden: float | None, plan: Programme) -> None:
    if overburden is not None:
        _check_pressures(trial, from_overburden(first_loading(steps), overburden), overburden, plan)
    if unstable := [step for step in steps if step.stable is False]:
        trial.note("not_stabilised", "7.2", f"Условная стабилизация ({plan.criterion}) не достигнута {_at(unstable)}.")
    elif any(step.stable is None and step.pressure > 0 for step in steps):
        reason = "не хватает отсчётов по времени" if plan.minutes else "не указаны вид и состояние грунта"
        trial.note("stabilisation_unchecked", "7.2", f"Условная стабилизация не проверена: {reason}.")
    hasty = [
        step
        for before, step in pairwise(steps)
        if step.branch == before.branch != "unloading" and before.held and step.held and step.held < 0.98 * before.held
    ]
    if hasty:
        trial.note("short_hold", "7.2", f"Выдержка короче, чем на предыдущей ступени, {_at(hasty)}.")
    if missed := [step for step in steps if len(step.minutes) > 1 and _misses_readings(step, plan)]:
        trial.note("reading_intervals", "7.4", f"Отсчёты взяты не во все сроки таблицы 6 {_at(missed)}.")


def _check_pressures(trial: Trial[SpecimenInputs], steps: list[Step], overburden: float, plan: Programme) -> None:
    sizes = [after.pressure - before.pressure for before, after in pairwise(steps)]
    off_step = bool(sizes) and steps[0].pressure - overburden > STEP_TOLERANCE * sizes[0]
    if (count := len(sizes) + off_step) < 4:
        trial.note("few_steps", "7.1", f"Ступеней сверх бытового давления {count}, а нужно не менее четырёх.")
    if off_step:
        message = (
            f"При бытовом давлении {show(overburden)} МПа ступени нет: линейный участок начат со следующей, "
            f"{show(steps[0].pressure, '0.001')} МПа."
        )
        trial.note("no_overburden_step", "8.1", message)
    low, high = plan.steps_mpa or (0.01, 0.1)
    odd = [
        step
        for step, size in zip(steps[1:], sizes, strict=True)
        if exceeds(low * (1 - STEP_TOLERANCE), size) or exceeds(size, high * (1 + STEP_TOLERANCE))
    ]
    if odd:
        clause, words = ("7.1", plan.step_words) if plan.steps_mpa else ("5.2", "0,01–0,1 МПа")
        trial.note("step_size", clause, f"Ступень отличается от {words} {_at(odd)}.")


def _misses_readings(step: Step, plan: Programme) -> bool:
    due, taken = plan.due(step.minutes[-1]), step.minutes
    after = np.searchsorted(taken, due[1:]).clip(1, len(taken) - 1)
    nearest = np.minimum(np.abs(taken[after] - due[1:]), np.abs(taken[after - 1] - due[1:]))
    return bool((nearest > TIMING_TOLERANCE * np.diff(due)).any())


def _at(steps: list[Step]) -> str:
    listed = "; ".join(show(step.pressure, "0.001") for step in steps[:8])
    return f"при p = {listed}{'; …' if len(steps) > 8 else ''} МПа"


def running_step(steps: list[Step], overburden: float | None, plan: Programme) -> Advice | None:
    """A test with four steps above the overburden pressure and a stable last step may be over: it gets no advice."""
    last = steps[-1]
    if last.stable is None or last.held is None:
        return None
    name = f"Ступень {show(last.pressure, '0.001')} МПа"
    before = steps[-2].held if len(steps) > 1 and steps[-2].branch == last.branch != "unloading" else None
    if not last.stable:
        state = f"выдержана {show(last.held)} мин" if last.creep is None else f"прирост {show(last.creep, '0.001')} мм"
        message = f"{name} не стабилизировалась: {state}, а нужно {plan.criterion}."
        return Advice(clause="7.2", message=message, tone="wait")
    if before and last.held < 0.98 * before:
        return Advice(clause="7.2", message=f"{name}: выдержите не меньше предыдущей, {show(before)} мин.", tone="wait")
    if len(from_overburden(first_loading(steps), overburden or 0)) <= 4 or last.branch == "unloading":
        return Advice(clause="7.2", message=f"{name} стабилизировалась: можно переходить к следующей.", tone="done")
    return None
