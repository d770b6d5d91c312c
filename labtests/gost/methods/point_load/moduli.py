"""Dk and E from two cycles of loading: 9.2."""

import math
from dataclasses import dataclass

from ...trial import Scope, Trial
from ..rock import PLAUSIBLE_MODULUS_MPA
from .inputs import Params, SpecimenParams

COUNTED_WEIGHT_N = 30
INCOMPRESSIBLE_MPA = 20_000
MAX_INDENTATION_MM = 5
_READINGS = ("delta1_mm", "delta1_residual_mm", "delta2_mm", "delta2_residual_mm")
_NEEDED = {
    "indenter_radius_mm": "r_{0}",
    "p1_kn": "P_{1}",
    "p2_kn": "P_{2}",
    "delta1_residual_mm": "δ_{1,0}",
    "delta2_residual_mm": "δ_{2,0}",
}


@dataclass(frozen=True)
class Cycles:
    index: int
    points: list[tuple[float, float]]  # reading and load, in the order of the test


def has_readings(params: SpecimenParams) -> bool:
    return any(getattr(params, key) is not None for key in _READINGS)


def indent(trial: Trial[SpecimenParams], series: Params) -> Cycles | None:
    params, state = trial.params, trial.params.state or series.state
    if not has_readings(params):
        return None
    _refuse_impossible(trial)
    if missing := [symbol for key, symbol in _NEEDED.items() if getattr(params, key) is None]:
        trial.note("unfinished", "9.2.1", f"Модули не определены: не хватает {', '.join(missing)}.")
        return None
    radius, p1, p2, residual1, residual2 = map(trial.need, _NEEDED)
    weight = series.moving_weight_n or 0
    dead = weight / 1000 if weight > COUNTED_WEIGHT_N else 0  # 8.2.4
    sunk = residual2 - residual1
    if sunk > 1e-9:
        d_k = 1000 * (p2 - p1) / (sunk * radius)  # formula 3
        trial.out.add("d_k_mpa", d_k, state=state)
        if d_k > INCOMPRESSIBLE_MPA:
            message = "D_{k} выше 20 000 МПа: остаточные деформации сравнимы с погрешностью их измерения."
            trial.note("incompressible", "9.2.2", message)
    else:
        lost = "D_{k} не определён" if sunk > -1e-9 else "модули не определены"
        trial.note("no_residual", "9.2.2", f"Остаточная деформация на второй ступени не выросла: {lost}.")
    if sunk > -1e-9 and (elastic := _elastic(trial, series, p2 + dead)) is not None:
        reduced = (p2 + dead) * max(sunk, 0) / (p2 - p1)  # formula 4
        contact = math.sqrt(radius * (reduced + elastic / 2))  # formula 5
        trial.out.add("e_mpa", _modulus(trial, contact * elastic / (p2 + dead)), "1", state=state)
    path = [(params.delta0_mm, 0), (params.delta1_mm, p1), (residual1, 0), (params.delta2_mm, p2), (residual2, 0)]
    return Cycles(trial.index, [(reading, load + dead) for reading, load in path if reading is not None])


def _refuse_impossible(trial: Trial[SpecimenParams]) -> None:
    params = trial.params
    if params.p1_kn and params.p2_kn and params.p2_kn < params.p1_kn + 0.001:
        raise trial.error("p2_kn", "должна быть больше первой ступени")
    for loaded, unloaded in (("delta1_mm", "delta1_residual_mm"), ("delta2_mm", "delta2_residual_mm")):
        under, after = getattr(params, loaded), getattr(params, unloaded)
        if under is not None and after is not None and under < after:
            raise trial.error(unloaded, "больше отсчёта под нагрузкой; отсчёты должны расти при вдавливании")
    typed = {key: value for key in ("delta0_mm", *_READINGS) if (value := getattr(params, key)) is not None}
    if max(typed.values()) - min(typed.values()) > MAX_INDENTATION_MM:
        message = f"отсчёты расходятся более чем на {MAX_INDENTATION_MM} мм; проверьте единицы измерения"
        raise trial.error(max(typed, key=typed.__getitem__), message)


def _elastic(trial: Trial[SpecimenParams], series: Params, load_kn: float) -> float | None:
    """The specimen's own rebound on the second unloading, mm."""
    frame = trial.params.frame_deformation_mm
    if frame is None and series.frame_calibration:
        frame = float(Scope(series, trial.result).calibrated("frame_calibration", load_kn, from_origin=True)[0])
    if frame is None or trial.params.delta2_mm is None:
        missing = "δ_{2}" if frame is not None else "деформации установки или её тарировки"
        trial.note("no_modulus", "9.2.5", f"E не определён: не хватает {missing}.")
        return None
    elastic = trial.params.delta2_mm - trial.need("delta2_residual_mm") - frame
    if elastic <= 0:
        trial.note("no_modulus", "9.2.5", "E не определён: упругая деформация не больше деформации установки.")
        return None
    return elastic


def _modulus(trial: Trial[SpecimenParams], compliance: float) -> float | None:
    """Formula 6, with `compliance` = a2·δ/P2 in mm²/kN."""
    denominator = 6.65 * compliance - 0.043
    if denominator <= 1e-9:
        trial.note("no_modulus", "9.2.6", "E не определён: упругая деформация не больше деформации самих инденторов.")
        return None
    modulus = 1.2 * 9400 / denominator
    if modulus > PLAUSIBLE_MODULUS_MPA[1]:
        trial.note("implausible_modulus", None, "E неправдоподобно велик: проверьте отсчёты и деформацию установки.")
    return modulus
