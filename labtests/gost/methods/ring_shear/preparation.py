"""The checks of the specimen and its preparation: sections 6 and 7, and 8.2 to 8.8."""

from ...numbers import exceeds, show
from ...result import Result
from ...trial import Trial
from . import tables
from .inputs import Params, SpecimenParams
from .ring import Ring


def check_series(soil: Params, sigmas: list[float], result: Result) -> None:
    if (soil.soil_kind, soil.state) in (("collapsible", "natural"), ("swelling", "saturated")):
        message = (
            "Просадочные грунты испытывают водонасыщенными, набухающие — при природной влажности; "
            "иное допускается по специальной программе."
        )
        result.note("state_not_for_soil", "7.1", message)
    if soil.soil_type != "sand" and _short(soil.curing_h, 16):
        result.note("short_curing", "7.4", f"Паста выдержана {show(soil.curing_h)} ч, а нужно не менее 16 ч.")
    if soil.state == "saturated" and _short(soil.soaking_h, least := tables.soaking_h(soil)):
        message = f"Замачивание длилось {show(soil.soaking_h)} ч, а нужно не менее {duration(least or 0)}."
        result.note("short_soaking", "7.6", message)
    top = soil.max_stress_mpa
    if top and len(sigmas) >= 3 and not 0.98 * min(sigmas) <= top <= 1.02 * max(sigmas):
        message = f"Нормальные напряжения не охватывают σ′_{{c,max}} = {show(top)} МПа."
        result.note("stress_range", "8.2", message)
    _check_hold(soil, result)
    if _short(soil.transfer_hold_min, least := tables.TRANSFER_HOLD_MIN.get(soil.soil_type or "")):
        message = f"После переноса образцы выдержаны {show(soil.transfer_hold_min)} мин, а нужно {show(least)} мин."
        result.note("short_transfer_hold", "8.7", message)
    gap = tables.gap_mm(soil)
    if (
        soil.device_type != "B"
        and gap
        and soil.gap_mm is not None
        and exceeds(abs(soil.gap_mm / gap - 1), tables.ACCURACY)
    ):
        result.note("gap", "8.8", f"Зазор {show(soil.gap_mm)} мм, а для этого грунта нужен {show(gap)} мм.")


def _check_hold(soil: Params, result: Result) -> None:
    held, saturated = soil.step_hold_min, tables.saturated_clay(soil)
    if held is None or saturated is None:
        return
    low, high = tables.SATURATED_HOLD_MIN
    if saturated and not low <= held <= high:
        result.note("step_hold", "8.4", f"Ступени уплотнения выдержаны по {show(held)} мин, а нужно 10–15 мин.")
    if not saturated and _short(held, least := tables.hold_min(soil)):
        message = f"Ступени уплотнения выдержаны по {show(held)} мин, а нужно не менее {show(least)} мин."
        result.note("step_hold", "8.16", message)


def check_specimen(trial: Trial[SpecimenParams], soil: Params, ring: Ring | None) -> None:
    height = trial.params.height_mm
    if ring and ring.outer_mm < 70:
        trial.note("small_specimen", "7.2", f"Внешний диаметр {show(ring.outer_mm)} мм меньше 70 мм.")
    if ring and exceeds(0.5, ratio := ring.inner_mm / ring.outer_mm):
        trial.note("wide_ring", "7.2", f"Отношение D_{{i}}/D_{{a}} = {show(ratio, '0.001')} меньше 0,5.")
    if height is None:
        if len(trial.sheet):
            trial.note("no_dimensions", "4.6", "Не указана начальная высота образца.")
        return
    if height < (least := 15 if soil.structure == "undisturbed" else 5):
        trial.note("thin_specimen", "7.2", f"Высота {show(height)} мм меньше {least} мм.")
    if ring and exceeds(height, ring.width_mm):
        message = f"Высота {show(height)} мм больше ширины кольца {show(ring.width_mm)} мм."
        trial.note("specimen_proportions", "7.2", message)
    if soil.inclusion_mm and exceeds(soil.inclusion_mm, height / 6):
        message = f"Включение или каверна {show(soil.inclusion_mm)} мм больше 1/6 высоты образца."
        trial.note("large_inclusion", "7.3", message)
    teeth = soil.teeth_mm
    if (
        soil.device_type != "A"
        and teeth is not None
        and (exceeds(0.1 * height, teeth) or exceeds(teeth, 0.15 * height))
    ):
        trial.note("teeth", "6.6", f"Глубина зубцов {show(teeth)} мм вне пределов от 10 до 15 % высоты образца.")


def duration(hours: float) -> str:
    return f"{show(hours)} ч" if hours >= 1 else f"{show(60 * hours)} мин"


def _short(time: float | None, least: float | None) -> bool:
    return time is not None and least is not None and exceeds(least, time)
