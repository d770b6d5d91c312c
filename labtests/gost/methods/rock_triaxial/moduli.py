"""E and ν, which the note to 4.2 allows on request. The standard gives no formulas for them."""

from dataclasses import dataclass

import numpy as np

from ...constructions.linear import LinearRange, linear_range
from ...fitting import straight
from ...numbers import show
from ...readings import Floats
from .checks import nominal
from .specimen import Core


@dataclass(frozen=True)
class Stiffness:
    index: int
    strain: Floats
    q: Floats
    line: LinearRange | None


def stiffness(core: Core) -> Stiffness | None:
    trial = core.trial
    if core.curve is None or core.first_stage is None or not core.failures:
        trial.note("no_modulus", "4.2", "Для E и ν нужны отсчёты нагружения.")
        return None
    stage = core.curve[core.first_stage]
    line = linear_range(trial, stage.strain, stage.q, key="modulus", label="Линейный участок", unit="МПа", clause="4.2")
    if line:
        pressure = nominal(float(np.median(stage.sigma3[: np.argmax(stage.q) + 1])))
        trial.out.add("e_mpa", 100 * line.slope, "10", pressure_mpa=pressure)
        lateral = 100 * trial.sheet["diameter_change_mm"][core.first_stage][line.rows] / trial.need("diameter_mm")
        measured = ~np.isnan(lateral)
        ratio = straight(stage.strain[line.rows][measured], lateral[measured])
        if ratio and 0 <= ratio[0] <= 0.5:
            trial.out.add("nu", ratio[0], pressure_mpa=pressure)
        else:
            reason = f"получено {show(ratio[0], '0.01')}, вне 0–0,5" if ratio else "нет отсчётов прироста диаметра"
            trial.note("no_nu", "4.2", f"На линейном участке ν не определён: {reason}.")
    rising = stage[: int(np.argmax(stage.q)) + 1]
    return Stiffness(trial.index, rising.strain, rising.q, line)
