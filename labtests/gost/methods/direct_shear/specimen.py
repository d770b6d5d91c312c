"""One specimen: its normal stress and its resistance to shear (5.1.6.1)."""

import math
from dataclasses import dataclass

import numpy as np

from ...journal import InputError, Specimen
from ...numbers import exceeds, show
from ...readings import Floats, Sheet, falls
from ...result import Result, SpecimenResult
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import Params, Readings, SpecimenParams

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
    def __init__(
        self, index: int, specimen: Specimen[SpecimenParams, Readings], series: Params, result: Result
    ) -> None:
        self.index, self.params, self.series, self.result = index, specimen.params, series, result
        self.sheet = Sheet(specimen.readings, index)
        self.out = SpecimenResult()
        own = self.params.friction_mpa
        self.friction = own if own is not None else series.friction_mpa or 0.0
        result.specimens.append(self.out)

    def evaluate(self) -> Shear | None:
        self._check_size()
        load = "shear_stress_mpa" if self.sheet.has("shear_stress_mpa") else "shear_force_kn"
        if load == "shear_stress_mpa":
            self.sheet.refuse(load, self.sheet.given(load) & self.sheet.has("shear_force_kn"), _EITHER)
        self.sheet.drop_unfinished(["displacement_mm", load], self.result)
        stated = self.params.shear_stress_mpa
        if stated is not None and len(self.sheet):
            raise self._error("shear_stress_mpa", "задайте либо напряжение при срезе, либо отсчёты")
        if stated is not None:
            if stated <= self.friction:
                raise self._error("shear_stress_mpa", "должно быть больше поправки на трение")
            return self._report(self._sigma(), stated - self.friction)
        if not len(self.sheet):
            self._note("no_readings", None, "Отсчётов нет: сопротивление срезу не определено.")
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
        """The greatest τ up to the limit of displacement, the interpolated point on the limit included."""
        if (picked := self.params.failure_displacement_mm) is not None:
            if picked < displacement[0] or exceeds(picked, min(limit, displacement.max())):
                raise self._error("failure_displacement_mm", "должна лежать на кривой и не дальше 10 % диаметра")
            self._note("manual_pick", "5.1.6.1", f"Точка разрушения задана вручную: l = {show(picked)} мм.")
            return picked, _stress_at(displacement, tau, picked)
        beyond = np.flatnonzero(displacement > limit + 1e-9)
        count = beyond[0] if len(beyond) else len(displacement)
        points = list(zip(displacement[:count].tolist(), tau[:count].tolist(), strict=True))
        if 0 < count < len(displacement):
            points.append((limit, _stress_at(displacement, tau, limit)))
        best = max(points, key=lambda point: point[1], default=None)
        if best is None or best[1] <= 0:
            message = "До 10 % деформации нет отсчётов с нагрузкой выше трения: сопротивление срезу не определено."
            self._note("no_failure", "5.1.6.1", message)
            return None
        still_rising = len(tau) == 1 or tau[-1] > tau[:-1].max()
        if still_rising and exceeds(limit, displacement.max()) and not self.params.slipped:
            message = (
                f"Срез остановлен при {show(displacement[-1])} мм, до 10 % деформации, а нагрузка ещё росла. "
                "Принят последний отсчёт: сопротивление срезу может быть занижено."
            )
            self._note("stopped_early", "5.1.4.18", message)
        return best

    def _report(
        self, sigma: float, tau: float, failure_mm: float | None = None, curve: tuple[Floats, Floats] | None = None
    ) -> Shear:
        if self.params.diameter_mm is None or self.params.height_mm is None:
            self._note("no_dimensions", "4.7", "Не указаны начальные размеры образца.")
        residual = self.params.surface == "precut"
        self.out.add("sigma_mpa", sigma)
        self.out.add("tau_r_mpa" if residual else "tau_mpa", tau)
        self.out.add("failure_displacement_mm", failure_mm)
        return Shear(self.index, residual, sigma, tau, failure_mm, curve)

    def _sigma(self) -> float:
        force, stress = self.params.normal_force_kn, self.params.normal_stress_mpa
        if force is None:
            if stress is None:
                raise self._error("normal_force_kn", "укажите нормальную силу или нормальное напряжение")
            return stress
        sigma = self._stress_per_kn() * force  # 5.4
        if sigma > MAX_SOIL_STRESS_MPA:
            raise self._error("normal_force_kn", _TOO_HIGH)
        if stress is not None and not math.isclose(sigma, stress, rel_tol=0.01):
            raise self._error(
                "normal_stress_mpa", f"расходится с нормальной силой, которая даёт {show(sigma, '0.001')} МПа"
            )
        return sigma

    def _stress_per_kn(self) -> float:
        return MPA_PER_KN_CM2 / (math.pi * (self._diameter() / 10) ** 2 / 4)

    def _diameter(self) -> float:
        if self.params.diameter_mm is None:
            raise self._error("diameter_mm", "обязательное поле, если заданы силы или отсчёты")
        return self.params.diameter_mm

    def _check_size(self) -> None:
        diameter, height = self.params.diameter_mm, self.params.height_mm
        if diameter is not None and diameter < 70:
            self._note("small_specimen", "5.1.1.6", f"Диаметр {show(diameter)} мм меньше 70 мм.")
        if diameter and height and (exceeds(diameter / 3, height) or exceeds(height, diameter / 2)):
            message = f"Высота {show(height)} мм вне пределов от 1/3 до 1/2 диаметра."
            self._note("specimen_proportions", "5.1.1.6", message)

    def _check_procedure(self) -> None:
        if self.series.scheme == "consolidated_drained":
            if len(self.sheet) < 15:
                self._note("few_readings", "5.1.4.10", f"Отсчётов {len(self.sheet)}, а нужно 15–20.")
        elif self.sheet.has("time_min") and (minutes := float(np.nanmax(self.sheet["time_min"]))) > 2:
            self._note("slow_quick_shear", "5.1.5.3", f"Быстрый срез длился {show(minutes)} мин, более 2 мин.")

    def _note(self, code: str, clause: str | None, message: str) -> None:
        self.result.note(code, clause, message, self.index)

    def _error(self, key: str, message: str) -> InputError:
        return InputError.at(f"specimens.{self.index}.params.{key}", message)


_EITHER = "заполните либо нагрузку, либо напряжение по прибору"
_TOO_HIGH = f"даёт напряжение выше {MAX_SOIL_STRESS_MPA} МПа; проверьте единицы измерения"


def _stress_at(displacement: Floats, tau: Floats, at: float) -> float:
    """Linear interpolation where the curve first reaches `at`."""
    after = int(np.argmax(displacement >= at - 1e-9))
    around = slice(max(after - 1, 0), after + 1)
    return float(np.interp(at, displacement[around], tau[around]))
