from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...naming import SOIL_TYPES
from ...result import Heading
from ..common import Structure

DIAMETERS = ("diameter_1_mm", "diameter_2_mm", "diameter_3_mm")


class Params(SeriesInputs):
    structure: Structure = None
    w_l_pct: Annotated[
        float | None,
        Input(
            label="Влажность на границе текучести",
            symbol="w_{L}",
            unit="%",
            low=0,
            inherit="w_l_pct",
            only={"structure": ("disturbed",)},
        ),
    ] = None
    soil_type: Annotated[
        str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type", extra=True)
    ] = None


class SpecimenParams(SpecimenInputs):
    dry_mass_g: Annotated[
        float | None,
        Input(label="Масса сухого грунта", symbol="g", unit="г", low=1, high=20000, hint="Если пусто — по этапу 3"),
    ] = None
    tare_g: Annotated[
        float | None, Input(label="Масса стекла", unit="г", low=0, high=20000, hint="Если взвешивали вместе с ним")
    ] = None
    diameter_mm: Annotated[
        float | None, Input(label="Диаметр кольца", unit="мм", low=10, high=1000, instrument=True, extra=True)
    ] = None
    height_mm: Annotated[
        float | None, Input(label="Высота кольца", unit="мм", low=5, high=1000, instrument=True, extra=True)
    ] = None
    cracked: Annotated[bool, Input(label="Появились усадочные трещины", kind="flag", extra=True)] = False


def _diameter(label: str, symbol: str, *, extra: bool = False) -> Column:
    return Column(label=label, symbol=symbol, unit="мм", low=10, high=1000, extra=extra)


class Readings(ReadingsInputs):
    stage: Annotated[Numbers, Column(label="Этап сушки", low=1, high=3)] = []
    time_h: Annotated[Numbers, Column(label="Время", symbol="t", unit="ч", low=0, high=20000)] = []
    mass_g: Annotated[Numbers, Column(label="Масса", symbol="g_{i}", unit="г", low=1, high=40000, required=True)] = []
    height_mm: Annotated[Numbers, Column(label="Высота", symbol="h", unit="мм", low=3, high=1000, required=True)] = []
    diameter_1_mm: Annotated[Numbers, _diameter("Диаметр 1", "d_{1}")] = []
    diameter_2_mm: Annotated[Numbers, _diameter("Диаметр 2", "d_{2}")] = []
    diameter_3_mm: Annotated[Numbers, _diameter("Диаметр 3", "d_{3}")] = []
    diameter_mm: Annotated[Numbers, _diameter("Средний диаметр", "d", extra=True)] = []


COMPUTED = {
    "w": Heading(label="Влажность", symbol="w", unit="д. е.", step="0.001"),
    "volume_cm3": Heading(label="Объём", symbol="V", unit="см³", step="0.01"),
    "shrinkage_height": Heading(label="Усадка по высоте", symbol="δ_{h}", step="0.001"),
    "shrinkage_diameter": Heading(label="Усадка по диаметру", symbol="δ_{d}", step="0.001"),
    "shrinkage_volume": Heading(label="Усадка по объёму", symbol="δ_{V}", step="0.001"),
}
