"""The last step of compression before the shear (5.1.4.3, 5.1.4.4, 5.1.4.13)."""

import numpy as np

from ...consolidation import Consolidation, finished, stage
from ...consolidation.stage import SETTLEMENT, TABLE, TIME
from ...numbers import show
from ...readings import Floats, falls
from ...result import Chart, Heading, Trace
from ...stabilisation import SHORTEST_WINDOW_H, missed_readings, progress, stabilised
from ...trial import Trial
from ..soil_facts import ends_by_t100, listed, stabilisation_hours
from .inputs import QUICK, Params, SpecimenParams
from .specimen import normal_stress


def precompress(trial: Trial[SpecimenParams], series: Params, running: bool) -> Consolidation | None:
    """`running`: the shear has not begun, so the technician is told whether it may."""
    findings = trial.result.findings
    known = len(findings)
    sheet = trial.table(TABLE)
    sheet.drop_unfinished([TIME, SETTLEMENT])
    if not len(sheet):
        return None
    minutes, mm, height = sheet[TIME], sheet[SETTLEMENT], trial.params.height_mm
    sheet.refuse(TIME, falls(minutes), "время идёт назад")
    if series.scheme == QUICK:
        trial.note("consolidated_quick", "5.1.3.2", "Перед быстрым срезом образец не уплотняют, а уплотнение записано.")
        return None
    if height is None:
        trial.note("no_height", "4.7", "Не указана высота образца: уплотнение не обработано.")
        return None
    start = height - (trial.params.settlement_before_mm or 0)
    if start <= 0:
        raise trial.error("settlement_before_mm", "должна быть меньше высоты образца")
    sheet.refuse(SETTLEMENT, np.abs(mm) >= start, "деформация не меньше высоты образца; проверьте единицы измерения")
    if ends_by_t100(series) is False:
        _until_stable(trial, minutes, mm / height, stabilisation_hours(series), running)
        return None
    del findings[known:]  # `stage` reads the table again, and would repeat what was said of its rows
    found = stage(
        trial,
        height_mm=start,
        drainage=series.drainage,
        temperature_c=series.temperature_c,
        pressure_mpa=None if (sigma := normal_stress(trial)) is None else round(sigma, 3),
    )
    if found and ends_by_t100(series):
        _until_t100(trial, minutes, mm, found, running)
    return found


def _until_t100(trial: Trial[SpecimenParams], minutes: Floats, mm: Floats, found: Consolidation, running: bool) -> None:
    if missed := missed_readings(minutes):
        trial.note("reading_schedule", "5.1.4.3", f"При уплотнении нет отсчётов около {listed(missed)} мин.")
    if found.complete:
        if running:
            message = f"Консолидация завершена, t_{{100}} = {show(found.t100, '0.1')} мин: можно начинать срез."
            trial.advise("5.1.4.3", message, "done")
        return
    if finished(minutes, mm) is False:
        trial.note("not_consolidated", "5.1.4.3", "Конечная ступень уплотнения не выдержана до t_{100}.")
    else:
        trial.note("consolidation_unchecked", "5.1.4.3", "По кривой уплотнения не видно, достигнуто ли t_{100}.")
    if running:
        trial.advise("5.1.4.3", "Время t_{100} пока не найдено: продолжайте уплотнение.", "wait")


def _until_stable(
    trial: Trial[SpecimenParams], minutes: Floats, strain: Floats, hours: float | None, running: bool
) -> None:
    verdict = stabilised(minutes, strain, hours)
    if verdict is False:
        message = f"Условная стабилизация уплотнения (0,05 % за {show(hours or SHORTEST_WINDOW_H)} ч) не достигнута."
        trial.note("not_stabilised", "5.1.4.13", message)
    elif verdict is None:
        reason = "мало отсчётов" if hours else "не задан вид грунта или время стабилизации"
        trial.note("stabilisation_unchecked", "5.1.4.13", f"Стабилизация уплотнения не проверена: {reason}.")
    if running and hours:
        words = "Можно начинать срез" if verdict else "Продолжайте уплотнение"
        trial.advise("5.1.4.13", f"{words}: {progress(minutes, strain, hours)}.", "done" if verdict else "wait")
    chart = Chart(
        key=f"precompression_{trial.index}",
        title="Конечная ступень уплотнения ε = f(t)",
        x=Heading(label="Время", symbol="t", unit="мин"),
        y=Heading(label="Относительная деформация", symbol="ε"),
        traces=[Trace(name="", x=minutes.tolist(), y=strain.tolist(), colour=trial.index)],
        section=f"Уплотнение образца {trial.index + 1}",
        y_down=True,
    )
    trial.result.charts.append(chart)
