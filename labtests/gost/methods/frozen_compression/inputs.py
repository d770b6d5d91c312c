from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SpecimenInputs, Words
from ...gauges import GAUGE_DIRECTIONS, ApparatusCalibration, HeightAfter, gauge
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter
from ..frozen import FrozenParams, TemperatureColumn
from ..frozen_facts import IceContent, Sand, Texture
from ..frozen_holding import Organic
from ..soil_facts import SoilType

MODES = {"frozen": "в мёрзлом состоянии", "thawing": "с оттаиванием"}
STATES = {"frozen": "мёрзлый", "thawed": "оттаявший"}
FROZEN_STATES = {"plastic": "пластичномёрзлый", "hard": "твёрдомёрзлый", "loose": "сыпучемёрзлый"}
_FROZEN = {"mode": ("frozen",)}

Number = float | None


class Params(FrozenParams):
    mode: Annotated[str, Input(label="Испытание", kind="choice", choices=MODES)] = "frozen"
    modulus_range_mpa: Annotated[
        tuple[float, float],
        Input(label="Интервал давлений", kind="range", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, only=_FROZEN),
    ] = (0.1, 0.2)
    soil_type: SoilType = None
    sand: Sand = None
    texture: Texture = None
    i_i: IceContent = None
    frozen_state: Annotated[
        str | None, Input(label="Состояние грунта", kind="choice", choices=FROZEN_STATES, extra=True)
    ] = None
    ice_layer_mm: Annotated[Number, Input(label="Толщина прослоек льда", unit="мм", low=0, high=500, extra=True)] = None
    w_tot_pct: Annotated[
        Number, Input(label="Суммарная влажность", symbol="w_{tot}", unit="%", low=0, inherit="w_tot_pct", extra=True)
    ] = None
    salinity_pct: Annotated[
        Number, Input(label="Засоленность", symbol="D_{sal}", unit="%", low=0, high=100, extra=True)
    ] = None
    i_r_pct: Organic = None
    depth_m: Annotated[Number, Input(label="Глубина отбора", unit="м", low=0, inherit="depth_m", extra=True)] = None
    rho_g_cm3: Annotated[
        Number,
        Input(label="Плотность", symbol="ρ", unit="г/см³", positive=True, high=10, inherit="rho_g_cm3", extra=True),
    ] = None
    overburden_mpa: Annotated[
        Number,
        Input(
            label="Давление от веса грунта",
            symbol="σ_{1g}",
            unit="МПа",
            low=0.001,
            high=MAX_SOIL_STRESS_MPA,
            hint="Если пусто — ρ·g·z",
        ),
    ] = None
    max_pressure_mpa: Annotated[
        Number,
        Input(
            label="Расчётное сопротивление",
            symbol="R",
            unit="МПа",
            low=0.01,
            high=MAX_SOIL_STRESS_MPA,
            hint="Если пусто — по таблице Т.1",
            only=_FROZEN,
        ),
    ] = None
    gauge_direction: Annotated[
        str, Input(label="Показания индикаторов при осадке", kind="choice", choices=GAUGE_DIRECTIONS, extra=True)
    ] = "up"


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    conditioning_h: Annotated[
        Number, Input(label="Выдержка при температуре испытания", unit="ч", low=0, high=10000, extra=True)
    ] = None
    apparatus_calibration: ApparatusCalibration = None
    height_after_mm: HeightAfter = None
    w_after_pct: MoistureAfter = None


class Readings(ReadingsInputs):
    time_min: Annotated[Numbers, Column(label="Время", symbol="t", unit="мин", low=0, high=1e7)] = []
    pressure_mpa: Annotated[
        Numbers, Column(label="Давление", symbol="p", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, required=True)
    ] = []
    state: Annotated[Words, Column(label="Грунт", kind="choice", choices=STATES, only={"mode": ("thawing",)})] = []
    gauge_1_mm: Annotated[Numbers, gauge(1)] = []
    gauge_2_mm: Annotated[Numbers, gauge(2)] = []
    gauge_3_mm: Annotated[Numbers, gauge(3)] = []
    gauge_4_mm: Annotated[Numbers, gauge(4)] = []
    settlement_mm: Annotated[Numbers, Column(label="Деформация", symbol="Δh", unit="мм", low=-200, high=200)] = []
    apparatus_correction_mm: Annotated[
        Numbers, Column(label="Поправка прибора", symbol="Δ", unit="мм", low=-5, high=5, extra=True)
    ] = []
    temperature_c: TemperatureColumn = []


COMPUTED = {
    "net_settlement_mm": Heading(label="С учётом поправки", symbol="Δh − Δ", unit="мм", step="0.001"),
    "strain": Heading(label="Отн. деформация", symbol="ε", step="0.0001"),
}
