from typing import Annotated, Any

from ...consolidation import Drainage, StageReadings, Temperature
from ...fields import Calibration, Column, Input, Numbers, SeriesInputs, SpecimenInputs
from ...naming import SOIL_TYPES
from ...result import Heading
from ..common import MAX_SOIL_STRESS_MPA, State, Structure

Number = float | None
LOADINGS = {"kinematic": "кинематический", "static": "статический"}
PURPOSES = {"both": "предельная и остаточная", "peak": "только предельная", "residual": "только остаточная (8.23)"}
ARCS = {"radius": "по среднему радиусу: 5 % — это 18°", "printed": "как напечатана: 5 % — это 9°"}
DEVICES = {"A": "А: с фиксированной поверхностью среза", "B": "Б: с нефиксированной"}
CRITERIA = {"0.8": "0,8 (по 8.3)", "0.85": "0,85 (по 8.14)"}
KINDS = {
    "organomineral": "органо-минеральный",
    "collapsible": "просадочный",
    "swelling": "набухающий",
    "saline": "засоленный",
}
SANDS = {
    "strong": "плотный, средней крупности и крупнее",
    "medium": "прочие плотные и средней плотности",
    "weak": "рыхлый",
}
_SAND = {"soil_type": ("sand",)}


def _rare(label: str, unit: str = "", **more: Any) -> Input:
    return Input(label=label, unit=unit, extra=True, **more)


def _size(label: str, symbol: str, low: float) -> Input:
    return Input(label=label, symbol=symbol, unit="мм", positive=True, low=low, high=1000, instrument=True)


def _beam(number: int) -> Column:
    return Column(label=f"Датчик балки {number}", symbol=f"F_{{{number}}}", unit="кН", low=-0.1, high=500, extra=True)


class Params(SeriesInputs):
    loading: Annotated[str, Input(label="Режим нагружения", kind="choice", choices=LOADINGS)] = "kinematic"
    purpose: Annotated[str, Input(label="Определяемая прочность", kind="choice", choices=PURPOSES)] = "both"
    state: State = "natural"
    structure: Structure = None
    soil_type: Annotated[
        str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type")
    ] = None
    sand_group: Annotated[str | None, Input(label="Песок", kind="choice", choices=SANDS, only=_SAND)] = None
    rotation_rate_deg_min: Annotated[
        Number,
        Input(
            label="Скорость вращения",
            symbol="θ",
            unit="°/мин",
            positive=True,
            high=1000,
            only={"loading": ("kinematic",)},
        ),
    ] = None
    friction_mpa: Annotated[
        Number, Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="Если нет тарировки прибора")
    ] = None
    arc: Annotated[str, _rare("Формула 9.5", kind="choice", choices=ARCS)] = "radius"
    max_stress_mpa: Annotated[
        Number,
        _rare(
            "Максимальное напряжение консолидации", "МПа", symbol="σ′_{c,max}", positive=True, high=MAX_SOIL_STRESS_MPA
        ),
    ] = None
    expected_failure_mm: Annotated[
        Number, _rare("Ожидаемое смещение до разрушения", "мм", symbol="l_{f}", positive=True, high=200)
    ] = None
    landslide_rate: Annotated[
        bool, _rare("Скорость задана по замерам оползня", kind="flag", only={"purpose": ("residual",)})
    ] = False
    device_type: Annotated[str | None, _rare("Тип прибора", kind="choice", choices=DEVICES)] = None
    gap_mm: Annotated[Number, _rare("Зазор в приборе типа А", "мм", low=0, high=20)] = None
    teeth_mm: Annotated[Number, _rare("Глубина зубцов в приборе типа Б", "мм", low=0, high=50, instrument=True)] = None
    inclusion_mm: Annotated[Number, _rare("Наибольшее включение или каверна", "мм", low=0, high=200)] = None
    curing_h: Annotated[Number, _rare("Выдержка грунтовой пасты", "ч", low=0, high=10_000)] = None
    soaking_h: Annotated[
        Number, _rare("Время замачивания", "ч", low=0, high=10_000, only={"state": ("saturated",)})
    ] = None
    step_hold_min: Annotated[Number, _rare("Выдержка ступени уплотнения", "мин", positive=True, high=1e5)] = None
    transfer_hold_min: Annotated[Number, _rare("Выдержка после переноса из уплотнителя", "мин", low=0, high=1e5)] = None
    drainage: Drainage = None
    temperature_c: Temperature = None
    soil_kind: Annotated[str | None, _rare("Особый грунт", kind="choice", choices=KINDS)] = None
    saturation_criterion: Annotated[
        str, _rare("Грунт водонасыщен, начиная с", symbol="S_{r}", kind="choice", choices=CRITERIA)
    ] = "0.8"
    i_p_pct: Annotated[Number, _rare("Число пластичности", "%", symbol="I_{P}", low=0, inherit="i_p_pct")] = None
    i_l: Annotated[Number, _rare("Показатель текучести", symbol="I_{L}", inherit="i_l")] = None
    s_r: Annotated[Number, _rare("Коэффициент водонасыщения", symbol="S_{r}", low=0, inherit="s_r")] = None
    w_pct: Annotated[Number, _rare("Влажность", "%", symbol="w", low=0, inherit="w_pct")] = None
    rho_s_g_cm3: Annotated[
        Number, _rare("Плотность частиц", "г/см³", symbol="ρ_{s}", positive=True, inherit="rho_s_g_cm3")
    ] = None


class SpecimenParams(SpecimenInputs):
    outer_diameter_mm: Annotated[Number, _size("Внешний диаметр", "D_{a}", 20)] = None
    inner_diameter_mm: Annotated[Number, _size("Внутренний диаметр", "D_{i}", 10)] = None
    height_mm: Annotated[Number, _size("Высота", "H", 1)] = None
    normal_force_kn: Annotated[Number, Input(label="Нормальная сила", symbol="F", unit="кН", low=0, high=500)] = None
    normal_stress_mpa: Annotated[
        Number,
        Input(
            label="Нормальное напряжение", symbol="σ", unit="МПа", low=0, high=MAX_SOIL_STRESS_MPA, hint="Вместо силы"
        ),
    ] = None
    beam_length_mm: Annotated[
        Number,
        _rare("Расстояние между силами на балке", "мм", symbol="L", positive=True, low=30, high=3000, instrument=True),
    ] = None
    friction_mpa: Annotated[Number, _rare("Поправка на трение", "МПа", low=0, high=0.1, hint="Вместо общей")] = None
    friction_calibration: Annotated[
        Calibration | None,
        _rare(
            "Тарировка трения",
            kind="table",
            headings=("Нормальное напряжение, МПа", "Поправка на трение, МПа"),
            low=0,
            high=0.1,
            instrument=True,
        ),
    ] = None
    twist_calibration: Annotated[
        Calibration | None,
        _rare(
            "Тарировка закручивания прибора",
            kind="table",
            headings=("Момент, кН·см", "Угол, °"),
            low=0,
            high=10,
            instrument=True,
        ),
    ] = None
    initial_rotation_deg: Annotated[Number, _rare("Начальное показание угломера", "°", low=-360, high=1e5)] = None
    slipped: Annotated[bool, _rare("Произошёл срыв", kind="flag")] = False
    ring_mass_g: Annotated[Number, Input(label="Масса кольца", unit="г", low=0, high=1e5, instrument=True)] = None
    mass_before_g: Annotated[
        Number, Input(label="Масса кольца с грунтом до опыта", unit="г", positive=True, high=1e6)
    ] = None
    mass_after_g: Annotated[
        Number, Input(label="Масса кольца с грунтом после опыта", unit="г", positive=True, high=1e6)
    ] = None
    height_after_mm: Annotated[Number, _rare("Высота после опыта", "мм", positive=True, low=0.5, high=1000)] = None
    w_before_pct: Annotated[Number, _rare("Влажность до опыта", "%", low=0, high=3000, hint="Вместо общей")] = None
    w_after_pct: Annotated[Number, Input(label="Влажность после опыта", symbol="w", unit="%", low=0, high=3000)] = None


class Readings(StageReadings):
    time_min: Annotated[Numbers, Column(label="Время от начала среза", symbol="t", unit="мин", low=0, high=1e7)] = []
    rotation_deg: Annotated[
        Numbers, Column(label="Угловое смещение", symbol="ω", unit="°", low=-360, high=1e5, required=True)
    ] = []
    torque_kn_cm: Annotated[
        Numbers, Column(label="Крутящий момент", symbol="M_{t}", unit="кН·см", low=-1, high=1e5)
    ] = []
    beam_force_1_kn: Annotated[Numbers, _beam(1)] = []
    beam_force_2_kn: Annotated[Numbers, _beam(2)] = []
    shear_stress_mpa: Annotated[
        Numbers,
        Column(label="Напряжение по прибору", symbol="τ", unit="МПа", low=-0.01, high=MAX_SOIL_STRESS_MPA, extra=True),
    ] = []


COMPUTED = {
    "tau_mpa": Heading(label="Напряжение с поправкой", symbol="τ", unit="МПа", step="0.001"),
    "displacement_mm": Heading(label="Деформация среза", symbol="l", unit="мм", step="0.01"),
    "strain_pct": Heading(label="Отн. деформация", symbol="l/πD", unit="%", step="0.1"),
}
