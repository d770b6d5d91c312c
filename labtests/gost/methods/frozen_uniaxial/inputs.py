from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SpecimenInputs
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA
from ..frozen import FrozenParams, TemperatureColumn
from ..soil_facts import SoilType

MODES = {"fast": "быстрое нагружение", "creep": "ползучесть", "viscosity": "вязкость сильнольдистого грунта"}
SANDS = {"gravelly": "гравелистый", "coarse": "крупный", "medium": "средней крупности", "fine": "мелкий или пылеватый"}
FAILURES = {"brittle": "хрупкое", "plastic": "пластическое"}
OUTCOMES = {"broke": "образец разрушился на последней ступени", "stopped": "остановлен, ползучесть затухает"}
LATERAL_BASES = {"radius": "прирост радиуса", "diameter": "прирост диаметра"}
AXIAL_GAUGES = ("axial_gauge_1_mm", "axial_gauge_2_mm")
LATERAL_GAUGES = tuple(f"lateral_gauge_{number}_mm" for number in range(1, 7))
FAST, CREEP, STEPPED = {"mode": ("fast",)}, {"mode": ("creep",)}, {"mode": ("creep", "viscosity")}
LIMIT_STRAIN = 0.20  # 6.3.4.2, 6.3.5.8


class Params(FrozenParams):
    mode: Annotated[str, Input(label="Испытание", kind="choice", choices=MODES)] = "fast"
    expected_r_oc_mpa: Annotated[
        float | None,
        Input(
            label="Условно-мгновенная прочность",
            symbol="R_{oc}",
            unit="МПа",
            low=0.05,
            high=50,
            hint="Для выбора ступеней",
            only=STEPPED,
        ),
    ] = None
    soil_type: SoilType = None
    sand_grade: Annotated[
        str | None, Input(label="Песок", kind="choice", choices=SANDS, only={"soil_type": ("sand",)})
    ] = None
    i_i: Annotated[
        float | None, Input(label="Льдистость", symbol="i_{i}", unit="д. е.", low=0, high=1, inherit="i_i")
    ] = None
    service_years: Annotated[
        float, Input(label="Срок службы сооружения", symbol="t_{u}", unit="лет", low=0.1, high=1000, only=CREEP)
    ] = 50
    lateral_gauges: Annotated[
        str | None,
        Input(
            label="Поперечный датчик измеряет",
            kind="choice",
            choices=LATERAL_BASES,
            instrument=True,
            only=STEPPED,
            extra=True,
        ),
    ] = None
    i_r_pct: Annotated[
        float | None, Input(label="Органическое вещество", symbol="I_{r}", unit="%", inherit="i_r_pct", extra=True)
    ] = None
    depth_m: Annotated[float | None, Input(label="Глубина отбора", unit="м", inherit="depth_m", extra=True)] = None
    rho_g_cm3: Annotated[
        float | None, Input(label="Плотность грунта", symbol="ρ", unit="г/см³", inherit="rho_g_cm3", extra=True)
    ] = None


def _after(label: str, hint: str = "", *, extra: bool = True) -> Input:
    return Input(label=label, unit="мм", low=10, high=1000, hint=hint, only=FAST, extra=extra)


def _seconds(label: str, only: dict[str, tuple[str, ...]], hint: str = "") -> Input:
    return Input(label=label, unit="с", low=0.01, high=1e5, hint=hint, only=only, extra=True)


class SpecimenParams(SpecimenInputs):
    diameter_mm: Annotated[
        float | None, Input(label="Диаметр", symbol="d_{0}", unit="мм", low=10, high=500, instrument=True)
    ] = None
    height_mm: Annotated[
        float | None, Input(label="Высота", symbol="h", unit="мм", low=20, high=1000, instrument=True)
    ] = None
    failure_force_kn: Annotated[
        float | None,
        Input(label="Разрушающая нагрузка", symbol="F", unit="кН", low=0.02, hint="Если нет записи", only=FAST),
    ] = None
    failure: Annotated[str | None, Input(label="Разрушение", kind="choice", choices=FAILURES, only=FAST)] = None
    final_diameter_mm: Annotated[
        float | None, _after("Диаметр после опыта", "При пластическом разрушении", extra=False)
    ] = None
    final_diameter_2_mm: Annotated[float | None, _after("Диаметр после опыта, 2-й замер")] = None
    final_diameter_3_mm: Annotated[float | None, _after("Диаметр после опыта, 3-й замер")] = None
    final_height_mm: Annotated[float | None, _after("Высота при разрушении", extra=False)] = None
    duration_s: Annotated[float | None, _seconds("Время до разрушения", {**FAST})] = None
    step_s: Annotated[float | None, _seconds("Длительность ступени", {**FAST}, "Если нагружали ступенями")] = None
    loading_s: Annotated[float | None, _seconds("Время приложения ступени", {**STEPPED})] = None
    outcome: Annotated[
        str | None,
        Input(label="Конец опыта", kind="choice", choices=OUTCOMES, hint="Если не виден по отсчётам", only=STEPPED),
    ] = None
    ice_layer_mm: Annotated[
        float | None, Input(label="Наибольшая толщина прослоек льда", unit="мм", low=0, high=200, extra=True)
    ] = None
    preload_mpa: Annotated[
        float | None, Input(label="Давление обжатия", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, extra=True)
    ] = None


def _gauge(kind: str, symbol: str, number: int) -> Column:
    label, symbol = f"{kind} датчик {number}", f"{symbol}_{{{number}}}"
    return Column(label=label, symbol=symbol, unit="мм", low=-500, high=500, only=STEPPED, extra=True)


class Readings(ReadingsInputs):
    stress_mpa: Annotated[
        Numbers,
        Column(label="Напряжение ступени", symbol="σ", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, only=STEPPED),
    ] = []
    time_h: Annotated[Numbers, Column(label="Время", symbol="t", unit="ч", low=0, high=20_000, only=STEPPED)] = []
    time_s: Annotated[Numbers, Column(label="Время", symbol="t", unit="с", low=0, high=1e5, only=FAST)] = []
    force_kn: Annotated[Numbers, Column(label="Нагрузка", symbol="F", unit="кН", low=-1, high=10_000)] = []
    axial_displacement_mm: Annotated[
        Numbers, Column(label="Продольная деформация", symbol="Δh", unit="мм", low=-1, high=500)
    ] = []
    lateral_displacement_mm: Annotated[
        Numbers, Column(label="Прирост диаметра", symbol="Δd", unit="мм", low=-5, high=500, only=STEPPED)
    ] = []
    axial_gauge_1_mm: Annotated[Numbers, _gauge("Продольный", "h", 1)] = []
    axial_gauge_2_mm: Annotated[Numbers, _gauge("Продольный", "h", 2)] = []
    lateral_gauge_1_mm: Annotated[Numbers, _gauge("Поперечный", "d", 1)] = []
    lateral_gauge_2_mm: Annotated[Numbers, _gauge("Поперечный", "d", 2)] = []
    lateral_gauge_3_mm: Annotated[Numbers, _gauge("Поперечный", "d", 3)] = []
    lateral_gauge_4_mm: Annotated[Numbers, _gauge("Поперечный", "d", 4)] = []
    lateral_gauge_5_mm: Annotated[Numbers, _gauge("Поперечный", "d", 5)] = []
    lateral_gauge_6_mm: Annotated[Numbers, _gauge("Поперечный", "d", 6)] = []
    temperature_c: TemperatureColumn = []


COMPUTED = {
    "strain": Heading(label="Отн. продольная", symbol="ε", step="0.00001"),
    "lateral_strain": Heading(label="Отн. поперечная", symbol="ε_{x}", step="0.00001"),
    "area_cm2": Heading(label="Площадь", symbol="A", unit="см²", step="0.01"),
    "rate_mm_h": Heading(label="Скорость", symbol="v", unit="мм/ч", step="0.0001"),
}
