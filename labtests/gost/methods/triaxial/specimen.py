"""One specimen, stage by stage."""

from dataclasses import dataclass

from ...numbers import exceeds, show
from ...trial import Scope, Trial
from . import checks, saturation, stage, strength
from .body import consolidated
from .curve import Curve, Reduction, has_rows
from .inputs import Params, SpecimenParams
from .moduli import Moduli, Stiffness
from .pace import Pace
from .saturation import Saturation
from .strength import Failure
from .tables import FIRST_FAILURE_STRAIN, fastest_mm_min


@dataclass
class Tested:
    index: int
    saturation: Saturation | None
    reached_mpa: float  # the cell pressure before consolidation, as far as the journal shows it
    curve: Curve | None = None
    failure: Failure | None = None
    stiffness: Stiffness | None = None


class Specimens:
    """Evaluates them in turn, because the first failure sets the rate for the rest (Е.3.2)."""

    def __init__(self, scope: Scope[Params]) -> None:
        self.scope, self.series = scope, scope.params
        self.first_failure_strain: float | None = None

    def evaluate(self, trial: Trial[SpecimenParams]) -> Tested:
        series, params = self.series, trial.params
        checks.check_size(trial, series)
        loaded, steps = has_rows(trial, series), saturation.read(trial)
        for key in ("sigma1_f_mpa", "pore_pressure_f_mpa"):
            if loaded and getattr(params, key) is not None:
                raise trial.error(key, "задайте либо напряжения при разрушении, либо отсчёты")
        saturation.check(trial, series, steps, loaded=loaded)
        back = self._back_pressure(trial, steps)
        tested = Tested(trial.index, steps, float(steps.cell[-1]) if steps else back or 0.0)
        fastest = self._fastest(trial, stage.t50(trial, series, back, loaded=loaded), loaded=loaded)
        if loaded:
            body = consolidated(trial, series, self._chamber_cm3(trial, steps))
            tested.curve = curve = Reduction(trial, self.scope, body).curve(back)
            tested.failure = strength.found(trial, series, curve)
            checks.check_record(trial, series, curve, back)
            Pace(trial, series, curve, fastest).check(tested.failure)
            if series.scheme == "CD":
                tested.stiffness = Moduli(trial, curve).evaluate(tested.failure)
        elif params.sigma1_f_mpa is not None:
            tested.failure = strength.stated(trial, series, back)
            if params.diameter_mm is None or params.height_mm is None:
                trial.note("no_dimensions", "4.7", "Не указаны начальные размеры образца.")
        else:
            trial.note("no_readings", None, "Нет полных строк осевого нагружения: прочность и модули не определены.")
        if tested.failure:
            strength.report(trial, series, tested.failure)
            self.first_failure_strain = self.first_failure_strain or tested.failure.strain
        return tested

    def _back_pressure(self, trial: Trial[SpecimenParams], steps: Saturation | None) -> float | None:
        """As typed, or else the pore pressure that saturation reached (5.3.5.2)."""
        if self.series.scheme == "UU":
            return None
        back, cell = trial.params.back_pressure_mpa, trial.params.cell_pressure_mpa
        if back and not self.series.saturated:
            trial.note("back_pressure", "5.3.6.11", "Неводонасыщенный грунт испытывают без противодавления.")
        if back is None and steps:
            back = max(float(steps.left[-1]), 0.0)
        if back is not None and cell is not None and not exceeds(cell, back):
            raise trial.error("cell_pressure_mpa", f"должно быть больше противодавления {show(back)} МПа")
        return back

    def _chamber_cm3(self, trial: Trial[SpecimenParams], steps: Saturation | None) -> float:
        """By how much the chamber expanded during consolidation (Д.3.2)."""
        if self.series.scheme == "UU" or self.series.volume_gauge != "cell" or not self.series.expansion_calibration:
            return 0.0
        pressures = [
            float(steps.cell[-1]) if steps else trial.params.back_pressure_mpa or 0,
            trial.need("cell_pressure_mpa"),
        ]
        before, after = self.scope.calibrated("expansion_calibration", pressures, from_origin=True)
        return float(after - before)

    def _fastest(self, trial: Trial[SpecimenParams], t50: float | None, *, loaded: bool) -> float | None:
        params = trial.params
        if t50 is None or params.height_mm is None or not self.series.saturated:
            return None
        height = params.height_mm - (params.consolidation_settlement_mm or 0)
        strain = self.first_failure_strain or FIRST_FAILURE_STRAIN
        fastest = fastest_mm_min(self.series, height, strain, t50) if height > 0 else None
        if self.series.drainage is None:
            trial.note("rate_unknown", "Е.3.2", "Не указаны условия дренирования: допустимая скорость не вычислена.")
        elif fastest and not loaded:
            message = (
                f"Скорость деформации — не более {show(fastest, '0.0001')} мм/мин "
                f"(t_{{50}} = {show(t50, '0.1')} мин, ε_{{1f}} = {show(strain, '0.001')})."
            )
            trial.advise("Е.3.2", message)
        return fastest
