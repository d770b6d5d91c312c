"""Declaring a journal's inputs. The editor, the protocol and the reference page are built from these declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, WrapValidator

from .numbers import is_blank, parse_number, plain_numbers, show


class Inputs(BaseModel):
    """A group of inputs: a journal's or a specimen's parameters, or a table of readings."""

    model_config = ConfigDict(extra="forbid", frozen=True)


@dataclass(frozen=True, kw_only=True)
class Input:
    """One input. In `symbol`, `E_{oed}` is a subscript.

    A "table" is a calibration: rows of two numbers, the first rising, under the two `headings`.
    """

    label: str
    kind: Literal["number", "choice", "range", "flag", "text", "table", "picks"] = "number"
    symbol: str = ""
    unit: str = ""
    hint: str = ""
    low: float | None = None
    high: float | None = None
    positive: bool = False
    choices: Mapping[str, str] | None = None
    headings: tuple[str, str] | None = None
    inherit: str = ""  # the property of the sample that fills a blank
    instrument: bool = False  # the register of instruments may hold it, under the same key in every method
    extra: bool = False  # rarely needed: the editor folds it away until it is asked for
    only: Mapping[str, tuple[str, ...]] | None = None  # the editor shows it for these choices of the series' parameters
    required: bool = False  # a column that the editor never hides
    table: str = ""  # a column of one of the method's further tables, such as the consolidation stage
    tare: str = ""  # a text column of vessel numbers: "tin", "ring", "crucible" or "pycnometer"
    fills: Mapping[str, str] | None = None  # the columns that take that vessel's "mass_g" and "volume_cm3"

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip() + (f", {self.unit}" if self.unit else "")

    def applies(self, params: Mapping[str, object]) -> bool:
        return all(params.get(key) in choices for key, choices in (self.only or {}).items())

    def as_typed(self, value: object) -> str:
        """A value in words, unrounded. It need not be valid."""
        if is_blank(value):
            return "—"
        if isinstance(value, dict):
            return "; ".join(f"{key} = {self.as_typed(number)}" for key, number in value.items()) or "—"
        if (
            self.kind == "table"
            and isinstance(value, list | tuple)
            and all(isinstance(row, list | tuple) for row in value)
        ):
            return "; ".join(" → ".join(map(self.as_typed, row)) for row in value)
        if self.kind == "text":
            return str(value).strip()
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
        return getattr(self, f"_{self.kind}")(value)

    def _choice(self, value: object) -> str:
        """A key, or the beginning of its words: in a column people type «замоч», not `soaked`."""
        choices = self.choices or {}
        if isinstance(value, str):
            begun = [key for key, words in choices.items() if words.lower().startswith(value.strip().lower())]
            if value in choices or len(begun) == 1:
                return value if value in choices else begun[0]
        raise ValueError(f"допустимо одно из: {', '.join(f'{words} ({key})' for key, words in choices.items())}")

    def _flag(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise ValueError("допустимо true или false")
        return value

    def _text(self, value: object) -> str:
        if not isinstance(value, str):
            raise ValueError("нужен текст")
        return " ".join(value.split())

    def _picks(self, value: object) -> dict[str, float]:
        if not isinstance(value, dict):
            raise ValueError("нужен объект с числами")
        return {key: number for key, typed in value.items() if (number := parse_number(typed)) is not None}

    def _table(self, value: object) -> tuple[tuple[float, float], ...]:
        if not isinstance(value, list | tuple) or len(value) < 2:
            raise ValueError("нужны хотя бы две строки по два числа")
        rows: list[tuple[float, float]] = []
        for number, row in enumerate(value, start=1):
            try:
                x, y = (
                    (parse_number(row[0]), self._number(row[1]))
                    if isinstance(row, list | tuple) and len(row) == 2
                    else (None, None)
                )
            except ValueError as error:
                raise ValueError(f"строка {number}: {error}") from None
            if x is None or y is None:
                raise ValueError(f"строка {number}: нужны два числа")
            if rows and x <= rows[-1][0]:
                raise ValueError(f"строка {number}: числа первого столбца должны возрастать")
            rows.append((x, y))
        return tuple(rows)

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

    def _whole(self, cells: object, by_cell: Callable[[object], object]) -> object:
        """A long, plainly written column is checked by its extremes. Anything else goes cell by cell."""
        numbers = plain_numbers(cells) if isinstance(cells, list) and len(cells) > 500 else None
        if numbers is None:
            return by_cell(cells)
        given = [number for number in numbers if number is not None]
        try:
            for extreme in (
                min(given, default=None),
                max(given, default=None),
                min(filter(None, given), key=abs, default=None),
            ):
                self._number(extreme)
        except ValueError:
            return by_cell(cells)
        return numbers

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        if self.kind == "number":
            by_cell = list[Annotated[float | None, BeforeValidator(self._number)]]
            return handler.generate_schema(Annotated[by_cell, WrapValidator(self._whole)])
        return handler.generate_schema(list[Annotated[str | None, BeforeValidator(self.read)]])


Numbers = list[float | None]
Words = list[str | None]
Calibration = tuple[tuple[float, float], ...]


def exclusion(table: str = "") -> Column:
    """The column in which a reading is set aside. Every table has one: `excluded`, or `<table>_excluded`."""
    return Column(label="Причина исключения", kind="text", extra=True, table=table)


class SeriesInputs(Inputs):
    picks: Annotated[dict[str, float], Input(label="Построения вручную", kind="picks", extra=True)] = {}


class SpecimenInputs(SeriesInputs):
    excluded: Annotated[str | None, Input(label="Причина исключения образца", kind="text", extra=True)] = None


class ReadingsInputs(Inputs):
    excluded: Annotated[Words, exclusion()] = []


@cache
def inputs_of(model: type[Inputs]) -> dict[str, Input]:
    """The declarations of a group, by key, in order. What every method has comes last."""
    fields = sorted(model.model_fields.items(), key=lambda field: field[0].endswith(("picks", "excluded")))
    return {key: next(item for item in field.metadata if isinstance(item, Input)) for key, field in fields}
