"""Characteristics and parameters, one to a line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..gost.catalogue import CATALOGUE, Characteristic, describe
from ..gost.fields import Input
from ..gost.journal import is_empty
from ..gost.method import Method
from ..gost.numbers import show
from ..gost.result import Part, Result

MOST_BY_SPECIMEN = 9


@dataclass(frozen=True)
class Value:
    characteristic: Characteristic
    text: str
    conditions: str = ""

    def __str__(self) -> str:
        unit = self.characteristic.unit
        return f"{self.characteristic.symbol} = {self.text}{'' if unit in ('', '°') else ' '}{unit}"


def value_of(part: Part, code: str) -> Value:
    return Value(CATALOGUE[code], show(part.values[code], part.step(code)), describe(part.conditions.get(code, {})))


def main_values(method: Method, result: Result) -> list[Value]:
    """The values of the series; those of its specimen if it has one; and the chief ones of several, if they are few."""
    if len(result.specimens) == 1:
        return _first_of_each(method.reports, [result, *result.specimens])
    by_specimen = [
        replace(value, conditions=", ".join(filter(None, [f"образец {number}", value.conditions])))
        for code in method.headline
        for number, part in enumerate(result.specimens, start=1)
        if code in part.values and code not in result.values and (value := value_of(part, code))
    ]
    return _first_of_each(method.reports, [result]) + (by_specimen if len(by_specimen) <= MOST_BY_SPECIMEN else [])


def _first_of_each(codes: tuple[str, ...], parts: Sequence[Part]) -> list[Value]:
    found = ((code, next((part for part in parts if code in part.values), None)) for code in codes)
    return [value_of(part, code) for code, part in found if part]


def headline(method: Method, result: Result) -> str:
    values = []
    for code in method.headline:
        parts: Sequence[Part] = (
            [result] if code in result.values else [part for part in result.specimens if code in part.values]
        )
        values += [Value(CATALOGUE[code], show(part.values[code], part.step(code))) for part in parts]
    return "; ".join(map(str, values[:4])) + ("; …" if len(values) > 4 else "")


def parameters(method: Method, typed: Mapping[str, Any], inherited: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each parameter in force: typed, taken from the sample, or the default."""
    defaults = {key: field.default for key, field in method.params.model_fields.items()}
    in_force = defaults | dict(inherited) | dict(typed)
    for key, item in method.inputs("params").items():
        default = defaults[key]
        if key in method.reports or item.kind == "picks":  # shown among the results and the findings
            continue
        if key in inherited and is_empty(typed.get(key)) and not item.extra and item.applies(in_force):
            text = inherited_text(item, inherited[key])
        elif not is_empty(typed.get(key)) and typed[key] is not False:
            text = item.as_typed(typed[key])
        elif default is not None and not item.extra and item.applies(in_force):
            text = item.as_typed(default)
        else:
            continue
        headings = f"({' → '.join(item.headings)})" if item.headings else item.symbol
        yield f"{item.label} {headings}".strip(), f"{text} {item.unit}".strip()


def inherited_text(item: Input, value: object) -> str:
    return show(value, "0.001") if isinstance(value, float) else item.as_typed(value)


def property_values(values: Mapping[str, float]) -> list[Value]:
    """A sample's stored properties, in the catalogue's order."""
    return _first_of_each(tuple(CATALOGUE), [Part(values=dict(values))])
