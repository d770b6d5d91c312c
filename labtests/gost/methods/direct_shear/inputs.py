from typing import Annotated

from ...catalogue import SCHEMES
from ...fields import Column, Input, ReadingsInputs, SeriesInputs, SpecimenInputs
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, State, Structure

SURFACES = {"intact": "первый срез", "precut": "плашка по плашке"}
LOADINGS = {"kinematic": "кинематический", "static": "статический"}


class Params(SeriesInputs):
    scheme: Annotated[str, Input(label="Схема испытания", kind="choice", choices=SCHEMES)] = "consolidated_drained"
    state: State = "natural"
    structure: Structure = None
    friction_mpa: Annotated[
        float | None,
        Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="По тарировке срезной коробки"),
    ] = None
    loading: Annotated[str | None, Input(label="Режим нагружения", kind="choice", choices=LOADINGS, extra=True)] = None
    shear_rate_mm_min: Annotated[
        float | None, Input(label="Скорость среза", symbol="v", unit="мм/мин", positive=True, high=100, extra=True)
    ] = None
    i_l: Annotated[float | None, Input(label="Показатель текучести", symbol="I_{L}", inherit="i_l", extra=True)] = None


class SpecimenParams(SpecimenInputs):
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
    surface: Annotated[str, Input(label="Поверхность среза", kind="choice", choices=SURFACES, extra=True)] = "intact"
    friction_mpa: Annotated[
        float | None,
        Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="Вместо общей", extra=True),
    ] = None
    slipped: Annotated[bool, Input(label="Опыт закончился срывом", kind="flag", extra=True)] = False
    w_after_pct: MoistureAfter = None


class Readings(ReadingsInputs):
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


COMPUTED = {
    "tau_mpa": Heading(label="Напряжение с поправкой", symbol="τ", unit="МПа", step="0.001"),
    "strain_pct": Heading(label="Отн. деформация", symbol="l/D", unit="%", step="0.1"),
}
