"""The stresses at failure (5.3.4.4, 5.3.7.3 to 5.3.7.5)."""

from dataclasses import dataclass

import numpy as np

from ...constructions.failure import failure_point, value_at
from ...numbers import show
from ...trial import Trial
from .body import UNITS
from .curve import Curve
from .inputs import Params, SpecimenParams

LIMIT_STRAIN = 0.15  # 5.3.4.4
NEAR_LIMIT = 0.1485  # a rig that stops at 15 % misses it by its own deformation
LEVELLED = 0.02  # the deviator's growth over the last 1 % of strain
WEAKEST_MPA = 0.002


@dataclass(frozen=True)
class Failure:
    sigma3: float
    deviator: float
    pore: float | None
    strain: float | None = None

    @property
    def total(self) -> tuple[float, float]:
        return self.sigma3, self.sigma3 + self.deviator

    @property
    def effective(self) -> tuple[float, float] | None:
        """5.20 and 5.21."""
        return None if self.pore is None else (self.sigma3 - self.pore, self.sigma3 + self.deviator - self.pore)


def stated(trial: Trial[SpecimenParams], series: Params, back_pressure: float | None) -> Failure:
    sigma3, sigma1, pore = trial.need("cell_pressure_mpa"), trial.need("sigma1_f_mpa"), trial.params.pore_pressure_f_mpa
    if sigma1 <= sigma3:
        raise trial.error("sigma1_f_mpa", "должно быть больше давления в камере")
    if pore is not None and pore > sigma3:
        raise trial.error("pore_pressure_f_mpa", "поровое давление больше давления в камере")
    if series.scheme == "CD" and pore is None:
        pore = back_pressure or 0.0
    return Failure(sigma3, sigma1 - sigma3, None if series.scheme == "UU" else pore)


def found(trial: Trial[SpecimenParams], series: Params, curve: Curve) -> Failure | None:
    ended = trial.params.failed or "failure" in trial.params.picks or has_ended(curve)
    if not ended and not series.for_strength:
        trial.note("no_failure", "5.3.6.13", "Опыт остановлен до разрушения: E_{50} не определён.")
        return None
    point = failure_point(trial, 100 * curve.strain, curve.deviator, 100 * LIMIT_STRAIN, unit="%", clause="5.3.7.3")
    if point is None:
        message = "До 15 % деформации нет отсчётов с положительным девиатором: проверьте нагрузку и площадь штока."
        trial.note("no_failure", "5.3.7.3", message)
        return None
    if not ended:
        last = float(curve.strain.max())
        reached = f"Отсчёты кончаются при ε_{{1}} = {show(100 * last, '0.1')} %, до 15 % и до явного спада нагрузки"
        # Under a static step the load only wavers, so there a slight fall means nothing.
        past_peak = series.loading == "kinematic" and curve.load[curve.strain >= last - 0.001].max() < curve.load.max()
        if not (past_peak or _has_levelled(curve)):
            message = f"{reached}; прочность не определена. Если образец разрушен, отметьте это в журнале."
            trial.note("no_failure", "5.3.4.4", message)
            return None
        trial.note("stopped_early", "5.3.4.4", f"{reached}. Принят наибольший девиатор; он может быть занижен.")
    strain = point[0] / 100
    pore = None if curve.pore is None else value_at(curve.strain, curve.pore, strain)
    return Failure(value_at(curve.strain, curve.sigma3, strain), point[1], pore, strain)


def has_ended(curve: Curve) -> bool:
    """The strain has reached its limit, or the load has passed its peak. Neither noise nor unloading is such a fall."""
    loading = slice(int(np.argmax(curve.strain)) + 1)
    strain, load = curve.strain[loading], curve.load[loading]
    top, tail = load.max(), load[strain >= strain[-1] - 0.001]
    return bool(strain[-1] >= NEAR_LIMIT or (top > 0 and (tail.max() < 0.99 * top or load[-1] < 0.8 * top)))


def _has_levelled(curve: Curve) -> bool:
    before = float(curve.strain.max()) - 0.01
    if before <= curve.strain[0]:
        return False
    earlier = max(curve.deviator[curve.strain <= before].max(), value_at(curve.strain, curve.deviator, before))
    return bool(earlier >= (1 - LEVELLED) * curve.deviator.max())


def report(trial: Trial[SpecimenParams], series: Params, failure: Failure) -> None:
    out = trial.out
    out.add("sigma3_mpa", failure.sigma3)
    out.add("sigma1_f_mpa", failure.total[1])
    out.add("eps1_f", failure.strain)
    if failure.deviator < WEAKEST_MPA:
        trial.note("implausible_strength", None, f"Девиатор при разрушении меньше 2 кПа: {UNITS}.")
    if series.scheme == "UU":
        out.add("cu_mpa", failure.deviator / 2)  # 5.17
    elif failure.effective is None:
        message = "Поровое давление не измерено: эффективные напряжения неизвестны, и в φ′ и c′ образец не вошёл."
        trial.note("no_pore_pressure", "5.3.1.5", message)
    elif failure.pore or series.scheme == "CU":
        out.add("pore_pressure_f_mpa", failure.pore)
        out.add("sigma3_eff_mpa", failure.effective[0])
        out.add("sigma1_eff_mpa", failure.effective[1])
