"""What the standard asks of the soil, the specimen and the record."""

import numpy as np

from ...numbers import exceeds, round_to, show
from ...readings import Floats
from ...trial import Scope, Trial
from ..soil_facts import SATURATED_S_R
from .body import section_cm2
from .curve import Curve
from .inputs import Params, SpecimenParams

VACUUM_MPA = -0.1
PRESSURE_ERROR = 0.02  # 5.3.2.3


def check_series(scope: Scope[Params]) -> None:
    series = scope.params
    if series.scheme == "UU" and series.soil_type == "sand":
        scope.note("scheme_not_for_soil", "5.3.1.5", "Схема НН предназначена для глинистых и органических грунтов.")
    dry = series.s_r is not None and round_to(series.s_r, "0.01") <= SATURATED_S_R and series.state == "natural"
    if dry and series.saturated and series.for_strength:
        message = f"Прочность определяют для водонасыщенных грунтов, а у этого S_{{r}} = {show(series.s_r, '0.01')}."
        scope.note("scheme_not_for_soil", "5.3.1.5", message)
    if exceeds(series.membrane_modulus_mpa or 0, 1.6):
        scope.note("stiff_membrane", "5.3.3.4", "Модуль упругости оболочки больше 1,6 МПа.")
    if not series.saturated and series.volume_gauge != "cell":
        message = "Объём неводонасыщенного образца измеряют по жидкости в камере, а не по отжатой воде."
        scope.note("wrong_volume_gauge", "5.3.6.11", message)
    if series.scheme != "UU" and series.volume_gauge == "cell" and not series.expansion_calibration:
        scope.note("no_chamber_calibration", "5.3.7.1", "Нет тарировки камеры на расширение: ΔV принято без поправки.")


def check_size(trial: Trial[SpecimenParams], series: Params) -> None:
    diameter, height = trial.params.diameter_mm, trial.params.height_mm
    if diameter is None:
        return
    if (series.rod_area_cm2 or 0) > 1.05 * section_cm2(diameter):
        raise Scope(series, trial.result).error("rod_area_cm2", "больше площади образца; проверьте единицы измерения")
    if diameter < 35:
        trial.note("small_specimen", "5.3.1.7", f"Диаметр {show(diameter)} мм меньше 35 мм.")
    if height and not 1.85 <= round_to(height / diameter, "0.01") <= 2.25:
        message = f"Отношение высоты к диаметру {show(height / diameter, '0.01')} вне пределов от 1,85 до 2,25."
        trial.note("specimen_proportions", "5.3.1.7", message)
    if exceeds(series.largest_grain_mm or 0, diameter / 6):
        trial.note("large_grains", "5.3.1.7", "Включения крупнее 1/6 диаметра образца.")
    if exceeds(series.membrane_thickness_mm or 0, diameter / 100):
        trial.note("thick_membrane", "5.3.3.4", "Оболочка толще 1 % диаметра образца.")
    if (membrane := series.membrane_diameter_mm) and not 0.95 <= round_to(membrane / diameter, "0.01") <= 1:
        trial.note("membrane_fit", "5.3.3.4", "Диаметр оболочки вне пределов от 0,95 до 1 диаметра образца.")


def is_steady(pressure: Floats, nominal: float) -> bool:
    """A few stray readings of a log do not count."""
    return bool(np.mean(np.abs(pressure - nominal) > PRESSURE_ERROR * nominal + 1e-9) <= 0.02)


def check_record(trial: Trial[SpecimenParams], series: Params, curve: Curve, back_pressure: float | None) -> None:
    cell, top = trial.need("cell_pressure_mpa"), float(curve.deviator.max())
    if not is_steady(curve.sigma3, cell):
        trial.note("cell_pressure_drift", "5.3.1.3", "Давление в камере отклонялось от заданного более чем на 2 %.")
    if curve.pore is not None and back_pressure is not None:
        held = curve.pore if series.scheme == "CD" else curve.pore[:1][curve.strain[:1] < 1e-4]
        if len(held) and np.mean(np.abs(held - back_pressure) > max(0.05 * (cell - back_pressure), 0.005)) > 0.02:
            when, clause = ("при нагружении", "5.3.6.3") if series.scheme == "CD" else ("до нагружения", "5.3.5.2")
            trial.note("excess_pore_pressure", clause, f"Поровое давление {when} отличается от противодавления.")
    if curve.pore is not None and curve.pore.min() < VACUUM_MPA:
        message = "Поровое давление ниже −0,1 МПа. Если записан его прирост, σ_{3} должно быть без противодавления."
        trial.note("pore_below_vacuum", None, message)
    if (
        series.scheme == "CD"
        and back_pressure is None
        and trial.params.pore_pressure_b is not None
        and not trial.sheet.has("pore_pressure_mpa")
    ):
        message = "Противодавление не указано: эффективные напряжения приняты равными полным."
        trial.note("no_back_pressure", "5.3.6.3", message)
    first = float(curve.deviator[0]) - (trial.params.initial_deviator_mpa or 0)
    if top > 0 and curve.strain[0] < 1e-4 and abs(first) > 0.05 * top and series.loading == "kinematic":
        message = f"При Δh = 0 девиатор равен {show(curve.deviator[0], '0.001')} МПа: проверьте ноль силы и A_{{s}}."
        trial.note("not_zeroed", "5.3.7.1", message)
    if top > 0 and abs(curve.strain[0]) > 0.001 and first < 0.01 * top:
        message = "Первый отсчёт — без нагрузки, но с деформацией: Δh нужно считать от начала осевого нагружения."
        trial.note("not_zeroed", "5.3.7.1", message)
    if curve.b is not None and round_to(curve.b, "0.001") != 1:
        message = f"Площадь найдена при b = {show(curve.b, '0.01')} по принятому прочтению формул 5.15 и 5.16."
        trial.note("reading", "5.3.7.2", message)
