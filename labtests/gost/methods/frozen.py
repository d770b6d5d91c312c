"""What the methods for frozen soil share: the test temperature (GOST 12248-2010, 4.5)."""

from typing import Annotated, Any

import numpy as np

from ..catalogue import figures
from ..fields import Column, Input, Numbers, SeriesInputs
from ..journal import InputError
from ..method import Rule
from ..numbers import exceeds, show
from ..result import Result
from ..trial import Scope, Trial
from .common import Structure

DRIFT_C = 0.5  # the program's own: the standard sets no limit

TemperatureColumn = Annotated[
    Numbers, Column(label="Температура испытания", symbol="T", unit="°C", low=-60, high=40, extra=True)
]

TEMPERATURE_RULE = Rule(
    "4.5",
    "Температура испытания должна быть ниже температуры начала замерзания T_{bf} не менее чем на 0,5 °C, у засоленных "
    "грунтов — на 1 °C. Без T_{bf} программа сообщает, что условие не проверено. Температура — условие результата: "
    "значения при разных температурах в статистике не объединяются. Допуска на её колебания стандарт не даёт; "
    "замечание об отклонении отсчётов более чем на 0,5 °C — порог программы.",
)


class FrozenParams(SeriesInputs):
    temperature_c: Annotated[float | None, Input(label="Температура испытания", symbol="T", unit="°C", low=-60)] = None
    t_bf_c: Annotated[
        float | None,
        Input(label="Температура начала замерзания", symbol="T_{bf}", unit="°C", low=-30, high=0, inherit="t_bf_c"),
    ] = None
    saline: Annotated[bool, Input(label="Засоленный грунт", kind="flag", inherit="saline")] = False
    structure: Structure = None

    @property
    def margin_c(self) -> float:
        return 1.0 if self.saline else 0.5

    @property
    def warmest_c(self) -> float:
        """The highest temperature that 4.5 allows. No soil starts to freeze above zero."""
        return (self.t_bf_c or 0.0) - self.margin_c


def conditions(params: FrozenParams, result: Result) -> dict[str, str]:
    """The conditions of every value of the series. Checks 4.5."""
    common = {"structure": params.structure} if params.structure else {}
    temperature = params.temperature_c
    if temperature is None:
        return common
    if temperature >= 0:
        raise InputError.at("params.temperature_c", "мёрзлый грунт испытывают при отрицательной температуре")
    if exceeds(temperature, params.warmest_c):
        message = (
            f"Температура испытания {show(temperature)} °C выше допустимой {show(params.warmest_c)} °C: "
            f"она должна быть ниже температуры начала замерзания не менее чем на {show(params.margin_c)} °C."
        )
        result.note("too_warm", "4.5", message)
    elif params.t_bf_c is None:
        message = "Не указана температура начала замерзания: допустимость температуры испытания не проверена."
        result.note("freezing_point_unknown", "4.5", message)
    return common | {"temperature_c": figures(temperature)}


def require_temperature(scope: Scope[Any] | FrozenParams) -> float:
    """Call it once there is anything to compute, with the series' parameters or their scope."""
    params: FrozenParams = scope if isinstance(scope, FrozenParams) else scope.params
    if params.temperature_c is None:
        raise InputError.at("params.temperature_c", "обязательное поле")
    return params.temperature_c


def check_drift(trial: Trial[Any], params: FrozenParams, key: str = "temperature_c") -> None:
    """The temperatures read during the test, in the `TemperatureColumn` named `key`, against the set one."""
    if params.temperature_c is None or not trial.sheet.has(key):
        return
    coldest, warmest = float(np.nanmin(trial.sheet[key])), float(np.nanmax(trial.sheet[key]))
    if exceeds(warmest, max(params.warmest_c, params.temperature_c)):
        message = f"Во время опыта температура поднималась до {show(warmest)} °C"
        trial.note("warmed_up", "4.5", f"{message} при допустимой {show(params.warmest_c)} °C.")
    if exceeds(max(warmest - params.temperature_c, params.temperature_c - coldest), DRIFT_C):
        message = (
            f"Температура во время опыта (от {show(coldest)} до {show(warmest)} °C) отклонялась от заданной "
            f"{show(params.temperature_c)} °C более чем на {show(DRIFT_C)} °C."
        )
        trial.note("temperature_drift", None, message)
