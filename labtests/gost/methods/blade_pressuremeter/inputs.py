from typing import Annotated

from ...fields import Calibration, Column, Input, Numbers, ReadingsInputs, SeriesInputs
from ...result import Heading

SOILS = {
    "coarse_sand": "песок крупный",
    "medium_sand": "песок средней крупности",
    "fine_sand": "песок мелкий",
    "silty_sand": "песок пылеватый",
    "sandy_loam": "супесь",
    "loam": "суглинок",
    "clay": "глина",
    "organo_mineral": "органоминеральный грунт",
    "organic": "органический грунт",
}
SANDS = ("coarse_sand", "medium_sand", "fine_sand", "silty_sand")
CLAYS = ("sandy_loam", "loam", "clay")
DENSITIES = {"dense": "плотный", "medium": "средней плотности", "loose": "рыхлый"}
MODES = {"slow": "медленный", "fast": "быстрый"}
PLACES = {"wall": "в стенках скважины", "below_bottom": "ниже забоя скважины", "massif": "в массиве"}
LEVELS = {"first": "I", "second": "II или ниже"}
DIRECTIONS = {"up": "растут", "down": "убывают"}
GAUGES = ("gauge_1_mm", "gauge_2_mm")
MAX_PRESSURE_MPA = 10

Number = float | None
_SAND, _CLAY = {"soil_type": SANDS}, {"soil_type": CLAYS}


def _blade(label: str, symbol: str = "", extra: bool = False) -> Input:
    return Input(label=label, symbol=symbol, unit="мм", positive=True, low=30, high=2000, instrument=True, extra=extra)


def _rare(label: str, symbol: str, unit: str, high: float, low: float = 0) -> Input:
    return Input(label=label, symbol=symbol, unit=unit, low=low, high=high, extra=True)


def _calibration(label: str, unit: str, limit: float) -> Input:
    headings = ("Давление по прибору, МПа", f"Поправка, {unit}")
    return Input(label=label, kind="table", headings=headings, low=-limit, high=limit, instrument=True, extra=True)


class Params(SeriesInputs):
    mode: Annotated[str, Input(label="Режим испытания", kind="choice", choices=MODES)] = "slow"
    placement: Annotated[str | None, Input(label="Место испытания", kind="choice", choices=PLACES)] = None
    soil_type: Annotated[str | None, Input(label="Вид грунта", kind="choice", choices=SOILS)] = None
    density: Annotated[str | None, Input(label="Плотность сложения", kind="choice", choices=DENSITIES, only=_SAND)] = (
        None
    )
    s_r: Annotated[Number, Input(label="Коэффициент водонасыщения", symbol="S_{r}", low=0, high=1.2, only=_SAND)] = None
    i_l: Annotated[Number, Input(label="Показатель текучести", symbol="I_{L}", low=-10, high=20, only=_CLAY)] = None
    e: Annotated[Number, Input(label="Коэффициент пористости", symbol="e", positive=True, high=30, only=_CLAY)] = None
    overburden_mpa: Annotated[Number, Input(label="Бытовое давление", unit="МПа", low=0, high=5)] = None
    nu: Annotated[Number, Input(label="Коэффициент Пуассона", symbol="ν", low=0, high=0.5)] = None
    k_f: Annotated[
        Number,
        Input(label="Корректирующий коэффициент", symbol="K_{f}", low=0.1, high=20, hint="По сравнению со штампом"),
    ] = None
    k_mode: Annotated[
        Number,
        Input(
            label="Коэффициент режима",
            symbol="K_{II}",
            low=0.1,
            high=10,
            hint="По сравнению с медленным режимом",
            only={"mode": ("fast",)},
        ),
    ] = None
    blade_length_mm: Annotated[Number, _blade("Длина штампа-лопасти", "l")] = None
    blade_width_mm: Annotated[Number, _blade("Ширина штампа-лопасти", "b")] = None
    blade_spacing_mm: Annotated[Number, _blade("Расстояние между штампами-лопастями", extra=True)] = None
    blade_pressure_calibration: Annotated[Calibration | None, _calibration("Тарировка давления", "МПа", 1)] = None
    blade_travel_calibration: Annotated[Calibration | None, _calibration("Тарировка перемещений", "мм", 20)] = None
    gauge_error_mm: Annotated[
        Number, Input(label="Погрешность перемещений", unit="мм", low=0.001, high=5, instrument=True, extra=True)
    ] = None
    gauge_direction: Annotated[
        str, Input(label="Показания приборов при нагружении", kind="choice", choices=DIRECTIONS, extra=True)
    ] = "up"
    e_oed_vertical_mpa: Annotated[Number, _rare("Модуль вертикального образца", "E_{oed}", "МПа", 1000, 0.05)] = None
    e_oed_horizontal_mpa: Annotated[Number, _rare("Модуль горизонтального образца", "E_{oedH}", "МПа", 1000, 0.05)] = (
        None
    )
    collapsible: Annotated[bool, Input(label="Просадочный грунт природной влажности", kind="flag", extra=True)] = False
    responsibility: Annotated[
        str | None, Input(label="Уровень ответственности сооружения", kind="choice", choices=LEVELS, extra=True)
    ] = None
    depth_m: Annotated[Number, Input(label="Глубина испытания", unit="м", inherit="depth_m", extra=True)] = None
    bottom_depth_m: Annotated[Number, _rare("Глубина забоя при испытании", "", "м", 500)] = None
    water_depth_m: Annotated[Number, _rare("Глубина уровня подземных вод", "", "м", 500)] = None
    borehole_diameter_mm: Annotated[Number, _rare("Диаметр скважины", "", "мм", 2000, 20)] = None
    layer_thickness_m: Annotated[Number, _rare("Толщина однородного слоя", "", "м", 500)] = None
    pause_h: Annotated[Number, _rare("Перерыв после бурения", "", "ч", 10000)] = None
    grading: Annotated[str | None, Input(label="Гранулометрический состав", kind="text", extra=True)] = None
    w_pct: Annotated[Number, _rare("Влажность", "w", "%", 3000)] = None
    w_l_pct: Annotated[Number, _rare("Влажность на границе текучести", "w_{L}", "%", 3000)] = None
    w_p_pct: Annotated[Number, _rare("Влажность на границе раскатывания", "w_{P}", "%", 3000)] = None
    rho_g_cm3: Annotated[Number, _rare("Плотность грунта", "ρ", "г/см³", 4, 0.3)] = None
    rho_s_g_cm3: Annotated[Number, _rare("Плотность частиц грунта", "ρ_{s}", "г/см³", 6, 1)] = None
    phi_deg: Annotated[Number, _rare("Угол внутреннего трения", "φ", "°", 60)] = None
    c_mpa: Annotated[Number, _rare("Удельное сцепление", "c", "МПа", 1)] = None


def _travel(label: str, symbol: str) -> Column:
    return Column(label=label, symbol=symbol, unit="мм", low=-200, high=200)


class Readings(ReadingsInputs):
    time_min: Annotated[Numbers, Column(label="Время", symbol="t", unit="мин", low=0, high=1e6)] = []
    pressure_mpa: Annotated[
        Numbers,
        Column(label="Давление по прибору", symbol="p_{пр}", unit="МПа", low=0, high=MAX_PRESSURE_MPA, required=True),
    ] = []
    pressure_correction_mpa: Annotated[
        Numbers, Column(label="Тарировочная поправка", unit="МПа", low=-1, high=1, extra=True)
    ] = []
    gauge_1_mm: Annotated[Numbers, _travel("Прибор 1", "u_{1}")] = []
    gauge_2_mm: Annotated[Numbers, _travel("Прибор 2", "u_{2}")] = []
    displacement_mm: Annotated[Numbers, _travel("Ход лопасти", "u")] = []
    gauge_correction_mm: Annotated[
        Numbers, Column(label="Поправка к показаниям", unit="мм", low=-20, high=20, extra=True)
    ] = []


COMPUTED = {
    "soil_pressure_mpa": Heading(label="Давление на грунт", symbol="p", unit="МПа", step="0.001"),
    "corrected_1_mm": Heading(label="Прибор 1 с поправкой", symbol="u′_{1}", unit="мм", step="0.01"),
    "corrected_2_mm": Heading(label="Прибор 2 с поправкой", symbol="u′_{2}", unit="мм", step="0.01"),
    "increment_mm": Heading(label="Прирост", symbol="Δu", unit="мм", step="0.01"),
    "total_mm": Heading(label="Общий ход", symbol="ΣΔu", unit="мм", step="0.01"),
}
