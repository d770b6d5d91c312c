"""One specimen: its swell (5.6.5.1), its moisture afterwards and the course of its test."""

from dataclasses import dataclass

import numpy as np

from ... import gauges
from ...catalogue import figures
from ...numbers import exceeds, show
from ...readings import Floats, Mask, falls
from ...stabilisation import increment
from ...trial import Trial
from .inputs import Params, SpecimenParams

ONSET_STRAIN = 0.001  # 5.6.4.3
IDLE_SOAKING_H = 72  # 5.6.4.3
STABLE_MM, STABLE_H = 0.01, 16  # 5.6.4.4
FREE_PRESSURE_MPA = 0.0006  # 5.6.2.2
FIRST_READINGS_MIN = (5, 10, 30, 60)  # 5.6.4.3
SCHEDULE_SLACK = 0.3
LONGEST_GAP_H = 24


@dataclass(frozen=True)
class Swell:
    index: int
    device: str
    pressure: float
    strain: float
    hours: Floats  # of the timed readings
    strains: Floats  # at those times
    moisture: float | None = None


def evaluate(trial: Trial[SpecimenParams], params: Params) -> Swell | None:
    own, sheet = trial.params, trial.sheet
    gauges.keep_measured(sheet, "heave_mm")
    if own.device == "compensation" and own.pressure_mpa and not len(sheet):
        _check_size(trial, own.device)
        return Swell(trial.index, own.device, own.pressure_mpa, 0, np.empty(0), np.empty(0), _moisture(trial))
    if len(sheet) < (1 if sheet.has("heave_mm") and sheet["time_h"][0] != 0 else 2):
        trial.note("no_readings", None, "Отсчётов после замачивания нет: набухание не определено.")
        return None
    device, pressure = _loading(trial)
    _check_size(trial, device)
    height, hours = trial.need("height_mm"), sheet["time_h"]
    sheet.refuse("time_h", falls(hours), "время идёт назад")
    net, soaked_from = _net_heave(trial, params, device, pressure)
    source = gauges.measured_columns(sheet, "heave_mm")[0]
    sheet.refuse(source, (net <= -height) | (net > 3 * height), "несоразмерно высоте; проверьте единицы измерения")
    strain = net / height
    trial.out.columns = {"net_heave_mm": sheet.spread(net), "strain": sheet.spread(strain)}
    if device == "free_swell" or params.datum == "loading":  # otherwise the compression before soaking is unknown
        gauges.check_height_after(trial, height + float(net[-1]), "5.6.4.5")

    timed, final = ~np.isnan(hours), float(strain[-1])
    since_soaking = (net - soaked_from) / height
    if device == "compensation":
        if exceeds(abs(since_soaking[-1]), ONSET_STRAIN):
            message = f"Деформация не скомпенсирована (ε = {show(since_soaking[-1], '0.001')}): образец не учтён."
            trial.note("not_compensated", "5.6.4.2", message)
            return None
    else:
        _check_end(trial, hours[timed], net[timed], swelled=exceeds(since_soaking.max(), ONSET_STRAIN))
        _check_schedule(trial, hours[timed])
    if device == "free_swell" and exceeds(-final, ONSET_STRAIN):
        message = "Без нагрузки образец осел: проверьте знак отсчётов, направление индикаторов и поправку."
        trial.note("negative_swell", None, message)
    swell = Swell(trial.index, device, pressure, final, hours[timed], strain[timed], _moisture(trial))
    if device == "oedometer":
        trial.out.add("eps_sw", final, pressure_mpa=figures(pressure), **datum(params))
        trial.out.add("w_sw_pct", swell.moisture, pressure_mpa=figures(pressure))
    return swell


def datum(params: Params) -> dict[str, str]:
    return {"swelling_datum": "loading"} if params.datum == "loading" else {}


def _loading(trial: Trial[SpecimenParams]) -> tuple[str, float]:
    device, pressure = trial.params.device, trial.params.pressure_mpa
    if device is None and pressure is None:
        raise trial.error("device", "выберите прибор или укажите давление")
    if device == "free_swell" or (device is None and pressure == 0):
        if exceeds(pressure or 0, FREE_PRESSURE_MPA):
            trial.note("loaded_free_swell", "5.6.2.2", f"Давление в ПНГ {show(pressure)} МПа больше 0,0006 МПа.")
        return "free_swell", pressure or 0
    return device or "oedometer", trial.need("pressure_mpa")


def _net_heave(trial: Trial[SpecimenParams], params: Params, device: str, pressure: float) -> tuple[Floats, float]:
    """Δh = ni − n0 − Δ, and what it was when the liquid was let in."""
    sheet, own = trial.sheet, trial.params
    heave = gauges.travel(sheet, "heave_mm", params.gauge_direction)
    first = np.arange(len(sheet)) == 0
    initial = first & (heave == 0) & ~(sheet["time_h"] > 0)
    if not sheet.has("heave_mm"):
        sheet.refuse("time_h", first & ~initial, "первая строка — начальные показания индикаторов, до замачивания")
    dry = initial | (sheet["time_h"] == 0)
    if own.correction_mm is None and device == "free_swell":
        trial.note("no_correction", "5.6.2.5", "Не указана поправка на набухание фильтров: подъём взят без неё.")
    net = heave - np.where(dry, 0, own.correction_mm or 0)
    if params.datum == "soaking" or device == "free_swell":
        if own.apparatus_calibration and device != "free_swell":
            trial.advise("5.6.2.5", "Тарировка на сжатие не применена: к замачиванию прибор уже сжат нагрузкой.")
        return net - _at_soaking(net, dry), 0.0
    if own.apparatus_calibration:
        net += np.where(initial, 0, trial.calibrated("apparatus_calibration", pressure, from_origin=True))
    elif own.correction_mm is None:
        trial.note("no_correction", "5.6.2.5", "Нет ни тарировки, ни поправки: деформация прибора не исключена.")
    return net, _at_soaking(net, dry)


def _at_soaking(net: Floats, dry: Mask) -> float:
    return float(net[dry][-1]) if dry.any() else 0.0


def _check_size(trial: Trial[SpecimenParams], device: str) -> None:
    diameter, height = trial.params.diameter_mm, trial.params.height_mm
    if diameter is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    if device != "free_swell":
        gauges.check_ring(trial, diameter, height)
        return
    gauges.check_ring(trial, diameter, height, "5.6.1.4", 50, (2.5, 3))
    if height is not None and height < 10:
        trial.note("thin_specimen", "5.6.3.2", f"Высота {show(height)} мм меньше 10 мм.")


def _check_end(trial: Trial[SpecimenParams], hours: Floats, net: Floats, swelled: bool) -> None:
    if len(hours) < 2:
        trial.note("stabilisation_unchecked", "5.6.4.4", "Стабилизация не проверена: мало отсчётов со временем.")
        return
    grown = increment(60 * hours, net, STABLE_H)
    if grown is None or exceeds(grown, STABLE_MM):
        state = "отсчёты охватывают менее 16 ч" if grown is None else f"за последние 16 ч {show(grown, '0.001')} мм"
        trial.note("not_stabilised", "5.6.4.4", f"Условная стабилизация (0,01 мм за 16 ч) не достигнута: {state}.")
        trial.advise("5.6.4.4", f"Продолжайте опыт: {state}.", "wait")
        return
    if not swelled and exceeds(IDLE_SOAKING_H, hours[-1]):
        message = f"Набухания нет (ε не больше 0,001), а замачивание длилось {show(hours[-1])} ч вместо трёх суток."
        trial.note("short_soaking", "5.6.4.3", message)
        trial.advise("5.6.4.3", f"Набухания нет: замачивайте ещё {show(IDLE_SOAKING_H - hours[-1], '0.1')} ч.", "wait")
    elif trial.params.w_after_pct is None and trial.params.mass_with_ring_after_g is None:
        trial.advise("5.6.4.5", "Деформация стабилизировалась: слейте жидкость, определите высоту и влажность.", "done")


def _check_schedule(trial: Trial[SpecimenParams], hours: Floats) -> None:
    if len(hours) < 2:
        return
    minutes = 60 * hours
    missed = [
        str(due) for due in FIRST_READINGS_MIN if due < minutes[-1] and np.abs(minutes / due - 1).min() > SCHEDULE_SLACK
    ]
    faults = [f"нет отсчётов через {', '.join(missed)} мин"] if missed else []
    if exceeds(gap := float(np.diff(hours).max()), LONGEST_GAP_H):
        faults.append(f"перерыв между отсчётами {show(gap)} ч")
    if faults:
        trial.note("reading_schedule", "5.6.4.3", f"Отступление от сроков отсчётов: {'; '.join(faults)}.")


def _moisture(trial: Trial[SpecimenParams]) -> float | None:
    own = trial.params
    if own.mass_with_ring_after_g is None or own.ring_mass_g is None or own.dry_mass_g is None:
        return own.w_after_pct
    if own.w_after_pct is not None:
        raise trial.error("w_after_pct", "заполните либо влажность, либо массы")
    water = own.mass_with_ring_after_g - own.ring_mass_g - own.dry_mass_g
    if not 0 < water < 30 * own.dry_mass_g:
        raise trial.error("mass_with_ring_after_g", "не согласуется с массами кольца и сухого грунта")
    return 100 * water / own.dry_mass_g
