"""The limiting resistance (9.1) and the residual one (8.21 to 8.23) of one specimen."""

import math
from dataclasses import dataclass

import numpy as np

from ...constructions.failure import failure_point
from ...constructions.plateau import DRIFT, LEAST_POINTS, Plateau, plateau
from ...numbers import exceeds, show
from ...trial import Trial
from .curve import Curve
from .inputs import Params, SpecimenParams
from .ring import LIMIT_DEG, LIMIT_STRAIN, TURN_DEG

# The program's own thresholds.
CONTINUED_DEG = 2 * LIMIT_DEG  # a rotation beyond this was meant to reach the residual strength
SLOWING = 3  # times; 8.21 has ten
SHORTEST_SLOW_DEG = 3


@dataclass(frozen=True)
class Peak:
    displacement: float
    degrees: float
    tau: float


@dataclass(frozen=True)
class Shear:
    index: int
    curve: Curve
    peak: Peak | None
    residual: Plateau | None
    residual_sought: bool


def shear_of(trial: Trial[SpecimenParams], series: Params, curve: Curve) -> Shear:
    peak = None if series.purpose == "residual" else _peak(trial, series, curve)
    sought = series.purpose == "residual" or (series.purpose == "both" and curve.degrees.max() > CONTINUED_DEG)
    residual = _residual(trial, series, curve, peak) if sought else None
    trial.out.add("sigma_mpa", curve.sigma)
    if peak:
        trial.out.add("tau_mpa", peak.tau)
        trial.out.add("failure_displacement_mm", peak.displacement)
        trial.out.add("failure_rotation_deg", peak.degrees)
    if residual:
        trial.out.add("tau_r_mpa", residual.level)
    return Shear(trial.index, curve, peak, residual, bool(sought))


def depends_on_arc(shear: Shear) -> bool:
    """Whether the two forms of formula 9.5 give this specimen different strengths."""
    if shear.peak is None:
        return False
    degrees, tau = shear.curve.degrees, shear.curve.tau
    between = tau[(degrees > LIMIT_DEG / 2) & (degrees <= LIMIT_DEG)]
    return shear.peak.degrees >= LIMIT_DEG / 2 - 1e-9 or bool((between > shear.peak.tau).any())


def _peak(trial: Trial[SpecimenParams], series: Params, curve: Curve) -> Peak | None:
    limit = LIMIT_STRAIN * curve.ring.circumference_mm
    point = failure_point(trial, curve.displacement, curve.tau, limit, unit="мм", clause="9.1")
    if point is None:
        message = "До 5 % деформации нет отсчётов с нагрузкой выше трения: сопротивление срезу не определено."
        trial.note("no_failure", "9.1", message)
        return None
    if exceeds(limit, curve.displacement.max()) and not trial.params.slipped and _unbroken(series, curve):
        message = (
            f"Срез остановлен при {show(curve.degrees[-1])}°, до 5 % деформации и до разрушения. "
            "Сопротивление срезу может быть занижено."
        )
        trial.note("stopped_early", "8.19" if series.loading == "static" else "8.20", message)
    return Peak(point[0], point[0] / curve.ring.mm_per_degree(series.arc), point[1])


def _unbroken(series: Params, curve: Curve) -> bool:
    """A static specimen still bears its greatest load; in a kinematic test the load still rises."""
    tau = curve.tau
    if series.loading == "static":
        return bool(tau[-1] >= (1 - DRIFT) * tau.max())
    size = max(len(tau) // 20, 1)  # the last reading of a noisy log tells nothing
    if size == 1:
        return len(tau) == 1 or bool(tau[-1] > tau[:-1].max())
    means = tau[len(tau) % size :].reshape(-1, size).mean(axis=1)
    return bool(means[-1] > means[:-1].max())


def _residual(trial: Trial[SpecimenParams], series: Params, curve: Curve, peak: Peak | None) -> Plateau | None:
    turning = series.purpose == "both" and series.loading == "kinematic"
    clause = "8.23" if series.purpose == "residual" else "8.21" if turning else "8.22"
    end = float(curve.degrees.max())
    # A level soon after the peak is the strength of softened soil, which is above the residual one.
    too_short = turning and exceeds(TURN_DEG, end)
    found = plateau(
        trial,
        curve.degrees,
        curve.tau,
        key="residual",
        label="Начало постоянной нагрузки",
        unit="°",
        clause=clause,
        after=peak.degrees if peak else None,
        search_from=math.inf if too_short else slowing(curve),
    )
    if found is None:
        reason = f"Образец повёрнут лишь на {show(end)}°" if too_short else "Нагрузка не стала постоянной"
        trial.note("no_residual", clause, f"{reason}: остаточная прочность не определена.")
        trial.advise(clause, f"{reason}: для остаточной прочности продолжайте вращение.", "wait")
        return None
    if turning and peak and exceeds(TURN_DEG, turned := end - peak.degrees):
        message = f"После разрушения образец повёрнут на {show(turned, '1')}°, а нужны один-два оборота."
        trial.note("few_turns", clause, f"{message} Остаточная прочность может быть завышена.")
    if peak and found.level > (1 + DRIFT) * peak.tau:
        message = (
            "Постоянная нагрузка выше сопротивления срезу до 5 % деформации: грунт упрочнялся, а не разупрочнялся."
        )
        trial.note("residual_above_peak", clause, message)
    elif peak and series.loading == "static" and found.level >= (1 - DRIFT) * peak.tau:
        message = "Постоянная нагрузка равна предельной. Если это груз, не снятый после срыва, τ_{r} завышено."
        trial.note("no_softening", clause, message)
    if exceeds(CONTINUED_DEG, end):
        message = f"Образец повёрнут лишь на {show(end)}°: постоянная нагрузка может быть выше остаточной."
        trial.note("short_rotation", clause, message)
    elif trial.params.w_after_pct is None:  # the ring has not been taken out yet
        trial.advise(clause, "Нагрузка постоянна: вращение можно закончить.", "done")
    return found


def slowing(curve: Curve) -> float | None:
    """The angle at which the fast turns of 8.21 gave way to slow rotation: the resistance depends on the speed.

    Without times, readings are taken to be evenly spaced in time.
    """
    degrees = np.maximum.accumulate(curve.degrees)
    clock = np.arange(len(degrees), dtype=float) if np.isnan(curve.minutes).any() else curve.minutes
    half_turn, ahead = TURN_DEG / 2, degrees[-1] - degrees
    rows = np.flatnonzero(((degrees >= half_turn) & (ahead >= SHORTEST_SLOW_DEG))[: 1 - LEAST_POINTS])
    if not len(rows):
        return None
    before = clock[rows] - np.interp(degrees[rows] - half_turn, degrees, clock)
    ratio = (clock[-1] - clock[rows]) / ahead[rows] * half_turn / np.maximum(before, 1e-9)
    return float(degrees[rows[np.argmax(ratio)]]) if ratio.max() > SLOWING else None
