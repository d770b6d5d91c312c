from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...result import Heading
from ..common import Structure
from ..rock import MAX_STRENGTH_MPA, FrameCalibration, SeriesState, SpecimenState

SOILS = {"clay": "глинистый", "semi_rock": "полускальный"}
SHAPES_AFTER = {"cylinder": "цилиндр", "barrel": "бочка"}
OUTCOMES = {"failed": "образец разрушен", "stopped": "остановлен до разрушения"}
LOADINGS = {"continuous": "непрерывное", "steps": "ступенями"}
AXIAL_GAUGES = ("axial_gauge_1_mm", "axial_gauge_2_mm", "axial_gauge_3_mm")
LATERAL_GAUGES = ("lateral_gauge_1_mm", "lateral_gauge_2_mm", "lateral_gauge_3_mm")
CLAY, ROCK = {"soil": ("clay",)}, {"soil": ("semi_rock",)}


class Params(SeriesInputs):
    soil: Annotated[str, Input(label="Грунт", kind="choice", choices=SOILS)] = "clay"
    state: SeriesState = "natural"
    structure: Structure = None
    modulus_range_mpa: Annotated[
        tuple[float, float] | None,
        Input(
            label="Диапазон напряжений для модулей",
            kind="range",
            unit="МПа",
            low=0,
            high=MAX_STRENGTH_MPA,
            hint="Если не задан — линейный участок",
            only=ROCK,
        ),
    ] = None
    expected_rc_mpa: Annotated[
        float | None,
        Input(
            label="Предполагаемая прочность",
            symbol="R_{c}",
            unit="МПа",
            low=0.01,
            high=MAX_STRENGTH_MPA,
            hint="Для выбора ступеней",
            only=ROCK,
        ),
    ] = None
    loading: Annotated[str | None, Input(label="Нагружение", kind="choice", choices=LOADINGS, only=ROCK)] = None
    find_moduli: Annotated[
        bool, Input(label="Определять модули и у разрушенных образцов", kind="flag", only=ROCK, extra=True)
    ] = False
    fissured: Annotated[bool, Input(label="Грунт трещиноватый или выветрелый", kind="flag", only=ROCK, extra=True)] = (
        False
    )
    largest_grain_mm: Annotated[
        float | None, Input(label="Наибольший размер зёрен и включений", unit="мм", positive=True, high=200, extra=True)
    ] = None
    frame_calibration: FrameCalibration = None
    i_l: Annotated[
        float | None, Input(label="Показатель текучести", symbol="I_{L}", inherit="i_l", only=CLAY, extra=True)
    ] = None


class SpecimenParams(SpecimenInputs):
    diameter_mm: Annotated[float | None, Input(label="Диаметр", symbol="d", unit="мм", low=10, high=500)] = None
    side_mm: Annotated[
        float | None,
        Input(label="Сторона призмы", symbol="a", unit="мм", low=10, high=500, hint="Вместо диаметра", only=ROCK),
    ] = None
    height_mm: Annotated[float | None, Input(label="Высота", symbol="h", unit="мм", low=10, high=1000)] = None
    state: SpecimenState = None
    failure_load_kn: Annotated[
        float | None,
        Input(label="Разрушающая сила", symbol="F", unit="кН", low=0.001, high=10_000, hint="Если нет отсчётов"),
    ] = None
    failure_displacement_mm: Annotated[
        float | None,
        Input(
            label="Деформация при разрушении", unit="мм", positive=True, high=200, hint="Если нет отсчётов", extra=True
        ),
    ] = None
    shape_after: Annotated[
        str | None,
        Input(label="Форма после сжатия", kind="choice", choices=SHAPES_AFTER, hint="Нужна при ε > 10 %", only=CLAY),
    ] = None
    diameter_after_mm: Annotated[
        float | None,
        Input(label="Диаметр среднего сечения после сжатия", unit="мм", low=10, high=1000, only=CLAY, extra=True),
    ] = None
    outcome: Annotated[
        str | None, Input(label="Конец опыта", kind="choice", choices=OUTCOMES, hint="Если не виден по отсчётам")
    ] = None
    duration_min: Annotated[
        float | None, Input(label="Время нагружения", unit="мин", low=0.001, high=1e5, extra=True)
    ] = None
    axial_base_mm: Annotated[
        float | None,
        Input(
            label="База продольных датчиков",
            unit="мм",
            low=5,
            high=1000,
            hint="Если они стоят на образце",
            only=ROCK,
            extra=True,
        ),
    ] = None
    through_cracks: Annotated[bool, Input(label="Есть сквозные трещины", kind="flag", only=ROCK, extra=True)] = False
    features: Annotated[
        str | None, Input(label="Особенности", kind="text", hint="Слоистость, трещины, включения", extra=True)
    ] = None


def _gauge(kind: str, symbol: str, number: int) -> Column:
    return Column(
        label=f"{kind} датчик {number}", symbol=f"{symbol}_{{{number}}}", unit="мм", low=-500, high=500, extra=True
    )


class Readings(ReadingsInputs):
    time_min: Annotated[
        Numbers, Column(label="Время от начала опыта", symbol="t", unit="мин", low=0, high=1e6, extra=True)
    ] = []
    force_kn: Annotated[
        Numbers, Column(label="Нагрузка", symbol="F", unit="кН", low=-1, high=10_000, required=True)
    ] = []
    axial_displacement_mm: Annotated[
        Numbers, Column(label="Продольная деформация", symbol="Δh", unit="мм", low=-1, high=500)
    ] = []
    lateral_displacement_mm: Annotated[
        Numbers, Column(label="Прирост диаметра", symbol="Δd", unit="мм", low=-5, high=500, only=ROCK)
    ] = []
    axial_gauge_1_mm: Annotated[Numbers, _gauge("Продольный", "h", 1)] = []
    axial_gauge_2_mm: Annotated[Numbers, _gauge("Продольный", "h", 2)] = []
    axial_gauge_3_mm: Annotated[Numbers, _gauge("Продольный", "h", 3)] = []
    lateral_gauge_1_mm: Annotated[Numbers, _gauge("Поперечный", "d", 1)] = []
    lateral_gauge_2_mm: Annotated[Numbers, _gauge("Поперечный", "d", 2)] = []
    lateral_gauge_3_mm: Annotated[Numbers, _gauge("Поперечный", "d", 3)] = []


COMPUTED = {
    "sigma_mpa": Heading(label="Напряжение", symbol="σ", unit="МПа", step="0.001"),
    "axial_strain_pct": Heading(label="Отн. продольная", symbol="ε_{1}", unit="%", step="0.001"),
    "lateral_strain_pct": Heading(label="Отн. поперечная", symbol="ε_{2}", unit="%", step="0.001"),
}
