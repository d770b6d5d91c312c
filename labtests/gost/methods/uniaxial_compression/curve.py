"""A specimen's readings as stress and strains, and the branches of that curve."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...readings import Floats, Sheet, falls
from ...trial import Scope, Trial
from ...units import MPA_PER_KN_CM2
from ..common import MAX_SOIL_STRESS_MPA
from ..rock import MAX_STRENGTH_MPA
from .inputs import AXIAL_GAUGES, LATERAL_GAUGES, Params, SpecimenParams

GAUGE_NOISE_MM = 0.05
DEEP_FALL = 0.10  # of the highest stress
SLIGHT = 0.02  # of the highest stress, or of the strain at it


@dataclass(frozen=True)
class Curve:
    """Stress on the initial area. `lateral` and `minutes` may hold blanks."""

    stress: Floats
    axial: Floats
    lateral: Floats
    minutes: Floats

    @cached_property
    def top(self) -> int:
        return int(np.argmax(self.stress))

    @property
    def peak(self) -> float:
        return float(self.stress[self.top])

    @cached_property
    def broke(self) -> bool:
        """Whether the load fell after its peak while the specimen did not spring back."""
        stress, strain = self.stress[self.top :], self.axial[self.top :]
        at_peak = strain[stress >= (1 - SLIGHT) * self.peak][-1]
        further, fallen = strain > (1 + SLIGHT) * at_peak, stress < (1 - DEEP_FALL) * self.peak
        last = np.median(stress[-max(len(self.stress) // 100, 1) :])
        if (further & fallen).any() or (further[-1] and last < (1 - SLIGHT) * self.peak):
            return True
        return bool(fallen.any() and strain[np.argmin(stress)] >= at_peak)

    @cached_property
    def unloadings(self) -> list[slice]:
        """The first descent from each new highest stress."""
        highest = np.maximum.accumulate(self.stress)
        starts = np.flatnonzero(np.diff(highest, prepend=-np.inf) > 0)
        ends = np.append(starts[1:], len(highest))
        deep = np.maximum.reduceat(highest - self.stress, starts) > DEEP_FALL * self.peak
        found = []
        for start, end in zip(starts[deep], ends[deep], strict=True):
            stress = self.stress[start:end]
            bottom = start + int(np.argmax(stress <= stress.min() + 0.002 * self.peak))
            if not (self.broke and start == self.top):
                found.append(slice(int(start), int(bottom) + 1))
        return [rows for rows in found if self.axial[rows][-1] < self.axial[rows].max()]

    @property
    def ends_unloaded(self) -> bool:
        return any(rows.start == self.top for rows in self.unloadings)


def width_mm(trial: Trial[SpecimenParams]) -> float:
    width = trial.params.diameter_mm or trial.params.side_mm
    if width is None:
        raise trial.error("diameter_mm", "обязательное поле, если заданы сила или отсчёты")
    return width


def area_cm2(trial: Trial[SpecimenParams]) -> float:
    return (width_mm(trial) / 10) ** 2 * (1 if trial.params.side_mm else math.pi / 4)


def stress_limit(series: Params) -> tuple[float, str]:
    limit = MAX_SOIL_STRESS_MPA if series.soil == "clay" else MAX_STRENGTH_MPA
    return limit, f"даёт напряжение выше {limit} МПа; проверьте единицы измерения и вид грунта"


def read_curve(trial: Trial[SpecimenParams], series: Params) -> Curve | None:
    sheet = trial.sheet
    axial_keys = _source(sheet, "axial_displacement_mm", AXIAL_GAUGES)
    lateral_keys = _source(sheet, "lateral_displacement_mm", LATERAL_GAUGES)
    sheet.drop_unfinished(["force_kn", *axial_keys])
    if not len(sheet):
        return None
    height, width, base = trial.need("height_mm"), width_mm(trial), trial.params.axial_base_mm
    if base and base > height:
        raise trial.error("axial_base_mm", "больше высоты образца")
    sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")
    stress = MPA_PER_KN_CM2 * sheet["force_kn"] / area_cm2(trial)
    limit, too_high = stress_limit(series)
    sheet.refuse("force_kn", stress > limit, too_high)
    axial, lateral = (_displacement(sheet, keys, stress) for keys in (axial_keys, lateral_keys))
    for keys, moved, size in ((axial_keys, axial, base or height), (lateral_keys, lateral, 2 * width)):
        sheet.refuse(keys[0], np.abs(moved) > size / 2, "сравнима с размером образца; проверьте единицы измерения")
    if series.soil == "clay":
        back = (np.diff(axial, prepend=axial[0]) < -GAUGE_NOISE_MM) & (np.diff(stress, prepend=stress[0]) >= 0)
        sheet.refuse(axial_keys[0], back, "деформация убывает, а нагрузка не падает")
    if series.frame_calibration and not base:
        load = np.maximum(sheet["force_kn"], 0)
        axial = axial - Scope(series, trial.result).calibrated("frame_calibration", load, from_origin=True)
    curve = Curve(stress, axial / (base or height), lateral / width, sheet["time_min"])
    trial.out.columns = {"sigma_mpa": sheet.spread(stress), "axial_strain_pct": sheet.spread(100 * curve.axial)}
    if not np.isnan(lateral).all():
        trial.out.columns["lateral_strain_pct"] = sheet.spread(100 * curve.lateral)
    return curve if curve.peak > 0 else None


def _source(sheet: Sheet, direct: str, gauges: tuple[str, ...]) -> list[str]:
    used = [key for key in gauges if sheet.has(key)]
    if used:
        sheet.refuse(direct, sheet.given(direct), "заполните либо деформацию, либо показания датчиков")
    return used or [direct]


def _displacement(sheet: Sheet, keys: list[str], stress: Floats) -> Floats:
    """The gauges' mean travel from their first readings (annex А, journal 2). They may all count up or all down."""
    if keys[0] not in AXIAL_GAUGES + LATERAL_GAUGES:
        return sheet[keys[0]]
    for key in keys:
        sheet.refuse(key, ~sheet.given(key) & (np.arange(len(sheet)) == 0), "нужно начальное показание")
    travel: Floats = np.mean([sheet[key] - sheet[key][0] for key in keys], axis=0)
    loaded = np.argmax(np.where(np.isnan(travel), -np.inf, stress))
    return 0.0 - travel if travel[loaded] < 0 else travel
