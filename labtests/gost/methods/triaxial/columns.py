"""The tables of readings: saturation, consolidation and axial loading."""

from typing import Annotated, Any

from ...consolidation import STAGE_TABLES, StageReadings
from ...fields import Column, Numbers, Words, exclusion
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA
from .inputs import CONSOLIDATED, DRAINED

TABLES = {"saturation": "Реконсолидация и водонасыщение", **STAGE_TABLES}


def _stress(label: str, symbol: str, low: float, **options: Any) -> Column:
    return Column(label=label, symbol=symbol, unit="МПа", low=low, high=MAX_SOIL_STRESS_MPA, **options)


def _volume(**options: Any) -> Column:
    return Column(label="Уменьшение объёма", symbol="ΔV", unit="см³", low=-1e5, high=1e5, **options)


class Readings(StageReadings):
    time_min: Annotated[Numbers, Column(label="Время", symbol="t", unit="мин", low=0, high=1e7)] = []
    axial_displacement_mm: Annotated[
        Numbers, Column(label="Осевая деформация", symbol="Δh", unit="мм", low=-1, high=500, required=True)
    ] = []
    force_kn: Annotated[Numbers, Column(label="Осевая нагрузка", symbol="F", unit="кН", low=-1, high=2000)] = []
    deviator_mpa: Annotated[Numbers, _stress("Девиатор по прибору", "q", -0.05, extra=True)] = []
    pore_pressure_mpa: Annotated[
        Numbers, _stress("Поровое давление", "u", -MAX_SOIL_STRESS_MPA, only={"scheme": ("CU",)})
    ] = []
    volume_change_cm3: Annotated[Numbers, _volume(only=DRAINED)] = []
    cell_pressure_mpa: Annotated[Numbers, _stress("Давление в камере", "σ_{3}", 0.001, extra=True)] = []

    consolidation_volume_cm3: Annotated[Numbers, _volume(table="consolidation", only=CONSOLIDATED)] = []

    saturation_cell_pressure_mpa: Annotated[Numbers, _stress("Давление в камере", "σ_{3}", 0, table="saturation")] = []
    saturation_pore_pressure_mpa: Annotated[Numbers, _stress("Поровое давление", "u", -0.1, table="saturation")] = []
    saturation_back_pressure_mpa: Annotated[
        Numbers, _stress("Противодавление после ступени", "u_{0}", 0, table="saturation", only=CONSOLIDATED)
    ] = []
    saturation_excluded: Annotated[Words, exclusion("saturation")] = []


COMPUTED = {
    "strain": Heading(label="Отн. деформация", symbol="ε_{1}", step="0.0001"),
    "volume_strain": Heading(label="Объёмная деформация", symbol="ε_{v}", step="0.0001"),
    "area_cm2": Heading(label="Площадь", symbol="A_{i}", unit="см²", step="0.01"),
    "net_deviator_mpa": Heading(label="Девиатор", symbol="σ_{1} − σ_{3}", unit="МПа", step="0.001"),
    "sigma1_mpa": Heading(label="Напряжение", symbol="σ_{1}", unit="МПа", step="0.001"),
}
