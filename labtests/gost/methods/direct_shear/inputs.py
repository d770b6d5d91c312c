from typing import Annotated

from ...catalogue import SCHEMES
from ...consolidation import StageReadings
from ...consolidation.stage import DRAINAGES
from ...fields import Calibration, Column, Input, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...result import Heading
from .. import soil_facts as facts
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, State, Structure

SURFACES = {"intact": "первый срез", "precut": "плашка по плашке"}
LOADINGS = {"kinematic": "кинематический", "static": "статический"}
DRAINED, QUICK = "consolidated_drained", "unconsolidated_quick"
_DRAINED = {"scheme": (DRAINED,)}


def _rate(hint: str) -> Input:
    return Input(label="Скорость среза", symbol="v", unit="мм/мин", positive=True, high=100, hint=hint, extra=True)


def _minutes(label: str) -> Input:
    return Input(label=label, unit="мин", low=0, high=1e6, only=_DRAINED, extra=True)


class Params(SeriesInputs):
    scheme: Annotated[str, Input(label="Схема испытания", kind="choice", choices=SCHEMES)] = DRAINED
    state: State = "natural"
    structure: Structure = None
    friction_mpa: Annotated[
        float | None,
        Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="По тарировке срезной коробки"),
    ] = None
    loading: Annotated[str | None, Input(label="Режим нагружения", kind="choice", choices=LOADINGS, extra=True)] = None
    shear_rate_mm_min: Annotated[float | None, _rate("")] = None
    soil_type: facts.SoilType = None
    sand_grade: facts.SandGrade = None
    sand_density: facts.SandDensity = None
    soil_kind: facts.SoilKind = None
    saturation_h: facts.SoakingTime = None
    i_p_pct: facts.Plasticity = None
    i_l: facts.Liquidity = None
    s_r: facts.Saturation = None
    largest_particle_mm: facts.LargestParticle = None
    max_pressure_mpa: Annotated[
        float | None,
        Input(
            label="Наибольшее давление по заданию",
            symbol="p_{max}",
            unit="МПа",
            low=0.01,
            high=MAX_SOIL_STRESS_MPA,
            extra=True,
        ),
    ] = None
    step_hold_min: Annotated[float | None, _minutes("Выдержка ступеней уплотнения")] = None
    stabilisation_h: facts.StabilisationTime = None
    expected_failure_mm: Annotated[
        float | None,
        Input(
            label="Ожидаемая деформация при разрушении",
            symbol="l_{f}",
            unit="мм",
            low=0.1,
            high=100,
            hint="Если пусто — 10 % диаметра",
            only=_DRAINED,
            extra=True,
        ),
    ] = None
    drainage: Annotated[
        str,
        Input(label="Дренирование при уплотнении", kind="choice", choices=DRAINAGES, only=_DRAINED, extra=True),
    ] = "double"
    temperature_c: facts.RoomTemperature = None


class BoxParams(SpecimenInputs):
    """What the arithmetic of 5.1.6.1 needs, whatever the soil."""

    diameter_mm: Diameter = None
    height_mm: Height = None
    normal_force_kn: Annotated[float | None, Input(label="Нормальная сила", symbol="F", unit="кН", low=0, high=500)] = (
        None
    )
    normal_stress_mpa: Annotated[
        float | None,
        Input(
            label="Нормальное напряжение", symbol="σ", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, hint="Вместо силы"
        ),
    ] = None
    shear_stress_mpa: Annotated[
        float | None,
        Input(
            label="Касательное напряжение при срезе",
            symbol="τ",
            unit="МПа",
            positive=True,
            high=MAX_SOIL_STRESS_MPA,
            hint="Вместо отсчётов",
        ),
    ] = None
    friction_mpa: Annotated[
        float | None,
        Input(
            label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="Вместо общей", instrument=True, extra=True
        ),
    ] = None
    friction_calibration: Annotated[
        Calibration | None,
        Input(
            label="Тарировка трения коробки",
            kind="table",
            headings=("Нормальное напряжение, МПа", "Поправка на трение, МПа"),
            low=0,
            high=0.1,
            instrument=True,
            extra=True,
        ),
    ] = None
    slipped: Annotated[bool, Input(label="Опыт закончился срывом", kind="flag", extra=True)] = False
    w_after_pct: MoistureAfter = None


class SpecimenParams(BoxParams):
    surface: Annotated[str, Input(label="Поверхность среза", kind="choice", choices=SURFACES, extra=True)] = "intact"
    settlement_before_mm: Annotated[
        float | None,
        Input(label="Осадка до конечной ступени уплотнения", unit="мм", low=-50, high=200, only=_DRAINED, extra=True),
    ] = None
    hold_min: Annotated[float | None, _minutes("Выдержка под давлением перед срезом")] = None
    shear_rate_mm_min: Annotated[float | None, _rate("Вместо общей")] = None


class BoxReadings(ReadingsInputs):
    time_min: Annotated[
        list[float | None], Column(label="Время от начала опыта", symbol="t", unit="мин", low=0, high=1e7, extra=True)
    ] = []
    displacement_mm: Annotated[
        list[float | None], Column(label="Деформация среза", symbol="l", unit="мм", low=-1, high=200, required=True)
    ] = []
    shear_force_kn: Annotated[
        list[float | None], Column(label="Срезающая нагрузка", symbol="Q", unit="кН", low=-0.1, high=500)
    ] = []
    shear_stress_mpa: Annotated[
        list[float | None],
        Column(label="Напряжение по прибору", symbol="τ", unit="МПа", low=-0.01, high=MAX_SOIL_STRESS_MPA, extra=True),
    ] = []


class Readings(StageReadings, BoxReadings):
    pass


COMPUTED = {
    "tau_mpa": Heading(label="Напряжение с поправкой", symbol="τ", unit="МПа", step="0.001"),
    "strain_pct": Heading(label="Отн. деформация", symbol="l/D", unit="%", step="0.1"),
}
