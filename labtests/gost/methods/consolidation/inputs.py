from typing import Annotated

from ...consolidation import Drainage, Temperature
from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...gauges import GAUGE_DIRECTIONS, ApparatusCalibration, gauge
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, State, Structure

FILL_CURVES = {"three": "три участка (кривая а)", "two": "два участка (кривая б)"}


class Params(SeriesInputs):
    state: State = "natural"
    structure: Structure = None
    fill_curve: Annotated[
        str | None,
        Input(label="Кривая насыпного грунта", kind="choice", choices=FILL_CURVES, hint="По К.10", extra=True),
    ] = None
    gradient_mpa_cm: Annotated[
        float | None,
        Input(
            label="Градиент отжатия",
            symbol="I",
            unit="МПа/см",
            positive=True,
            high=5,
            hint="Для насыпных грунтов",
            extra=True,
        ),
    ] = None
    gauge_direction: Annotated[
        str, Input(label="Показания индикаторов при осадке", kind="choice", choices=GAUGE_DIRECTIONS, extra=True)
    ] = "up"


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    pressure_mpa: Annotated[
        float | None,
        Input(label="Давление", symbol="p", unit="МПа", positive=True, low=0.001, high=MAX_SOIL_STRESS_MPA),
    ] = None
    drainage: Drainage = None
    temperature_c: Temperature = None
    apparatus_correction_mm: Annotated[
        float | None, Input(label="Поправка прибора", symbol="Δ", unit="мм", low=-5, high=5, extra=True)
    ] = None
    apparatus_calibration: ApparatusCalibration = None
    w_after_pct: MoistureAfter = None


class Readings(ReadingsInputs):
    time_min: Annotated[Numbers, Column(label="Время", symbol="t", unit="мин", low=0, high=1e7, required=True)] = []
    gauge_1_mm: Annotated[Numbers, gauge(1)] = []
    gauge_2_mm: Annotated[Numbers, gauge(2)] = []
    gauge_3_mm: Annotated[Numbers, gauge(3)] = []
    gauge_4_mm: Annotated[Numbers, gauge(4)] = []
    settlement_mm: Annotated[Numbers, Column(label="Деформация", symbol="Δh", unit="мм", low=-200, high=200)] = []


COMPUTED = {
    "root_time": Heading(label="Корень из времени", symbol="√t", step="0.01"),
    "net_settlement_mm": Heading(label="С учётом поправки", symbol="Δh − Δ", unit="мм", step="0.001"),
    "strain": Heading(label="Отн. деформация", symbol="ε", step="0.0001"),
}
