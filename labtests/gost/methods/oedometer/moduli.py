"""Secant moduli over a range of pressure (5.4.6.3, 5.4.6.4) and the structural strength (5.4.6.6)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ...fitting import smooth
from ...numbers import exceeds, show
from ...result import Result
from ...trial import Scope
from .steps import SAME_PRESSURE_MPA

Curve = list[tuple[float, float]]  # pressure and strain, the pressure rising

ONSET_STRAIN = 0.005
SMALL_STEP_MPA = 0.0025
PLAUSIBLE_MODULUS_MPA = 1000


@dataclass(frozen=True)
class Secant:
    pressures: tuple[float, float]
    strains: list[float]
    modulus: float


def secant_modulus(
    curve: Curve, interval: tuple[float, float], branch: str, result: Result, index: int
) -> Secant | None:
    """Eoed = Δp/Δε (5.33). Nothing is extrapolated."""
    start, end = interval
    place = f"{show(start)}–{show(end)} МПа"
    if exceeds(curve[0][0], start) or exceeds(end, curve[-1][0]):
        tested = f"{show(curve[0][0])}–{show(curve[-1][0])} МПа"
        message = f"Интервал {place} выходит за пределы ветви {branch} ({tested}): модуль не определён."
        result.note("range_not_covered", "5.4.6.4", message, index)
        return None
    strains = [eps for bound in interval for pressure, eps in curve if abs(pressure - bound) <= SAME_PRESSURE_MPA]
    if len(strains) != 2:
        strains = smooth([point[0] for point in curve], [point[1] for point in curve], interval)
        message = f"Границы интервала {place} не совпадают со ступенями {branch}: деформации сняты с плавной кривой."
        result.note("range_interpolated", "5.4.6.2", message, index)
    if not exceeds(strains[1], strains[0]):
        message = f"В интервале {place} ветви {branch} образец не сжимался: модуль не определён."
        result.note("no_compression", "5.4.6.4", message, index)
        return None
    modulus = (end - start) / (strains[1] - strains[0])
    if modulus > PLAUSIBLE_MODULUS_MPA:
        message = f"Модуль по ветви {branch} неправдоподобно велик: проверьте единицы измерения."
        result.note("implausible_modulus", None, message, index)
    return Secant(interval, strains, modulus)


def small_steps(curve: Curve) -> int:
    """How many steps of 0.0025 MPa the loading began with (5.4.4.3)."""
    large = (count for count, (low, high) in enumerate(pairwise(curve)) if exceeds(high[0] - low[0], SMALL_STEP_MPA))
    return next(large, len(curve) - 1)


def structural_strength(trial: Scope[Any], curve: Curve) -> float | None:
    """The pressure at which ε passes 0.005, for a test that began with small steps."""
    count, automatic = small_steps(curve), None
    for (p0, eps0), (p1, eps1) in pairwise(curve[: count + 1]):
        if exceeds(eps0, ONSET_STRAIN):
            break
        if exceeds(eps1, ONSET_STRAIN):
            automatic = p0 + (p1 - p0) * (ONSET_STRAIN - eps0) / (eps1 - eps0)
    highest = curve[: count + 2][-1][0]
    p_str = trial.pick("p_str", "Структурная прочность", automatic, low=0, high=highest, unit="МПа", clause="5.4.6.6")
    if automatic is None:
        message = "Начало сжатия (ε > 0,005) не получено на ступенях по 0,0025 МПа"
        ending = ": структурная прочность не определена." if p_str is None else "."
        trial.note("no_structural_strength", "5.4.4.3", message + ending)
    return p_str
