"""From rows of readings to stabilised steps and their strains (6.4.5.1)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...gauges import measured_columns, net_settlement
from ...readings import Floats, Mask, Sheet, falls
from ...trial import Trial
from ..frozen_holding import growth
from .inputs import STATES, Params, SpecimenParams

SAME_PRESSURE_MPA = 1e-9
MOST_STEPS = 100


@dataclass(frozen=True)
class Step:
    """One pressure in one state: thawing under the first load is a step of its own."""

    pressure: float
    thawed: bool
    rows: slice
    settlement_mm: float  # at the last reading, corrected for the apparatus
    strain: float | None  # εf or εth; None for a thawed step with no frozen one before it
    minutes: Floats  # of the timed readings, as typed
    mm: Floats  # at those times
    grown_mm: float | None  # in the last 12 h


def read_steps(trial: Trial[SpecimenParams], series: Params, height: float) -> list[Step]:
    """The steps under load. Rows at zero pressure only hold the initial readings."""
    sheet = trial.sheet
    net = net_settlement(trial, series.gauge_direction)
    pressure, minutes, thawed = sheet["pressure_mpa"], sheet["time_min"], _thawed(sheet, series)
    source = measured_columns(sheet, "settlement_mm")[0]
    sheet.refuse(source, np.abs(net) >= height, "деформация не меньше высоты образца; проверьте единицы измерения")
    sheet.refuse(
        source, (pressure == 0) & ~thawed & (np.abs(net) > 0.1), "до нагружения деформация должна быть нулевой"
    )
    spans = _spans(sheet, thawed)
    backwards = np.concatenate([falls(minutes[span]) for span in spans])
    sheet.refuse("time_min", backwards, "время идёт назад; не пропущено ли новое давление или оттаивание?")

    strain = net / height
    if thawed.any():
        compressed = net[~thawed & (pressure > 0)]
        before = compressed[-1] if len(compressed) else np.nan  # Δhg
        strain[thawed] = (net[thawed] - before) / (height - before)  # 6.20
    trial.out.columns = {"net_settlement_mm": sheet.spread(net), "strain": sheet.spread(strain)}

    steps = []
    for span in spans:
        last, timed = span.stop - 1, ~np.isnan(minutes[span])
        if pressure[last] > 0:
            clock, mm = minutes[span][timed], net[span][timed]
            eps = None if np.isnan(strain[last]) else float(strain[last])
            grown = growth(clock, mm) if len(clock) > 1 and timed[-1] else None
            steps.append(Step(float(pressure[last]), bool(thawed[last]), span, float(net[last]), eps, clock, mm, grown))
    return steps


def _thawed(sheet: Sheet, series: Params) -> Mask:
    """The specimen is frozen until a row says otherwise."""
    thawed: Mask = sheet["state"] == list(STATES).index("thawed")
    if series.mode == "frozen":
        first = thawed & (np.cumsum(thawed) == 1)
        sheet.refuse("state", first, "оттаивание бывает только в испытании «с оттаиванием»")
    sheet.refuse("state", falls(thawed.astype(float)), "оттаявший образец не может снова стать мёрзлым")
    return thawed


def _spans(sheet: Sheet, thawed: Mask) -> list[slice]:
    pressure = sheet["pressure_mpa"]
    change = np.diff(pressure, prepend=pressure[0])
    sheet.refuse("pressure_mpa", change < -SAME_PRESSURE_MPA, "давление не может убывать; разгрузку исключите")
    starts = (change > SAME_PRESSURE_MPA) | np.diff(thawed, prepend=thawed[0])
    message = f"больше {MOST_STEPS} ступеней: запишите заданное давление ступени, а не показания датчика"
    sheet.refuse("pressure_mpa", starts & (np.cumsum(starts) == MOST_STEPS), message)
    return [slice(int(start), int(end)) for start, end in pairwise([0, *np.flatnonzero(starts), len(pressure)])]


def points(steps: list[Step], *, thawed: bool) -> list[tuple[float, float]]:
    """Pressure and strain. The frozen curve starts from zero."""
    found = [(step.pressure, step.strain) for step in steps if step.thawed is thawed and step.strain is not None]
    return found if thawed else [(0.0, 0.0), *found]
