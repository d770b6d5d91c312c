"""The specimen's size at the start of axial loading, and how it bulges (5.12, 5.13, annex Ж)."""

import math
from dataclasses import dataclass

from ...numbers import show
from ...trial import Trial
from .inputs import Params, SpecimenParams

UNITS = "проверьте единицы измерения"
MOST_SHRINKAGE = 0.6  # of a height or a volume: beyond it a number is a slip, even for peat


@dataclass(frozen=True)
class Body:
    height_mm: float  # hc
    volume_cm3: float  # V − ΔVc

    @property
    def area_cm2(self) -> float:
        return self.volume_cm3 / (self.height_mm / 10)  # Ж.2


def section_cm2(diameter_mm: float) -> float:
    return math.pi * (diameter_mm / 10) ** 2 / 4


def consolidated(trial: Trial[SpecimenParams], series: Params, chamber_cm3: float) -> Body:
    """`chamber_cm3` is what the chamber's own expansion added to ΔVc."""
    area, height = section_cm2(trial.need("diameter_mm")), trial.need("height_mm")
    settlement, loss = trial.params.consolidation_settlement_mm, trial.params.consolidation_volume_cm3
    volume = area * height / 10
    if abs(settlement or 0) > MOST_SHRINKAGE * height:
        raise trial.error("consolidation_settlement_mm", f"сравнимо с высотой образца; {UNITS}")
    if loss is not None and abs(loss - chamber_cm3) > MOST_SHRINKAGE * volume:
        raise trial.error("consolidation_volume_cm3", f"сравнимо с объёмом образца; {UNITS}")
    undrained = series.scheme == "UU"
    if settlement is None:
        message = "Не указана осадка до нагружения Δh_{c}: принята начальная высота."
        trial.note("no_consolidation_settlement", "5.3.4.1" if undrained else "5.3.5.7", message)
    if loss is None and not undrained:
        message = "Не указано уменьшение объёма до нагружения ΔV_{c}: принята начальная площадь."
        trial.note("no_consolidation_volume", "5.3.5.7", message)
    height -= settlement or 0
    return Body(height, area * height / 10 if loss is None else volume - (loss - chamber_cm3))


def expansion(trial: Trial[SpecimenParams], series: Params, body: Body, last_mm: float) -> float:
    """The factor b: measured on this specimen (Ж.1), or else the series' own, or else 1."""
    diameter = trial.params.final_diameter_mm
    if diameter is None:
        return series.expansion_b or 1.0
    shortening = trial.params.final_displacement_mm or last_mm
    b = (1 - body.area_cm2 / section_cm2(diameter)) * body.height_mm / max(shortening, 1e-6)
    if not 0 < b <= 3:
        raise trial.error("final_diameter_mm", f"даёт b = {show(b, '0.01')}, а возможно от 0 до 3")
    return b
