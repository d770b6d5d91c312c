"""From rows of readings to the specimen's own compression (5.4.6.1)."""

import numpy as np

from ... import gauges
from ...readings import Floats, Sheet, falls
from ...trial import Trial
from .inputs import SpecimenParams

DIRECT = "settlement_mm"


def keep_measured(sheet: Sheet) -> None:
    sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")
    gauges.keep_measured(sheet, DIRECT)
    sheet.refuse("time_min", ~sheet.given("time_min"), "пропущено время")


def net_settlement(trial: Trial[SpecimenParams], height: float, direction: str) -> Floats:
    sheet = trial.sheet
    source = gauges.measured_columns(sheet, DIRECT)[0]
    if source != DIRECT:
        late_start = (np.arange(len(sheet)) == 0) & (sheet["time_min"] > 0)
        sheet.refuse("time_min", late_start, "первая строка — начальные показания индикаторов при времени 0")
    gross = gauges.travel(sheet, DIRECT, direction)
    loaded = (sheet["time_min"] > 0) | (gross != 0)
    net: Floats = gross - _correction(trial) * loaded
    sheet.refuse(source, np.abs(net) >= height, "деформация не меньше высоты образца; проверьте единицы измерения")
    trial.out.columns = {
        "root_time": sheet.spread(np.sqrt(sheet["time_min"])),
        "net_settlement_mm": sheet.spread(net),
        "strain": sheet.spread(net / height),
    }
    return net


def _correction(trial: Trial[SpecimenParams]) -> float:
    params = trial.params
    if not params.apparatus_calibration:
        return params.apparatus_correction_mm or 0.0
    if params.apparatus_correction_mm is not None:
        raise trial.error("apparatus_correction_mm", "заполните либо поправку, либо тарировку прибора")
    return float(trial.calibrated("apparatus_calibration", trial.need("pressure_mpa"), from_origin=True)[0])
