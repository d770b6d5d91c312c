"""One specimen, from its readings to its characteristics."""

from dataclasses import dataclass

import numpy as np

from ...trial import Trial
from .curve import Curve, read_curve
from .inputs import Params, SpecimenParams
from .moduli import Secant, find_moduli
from .strength import Failure, find_failure

PLAUSIBLE_RC_MPA = 0.01
PLAUSIBLE_STRAIN = 1e-4


@dataclass(frozen=True)
class Tested:
    """`secants` is None when moduli were not looked for, and empty when they were not found."""

    trial: Trial[SpecimenParams]
    state: str
    curve: Curve | None
    failure: Failure | None
    secants: list[Secant] | None


def evaluate(trial: Trial[SpecimenParams], series: Params) -> Tested:
    params, state = trial.params, trial.params.state or series.state
    if params.diameter_mm and params.side_mm:
        raise trial.error("side_mm", "задайте либо диаметр, либо сторону призмы")
    curve = read_curve(trial, series)
    if params.failure_displacement_mm and curve and params.failure_load_kn is None:
        raise trial.error("failure_displacement_mm", "задаётся только вместе с разрушающей силой")
    failure = find_failure(trial, series, curve)
    if failure:
        trial.out.add("rc_mpa", failure.rc, "0.1", state=state)
        if failure.rc < PLAUSIBLE_RC_MPA or (failure.strain is not None and failure.strain < PLAUSIBLE_STRAIN):
            message = "Прочность или деформация при разрушении неправдоподобно мала: проверьте единицы измерения."
            trial.note("implausible_strength", None, message)
    elif curve is None:
        trial.note("no_readings", None, "Нет ни разрушающей силы, ни отсчётов с нагрузкой и деформацией.")
    secants = find_moduli(trial, series, curve, state) if curve and _wants_moduli(series, curve, failure) else None
    return Tested(trial, state, curve, failure, secants)


def _wants_moduli(series: Params, curve: Curve, failure: Failure | None) -> bool:
    """They are determined by special request (5.2.1.1), which the journal shows in one of these ways."""
    asked = series.find_moduli or series.modulus_range_mpa
    measured_for = not (failure and failure.picked) or curve.unloadings or not np.isnan(curve.lateral).all()
    return series.soil == "semi_rock" and bool(asked or measured_for)
