"""From rows of readings to the specimen's own compression (5.4.6.1)."""

import numpy as np

from ...readings import Floats, Sheet, falls
from ...trial import Trial
from .inputs import GAUGES, SpecimenParams

OPPOSITE_GAUGES_MM = 0.1


def keep_measured(sheet: Sheet) -> list[str]:
    """The columns in which the deformation was read."""
    gauges = [key for key in GAUGES if sheet.has(key)]
    if gauges:
        sheet.refuse("settlement_mm", sheet.given("settlement_mm"), "заполните либо индикаторы, либо деформацию")
    columns = gauges or ["settlement_mm"]
    sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")
    sheet.drop_unfinished(["time_min", *columns])
    return columns


def net_settlement(trial: Trial[SpecimenParams], columns: list[str], height: float, gauges_fall: bool) -> Floats:
    sheet = trial.sheet
    gross = sheet["settlement_mm"] if columns == ["settlement_mm"] else _travel(sheet, columns, gauges_fall)
    loaded = (sheet["time_min"] > 0) | (gross != 0)
    net: Floats = gross - _correction(trial) * loaded
    sheet.refuse(columns[0], np.abs(net) >= height, "деформация не меньше высоты образца; проверьте единицы измерения")
    trial.out.columns = {
        "root_time": sheet.spread(np.sqrt(sheet["time_min"])),
        "net_settlement_mm": sheet.spread(net),
        "strain": sheet.spread(net / height),
    }
    return net


def _travel(sheet: Sheet, gauges: list[str], gauges_fall: bool) -> Floats:
    late_start = (np.arange(len(sheet)) == 0) & (sheet["time_min"] > 0)
    sheet.refuse("time_min", late_start, "первая строка — начальные показания индикаторов при времени 0")
    travel = np.array([sheet[key] - sheet[key][0] for key in gauges]) * (-1 if gauges_fall else 1)
    opposite = (travel.max(axis=0) > OPPOSITE_GAUGES_MM) & (travel.min(axis=0) < -OPPOSITE_GAUGES_MM)
    sheet.refuse(gauges[-1], opposite, "индикаторы ушли от начальных показаний в разные стороны")
    mean: Floats = travel.mean(axis=0)
    return mean


def _correction(trial: Trial[SpecimenParams]) -> float:
    params = trial.params
    if not params.apparatus_calibration:
        return params.apparatus_correction_mm or 0.0
    if params.apparatus_correction_mm is not None:
        raise trial.error("apparatus_correction_mm", "заполните либо поправку, либо тарировку прибора")
    return float(trial.calibrated("apparatus_calibration", trial.need("pressure_mpa"), from_origin=True)[0])
