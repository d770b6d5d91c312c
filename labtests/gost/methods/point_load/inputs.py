from typing import Annotated, Any

from ...fields import Input, SeriesInputs, SpecimenInputs
from ..common import MoistureAfter
from ..rock import MOISTURE_STATES, FrameCalibration, SeriesState, SpecimenState

ROCK_GROUPS = {
    "sedimentary": "осадочный",
    "volcanogenic_sedimentary": "вулканогенно-осадочный",
    "igneous": "магматический",
    "metamorphic": "метаморфический",
}
SHAPES = {
    "irregular": "неправильная",
    "disc": "диск, нагрузка по оси",
    "core": "керн, нагрузка по диаметру",
    "block": "параллелепипед",
}
PURPOSES = {"strength": "прочность", "moduli": "прочность и модули"}
FRACTURES = {"valid": "по оси, на 2–3 части", "off_axis": "мимо оси", "crushed": "более чем на 3 части"}
DIRECTIONS = {"a": "А", "b": "В"}
MODULI = {"purpose": ("moduli",)}
Number = float | None


def _rare(label: str, unit: str, low: float, high: float, **more: Any) -> Input:
    return Input(label=label, unit=unit, low=low, high=high, extra=True, **more)


def _reading(label: str, symbol: str, **more: Any) -> Input:
    return Input(label=label, symbol=symbol, unit="мм", low=-100, high=100, only=MODULI, **more)


class Params(SeriesInputs):
    rock_group: Annotated[
        str | None, Input(label="Тип скального грунта", kind="choice", choices=ROCK_GROUPS, hint="Для таблицы 2")
    ] = None
    state: SeriesState = "saturated"
    shape: Annotated[str, Input(label="Форма образцов", kind="choice", choices=SHAPES)] = "irregular"
    purpose: Annotated[str | None, Input(label="Что определяют", kind="choice", choices=PURPOSES)] = None
    correlation_factor: Annotated[
        Number, _rare("Своя зависимость: множитель", "", 1, 100, symbol="a", hint="Вместо таблицы 2")
    ] = None
    correlation_intercept_mpa: Annotated[Number, _rare("Своя зависимость: слагаемое", "МПа", -200, 200, symbol="b")] = (
        None
    )
    correlation_state: Annotated[
        str | None, Input(label="Своя зависимость: состояние", kind="choice", choices=MOISTURE_STATES, extra=True)
    ] = None
    correlation_source: Annotated[str | None, Input(label="Своя зависимость: обоснование", kind="text", extra=True)] = (
        None
    )
    indenter_factor: Annotated[Number, _rare("Коэффициент пересчёта на радиус инденторов", "", 0.2, 5)] = None
    soaking_h: Annotated[Number, _rare("Время замачивания", "ч", 0, 10_000)] = None
    vacuum_kpa: Annotated[Number, _rare("Разрежение при вакуумировании", "кПа", 1, 102)] = None
    vacuum_stage_h: Annotated[Number, _rare("Время этапа вакуумирования", "ч", 0, 1000)] = None
    vacuum_cycles: Annotated[Number, _rare("Число циклов вакуумирования", "", 0, 100)] = None
    load_rate_kn_s: Annotated[Number, _rare("Скорость нагружения", "кН/с", 0.001, 100)] = None
    capacity_kn: Annotated[Number, _rare("Наибольшее усилие пресса", "кН", 0.1, 10_000, instrument=True)] = None
    load_cell_kn: Annotated[Number, _rare("Номинал тензодатчика", "кН", 0.1, 10_000, instrument=True)] = None
    force_error_kn: Annotated[Number, _rare("Погрешность силоизмерителя", "кН", 0, 100, instrument=True)] = None
    gauge_division_mm: Annotated[Number, _rare("Цена деления индикатора", "мм", 0, 1, instrument=True, only=MODULI)] = (
        None
    )
    moving_weight_n: Annotated[
        Number, _rare("Вес подвижных частей", "Н", 0, 1000, symbol="P_{0}", instrument=True, only=MODULI)
    ] = None
    frame_calibration: FrameCalibration = None


class SpecimenParams(SpecimenInputs):
    failure_load_kn: Annotated[Number, Input(label="Разрушающая сила", symbol="P", unit="кН", low=0.001, high=500)] = (
        None
    )
    fracture_area_cm2: Annotated[Number, Input(label="Площадь раскола", symbol="S", unit="см²", low=0.5, high=300)] = (
        None
    )
    state: SpecimenState = None
    fracture: Annotated[str, Input(label="Раскол", kind="choice", choices=FRACTURES)] = "valid"
    direction: Annotated[
        str | None, Input(label="Направление", kind="choice", choices=DIRECTIONS, hint="Для анизотропии", extra=True)
    ] = None
    height_mm: Annotated[Number, Input(label="Высота", symbol="H", unit="мм", low=2, high=500)] = None
    width_mm: Annotated[Number, Input(label="Ширина или диаметр", symbol="A", unit="мм", low=2, high=500)] = None
    length_mm: Annotated[Number, _rare("Длина", "мм", 2, 1000, symbol="B")] = None
    edge_distance_mm: Annotated[Number, _rare("От оси до края", "мм", 1, 500, symbol="L")] = None
    w_after_pct: MoistureAfter = None
    indenter_radius_mm: Annotated[Number, _rare("Радиус инденторов", "мм", 1, 30, symbol="r_{0}", instrument=True)] = (
        None
    )
    p1_kn: Annotated[
        Number, Input(label="Первая ступень", symbol="P_{1}", unit="кН", low=0.01, high=50, only=MODULI)
    ] = None
    p2_kn: Annotated[
        Number, Input(label="Вторая ступень", symbol="P_{2}", unit="кН", low=0.01, high=50, only=MODULI)
    ] = None
    delta0_mm: Annotated[Number, _reading("Начальный отсчёт", "δ_{0}", extra=True)] = None
    delta1_mm: Annotated[Number, _reading("Под первой ступенью", "δ_{1}")] = None
    delta1_residual_mm: Annotated[Number, _reading("После первой разгрузки", "δ_{1,0}")] = None
    delta2_mm: Annotated[Number, _reading("Под второй ступенью", "δ_{2}")] = None
    delta2_residual_mm: Annotated[Number, _reading("После второй разгрузки", "δ_{2,0}")] = None
    frame_deformation_mm: Annotated[
        Number,
        Input(
            label="Деформация установки",
            symbol="δ_{2у}",
            unit="мм",
            low=0,
            high=5,
            hint="Вместо тарировки",
            only=MODULI,
        ),
    ] = None
    loading_time_s: Annotated[Number, _rare("Время нагружения ступени", "с", 0.1, 10_000, only=MODULI)] = None
