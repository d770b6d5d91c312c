from typing import Annotated

from ...catalogue.frozen_adfreeze_shear import BODIES, CONTACTS, MATERIALS
from ...fields import Calibration, Column, Input, Numbers, ReadingsInputs, SpecimenInputs
from ...naming.words import SOIL_TYPES
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter
from ..frozen import FrozenParams, TemperatureColumn
from ..frozen_holding import Organic

Number = float | None
MODES = {"creep": "длительное, ступенями", "fast": "быстрое, до разрушения"}
_FOUNDATION, _CREEP, _FAST = {"contact": ("foundation",)}, {"mode": ("creep",)}, {"mode": ("fast",)}


class Params(FrozenParams):
    mode: Annotated[str, Input(label="Испытание", kind="choice", choices=MODES)] = "creep"
    contact: Annotated[str, Input(label="Поверхность смерзания", kind="choice", choices=CONTACTS)] = "foundation"
    material: Annotated[str | None, Input(label="Материал", kind="choice", choices=MATERIALS, only=_FOUNDATION)] = None
    frozen_body: Annotated[
        str, Input(label="С материалом сморожен", kind="choice", choices=BODIES, only=_FOUNDATION)
    ] = "soil"
    soil_type: Annotated[
        str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type")
    ] = None
    friction_mpa: Annotated[
        Number, Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, instrument=True, only=_CREEP)
    ] = None
    friction_calibration: Annotated[
        Calibration | None,
        Input(
            label="Тарировка трения",
            kind="table",
            headings=("Нормальное напряжение, МПа", "Поправка на трение, МПа"),
            low=0,
            high=0.1,
            instrument=True,
            extra=True,
        ),
    ] = None
    r_afo_mpa: Annotated[
        Number,
        Input(
            label="Условно-мгновенное сопротивление",
            symbol="R_{afo}",
            unit="МПа",
            low=0.01,
            high=MAX_SOIL_STRESS_MPA,
            hint="Из другого журнала, для выбора ступеней",
            extra=True,
            only=_CREEP,
        ),
    ] = None
    surface: Annotated[str | None, Input(label="Обработка поверхности, промораживание", kind="text", extra=True)] = None
    gap_mm: Annotated[Number, Input(label="Зазор", unit="мм", low=0, high=20, extra=True)] = None
    i_r_pct: Organic = None


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    normal_stress_mpa: Annotated[
        Number, Input(label="Нормальное давление", symbol="σ", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA)
    ] = None
    failure_force_kn: Annotated[
        Number, Input(label="Разрушающая нагрузка", symbol="Q_{f}", unit="кН", positive=True, high=500, only=_FAST)
    ] = None
    failure_time_s: Annotated[
        Number, Input(label="Время до разрушения", unit="с", positive=True, high=1e4, only=_FAST)
    ] = None
    w_after_pct: MoistureAfter = None
    slipped: Annotated[bool, Input(label="Опыт закончился срывом", kind="flag", extra=True, only=_CREEP)] = False
    material_diameter_mm: Annotated[
        Number, Input(label="Диаметр образца материала", unit="мм", low=10, high=1000, extra=True, only=_FOUNDATION)
    ] = None


class Readings(ReadingsInputs):
    shear_force_kn: Annotated[
        Numbers, Column(label="Срезающая нагрузка", symbol="Q", unit="кН", low=-0.1, high=500, required=True)
    ] = []
    time_h: Annotated[Numbers, Column(label="Время", symbol="t", unit="ч", low=0, high=2e4, only=_CREEP)] = []
    time_s: Annotated[Numbers, Column(label="Время", symbol="t", unit="с", low=0, high=1e4, only=_FAST)] = []
    displacement_mm: Annotated[Numbers, Column(label="Деформация среза", symbol="l", unit="мм", low=-1, high=200)] = []
    temperature_c: TemperatureColumn = []
    control_temperature_c: Annotated[
        Numbers,
        Column(label="Температура контрольного образца", symbol="T_{0}", unit="°C", low=-60, high=40, extra=True),
    ] = []


COMPUTED = {
    "tau_mpa": Heading(label="Касательное напряжение", symbol="τ", unit="МПа", step="0.001"),
    "strain_pct": Heading(label="Отн. деформация", symbol="l/D", unit="%", step="0.01"),
    "rate_mm_h": Heading(label="Скорость", symbol="V", unit="мм/ч", step="0.0001"),
}
