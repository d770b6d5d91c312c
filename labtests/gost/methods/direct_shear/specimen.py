"""One specimen: its normal stress and its resistance to shear (5.1.6.1). Nothing here depends on the kind of soil."""

import math
from dataclasses import dataclass

import numpy as np

from ...constructions.failure import failure_point
from ...numbers import show
from ...readings import Floats, falls
from ...trial import Trial
from ...units import MPA_PER_KN_CM2
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import BoxParams

LIMIT_STRAIN = 0.10  # of the diameter
GAUGE_NOISE_MM = 0.05
PLAUSIBLE_TRAVEL_MM = 0.05
_EITHER = "заполните либо нагрузку, либо напряжение по прибору"
_TOO_HIGH = f"даёт напряжение выше {MAX_SOIL_STRESS_MPA} МПа; проверьте единицы измерения"


@dataclass(frozen=True)
class Curve:
    minutes: Floats  # with blanks
    mm: Floats
    tau: Floats  # less the friction
    limit_mm: float


@dataclass(frozen=True)
class Shear:
    index: int
    residual: bool
    sigma: float
    tau: float | None  # None if the curve carries no load
    failure_mm: float | None = None
    curve: Curve | None = None


def measure(trial: Trial[BoxParams], common_friction: float | None, *, residual: bool = False) -> Shear | None:
    """Adds σ, τ and the displacement at failure to the specimen's result. None while it has not been sheared."""
    sheet, stated = trial.sheet, trial.params.shear_stress_mpa
    load = "shear_stress_mpa" if sheet.has("shear_stress_mpa") else "shear_force_kn"
    if load == "shear_stress_mpa":
        sheet.refuse(load, sheet.given(load) & sheet.has("shear_force_kn"), _EITHER)
    sheet.drop_unfinished(["displacement_mm", load])
    if stated is not None and len(sheet):
        raise trial.error("shear_stress_mpa", "задайте либо напряжение при срезе, либо отсчёты")
    if stated is None and not len(sheet):
        trial.note("no_readings", None, "Отсчётов нет: сопротивление срезу не определено.")
        return None
    sigma = normal_stress(trial)
    if sigma is None:
        raise trial.error("normal_force_kn", "укажите нормальную силу или нормальное напряжение")
    friction = _friction(trial, sigma, common_friction)
    if stated is None:
        curve = _curve(trial, load, friction)
        failure = failure_point(trial, curve.mm, curve.tau, curve.limit_mm, unit="мм", clause="5.1.6.1")
        if failure is None:
            message = "До 10 % деформации нет отсчётов с нагрузкой выше трения: сопротивление срезу не определено."
            trial.note("no_failure", "5.1.6.1", message)
            return Shear(trial.index, residual, sigma, None, None, curve)
        shear = Shear(trial.index, residual, sigma, failure[1], failure[0], curve)
    elif stated > friction:
        shear = Shear(trial.index, residual, sigma, stated - friction)
    else:
        raise trial.error("shear_stress_mpa", "должно быть больше поправки на трение")
    trial.out.add("sigma_mpa", sigma)
    trial.out.add("tau_r_mpa" if residual else "tau_mpa", shear.tau)
    trial.out.add("failure_displacement_mm", shear.failure_mm)
    return shear


def normal_stress(trial: Trial[BoxParams]) -> float | None:
    force, stress = trial.params.normal_force_kn, trial.params.normal_stress_mpa
    if force is None:
        return stress
    sigma = _stress_per_kn(trial) * force  # 5.4
    if sigma > MAX_SOIL_STRESS_MPA:
        raise trial.error("normal_force_kn", _TOO_HIGH)
    if stress is not None and not math.isclose(sigma, stress, rel_tol=0.01):
        message = f"расходится с нормальной силой, которая даёт {show(sigma, '0.001')} МПа"
        raise trial.error("normal_stress_mpa", message)
    return sigma


def _friction(trial: Trial[BoxParams], sigma: float, common: float | None) -> float:
    """5.1.2.3: by the box's calibration, or else its constant, or else that of the series."""
    own = trial.params.friction_mpa
    if not trial.params.friction_calibration:
        return own if own is not None else common or 0.0
    friction = float(trial.calibrated("friction_calibration", sigma)[0])
    if own is not None:
        message = f"Поправка на трение взята по тарировке ({show(friction, '0.0001')} МПа); постоянная не учтена."
        trial.note("friction_given_twice", "5.1.6.1", message)
    return friction


def _curve(trial: Trial[BoxParams], load: str, friction: float) -> Curve:
    sheet, diameter = trial.sheet, _diameter(trial)
    minutes, mm = sheet["time_min"], sheet["displacement_mm"]
    sheet.refuse("time_min", falls(minutes), "время идёт назад")
    sheet.refuse("displacement_mm", mm > diameter, "больше диаметра образца; проверьте единицы измерения")
    back = np.diff(mm, prepend=mm[0]) < -GAUGE_NOISE_MM
    sheet.refuse("displacement_mm", back, "деформация среза меньше, чем в предыдущей строке")
    measured = sheet[load] if load == "shear_stress_mpa" else _stress_per_kn(trial) * sheet[load]  # 5.3
    sheet.refuse(load, measured > MAX_SOIL_STRESS_MPA, _TOO_HIGH)
    # Friction only resists: it cannot make the stress on the soil negative.
    tau = np.maximum(measured - friction, 0.0)
    trial.out.columns = {"tau_mpa": sheet.spread(tau), "strain_pct": sheet.spread(100 * mm / diameter)}
    if mm.max() < PLAUSIBLE_TRAVEL_MM and np.argmax(tau) < len(tau) - 1 and tau.any():
        trial.note("implausible_displacement", None, "Деформации среза меньше 0,05 мм: проверьте единицы измерения.")
    return Curve(minutes, mm, tau, LIMIT_STRAIN * diameter)


def _stress_per_kn(trial: Trial[BoxParams]) -> float:
    return MPA_PER_KN_CM2 / (math.pi * (_diameter(trial) / 10) ** 2 / 4)


def _diameter(trial: Trial[BoxParams]) -> float:
    if trial.params.diameter_mm is None:
        raise trial.error("diameter_mm", "обязательное поле, если заданы силы или отсчёты")
    return trial.params.diameter_mm
