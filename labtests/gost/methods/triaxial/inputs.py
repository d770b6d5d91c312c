"""The parameters of a series and of a specimen."""

from typing import Annotated, Any

from ...consolidation import Drainage, Temperature
from ...fields import Calibration, Input, SeriesInputs, SpecimenInputs
from ...naming import SOIL_TYPES
from ..common import MAX_SOIL_STRESS_MPA, Diameter, Height, MoistureAfter, State, Structure

SCHEMES = {
    "UU": "НН — неконсолидированно-недренированная",
    "CU": "КН — консолидированно-недренированная",
    "CD": "КД — консолидированно-дренированная",
}
PURPOSES = {"strength": "прочность", "deformability": "деформируемость", "both": "прочность и деформируемость"}
LOADINGS = {"kinematic": "кинематический", "static": "статический"}
VOLUME_GAUGES = {"drainage": "по воде, отжатой из образца", "cell": "по жидкости в камере"}
SANDS = {
    "dense": "крупный или средней крупности плотный",
    "medium": "средней крупности средней плотности; мелкий, кроме рыхлого",
    "loose": "средней крупности или мелкий рыхлый; пылеватый",
}
DRAINED = {"scheme": ("CD",)}
CONSOLIDATED = {"scheme": ("CU", "CD")}

Number = float | None


def _rare(label: str, symbol: str = "", unit: str = "", **options: Any) -> Input:
    return Input(label=label, symbol=symbol, unit=unit, extra=True, **options)


def _stress(label: str, symbol: str = "", low: float = 0, **options: Any) -> Input:
    return Input(label=label, symbol=symbol, unit="МПа", low=low, high=MAX_SOIL_STRESS_MPA, **options)


def _calibration(label: str, headings: tuple[str, str], most: float) -> Input:
    return _rare(label, kind="table", headings=headings, low=-most, high=most, instrument=True)


class Params(SeriesInputs):
    scheme: Annotated[str, Input(label="Схема испытания", kind="choice", choices=SCHEMES)] = "CD"
    purpose: Annotated[str | None, Input(label="Цель испытания", kind="choice", choices=PURPOSES, only=DRAINED)] = None
    loading: Annotated[str, Input(label="Режим нагружения", kind="choice", choices=LOADINGS)] = "kinematic"
    state: State = "natural"
    structure: Structure = None
    rod_area_cm2: Annotated[
        Number,
        Input(
            label="Площадь штока",
            symbol="A_{s}",
            unit="см²",
            low=0,
            high=100,
            hint="0, если датчик силы внутри камеры",
            instrument=True,
        ),
    ] = None
    drainage: Drainage = None
    temperature_c: Temperature = None
    side_drains: Annotated[bool, _rare("Боковые фильтры (радиальный дренаж)", kind="flag", only=CONSOLIDATED)] = False
    unsaturated: Annotated[bool, _rare("Грунт неводонасыщенный (5.3.6.11)", kind="flag", only=DRAINED)] = False
    volume_gauge: Annotated[str, _rare("Объём измерен", kind="choice", choices=VOLUME_GAUGES, only=CONSOLIDATED)] = (
        "drainage"
    )
    expansion_b: Annotated[
        Number, _rare("Коэффициент неравномерности расширения", "b", positive=True, high=3, hint="Если пусто — 1")
    ] = None
    rod_friction_kn: Annotated[Number, _rare("Трение штока", unit="кН", low=0, high=1, instrument=True)] = None
    membrane_thickness_mm: Annotated[
        Number, _rare("Толщина оболочки", "t", "мм", low=0.02, high=5, hint="Для поправки на её жёсткость")
    ] = None
    membrane_modulus_mpa: Annotated[
        Number, _rare("Модуль упругости оболочки", "E_{m}", "МПа", low=0.1, high=20, hint="Если пусто — 1,4 (латекс)")
    ] = None
    membrane_diameter_mm: Annotated[Number, _rare("Диаметр оболочки", unit="мм", low=10, high=1000)] = None
    compression_calibration: Annotated[
        Calibration | None, _calibration("Тарировка камеры на сжатие", ("Давление, МПа", "Деформация, мм"), 5)
    ] = None
    expansion_calibration: Annotated[
        Calibration | None, _calibration("Тарировка камеры на расширение", ("Давление, МПа", "Объём, см³"), 500)
    ] = None
    max_consolidation_mpa: Annotated[
        Number, _stress("Наибольшее давление консолидации", "σ_{c,max}", 0.01, extra=True, only=CONSOLIDATED)
    ] = None
    largest_grain_mm: Annotated[Number, _rare("Наибольший размер включений", unit="мм", positive=True, high=500)] = None
    soil_type: Annotated[str | None, _rare("Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type")] = None
    sand_kind: Annotated[str | None, _rare("Песок", kind="choice", choices=SANDS, only=CONSOLIDATED)] = None
    organic: Annotated[bool, _rare("Грунт органо-минеральный или органический", kind="flag")] = False
    i_p_pct: Annotated[Number, _rare("Число пластичности", "I_{P}", "%", low=0, inherit="i_p_pct")] = None
    i_l: Annotated[Number, _rare("Показатель текучести", "I_{L}", inherit="i_l")] = None
    s_r: Annotated[Number, _rare("Коэффициент водонасыщения", "S_{r}", inherit="s_r")] = None

    @property
    def for_strength(self) -> bool:
        return self.scheme != "CD" or self.purpose != "deformability"

    @property
    def for_moduli(self) -> bool:
        """Moduli come from any drained curve, but only this purpose brings the stricter procedure."""
        return self.scheme == "CD" and (self.unsaturated or self.purpose in ("deformability", "both"))

    @property
    def saturated(self) -> bool:
        return not (self.scheme == "CD" and self.unsaturated)


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    cell_pressure_mpa: Annotated[
        Number, _stress("Давление в камере", "σ_{3}", 0.001, hint="Полное, с противодавлением")
    ] = None
    back_pressure_mpa: Annotated[Number, _stress("Противодавление", "u_{0}", only=CONSOLIDATED)] = None
    consolidation_settlement_mm: Annotated[
        Number, Input(label="Осадка до нагружения", symbol="Δh_{c}", unit="мм", low=-100, high=300)
    ] = None
    consolidation_volume_cm3: Annotated[
        Number,
        Input(
            label="Уменьшение объёма до нагружения", symbol="ΔV_{c}", unit="см³", low=-1e5, high=1e5, only=CONSOLIDATED
        ),
    ] = None
    modulus_range_mpa: Annotated[
        tuple[float, float] | None,
        _stress("Диапазон для модуля", "σ_{1}", kind="range", hint="Если пусто — линейный участок", only=DRAINED),
    ] = None
    sigma1_f_mpa: Annotated[
        Number, _stress("Осевое напряжение при разрушении", "σ_{1f}", hint="Полное; вместо отсчётов", extra=True)
    ] = None
    pore_pressure_f_mpa: Annotated[
        Number,
        _stress(
            "Поровое давление при разрушении", "u_{f}", -0.1, hint="Вместо отсчётов", extra=True, only=CONSOLIDATED
        ),
    ] = None
    pore_pressure_b: Annotated[
        Number, _rare("Коэффициент порового давления", "B", low=0, high=1.2, hint="Вместо таблицы водонасыщения")
    ] = None
    t50_min: Annotated[
        Number,
        _rare(
            "Время 50 % консолидации", "t_{50}", "мин", low=0.001, high=1e6, hint="Вместо таблицы", only=CONSOLIDATED
        ),
    ] = None
    rate_mm_min: Annotated[
        Number, _rare("Скорость деформации", "v", "мм/мин", positive=True, high=100, hint="Если время не записано")
    ] = None
    initial_deviator_mpa: Annotated[
        Number, _stress("Девиатор при анизотропной консолидации", extra=True, only=DRAINED)
    ] = None
    final_diameter_mm: Annotated[
        Number, _rare("Диаметр средней части после опыта", "D_{k}", "мм", low=10, high=2000, hint="Для b")
    ] = None
    final_displacement_mm: Annotated[
        Number, _rare("Полная деформация", "Δh_{k}", "мм", low=0.1, high=500, hint="Если пусто — по отсчётам")
    ] = None
    failed: Annotated[bool, _rare("Опыт закончился разрушением", kind="flag")] = False
    w_after_pct: MoistureAfter = None
