"""The failure of one specimen and its strength: 5.2.4.3, 5.2.5.1 and annex В."""

import math
from dataclasses import dataclass

import numpy as np

from ...constructions.failure import failure_point, value_at
from ...numbers import exceeds, show
from ...trial import Trial
from ...units import MPA_PER_KN_CM2
from .curve import Curve, area_cm2, stress_limit, width_mm
from .inputs import Params, SpecimenParams

LIMIT_STRAIN = 0.15
AREA_GROWS_FROM = 0.10


@dataclass(frozen=True)
class Failure:
    force_kn: float
    strain: float | None
    area_cm2: float
    area_from: str = "начальная"
    picked: bool = False  # it is a point of the curve

    @property
    def rc(self) -> float:
        return MPA_PER_KN_CM2 * self.force_kn / self.area_cm2  # 5.9


def find_failure(trial: Trial[SpecimenParams], series: Params, curve: Curve | None) -> Failure | None:
    if (force := trial.params.failure_load_kn) is not None:
        strain, picked = _stated(trial, series, curve, force), False
    elif curve and _reached_failure(trial, series, curve):
        limit = 100 * LIMIT_STRAIN if series.soil == "clay" else math.inf
        point = failure_point(trial, 100 * curve.axial, curve.stress, limit, unit="%", clause="5.2.4.3")
        if point is None:
            trial.note("no_failure", "5.2.4.3", "До 15 % деформации нет отсчётов с нагрузкой: R_{c} не определён.")
            return None
        force, strain, picked = point[1] * area_cm2(trial) / MPA_PER_KN_CM2, point[0] / 100, True
    else:
        return None
    if series.soil == "clay" and strain is not None and exceeds(strain, AREA_GROWS_FROM):
        growth, source = _area_growth(trial, curve, strain)
        return Failure(force, strain, growth * area_cm2(trial), source, picked)
    return Failure(force, strain, area_cm2(trial), picked=picked)


def _stated(trial: Trial[SpecimenParams], series: Params, curve: Curve | None, force: float) -> float | None:
    """Check a breaking force that was typed in, and give the strain at it."""
    stress, (limit, too_high) = MPA_PER_KN_CM2 * force / area_cm2(trial), stress_limit(series)
    if stress > limit:
        raise trial.error("failure_load_kn", too_high)
    if trial.params.outcome == "stopped":
        raise trial.error("outcome", "у образца указана разрушающая сила")
    if curve and series.soil == "clay":
        raise trial.error("failure_load_kn", "задайте либо разрушающую силу, либо отсчёты")
    if curve and curve.peak > 1.01 * stress:
        raise trial.error("failure_load_kn", "меньше наибольшей нагрузки в отсчётах")
    if (moved := trial.params.failure_displacement_mm) is None:
        if series.soil == "clay":
            message = (
                "Деформация при разрушении не указана: R_{c} вычислен по начальной площади и при ε > 10 % завышен."
            )
            trial.note("no_failure_strain", "5.2.5.1", message)
        return None
    strain = moved / trial.need("height_mm")
    if strain > 0.5:
        raise trial.error("failure_displacement_mm", "сравнима с размером образца; проверьте единицы измерения")
    if series.soil == "clay" and exceeds(strain, LIMIT_STRAIN):
        trial.note("past_limit", "5.2.4.3", f"Сила взята при ε = {show(100 * strain, '0.1')} %, за пределом 15 %.")
    return strain


def _reached_failure(trial: Trial[SpecimenParams], series: Params, curve: Curve) -> bool:
    outcome, clay = trial.params.outcome, series.soil == "clay"
    if clay and not exceeds(LIMIT_STRAIN - 0.0005, curve.axial.max()):
        return True
    if outcome == "stopped" or (outcome is None and curve.ends_unloaded):
        if clay:
            trial.note("no_failure", "5.2.4.3", "Опыт остановлен до разрушения и до ε = 15 %: R_{c} не определён.")
        return False
    if outcome == "failed" or curve.broke:
        return True
    if clay:
        message = f"Пока ε = {show(100 * curve.axial.max(), '0.1')} %: нагружайте до разрушения или до 15 %."
        trial.advise("5.2.4.3", message, "wait")
    elif series.modulus_range_mpa:
        message = "Спада нагрузки нет, опыт принят за определение модулей. Если образец разрушен, укажите конец опыта."
        trial.note("no_failure", "5.2.4.4", message)
        return False
    message = "Спада нагрузки нет, и R_{c} может быть занижен. Если образец разрушен, укажите конец опыта."
    trial.note("stopped_early", "5.2.4.3", message)
    return True


def _area_growth(trial: Trial[SpecimenParams], curve: Curve | None, strain: float) -> tuple[float, str]:
    """A/A0 and where it came from. A measurement goes before an assumed shape."""
    if (after := trial.params.diameter_after_mm) is not None:
        if not width_mm(trial) <= after <= 2 * width_mm(trial):
            raise trial.error("diameter_after_mm", "должен быть от одного до двух начальных диаметров")
        return (after / width_mm(trial)) ** 2, "по обмеру"
    if curve:
        known = ~np.isnan(curve.lateral)
        axial, lateral = curve.axial[known], curve.lateral[known]
        covered = known.any() and axial[0] - 1e-9 <= strain <= axial.max() + 1e-9
        if covered and (spread := value_at(axial, lateral, strain)) > 0:
            return (1 + spread) ** 2, "по датчикам"
    if trial.params.shape_after == "cylinder":
        return 1 / (1 - strain), "цилиндр, В.1"
    if trial.params.shape_after is None:
        message = "Разрушение при ε > 10 %, а форма после сжатия не указана. Принята бочка: она даёт меньший R_{c}."
        trial.note("shape_assumed", "В.2", message)
    return (3 / math.sqrt(1 - strain) - 1) ** 2 / 4, "бочка, В.2"
