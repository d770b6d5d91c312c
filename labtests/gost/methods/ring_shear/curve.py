"""A specimen's readings as stresses and displacements (9.1)."""

import math
from dataclasses import dataclass

import numpy as np

from ...numbers import show
from ...readings import Floats, falls
from ...trial import Trial
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import Params, SpecimenParams
from .ring import Ring

BEAM = ["beam_force_1_kn", "beam_force_2_kn"]
LOADS = ("torque_kn_cm", *BEAM, "shear_stress_mpa")
GAUGE_DEG = 1  # 6.8
_TOO_HIGH = f"даёт напряжение выше {MAX_SOIL_STRESS_MPA} МПа; проверьте единицы измерения"


@dataclass(frozen=True)
class Curve:
    """`minutes` may have blanks. `tau` and `degrees` are net of the apparatus's friction and twist."""

    ring: Ring
    sigma: float
    minutes: Floats
    degrees: Floats
    displacement: Floats
    tau: Floats

    def rate(self, start: float, end: float) -> float | None:
        """The mean speed in °/min between the timed readings that lie within two angles."""
        rows = np.flatnonzero((self.degrees >= start - 1e-9) & (self.degrees <= end + 1e-9) & ~np.isnan(self.minutes))
        if len(rows) < 2 or (span := self.minutes[rows[-1]] - self.minutes[rows[0]]) < 1e-6:
            return None
        return float((self.degrees[rows[-1]] - self.degrees[rows[0]]) / span)


def normal_stress(trial: Trial[SpecimenParams], ring: Ring | None) -> float | None:
    force, stress = trial.params.normal_force_kn, trial.params.normal_stress_mpa
    if force is None or ring is None:
        return stress
    sigma = ring.sigma_per_kn * force
    if sigma > MAX_SOIL_STRESS_MPA:
        raise trial.error("normal_force_kn", _TOO_HIGH)
    if stress is not None and not math.isclose(sigma, stress, rel_tol=0.01):
        raise trial.error(
            "normal_stress_mpa", f"расходится с нормальной силой, которая даёт {show(sigma, '0.001')} МПа"
        )
    return sigma


def read(trial: Trial[SpecimenParams], series: Params, ring: Ring | None, sigma: float | None) -> Curve | None:
    sheet = trial.sheet
    loads = _load_columns(trial)
    sheet.drop_unfinished(["rotation_deg", *loads])
    if not len(sheet):
        trial.note("no_readings", None, "Отсчётов нет: сопротивление срезу не определено.")
        return None
    ring = ring or Ring(trial.need("outer_diameter_mm"), trial.need("inner_diameter_mm"))
    if sigma is None:
        raise trial.error("normal_force_kn", "укажите нормальную силу или нормальное напряжение")
    sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")

    if loads == BEAM:
        torque = (sheet[BEAM[0]] + sheet[BEAM[1]]) * trial.need("beam_length_mm") / 10 / 2  # 9.4
    else:
        torque = sheet[loads[0]] / (ring.tau_per_kn_cm if loads == ["shear_stress_mpa"] else 1)
    measured = ring.tau_per_kn_cm * torque
    sheet.refuse(loads[0], measured > MAX_SOIL_STRESS_MPA, _TOO_HIGH)
    # Friction only resists: it cannot make the stress on the soil negative.
    tau = np.maximum(measured - _friction(trial, series, sigma), 0.0)

    degrees = _rotation(trial, torque)
    displacement = degrees * ring.mm_per_degree(series.arc)
    trial.out.columns = {
        "tau_mpa": sheet.spread(tau),
        "displacement_mm": sheet.spread(displacement),
        "strain_pct": sheet.spread(100 * displacement / ring.circumference_mm),
    }
    return Curve(ring, sigma, sheet["time_min"], degrees, displacement, tau)


def _load_columns(trial: Trial[SpecimenParams]) -> list[str]:
    sheet = trial.sheet
    filled = [key for key in LOADS if sheet.has(key)] or ["torque_kn_cm"]
    loads = BEAM if filled[0] in BEAM else filled[:1]
    for key in filled:
        if key not in loads:
            sheet.refuse(key, sheet.given(key), "заполните одно из трёх: момент, силы на балке или напряжение")
    if loads == BEAM and not set(BEAM) <= set(filled):
        missing = BEAM[filled[0] == BEAM[0]]
        sheet.refuse(missing, sheet.given(filled[0]), "нужны показания обоих датчиков балки")
    return loads


def _friction(trial: Trial[SpecimenParams], series: Params, sigma: float) -> float:
    """6.9."""
    own = trial.params.friction_mpa
    if not trial.params.friction_calibration:
        return own if own is not None else series.friction_mpa or 0.0
    friction = float(trial.calibrated("friction_calibration", sigma)[0])
    if own is not None:
        message = f"Трение взято по тарировке ({show(friction, '0.0001')} МПа); поправка образца не учтена."
        trial.note("friction_given_twice", "6.9", message)
    return friction


def _rotation(trial: Trial[SpecimenParams], torque: Floats) -> Floats:
    sheet = trial.sheet
    degrees = sheet["rotation_deg"] - (trial.params.initial_rotation_deg or 0.0)  # 8.9
    sheet.refuse("rotation_deg", degrees < -GAUGE_DEG, "меньше начального показания угломера")
    back = falls(degrees, GAUGE_DEG)
    sheet.refuse("rotation_deg", back, "угол уменьшился; после полного оборота продолжайте счёт: 361°, 362°…")
    if degrees[0] > GAUGE_DEG and torque[0] <= 0:
        message = f"Без нагрузки угол равен {show(degrees[0])}°. Если это начальное показание угломера, укажите его."
        trial.note("initial_rotation", "8.9", message)
    if trial.params.twist_calibration:
        degrees = degrees - trial.calibrated("twist_calibration", np.maximum(torque, 0), from_origin=True)
    return degrees
