"""Declaring a journal's inputs. The editor, the protocol and the reference page are built from these declarations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict

from .numbers import is_blank, parse_number, show


class Inputs(BaseModel):
    """A group of inputs: a journal's or a specimen's parameters, or a table of readings."""

    model_config = ConfigDict(extra="forbid", frozen=True)


@dataclass(frozen=True, kw_only=True)
class Input:
    """One input. In `symbol`, `E_{oed}` is a subscript."""

    label: str
    kind: Literal["number", "choice", "range", "flag"] = "number"
    symbol: str = ""
    unit: str = ""
    hint: str = ""
    low: float | None = None
    high: float | None = None
    positive: bool = False
    choices: Mapping[str, str] | None = None
    inherit: str = ""  # the property of the sample that fills a blank
    extra: bool = False  # rarely needed: the editor folds it away until it is asked for
    required: bool = False  # a column that the editor never hides

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip() + (f", {self.unit}" if self.unit else "")

    def as_typed(self, value: object) -> str:
        """A value in words, unrounded. It need not be valid."""
        if is_blank(value):
            return "—"
        if isinstance(value, list | tuple):
            return "–".join(map(self.as_typed, value))
        if isinstance(value, bool):
            return "да" if value else "нет"
        if self.choices:
            return self.choices.get(str(value), str(value))
        return (f"{value:.10g}" if isinstance(value, float) else str(value).strip()).replace(".", ",")

    def read(self, value: object) -> object:
        if is_blank(value):
            return None
        if self.kind == "choice":
            if not isinstance(value, str) or value not in (self.choices or {}):
                raise ValueError(f"допустимо одно из: {', '.join(self.choices or {})}")
            return value
        if self.kind == "flag":
            if not isinstance(value, bool):
                raise ValueError("допустимо true или false")
            return value
        return self._range(value) if self.kind == "range" else self._number(value)

    def _number(self, value: object) -> float | None:
        number = parse_number(value)
        if number is None:
            return None
        if self.positive and number <= 0:
            raise ValueError("должно быть больше нуля")
        if self.low is not None and number < self.low:
            advice = "; проверьте единицы измерения" if self.low > 0 and number > 0 else ""
            raise ValueError(f"не может быть меньше {show(self.low)} {self.unit}".strip() + advice)
        if self.high is not None and number > self.high:
            limit = f"{show(self.high)} {self.unit}".strip()
            raise ValueError(f"не может быть больше {limit}; проверьте единицы измерения")
        return number

    def _range(self, value: object) -> tuple[float, float] | None:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise ValueError("нужны два числа: начало и конец интервала")
        start, end = map(self._number, value)
        if start is None and end is None:
            return None
        if start is None or end is None:
            raise ValueError("укажите обе границы интервала")
        if start >= end:
            raise ValueError("начало интервала должно быть меньше конца")
        return start, end

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return BeforeValidator(self.read).__get_pydantic_core_schema__(source, handler)


@dataclass(frozen=True, kw_only=True)
class Column(Input):
    """A column of readings: the limits apply to each cell."""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return handler.generate_schema(list[Annotated[float | None, BeforeValidator(self._number)]])


@cache
def inputs_of(model: type[Inputs]) -> dict[str, Input]:
    """The declarations of a group, by key, in order."""
    return {
        key: next(item for item in field.metadata if isinstance(item, Input))
        for key, field in model.model_fields.items()
    }
