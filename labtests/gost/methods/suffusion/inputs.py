from typing import Annotated

from ...catalogue import STATES
from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs, Words
from ...gauges import GAUGE_DIRECTIONS, ApparatusCalibration, HeightAfter, gauge
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, Structure
from ..soil_facts import Liquidity, Plasticity, SoilType, StabilisationTime

SCHEMES = {"three_curves": "трёх кривых", "one_curve": "одной кривой"}
CURVES = STATES | {"leached": "выщелоченный грунт"}  # in the order of 5.5.4.4
PHASES = {"loading": "нагружение", "soaking": "замачивание", "filtration": "фильтрация"}
SALTS = {"easily_soluble": "легкорастворимые", "moderately_soluble": "среднерастворимые"}
FLOWS = {"upward": "восходящий поток", "downward": "нисходящий поток"}
_THREE = {"scheme": ("three_curves",)}


def _pressure(label: str, symbol: str, hint: str = "") -> Input:
    return Input(label=label, symbol=symbol, unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, hint=hint)


def _extra(label: str, symbol: str = "", unit: str = "", *, high: float, inherit: str = "") -> Input:
    return Input(label=label, symbol=symbol, unit=unit, low=0, high=high, inherit=inherit, extra=True)


class Params(SeriesInputs):
    scheme: Annotated[str, Input(label="Схема испытания", kind="choice", choices=SCHEMES)] = "three_curves"
    structure: Structure = None
    soil_type: SoilType = None
    overburden_mpa: Annotated[float | None, _pressure("Бытовое давление", "σ_{1g}")] = None
    design_pressure_mpa: Annotated[float | None, _pressure("Заданное давление", "p", "Если пусто — наибольшее")] = None
    salinity: Annotated[
        float | None,
        Input(label="Степень засоленности", symbol="D_{sal}", unit="д. е.", low=0.0001, high=1, hint="По монолиту"),
    ] = None
    salts: Annotated[str | None, Input(label="Соли", kind="choice", choices=SALTS)] = None
    salt_composition: Annotated[str | None, Input(label="Состав солей", kind="text", extra=True)] = None
    flow: Annotated[str | None, Input(label="Схема фильтрации", kind="choice", choices=FLOWS, extra=True)] = None
    gradient: Annotated[float | None, _extra("Градиент напора", "I", high=10000)] = None
    liquid: Annotated[str | None, Input(label="Фильтрующая жидкость", kind="text", extra=True)] = None
    liquid_residue_g_l: Annotated[float | None, _extra("Плотный остаток жидкости", unit="г/л", high=500)] = None
    permeability_m_day: Annotated[float | None, _extra("Коэффициент фильтрации", "k", "м/сут", high=1000)] = None
    free_swell: Annotated[
        float | None, Input(label="Свободное набухание", symbol="ε_{sw0}", low=0, high=3, extra=True, only=_THREE)
    ] = None
    modulus_range_mpa: Annotated[
        tuple[float, float],
        Input(label="Интервал для модулей", kind="range", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, extra=True),
    ] = (0.1, 0.2)
    beta: Annotated[float | None, Input(label="Коэффициент", symbol="β", positive=True, high=1, extra=True)] = None
    gauge_direction: Annotated[
        str, Input(label="Показания индикаторов при осадке", kind="choice", choices=GAUGE_DIRECTIONS, extra=True)
    ] = "up"
    stabilisation_h: StabilisationTime = None
    e0: Annotated[float | None, _extra("Коэффициент пористости", "e_{0}", high=1000, inherit="e")] = None
    i_p_pct: Plasticity = None
    i_l: Liquidity = None
    rho_g_cm3: Annotated[float | None, _extra("Плотность", "ρ", "г/см³", high=30, inherit="rho_g_cm3")] = None
    depth_m: Annotated[float | None, _extra("Глубина отбора", unit="м", high=1e5, inherit="depth_m")] = None


def _mass(label: str, symbol: str) -> Input:
    return Input(label=label, symbol=symbol, unit="г", low=1, high=20000)


class SpecimenParams(SpecimenInputs):
    state: Annotated[
        str | None, Input(label="Кривая", kind="choice", choices=CURVES, hint="Если пусто — по порядку", only=_THREE)
    ] = None
    diameter_mm: Diameter = None
    height_mm: Height = None
    dry_mass_g: Annotated[float | None, _mass("Сухая масса до опыта", "m_{1}")] = None
    dry_mass_after_g: Annotated[float | None, _mass("Сухая масса после опыта", "m_{2}")] = None
    salinity_after: Annotated[
        float | None, Input(label="Засоленность после опыта", symbol="D_{1,sal}", unit="д. е.", low=0, high=1)
    ] = None
    w_after_pct: MoistureAfter = None
    height_after_mm: HeightAfter = None
    apparatus_calibration: ApparatusCalibration = None


class Readings(ReadingsInputs):
    phase: Annotated[Words, Column(label="Этап", kind="choice", choices=PHASES)] = []
    time_h: Annotated[Numbers, Column(label="Время", symbol="t", unit="ч", low=0, high=50000)] = []
    pressure_mpa: Annotated[
        Numbers, Column(label="Давление", symbol="p", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, required=True)
    ] = []
    gauge_1_mm: Annotated[Numbers, gauge(1)] = []
    gauge_2_mm: Annotated[Numbers, gauge(2)] = []
    gauge_3_mm: Annotated[Numbers, gauge(3)] = []
    gauge_4_mm: Annotated[Numbers, gauge(4)] = []
    settlement_mm: Annotated[Numbers, Column(label="Деформация", symbol="Δh", unit="мм", low=-200, high=200)] = []
    apparatus_correction_mm: Annotated[
        Numbers, Column(label="Поправка прибора", symbol="Δ", unit="мм", low=-5, high=5)
    ] = []
    filtrate_l: Annotated[Numbers, Column(label="Объём фильтрата", symbol="V_{w}", unit="л", low=0, high=1000)] = []
    residue_g_l: Annotated[Numbers, Column(label="Плотный остаток", symbol="X", unit="г/л", low=0, high=500)] = []


COMPUTED = {
    "net_settlement_mm": Heading(label="С учётом поправки", symbol="Δh − Δ", unit="мм", step="0.001"),
    "strain": Heading(label="Отн. сжатие", symbol="ε", step="0.0001"),
    "leaching": Heading(label="Вынос солей", symbol="β_{t}", step="0.001"),
}
