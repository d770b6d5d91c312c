"""One specimen's readings as stages: the load steps, the soaking and the filtration."""

from dataclasses import dataclass

import numpy as np

from ... import gauges
from ...numbers import exceeds
from ...readings import Floats, Sheet, falls, runs
from ...trial import Trial
from .inputs import CURVES, PHASES, Params, SpecimenParams

LOADING, SOAKING, FILTRATION = range(len(PHASES))
MOST_STAGES = 200


@dataclass(frozen=True)
class Stage:
    phase: int
    pressure: float
    rows: slice
    before: float  # the net settlement in mm when it began
    after: float  # and at its last reading


@dataclass(frozen=True)
class Test:
    trial: Trial[SpecimenParams]
    state: str
    height: float
    net: Floats
    stages: list[Stage]

    def stage(self, phase: int) -> Stage | None:
        return next((stage for stage in self.stages if stage.phase == phase), None)

    @property
    def curve(self) -> tuple[Floats, Floats]:
        """Pressure and Δh/h on loading. Soaking or leaching under no load moves the curve's origin."""
        ends = {0.0: 0.0} | {
            stage.pressure: stage.after for stage in self.stages if stage.phase == LOADING or stage.pressure == 0
        }
        return np.array(list(ends)), np.array(list(ends.values())) / self.height

    def at(self, pressure: float) -> float | None:
        """Δh/h, linear between the steps. Nothing is extrapolated."""
        p, strain = self.curve
        return None if exceeds(pressure, p[-1]) else float(np.interp(pressure, p, strain))


def read(trial: Trial[SpecimenParams], params: Params) -> Test | None:
    sheet, own = trial.sheet, trial.params
    gauges.check_ring(trial, own.diameter_mm, own.height_mm)
    gauges.check_apparatus(trial)
    gauges.keep_measured(sheet, "settlement_mm")
    if not len(sheet):
        trial.note("no_readings", None, "Отсчётов нет.")
        return None
    if own.diameter_mm is None:
        trial.note("no_dimensions", "4.7", "Не указан диаметр образца.")
    state, height = _state(trial, params), trial.need("height_mm")
    net = gauges.net_settlement(trial, params.gauge_direction)
    source = gauges.measured_columns(sheet, "settlement_mm")[0]
    sheet.refuse(source, np.abs(net) >= height, "деформация не меньше высоты образца; проверьте единицы измерения")
    pressure, phase = sheet["pressure_mpa"], np.nan_to_num(sheet["phase"], nan=LOADING)
    _check_order(sheet, pressure, phase, None if params.scheme == "one_curve" else state)
    changes = np.cumsum(np.append(False, (np.diff(pressure) != 0) | (np.diff(phase) != 0)), dtype=float)
    sheet.refuse("pressure_mpa", changes == MOST_STAGES, "слишком много ступеней: на ступени давление постоянно")
    stages, backwards = list[Stage](), np.zeros(len(sheet), dtype=bool)
    hours = sheet["time_h"]
    for rows in runs(changes):
        before = stages[-1].after if stages else 0.0
        stages.append(Stage(int(phase[rows.start]), float(pressure[rows.start]), rows, before, float(net[rows][-1])))
        backwards[rows] = falls(hours[rows])
    sheet.refuse("time_h", backwards, "время идёт назад; не пропущены ли новое давление или этап?")
    trial.out.columns["net_settlement_mm"] = sheet.spread(net)
    gauges.check_height_after(trial, height - float(net[-1]), "5.5.4.9")
    return Test(trial, state, height, net, stages)


def _state(trial: Trial[SpecimenParams], params: Params) -> str:
    state = trial.params.state
    if params.scheme == "one_curve":
        return "natural"
    if state is None and trial.index >= len(CURVES):
        raise trial.error("state", "обязательное поле")
    return state or list(CURVES)[trial.index]


def _check_order(sheet: Sheet, pressure: Floats, phase: Floats, state: str | None) -> None:
    """5.5.4.3 for one curve, where `state` is None, and 5.5.4.4 for three."""
    sheet.refuse("pressure_mpa", falls(pressure), "давление убывает: разгрузка в этом методе не предусмотрена")
    for key in ("filtrate_l", "residue_g_l"):
        sheet.refuse(key, sheet.given(key) & (phase != FILTRATION), "фильтрат отбирают на этапе «фильтрация»")
    wet, unloaded = phase != LOADING, pressure == 0
    filtered = np.maximum.accumulate(phase == FILTRATION)
    if state == "natural":
        sheet.refuse("phase", wet, "в схеме трёх кривых образец природной влажности только нагружают")
    elif state == "leached":
        message = "этот образец замачивают и выщелачивают без нагрузки; с первой ступени укажите этап «нагружение»"
        sheet.refuse("phase", wet & ~unloaded, message)
        sheet.refuse("phase", filtered & (phase != FILTRATION) & unloaded, "за фильтрацией следует первая ступень")
    else:
        if state == "saturated":
            message = "этот образец замачивают без нагрузки; с первой ступени укажите этап «нагружение»"
            sheet.refuse("phase", (phase == SOAKING) & ~unloaded, message)
            wet = phase == FILTRATION
        sheet.refuse("phase", wet & unloaded, "этот этап проводят после нагружения, под заданным давлением")
        begun = np.maximum.accumulate(wet)
        sheet.refuse("phase", falls(np.where(begun, phase, 0)), "порядок этапов: нагружение, замачивание, фильтрация")
        held = np.append(np.nan, pressure[:-1])
        sheet.refuse("pressure_mpa", begun & (pressure != held), "давление должно остаться как на последней ступени")
