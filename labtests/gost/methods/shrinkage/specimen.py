"""One specimen: volume, moisture and shrinkage at each measurement (5.6.5.3)."""

import math

import numpy as np

from ...gauges import check_ring
from ...numbers import show
from ...readings import Floats, Sheet, falls
from ...trial import Trial
from . import checks, knee
from .charts import charts
from .inputs import DIAMETERS, Params, SpecimenParams

DENSITY_G_CM3 = (0.1, 5)  # beyond these, a unit is wrong


def evaluate(trial: Trial[SpecimenParams], params: Params, numbered: bool) -> None:
    sheet, own = trial.sheet, trial.params
    across = _diameter_columns(sheet)
    mass, height = sheet["mass_g"] - (own.tare_g or 0), sheet["height_mm"]
    diameter = np.mean([sheet[key] for key in across], axis=0)
    volume = _volume(diameter, height)
    sized = np.flatnonzero(~np.isnan(volume))
    _refuse_impossible(sheet, mass, volume)
    if len(sized) < 2 or not sheet.has("mass_g"):
        trial.note("no_readings", None, "Нужны хотя бы два измерения массы и размеров: усадка не определена.")
        return
    if across != ["diameter_mm"] and len(across) < len(DIAMETERS):
        trial.note("few_diameters", "5.6.3.4", "Диаметр измерен менее чем по трём направлениям.")
    if own.cracked:
        trial.note("cracked", "5.6.1.6", "При сушке образовались трещины: объём по наружным размерам завышен.")
    checks.check_course(trial, mass, height, diameter)

    h0, d0 = _initial_size(trial, params, height, diameter)
    check_ring(trial, own.diameter_mm or round(d0, 1), own.height_mm or h0, "5.6.2.4")
    shrinkages = {
        "shrinkage_height": (h0 - height) / h0,  # 5.43
        "shrinkage_diameter": (d0 - diameter) / d0,  # 5.44
        "shrinkage_volume": 1 - (diameter / d0) ** 2 * height / h0,  # 5.45
    }
    w = _moisture(trial, mass)
    columns = {"w": w, "volume_cm3": volume, **shrinkages}
    trial.out.columns = {key: sheet.spread(values) for key, values in columns.items()}
    last = sized[-1]
    if shrinkages["shrinkage_volume"][last] < 0:
        trial.note("no_shrinkage", "5.6.5.3", "Конечный объём больше начального: усадка не определена.")
    elif _dried(trial, w[: last + 1], sheet["stage"][last]):
        for code, values in shrinkages.items():
            trial.out.add(code, values[last])

    known = ~np.isnan(w + volume)
    if not known.any():
        return
    checks.check_paste(trial, params, float(w[~np.isnan(w)][0]))
    found = None
    if known.sum() >= 4 and np.ptp(w[known]) > checks.DRY_W:
        found = knee.find(trial, w[known], volume[known])
        trial.out.add("w_shrinkage", found.w)
    else:
        trial.note("no_knee", knee.CLAUSE, "Для предела усадки нужны хотя бы четыре измерения при разной влажности.")
    trial.result.charts += charts(trial.index, w[known], volume[known], found, numbered)


def _volume(diameter_mm: Floats, height_mm: Floats) -> Floats:
    return math.pi * diameter_mm**2 * height_mm / 4 / 1000  # 5.41, in cm³


def _diameter_columns(sheet: Sheet) -> list[str]:
    used = [key for key in DIAMETERS if sheet.has(key)]
    if not used:
        return ["diameter_mm"]
    sheet.refuse("diameter_mm", sheet.given("diameter_mm"), "заполните либо три диаметра, либо средний")
    begun = np.any([sheet.given(key) for key in used], axis=0) & (np.arange(len(sheet)) < len(sheet) - 1)
    for key in used:
        sheet.refuse(key, begun & ~sheet.given(key), "пропущено значение")
    return used


def _refuse_impossible(sheet: Sheet, mass: Floats, volume: Floats) -> None:
    stage = sheet["stage"]
    sheet.refuse("time_h", falls(sheet["time_h"]), "время идёт назад")
    if sheet.has("stage"):
        sheet.refuse("stage", ~np.isin(stage, (1, 2, 3)), "укажите этап: 1, 2 или 3")
        sheet.refuse("stage", falls(stage), "этапы идут по порядку")
    sheet.refuse("mass_g", mass <= 0, "не больше массы стекла")
    density = mass / volume
    wrong = (density < DENSITY_G_CM3[0]) | (density > DENSITY_G_CM3[1])
    sheet.refuse("mass_g", wrong, "масса не согласуется с размерами; проверьте единицы измерения")


def _initial_size(
    trial: Trial[SpecimenParams], params: Params, height: Floats, diameter: Floats
) -> tuple[float, float]:
    own = trial.params
    if params.structure == "disturbed":
        if own.height_mm and own.diameter_mm:
            return own.height_mm, own.diameter_mm
        trial.note("no_ring", "5.6.3.6", "Не указаны размеры кольца: за начальные принято первое измерение.")
    first = int(np.argmax(~np.isnan(height + diameter)))
    if trial.sheet.rows[first] > 0:
        message = f"За начальные приняты размеры из строки {trial.sheet.rows[first] + 1}, а не из первой."
        trial.note("late_start", "5.6.3.4", message)
    return float(height[first]), float(diameter[first])


def _moisture(trial: Trial[SpecimenParams], mass: Floats) -> Floats:
    dry = trial.params.dry_mass_g
    baked = mass[(trial.sheet["stage"] == 3) & ~np.isnan(mass)]
    if dry is None and not len(baked):
        trial.note("no_dry_mass", "5.6.5.3", "Не известна масса сухого грунта: влажность и w_{y} не определены.")
        return np.full(len(mass), np.nan)
    dry = dry or float(baked[-1])
    w = (mass - dry) / dry  # 5.42
    trial.sheet.refuse("mass_g", w < -checks.DRY_W, f"меньше массы сухого грунта ({show(dry)} г)")
    if np.nanmax(w) > 30:
        raise trial.error("dry_mass_g", "несоразмерна массе образца; проверьте единицы измерения")
    return w


def _dried(trial: Trial[SpecimenParams], w: Floats, stage: float) -> bool:
    """Whether the last sizes may stand as final. A drying known to be in its first stage gives no shrinkage yet."""
    known = w[~np.isnan(w)]
    if stage == 1:
        trial.note("not_dry", "5.6.1.6", "Размеры измерены только на первом этапе сушки: усадка не определена.")
        return False
    if len(known) and known[-1] > checks.DRY_W:
        message = f"Последние размеры измерены при влажности {show(known[-1], '0.001')}: усадка может быть занижена."
        trial.note("not_dry", "5.6.1.6", message)
    elif not len(known):
        trial.note("not_dry", "5.6.1.6", "Не подтверждено, что образец высох: усадка может быть занижена.")
    return True
