from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SpecimenInputs
from ...naming.words import SOIL_TYPES
from ...result import Heading
from ..frozen import FrozenParams, TemperatureColumn
from ..frozen_holding import Organic

Number = float | None
MODES = {"eight_hour": "ускоренный", "long_term": "длительный"}
FROZEN_STATES = {"plastic": "пластичномёрзлый", "hard": "твёрдомёрзлый"}
FACTORS = {"standard": "k = 0,8", "transition": "переходный коэффициент Kп"}


class Params(FrozenParams):
    soil_type: Annotated[
        str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type")
    ] = None
    frozen_state: Annotated[str | None, Input(label="Состояние грунта", kind="choice", choices=FROZEN_STATES)] = None
    factor: Annotated[str, Input(label="Пересчёт восьмичасовых опытов", kind="choice", choices=FACTORS)] = "standard"
    k_transition: Annotated[
        Number,
        Input(
            label="Переходный коэффициент",
            symbol="K_{п}",
            low=0.05,
            high=1,
            hint="Если длительные опыты записаны в другом журнале",
            only={"factor": ("transition",)},
        ),
    ] = None
    i_r_pct: Organic = None
    i_i: Annotated[Number, Input(label="Льдистость", symbol="i_{i}", low=0, high=1, inherit="i_i", extra=True)] = None
    ice_layer_mm: Annotated[Number, Input(label="Толщина прослоек льда", unit="мм", low=0, high=500, extra=True)] = None
    depth_m: Annotated[Number, Input(label="Глубина отбора", unit="м", low=0, inherit="depth_m", extra=True)] = None
    rho_g_cm3: Annotated[
        Number, Input(label="Плотность", symbol="ρ", unit="г/см³", low=0, inherit="rho_g_cm3", extra=True)
    ] = None


class SpecimenParams(SpecimenInputs):
    mode: Annotated[str, Input(label="Режим", kind="choice", choices=MODES)] = "eight_hour"
    load_kn: Annotated[Number, Input(label="Нагрузка", symbol="F", unit="кН", low=0.001, high=2, hint="На шарике")] = (
        None
    )
    ball_diameter_mm: Annotated[
        Number, Input(label="Диаметр шарика", symbol="d_{b}", unit="мм", low=5, high=200, instrument=True)
    ] = None
    diameter_mm: Annotated[
        Number, Input(label="Диаметр образца", symbol="D", unit="мм", low=10, high=1000, instrument=True)
    ] = None
    height_mm: Annotated[
        Number, Input(label="Высота образца", symbol="h", unit="мм", low=5, high=1000, instrument=True)
    ] = None
    tempering_h: Annotated[
        Number, Input(label="Выдержка при температуре испытания", unit="ч", low=0, high=1e4, extra=True)
    ] = None
    clearance_mm: Annotated[
        Number,
        Input(label="От центра до края или прежнего отпечатка", unit="мм", low=0, high=1000, extra=True),
    ] = None


class Readings(ReadingsInputs):
    time_min: Annotated[
        Numbers, Column(label="Время от начала опыта", symbol="t", unit="мин", low=0, high=1e6, required=True)
    ] = []
    penetration_mm: Annotated[
        Numbers, Column(label="Глубина погружения", symbol="S", unit="мм", low=-0.1, high=100)
    ] = []
    gauge_mm: Annotated[
        Numbers, Column(label="Отсчёт по датчику", symbol="n", unit="мм", low=-200, high=200, extra=True)
    ] = []
    temperature_c: TemperatureColumn = []


COMPUTED = {
    "depth_mm": Heading(label="Погружение по датчику", symbol="S", unit="мм", step="0.001"),
    "cohesion_mpa": Heading(label="Текущее сцепление", symbol="c_{t}", unit="МПа", step="0.001"),
}
