"""Reconsolidation and saturation, and the factor B (Е.1, Е.2)."""

from dataclasses import dataclass

import numpy as np

from ...numbers import exceeds, round_to, show
from ...readings import Floats, falls
from ...trial import Trial
from .inputs import Params, SpecimenParams
from .tables import reconsolidation_step_mpa

LEAST_B = 0.95  # Е.2.10
LEAST_PORE_MPA = 0.3  # Е.2.10
BACK_STEP_MPA = 0.05  # Е.2.5
CELL, PORE, BACK = (f"saturation_{name}_pressure_mpa" for name in ("cell", "pore", "back"))


@dataclass(frozen=True)
class Saturation:
    """A row to a step of cell pressure."""

    cell: Floats
    pore: Floats  # with the drainage closed
    back: Floats  # applied after the step, or blank

    @property
    def left(self) -> Floats:
        """The pore pressure that each step leaves to the next."""
        return np.where(np.isnan(self.back), self.pore, self.back)

    @property
    def b(self) -> Floats:
        """Е.2.7, for each row but the first."""
        return (self.pore[1:] - self.left[:-1]) / np.diff(self.cell)


def read(trial: Trial[SpecimenParams]) -> Saturation | None:
    sheet = trial.table("saturation")
    sheet.drop_unfinished([CELL, PORE])
    if not len(sheet):
        return None
    sheet.refuse(CELL, falls(sheet[CELL]), "давление в камере должно расти")
    for key in (PORE, BACK):
        sheet.refuse(key, sheet[key] > 1.04 * sheet[CELL] + 0.002, "больше давления в камере")
    # The pore pressure is read until it repeats (Е.1.3.4): a step's last row counts.
    last = np.append(np.diff(sheet[CELL]) > 1e-4, True)
    return Saturation(sheet[CELL][last], sheet[PORE][last], sheet[BACK][last])


def check(trial: Trial[SpecimenParams], series: Params, steps: Saturation | None, *, loaded: bool) -> None:
    required = series.scheme != "UU" and series.saturated
    b = trial.params.pore_pressure_b
    lacks = None if b is None else _lacks_b(b)
    if steps and len(steps.cell) > 1:
        if b is not None:
            raise trial.error("pore_pressure_b", "задайте либо B, либо таблицу водонасыщения")
        b, lacks = float(steps.b[-1]), _lacks(steps)
        _check_steps(trial, series, steps)
        if not loaded:
            message = (
                f"Водонасыщение не завершено: {lacks}." if lacks else f"Водонасыщение завершено: B = {show(b, '0.01')}."
            )
            trial.advise("Е.1.3.5, Е.2.10", message, "wait" if lacks else "done")
    trial.out.add("pore_pressure_b", b)
    if b is None and required and loaded:
        trial.note("no_saturation_check", "5.3.5.1", "Водонасыщение не подтверждено: нет коэффициента B.")
    elif lacks and required:
        trial.note("not_saturated", "Е.2.10", f"Водонасыщение не завершено: {lacks}.")


def _lacks_b(b: float) -> str | None:
    # Two gauges, each within 2 % (5.3.2.3), may show a little more than 1.
    return None if LEAST_B <= round_to(b, "0.01") <= 1.04 else f"B = {show(b, '0.01')}, а нужно от 0,95 до 1"


def _lacks(steps: Saturation) -> str | None:
    if lacks := _lacks_b(float(steps.b[-1])):
        return lacks
    if np.isnan(steps.back).all():  # Е.1.3.5
        return "на прямой под 45° меньше трёх точек" if len(steps.b) < 2 or _lacks_b(float(steps.b[-2])) else None
    pore = float(steps.left[-1])
    return f"поровое давление {show(pore, '0.001')} МПа ниже 0,3 МПа" if exceeds(LEAST_PORE_MPA, pore) else None


def _check_steps(trial: Trial[SpecimenParams], series: Params, steps: Saturation) -> None:
    # The first step of Е.2.5 comes before any back pressure, in the row where that is first written.
    rises, backed = np.diff(steps.cell), np.cumsum(~np.isnan(steps.back))[1:] > 0
    for taken, most, clause in (
        (rises[~backed], reconsolidation_step_mpa(series), "Е.1.3.3"),
        (rises[backed], BACK_STEP_MPA, "Е.2.5"),
    ):
        if most and len(taken) and taken.max() > 1.1 * most:
            message = f"Ступень обжатия {show(taken.max(), '0.001')} МПа больше {show(most)} МПа."
            trial.note("large_saturation_step", clause, message)
