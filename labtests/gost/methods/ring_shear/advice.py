"""What section 8 proposes before the test."""

from ...journal import Journal
from ...numbers import show
from ...result import Result
from ...trial import Trial
from . import tables
from .inputs import Params, Readings, SpecimenParams
from .preparation import duration
from .procedure import speed
from .ring import Ring


def for_series(journal: Journal[Params, SpecimenParams, Readings], rings: set[Ring], result: Result) -> None:
    soil = journal.params
    if soil.state == "saturated" and (hours := tables.soaking_h(soil)):
        result.advise("7.6", f"Замачивайте образцы не менее {duration(hours)}.")
    _stresses(journal, result)
    _consolidation(soil, result)
    if soil.device_type == "A" and (gap := tables.gap_mm(soil)):
        result.advise("8.8", f"Установите зазор {show(gap)} мм.", {"params.gap_mm": gap})
    if soil.loading == "static":
        result.advise("8.12", "Нагружайте ступенями по 5 % нормальной нагрузки, с отсчётами через 1–2 мин.")
    for ring in sorted(rings, key=lambda ring: ring.outer_mm):
        _rates(soil, ring, result, only=len(rings) == 1)
    if not rings and soil.loading == "kinematic":
        result.advise("8.18", "Укажите диаметры кольца: от них зависит скорость вращения.")


def for_specimen(
    trial: Trial[SpecimenParams], soil: Params, ring: Ring, sigma: float | None, t100: float | None
) -> None:
    if soil.loading == "static":
        if sigma and not len(trial.sheet):
            step = tables.STEP_SHARE * sigma
            torque = show(step / ring.tau_per_kn_cm, "0.001")
            trial.advise("8.12", f"Ступень нагрузки: Δτ = {show(step, '0.0001')} МПа, ΔM_{{t}} = {torque} кН·см.")
    elif (
        soil.purpose != "residual" and tables.saturated_clay(soil) and (rate := tables.rate_from_t100(soil, ring, t100))
    ):
        message = f"По t_{{100}} = {show(t100, '0.1')} мин скорость вращения — не более {speed(rate)}"
        trial.advise("8.10", f"{message}; вместо неё допускается скорость по таблице 8.2.")


def _stresses(journal: Journal[Params, SpecimenParams, Readings], result: Result) -> None:
    top, row = journal.params.max_stress_mpa, tables.stresses(journal.params)
    stresses = tuple(round(share * top, 6) for share in (0.25, 0.5, 1)) if top else row and row[0]
    if not stresses:
        return
    # A proposed stress would contradict a force that is already typed.
    untouched = all(specimen.params.normal_force_kn is None for specimen in journal.specimens)
    fills = {f"specimens.{index}.params.normal_stress_mpa": stress for index, stress in enumerate(stresses)}
    message = f"Напряжения консолидации: {'; '.join(map(show, stresses))} МПа."
    result.advise("8.2", message + (f" Ступени уплотнения: {row[1]}." if row else ""), fills if untouched else None)


def _consolidation(soil: Params, result: Result) -> None:
    saturated, hold, window = tables.saturated_clay(soil), tables.hold_min(soil), tables.window_h(soil)
    if saturated:
        result.advise(
            "8.4", "Выдерживайте ступени уплотнения по 10–15 мин, последнюю — до конца фильтрационной консолидации."
        )
    elif saturated is False and hold and window:
        message = f"Выдерживайте ступени уплотнения не менее {show(hold)} мин, последнюю — пока осадка"
        result.advise("8.16", f"{message} за {duration(window)} не станет меньше 0,05 % высоты.")


def _rates(soil: Params, ring: Ring, result: Result, *, only: bool) -> None:
    saturated = soil.purpose != "residual" and tables.saturated_clay(soil) is not False
    rate, final = tables.rate(soil, ring, saturated=saturated), tables.rate(soil, ring)
    if rate is None or final is None:
        return
    if soil.loading == "static":
        if soil.purpose == "residual":
            result.advise("8.23", f"Ступень закончена, когда вращение замедлилось до {speed(final)}.")
        elif soil.purpose == "both":
            result.advise("8.22", f"После среза вращайте до постоянной нагрузки, не быстрее {speed(final)}.")
        return
    radius = show(ring.mean_radius_mm, "0.1")
    message = f"Скорость вращения при среднем радиусе {radius} мм: {speed(rate)}."
    if ring.mean_radius_mm < tables.SMALLEST_RADIUS_MM:
        message += " Таблица начинается с 56 мм: взят её первый столбец."
    clause = "8.23" if soil.purpose == "residual" else "8.11" if saturated else "8.18"
    result.advise(clause, message, {"params.rotation_rate_deg_min": rate} if only else None)
    if soil.purpose == "both":
        message = f"После среза сделайте один-два оборота вдесятеро быстрее, затем вращайте со скоростью {speed(final)}"
        result.advise("8.21", f"{message} до постоянной нагрузки.")
