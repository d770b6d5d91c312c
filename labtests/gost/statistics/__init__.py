"""Statistics of an engineering-geological element: GOST 20522-2012 with Amendment 1."""

from typing import Annotated

from pydantic import ValidationError

from ..catalogue import Group
from ..fields import Input, Inputs
from ..fitting import count_levels
from ..journal import InputError
from .shear import by_monolith, of_lines, pooled
from .single import one_property
from .summary import Summary

__all__ = ["Summary", "by_monolith", "of_lines", "one_property", "pooled", "summarise"]

_Number = Annotated[float, Input(label="Значение", low=-1e12, high=1e12)]
_Stress = Annotated[float, Input(label="Напряжение", unit="МПа", low=0, high=10_000)]


class _Values(Inputs):
    kind: str
    group: Group
    values: list[_Number]

    def summarise(self) -> Summary:
        return one_property(self.values, self.group)


class _Monoliths(Inputs):
    kind: str
    sets: list[list[tuple[_Stress, _Stress]]]

    def summarise(self) -> Summary:
        for position, pairs in enumerate(self.sets):
            if count_levels(sigma for sigma, _ in pairs) < 3:
                raise InputError.at(f"sets.{position}", "нужны срезы при трёх разных нормальных напряжениях")
        return by_monolith(self.sets)


class _Pooled(Inputs):
    kind: str
    pairs: list[tuple[_Stress, _Stress]]

    def summarise(self) -> Summary:
        return pooled(self.pairs)


_KINDS: dict[str, type[_Values | _Monoliths | _Pooled]] = {
    "values": _Values,
    "shear_by_monolith": _Monoliths,
    "shear_pooled": _Pooled,
}


def summarise(request: object) -> Summary:
    """Answer a request in the format of `gruntweb stats`. Raises InputError for impossible input."""
    kind = request.get("kind") if isinstance(request, dict) else None
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError.at("kind", f"допустимо одно из: {', '.join(_KINDS)}")
    try:
        return _KINDS[kind].model_validate(request).summarise()
    except ValidationError as error:
        raise InputError.of(error) from None
