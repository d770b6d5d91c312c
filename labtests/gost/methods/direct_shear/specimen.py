"""One specimen: its normal stress and its resistance to shear (5.1.6.1)."""

import math
from dataclasses import dataclass

import numpy as np

from ...constructions.failure import failure_point
from ...numbers import exceeds, show
from ...readings import Floats, falls
from ...trial import Trial
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import Params, SpecimenParams

LIMIT_STRAIN = 0.10  # of the diameter
GAUGE_NOISE_MM = 0.05
MPA_PER_KN_CM2 = 10


@dataclass(frozen=True)
class Shear:
    index: int
    residual: bool
    sigma: float
    tau: float
    failure_mm: float | None = None
    curve: tuple[Floats, Floats] | None = None  # displacement and τ


class ShearSpecimen:
    def __init__(self, trial: Trial[SpecimenParams], series: Params) -> None:
        self.trial, self.params, self.sheet, self.out, self.series = trial, trial.params, trial.sheet, trial.out, series
        own = self.params.friction_mpa
        self.friction = own if own is not None else series.friction_mpa or 0.0

    def evaluate(self) -> Shear | None:
        self._check_size()
        load = "shear_stress_mpa" if self.sheet.has("shear_stress_mpa") else "shear_force_kn"
        if load == "shear_stress_mpa":
            self.sheet.refuse(load, self.sheet.given(load) & self.sheet.has("shear_force_kn"), _EITHER)
        self.sheet.drop_unfinished(["displacement_mm", load])
        stated = self.params.shear_stress_mpa
        if stated is not None and len(self.sheet):
            raise self.trial.error("shear_stress_mpa", "задайте либо напряжение при срезе, либо отсчёты")
        if stated is not None:
            if stated <= self.friction:
                raise self.trial.error("shear_stress_mpa", "должно быть больше поправки на трение")
            return self._report(self._sigma(), stated - self.friction)
        if not len(self.sheet):
            self.trial.note("no_readings", None, "Отсчётов нет: сопротивление срезу не определено.")
            return None
        return self._from_readings(load)

    def _from_readings(self, load: str) -> Shear | None:
        sheet, sigma, diameter = self.sheet, self._sigma(), self._diameter()
        displacement = sheet["displacement_mm"]
        sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")
        sheet.refuse("displacement_mm", displacement > diameter, "больше диаметра образца; проверьте единицы измерения")
        back = np.diff(displacement, prepend=displacement[0]) < -GAUGE_NOISE_MM
        sheet.refuse("displacement_mm", back, "деформация среза меньше, чем в предыдущей строке")
        measured = sheet[load] if load == "shear_stress_mpa" else self._stress_per_kn() * sheet[load]  # 5.3
        sheet.refuse(load, measured > MAX_SOIL_STRESS_MPA, _TOO_HIGH)
        # Friction only resists: it cannot make the stress on the soil negative.
        tau = np.maximum(measured - self.friction, 0.0)
        self.out.columns = {"tau_mpa": sheet.spread(tau), "strain_pct": sheet.spread(100 * displacement / diameter)}
        failure = self._failure(displacement, tau, LIMIT_STRAIN * diameter)
        if failure is None:
            return None
        self._check_procedure()
        return self._report(sigma, failure[1], failure[0], (displacement, tau))

    def _failure(self, displacement: Floats, tau: Floats, limit: float) -> tuple[float, float] | None:
        best = failure_point(self.trial, displacement, tau, limit, unit="мм", clause="5.1.6.1")
        if best is None:
            message = "До 10 % деформации нет отсчётов с нагрузкой выше трения: сопротивление срезу не определено."
            self.trial.note("no_failure", "5.1.6.1", message)
            return None
        still_rising = len(tau) == 1 or tau[-1] > tau[:-1].max()
        if still_rising and exceeds(limit, displacement.max()) and not self.params.slipped:
            message = (
                f"Срез остановлен при {show(displacement[-1])} мм, до 10 % деформации, а нагрузка ещё росла. "
                "Сопротивление срезу может быть занижено."
            )
            self.trial.note("stopped_early", "5.1.4.18", message)
        return best

    def _report(
        self, sigma: float, tau: float, failure_mm: float | None = None, curve: tuple[Floats, Floats] | None = None
    ) -> Shear:
        if self.params.diameter_mm is None or self.params.height_mm is None:
            self.trial.note("no_dimensions", "4.7", "Не указаны начальные размеры образца.")
        residual = self.params.surface == "precut"
        self.out.add("sigma_mpa", sigma)
        self.out.add("tau_r_mpa" if residual else "tau_mpa", tau)
        self.out.add("failure_displacement_mm", failure_mm)
        return Shear(self.trial.index, residual, sigma, tau, failure_mm, curve)

    def _sigma(self) -> float:
        force, stress = self.params.normal_force_kn, self.params.normal_stress_mpa
        if force is None:
            if stress is None:
                raise self.trial.error("normal_force_kn", "укажите нормальную силу или нормальное напряжение")
            return stress
        sigma = self._stress_per_kn() * force  # 5.4
        if sigma > MAX_SOIL_STRESS_MPA:
            raise self.trial.error("normal_force_kn", _TOO_HIGH)
        if stress is not None and not math.isclose(sigma, stress, rel_tol=0.01):
            raise self.trial.error(
                "normal_stress_mpa", f"расходится с нормальной силой, которая даёт {show(sigma, '0.001')} МПа"
            )
        return sigma

    def _stress_per_kn(self) -> float:
        return MPA_PER_KN_CM2 / (math.pi * (self._diameter() / 10) ** 2 / 4)

    def _diameter(self) -> float:
        if self.params.diameter_mm is None:
            raise self.trial.error("diameter_mm", "обязательное поле, если заданы силы или отсчёты")
        return self.params.diameter_mm

    def _check_size(self) -> None:
        diameter, height = self.params.diameter_mm, self.params.height_mm
        if diameter is not None and diameter < 70:
            self.trial.note("small_specimen", "5.1.1.6", f"Диаметр {show(diameter)} мм меньше 70 мм.")
        if diameter and height and (exceeds(diameter / 3, height) or exceeds(height, diameter / 2)):
            message = f"Высота {show(height)} мм вне пределов от 1/3 до 1/2 диаметра."
            self.trial.note("specimen_proportions", "5.1.1.6", message)

    def _check_procedure(self) -> None:
        if self.series.scheme == "consolidated_drained":
            if len(self.sheet) < 15:
                self.trial.note("few_readings", "5.1.4.10", f"Отсчётов {len(self.sheet)}, а нужно 15–20.")
        elif self.sheet.has("time_min") and (minutes := float(np.nanmax(self.sheet["time_min"]))) > 2:
            self.trial.note("slow_quick_shear", "5.1.5.3", f"Быстрый срез длился {show(minutes)} мин, более 2 мин.")


_EITHER = "заполните либо нагрузку, либо напряжение по прибору"
_TOO_HIGH = f"даёт напряжение выше {MAX_SOIL_STRESS_MPA} МПа; проверьте единицы измерения"
