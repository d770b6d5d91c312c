"""Vertical deformation in a ring: from gauges or as typed, less the apparatus's own (GOST 12248-2010, 5.4.6.1)."""

from typing import Annotated, Any

import numpy as np

from .fields import Calibration, Column, Input
from .numbers import round_to, show
from .readings import Floats, Sheet, carried_down, runs
from .trial import Scope, Trial

GAUGES = ("gauge_1_mm", "gauge_2_mm", "gauge_3_mm", "gauge_4_mm")
GAUGE_DIRECTIONS = {"up": "растут", "down": "убывают"}
OPPOSITE_GAUGES_MM = 0.1
REMEASURED_MM = 0.5  # the program's own allowance between the gauges and the control measurement

ApparatusCalibration = Annotated[
    Calibration | None,
    Input(
        label="Тарировка прибора",
        kind="table",
        headings=("Давление, МПа", "Деформация прибора, мм"),
        low=-5,
        high=5,
        instrument=True,
        extra=True,
    ),
]
HeightAfter = Annotated[float | None, Input(label="Высота после опыта", unit="мм", low=2, high=1000, extra=True)]


def gauge(number: int) -> Column:
    return Column(
        label=f"Индикатор {number}", symbol=f"n_{{{number}}}", unit="мм", low=-200, high=200, extra=number > 2
    )


def measured_columns(sheet: Sheet, direct: str) -> list[str]:
    """The gauges in use, or else the column `direct`, which holds the deformation ready made."""
    return [key for key in GAUGES if sheet.has(key)] or [direct]


def keep_measured(sheet: Sheet, direct: str) -> None:
    columns = measured_columns(sheet, direct)
    if columns != [direct]:
        sheet.refuse(direct, sheet.given(direct), "заполните либо индикаторы, либо деформацию")
    sheet.drop_unfinished(columns)


def travel(sheet: Sheet, direct: str, direction: str) -> Floats:
    """The deformation as given, or the mean travel of the gauges from their first readings."""
    columns = measured_columns(sheet, direct)
    if columns == [direct]:
        return sheet[direct]
    moved = np.array([sheet[key] - sheet[key][0] for key in columns]) * (-1 if direction == "down" else 1)
    opposite = (moved.max(axis=0) > OPPOSITE_GAUGES_MM) & (moved.min(axis=0) < -OPPOSITE_GAUGES_MM)
    sheet.refuse(columns[-1], opposite, "индикаторы ушли от начальных показаний в разные стороны")
    mean: Floats = moved.mean(axis=0)
    return mean


def net_settlement(trial: Trial[Any], direction: str) -> Floats:
    """`settlement_mm` or the gauges' travel under `pressure_mpa`, less the apparatus correction."""
    sheet = trial.sheet
    sheet.refuse("pressure_mpa", ~sheet.given("pressure_mpa"), "пропущено давление")
    pressure = sheet["pressure_mpa"]
    if not sheet.has("settlement_mm"):
        message = "первая строка — начальные показания индикаторов при давлении 0"
        sheet.refuse("pressure_mpa", (np.arange(len(sheet)) == 0) & (pressure != 0), message)
    return travel(sheet, "settlement_mm", direction) - correction(trial, pressure)


def correction(trial: Trial[Any], pressure: Floats) -> Floats:
    """From `apparatus_calibration`, or written at least once in each step, or none."""
    sheet, key = trial.sheet, "apparatus_correction_mm"
    if trial.params.apparatus_calibration:
        sheet.refuse(key, sheet.given(key), "заполните либо поправки, либо тарировку прибора")
        return trial.calibrated("apparatus_calibration", pressure, from_origin=True)
    if not sheet.has(key):
        return np.zeros(len(sheet))
    typed = sheet[key]
    for span in runs(pressure):
        typed[span] = carried_down(carried_down(typed[span])[::-1])[::-1]
    typed[np.isnan(typed) & (pressure == 0)] = 0
    sheet.refuse(key, np.isnan(typed), "на этой ступени нет поправки, хотя на других есть")
    return typed


def check_apparatus(trial: Trial[Any]) -> None:
    """An oedometer's own compression must be known, and taken off the gauges."""
    calibration, sheet = trial.params.apparatus_calibration, trial.sheet
    if calibration and calibration[-1][0] < 1:
        message = f"Прибор тарирован до {show(calibration[-1][0])} МПа, а нужно не менее чем до 1 МПа."
        trial.note("short_calibration", "5.4.2.3", message)
    if any(map(sheet.has, GAUGES)) and not calibration and not sheet.has("apparatus_correction_mm"):
        message = "Из показаний индикаторов не вычтена деформация прибора: модули могут быть занижены."
        trial.note("no_apparatus_correction", "5.4.6.1", message)


def check_ring(
    scope: Scope[Any],
    diameter: float | None,
    height: float | None,
    clause: str = "5.4.1.4",
    least_mm: float = 70,
    ratios: tuple[float, float] = (2.8, 3.5),
) -> None:
    """The size of a specimen, by default for an oedometer."""
    if diameter is not None and diameter < least_mm:
        scope.note("small_specimen", clause, f"Диаметр {show(diameter)} мм меньше {show(least_mm)} мм.")
    if diameter and height and not ratios[0] <= round_to(diameter / height, "0.01") <= ratios[1]:
        limits = f"от {show(ratios[0])} до {show(ratios[1])}"
        message = f"Отношение диаметра к высоте {show(diameter / height, '0.01')} вне пределов {limits}."
        scope.note("specimen_proportions", clause, message)


def check_height_after(scope: Scope[Any], by_gauges: float, clause: str) -> None:
    measured = scope.params.height_after_mm
    if measured is not None and abs(measured - by_gauges) > REMEASURED_MM:
        message = f"Высота после опыта {show(measured)} мм, а по отсчётам — {show(by_gauges, '0.01')} мм."
        scope.note("height_mismatch", clause, message)
