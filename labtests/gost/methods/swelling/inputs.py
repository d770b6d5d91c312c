from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...gauges import GAUGE_DIRECTIONS, ApparatusCalibration, HeightAfter, gauge
from ...naming import SOIL_TYPES
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, Structure

DEVICES = {"free_swell": "ПНГ", "oedometer": "одометр", "compensation": "с компенсацией"}
DATUMS = {"soaking": "перед замачиванием", "loading": "до нагружения"}
LIQUIDS = {
    "groundwater": "грунтовая вода",
    "extract": "водная вытяжка",
    "drinking": "питьевая вода",
    "distilled": "дистиллированная вода",
    "solution": "раствор заданного состава",
}


class Params(SeriesInputs):
    structure: Structure = None
    liquid: Annotated[str | None, Input(label="Жидкость для замачивания", kind="choice", choices=LIQUIDS)] = None
    datum: Annotated[
        str, Input(label="Начальные показания сняты", kind="choice", choices=DATUMS, hint="Для образцов под нагрузкой")
    ] = "soaking"
    gauge_direction: Annotated[
        str, Input(label="Показания индикаторов при набухании", kind="choice", choices=GAUGE_DIRECTIONS, extra=True)
    ] = "up"
    soil_type: Annotated[
        str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type", extra=True)
    ] = None
    largest_grain_mm: Annotated[
        float | None, Input(label="Наибольший размер включений", unit="мм", low=0, high=200, extra=True)
    ] = None


def _mass(label: str) -> Input:
    return Input(label=label, unit="г", positive=True, low=1, high=20000, extra=True)


class SpecimenParams(SpecimenInputs):
    device: Annotated[str | None, Input(label="Прибор", kind="choice", choices=DEVICES)] = None
    diameter_mm: Diameter = None
    height_mm: Height = None
    pressure_mpa: Annotated[
        float | None, Input(label="Давление", symbol="p", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA)
    ] = None
    correction_mm: Annotated[
        float | None,
        Input(label="Поправка", symbol="Δ", unit="мм", low=-5, high=5, hint="Вычитается из подъёма", instrument=True),
    ] = None
    w_after_pct: Annotated[float | None, Input(label="Влажность после опыта", unit="%", low=0, high=3000)] = None
    ring_mass_g: Annotated[float | None, _mass("Масса кольца")] = None
    mass_with_ring_after_g: Annotated[float | None, _mass("Масса кольца с грунтом после опыта")] = None
    dry_mass_g: Annotated[float | None, _mass("Масса сухого грунта")] = None
    height_after_mm: HeightAfter = None
    apparatus_calibration: ApparatusCalibration = None


class Readings(ReadingsInputs):
    time_h: Annotated[
        Numbers, Column(label="Время от замачивания", symbol="t", unit="ч", low=0, high=20000, required=True)
    ] = []
    gauge_1_mm: Annotated[Numbers, gauge(1)] = []
    gauge_2_mm: Annotated[Numbers, gauge(2)] = []
    gauge_3_mm: Annotated[Numbers, gauge(3)] = []
    gauge_4_mm: Annotated[Numbers, gauge(4)] = []
    heave_mm: Annotated[Numbers, Column(label="Подъём", symbol="Δh", unit="мм", low=-200, high=200)] = []


COMPUTED = {
    "net_heave_mm": Heading(label="С учётом поправки", symbol="Δh − Δ", unit="мм", step="0.001"),
    "strain": Heading(label="Отн. набухание", symbol="ε", step="0.001"),
}
