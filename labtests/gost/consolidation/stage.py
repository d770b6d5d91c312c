"""The consolidation stage of a shear or triaxial test: its table of readings and its characteristics."""

from typing import Annotated, Any

import numpy as np

from ..catalogue import figures
from ..fields import Column, Input, Numbers, ReadingsInputs, Words, exclusion
from ..readings import falls
from ..result import Part
from ..trial import Trial
from .analysis import Consolidation, analyse

TABLE, TIME, SETTLEMENT = "consolidation", "consolidation_time_min", "consolidation_settlement_mm"
STAGE_TABLES = {TABLE: "Консолидация"}
STAGE_CODES = ("cv_sqrt_cm2_min", "cv_log_cm2_min", "c_alpha", "t50_min", "t90_min", "t100_min")
DRAINAGES = {"double": "двухстороннее", "single": "одностороннее"}

Drainage = Annotated[str | None, Input(label="Дренирование", kind="choice", choices=DRAINAGES)]
Temperature = Annotated[float | None, Input(label="Температура", symbol="T", unit="°C", low=0, high=60)]


class StageReadings(ReadingsInputs):
    consolidation_time_min: Annotated[
        Numbers, Column(label="Время от приложения нагрузки", symbol="t", unit="мин", low=0, high=1e7, table=TABLE)
    ] = []
    consolidation_settlement_mm: Annotated[
        Numbers, Column(label="Деформация за ступень", symbol="Δh", unit="мм", low=-200, high=200, table=TABLE)
    ] = []
    consolidation_excluded: Annotated[Words, exclusion(TABLE)] = []


def stage(
    trial: Trial[Any],
    *,
    height_mm: float | None,
    drainage: str | None,
    temperature_c: float | None,
    pressure_mpa: float | None,
) -> Consolidation | None:
    """None if the stage's table is empty, or the height is not known."""
    sheet = trial.table(TABLE)
    sheet.drop_unfinished([TIME, SETTLEMENT])
    if not len(sheet):
        return None
    sheet.refuse(TIME, falls(sheet[TIME]), "время идёт назад")
    if height_mm is None:
        trial.note("no_height", "К.3", "Не указана высота образца: кривая консолидации не обработана.")
        return None
    too_large = np.abs(sheet[SETTLEMENT]) >= height_mm
    sheet.refuse(SETTLEMENT, too_large, "деформация не меньше высоты образца; проверьте единицы измерения")
    found = analyse(
        trial,
        sheet[TIME],
        sheet[SETTLEMENT],
        height_mm=height_mm,
        drainage=drainage,
        temperature_c=temperature_c,
        key=TABLE,
        section=f"Консолидация образца {trial.index + 1}",
        name="Консолидация",
    )
    report(trial.out, found, pressure_mpa)
    trial.result.charts += [
        chart.model_copy(update={"key": f"{chart.key}_{trial.index}", "title": chart.title.partition(". ")[2]})
        for chart in found.charts
    ]
    return found


def report(out: Part, found: Consolidation, pressure_mpa: float | None) -> None:
    """Adds `STAGE_CODES`."""
    conditions = at_pressure(pressure_mpa)
    values = (found.cv_sqrt, found.cv_log, found.c_alpha, found.t50, found.t90, found.t100)
    for code, value in zip(STAGE_CODES, values, strict=True):
        out.add(code, value, three_digits(value) if value and code != "c_alpha" else None, **conditions)


def at_pressure(pressure_mpa: float | None) -> dict[str, str]:
    return {} if pressure_mpa is None else {"pressure_mpa": figures(round(pressure_mpa, 4))}


def three_digits(value: float) -> str:
    """The step that keeps three significant digits: cv and the times range over several orders."""
    places = 2 - int(f"{value:.2e}".partition("e")[2])
    return f"{10.0**-places:.{max(places, 0)}f}"
