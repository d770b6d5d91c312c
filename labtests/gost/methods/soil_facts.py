"""What the shear and compression tests of GOST 12248 need to know about the soil, and what follows from it."""

from typing import Annotated, Any, Protocol

from ..fields import Input
from ..naming import SOIL_TYPES
from ..numbers import exceeds, round_to, show
from ..stabilisation import table_5_3
from ..trial import Scope

SATURATED_S_R = 0.8  # GOST 25100: the bound itself belongs to the class below
CLAY_SOILS = ("sandy_loam", "loam", "clay")
ORGANIC = ("organomineral", "organic")
KINDS = {
    "organomineral": "органо-минеральный",
    "organic": "органический",
    "collapsible": "просадочный",
    "swelling": "набухающий",
    "saline": "засоленный",
}
SAND_GRADES = {"coarse": "гравелистый или крупный", "medium": "средней крупности", "fine": "мелкий или пылеватый"}
SAND_DENSITIES = {"dense": "плотный", "medium": "средней плотности", "loose": "рыхлый"}
_SAND = {"soil_type": ("sand",)}

SoilType = Annotated[str | None, Input(label="Вид грунта", kind="choice", choices=SOIL_TYPES, inherit="soil_type")]
SoilKind = Annotated[str | None, Input(label="Особый грунт", kind="choice", choices=KINDS, extra=True)]
SandGrade = Annotated[str | None, Input(label="Крупность песка", kind="choice", choices=SAND_GRADES, only=_SAND)]
SandDensity = Annotated[str | None, Input(label="Плотность песка", kind="choice", choices=SAND_DENSITIES, only=_SAND)]
Plasticity = Annotated[
    float | None,
    Input(label="Число пластичности", symbol="I_{P}", unit="%", low=0, inherit="i_p_pct", extra=True),
]
Liquidity = Annotated[float | None, Input(label="Показатель текучести", symbol="I_{L}", inherit="i_l", extra=True)]
Saturation = Annotated[
    float | None, Input(label="Коэффициент водонасыщения", symbol="S_{r}", low=0, inherit="s_r", extra=True)
]
LargestParticle = Annotated[
    float | None, Input(label="Наибольший размер частиц", unit="мм", positive=True, high=200, extra=True)
]
SoakingTime = Annotated[
    float | None, Input(label="Время водонасыщения", unit="ч", low=0, high=10000, only={"state": ("saturated",)})
]
RoomTemperature = Annotated[
    float | None,
    Input(label="Температура", symbol="T", unit="°C", low=0, high=60, hint="Для коэффициента консолидации", extra=True),
]
StabilisationTime = Annotated[
    float | None,
    Input(
        label="Время условной стабилизации",
        unit="ч",
        positive=True,
        high=1000,
        hint="Если пусто — по таблице 5.3",
        extra=True,
    ),
]


class Soil(Protocol):
    @property
    def state(self) -> str: ...
    @property
    def soil_type(self) -> str | None: ...
    @property
    def soil_kind(self) -> str | None: ...
    @property
    def s_r(self) -> float | None: ...
    @property
    def i_p_pct(self) -> float | None: ...
    @property
    def stabilisation_h(self) -> float | None: ...


def saturated(soil: Soil) -> bool | None:
    if soil.state == "saturated":
        return True
    return None if soil.s_r is None else round_to(soil.s_r, "0.01") > SATURATED_S_R


def ends_by_t100(soil: Soil) -> bool | None:
    """Whether a load is held to t100 (5.1.4.2, 5.4.4.5) or to conditional stabilisation (5.1.4.11, 5.4.4.6)."""
    if soil.soil_kind in ORGANIC:
        return saturated(soil)
    if soil.soil_type == "sand" or soil.soil_kind or saturated(soil) is False:
        return False
    return saturated(soil) if soil.soil_type else None


def stabilisation_hours(soil: Soil) -> float | None:
    times = table_5_3(soil.soil_type, soil.i_p_pct, soil.soil_kind)
    return soil.stabilisation_h or (times.window_h if times else None)


def check_particles(scope: Scope[Any], largest_mm: float | None, height_mm: float | None, clause: str) -> None:
    if largest_mm and height_mm and exceeds(largest_mm, height_mm / 5):
        message = f"Частицы размером {show(largest_mm)} мм крупнее 1/5 высоты образца ({show(height_mm / 5)} мм)."
        scope.note("large_particles", clause, message)


def listed(numbers: list[float]) -> str:
    return "; ".join(map(show, numbers[:15])) + ("…" if len(numbers) > 15 else "")
