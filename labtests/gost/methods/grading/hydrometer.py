"""The fine end of the curve: what a suspension leaves on the sieves, and its hydrometer readings."""

import numpy as np

from ...journal import InputError
from ...numbers import exceeds, show
from ...readings import Floats, Sheet, falls
from ...result import Result
from .curve import NOISE, Curve
from .inputs import GOST_12536, Params
from .sieving import is_unfinished, sizes_of

CALIBRATED_AT_C = 20


def extend(curve: Curve, residue: Sheet, hydrometer: Sheet, params: Params, result: Result) -> Curve:
    """As far as the journal allows. The portion stands for all that passed the last sieve: 100 − K percent."""
    residue_sizes = sizes_of(residue, "residue", below=curve.sizes[-1])
    sizes = sizes_of(hydrometer, "hydrometer", below=np.append(curve.sizes, residue_sizes)[-1])
    if not len(residue) and not len(hydrometer):
        return curve
    mass, moisture = params.hydrometer_mass_g, params.hygroscopic_pct
    if mass is None or moisture is None:
        _note_missing(result, "навеска для ареометра" if mass is None else "гигроскопическая влажность")
        return curve
    percent_per_gram = curve.finer[-1] / (mass / (1 + moisture / 100))
    if len(residue):
        masses = residue["residue_retained_g"]
        if is_unfinished(residue, "residue", masses, result):
            return curve
        too_much = np.cumsum(masses) > mass / (1 + moisture / 100) + NOISE
        residue.refuse("residue_retained_g", too_much, "сумма остатков больше сухой навески для ареометра")
        result.specimens[0].columns["residue_value"] = residue.spread(masses * percent_per_gram)
        curve = curve.followed_by(residue_sizes, np.maximum(curve.finer[-1] - np.cumsum(masses) * percent_per_gram, 0))
    grams = _suspended(hydrometer, params, result)
    if grams is None:
        return curve
    finer = grams * percent_per_gram
    result.specimens[0].columns["hydrometer_value"] = hydrometer.spread(finer)
    if exceeds(float(np.nanmax(finer)), curve.finer[-1]):
        message = (
            f"По ареометру частиц {show(np.nanmax(finer), '0.1')} %, а через сито {show(curve.sizes[-1])} мм прошло "
            f"только {show(curve.finer[-1], '0.1')} %. Отсчёты не приняты: проверьте навеску и поправки."
        )
        result.note("hydrometer_excess", GOST_12536, message)
        return curve
    return curve.followed_by(sizes[~np.isnan(finer)], finer[~np.isnan(finer)])


def _suspended(sheet: Sheet, params: Params, result: Result) -> Floats | None:
    """Grams of soil still afloat in the litre at each reading."""
    key = "hydrometer_reading"
    is_unfinished(sheet, "hydrometer", sheet[key], result)
    if not sheet.has(key):
        return None
    if _look_like_densities(sheet[key][sheet.given(key)]):
        sheet.refuse(key, sheet.given(key), "нужен упрощённый отсчёт: 12,5 вместо 1,0125")
    rho_s = params.rho_s_g_cm3
    if rho_s is None or rho_s <= 1:
        _note_missing(result, "плотность частиц, большая плотности воды")
        return None
    if params.hydrometer_correction is None:
        message = "Поправка ареометра на нуль, мениск и стабилизатор не указана и не внесена."
        result.note("hydrometer_uncorrected", GOST_12536, message)
    corrected = sheet[key] + (params.hydrometer_correction or 0) + _for_temperature(sheet, params, result)
    sheet.refuse(key, corrected < -NOISE, "отсчёт с поправками меньше нуля")
    sheet.refuse(key, falls(-corrected), "отсчёт с поправками не может расти: суспензия оседает")
    return rho_s * np.maximum(corrected, 0) / (rho_s - 1)


def _look_like_densities(readings: Floats) -> bool:
    """A simplified reading has one decimal, so of those between 0.99 and 1.06 only 1.0 is one."""
    return bool(((readings > 0.99) & (readings < 1.06)).all() and (readings != 1).any())


def _for_temperature(sheet: Sheet, params: Params, result: Result) -> Floats:
    key = "hydrometer_temperature_c"
    celsius, read = sheet[key], sheet.given("hydrometer_reading")
    corrections = np.zeros(len(sheet))
    if params.temperature_corrections:
        x, y = np.array(params.temperature_corrections).T
        outside = celsius[read & ((celsius < x[0]) | (celsius > x[-1]))]
        if len(outside):
            message = f"охватывает значения от {show(x[0])} до {show(x[-1])}, а нужно {show(outside[0])}"
            raise InputError.at("params.temperature_corrections", message)
        corrections, missed = np.nan_to_num(np.interp(celsius, x, y)), ~sheet.given(key)
    else:
        missed = celsius != CALIBRATED_AT_C
    if (missed & read).any():
        message = "Поправка на температуру внесена не во все отсчёты: нужны температура суспензии и таблица поправок."
        result.note("hydrometer_temperature", GOST_12536, message)
    return corrections


def _note_missing(result: Result, what: str) -> None:
    result.note("hydrometer_no_data", None, f"Мелкие фракции не разделены: нужна {what}.")
