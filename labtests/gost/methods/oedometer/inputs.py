from typing import Annotated

from ...consolidation.stage import DRAINAGES
from ...fields import Column, Input, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...gauges import GAUGE_DIRECTIONS, ApparatusCalibration, gauge
from ...result import Heading
from .. import soil_facts as facts
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, State, Structure

USUAL_RANGE_MPA = (0.1, 0.2)


def _pressure(label: str, symbol: str, hint: str = "") -> Input:
    return Input(label=label, symbol=symbol, unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, hint=hint, extra=True)


class Params(SeriesInputs):
    state: State = "natural"
    structure: Structure = None
    modulus_range_mpa: Annotated[
        tuple[float, float], Input(label="Интервал давлений", kind="range", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA)
    ] = USUAL_RANGE_MPA
    e0: Annotated[
        float | None, Input(label="Коэффициент пористости", symbol="e_{0}", positive=True, high=30, inherit="e")
    ] = None
    soil_type: facts.SoilType = None
    sand_grade: facts.SandGrade = None
    saturation_h: facts.SoakingTime = None
    beta: Annotated[
        float | None,
        Input(label="Коэффициент", symbol="β", positive=True, high=1, hint="Если пусто — по ν или виду грунта"),
    ] = None
    nu: Annotated[
        float | None, Input(label="Коэффициент поперечной деформации", symbol="ν", low=0, high=0.499, extra=True)
    ] = None
    reload_range_mpa: Annotated[
        tuple[float, float] | None,
        Input(
            label="Интервал повторного нагружения",
            kind="range",
            unit="МПа",
            low=0,
            high=MAX_SOIL_STRESS_MPA,
            hint="Если пусто — тот же",
            extra=True,
        ),
    ] = None
    gauge_direction: Annotated[
        str, Input(label="Показания индикаторов при осадке", kind="choice", choices=GAUGE_DIRECTIONS, extra=True)
    ] = "up"
    drainage: Annotated[
        str | None,
        Input(label="Дренирование", kind="choice", choices=DRAINAGES, hint="Для коэффициента консолидации"),
    ] = None
    temperature_c: facts.RoomTemperature = None
    find_cv: Annotated[
        bool,
        Input(
            label="Консолидация по ступеням", hint="Водонасыщенным грунтам отметка не нужна", kind="flag", extra=True
        ),
    ] = False
    stabilisation_h: facts.StabilisationTime = None
    soil_kind: facts.SoilKind = None
    i_p_pct: facts.Plasticity = None
    i_l: facts.Liquidity = None
    s_r: facts.Saturation = None
    largest_particle_mm: facts.LargestParticle = None
    rho_g_cm3: Annotated[
        float | None,
        Input(
            label="Плотность грунта", symbol="ρ", unit="г/см³", positive=True, high=10, inherit="rho_g_cm3", extra=True
        ),
    ] = None
    depth_m: Annotated[float | None, Input(label="Глубина отбора", unit="м", low=0, inherit="depth_m", extra=True)] = (
        None
    )
    overburden_mpa: Annotated[float | None, _pressure("Бытовое давление", "σ_{1g}", "Если пусто — ρ·g·z")] = None
    max_pressure_mpa: Annotated[float | None, _pressure("Конечное давление по заданию", "p_{max}")] = None
    steps_by_programme: Annotated[
        bool, Input(label="Ступени давления заданы программой испытаний", kind="flag", extra=True)
    ] = False
    k_moisture: Annotated[
        float | None,
        Input(
            label="Коэффициент увлажнения насыпного грунта",
            symbol="K_{увл}",
            positive=True,
            high=10,
            hint="Для ступеней по таблице 5.10",
            extra=True,
        ),
    ] = None
    m_oed_from_table: Annotated[
        bool, Input(label="Вычислить E по табличному коэффициенту", symbol="m_{oed}", kind="flag", extra=True)
    ] = False
    m_oed: Annotated[
        float | None, Input(label="Коэффициент лаборатории", symbol="m_{oed}", positive=True, high=20, extra=True)
    ] = None


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    e0: Annotated[
        float | None,
        Input(label="Коэффициент пористости", symbol="e_{0}", positive=True, high=30, hint="Вместо общего", extra=True),
    ] = None
    apparatus_calibration: ApparatusCalibration = None
    w_after_pct: MoistureAfter = None


class Readings(ReadingsInputs):
    time_min: Annotated[list[float | None], Column(label="Время", symbol="t", unit="мин", low=0, high=1e7)] = []
    pressure_mpa: Annotated[
        list[float | None],
        Column(label="Давление", symbol="p", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, required=True),
    ] = []
    gauge_1_mm: Annotated[list[float | None], gauge(1)] = []
    gauge_2_mm: Annotated[list[float | None], gauge(2)] = []
    gauge_3_mm: Annotated[list[float | None], gauge(3)] = []
    gauge_4_mm: Annotated[list[float | None], gauge(4)] = []
    settlement_mm: Annotated[
        list[float | None], Column(label="Деформация", symbol="Δh", unit="мм", low=-200, high=200)
    ] = []
    apparatus_correction_mm: Annotated[
        list[float | None], Column(label="Поправка прибора", symbol="Δ", unit="мм", low=-5, high=5)
    ] = []


COMPUTED = {
    "net_settlement_mm": Heading(label="С учётом поправки", symbol="Δh − Δ", unit="мм", step="0.001"),
    "strain": Heading(label="Отн. деформация", symbol="ε", step="0.0001"),
}
