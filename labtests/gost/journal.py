"""The one shape of a journal, and the errors that refuse it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from .fields import Inputs
from .numbers import is_blank

MAX_SPECIMENS = 60

P = TypeVar("P", bound=Inputs)
S = TypeVar("S", bound=Inputs)
R = TypeVar("R", bound=Inputs)


def _without_blanks(params: object) -> object:
    """A blank parameter is the same as an absent one, so its default applies."""
    if not isinstance(params, dict):
        return params
    return {key: value for key, value in params.items() if not is_empty(value)}


def is_empty(value: object) -> bool:
    return value == {} or (all(map(is_blank, value)) if isinstance(value, list) else is_blank(value))


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _fill(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        groups: dict[str, Any] = {"readings": {}} if "readings" in cls.model_fields else {}
        return groups | data | {"params": _without_blanks(data.get("params", {}))}


class Specimen(_Part, Generic[S, R]):
    params: S
    readings: R


class Journal(_Part, Generic[P, S, R]):
    method: str
    params: P
    specimens: list[Specimen[S, R]] = Field(default=[], max_length=MAX_SPECIMENS)


@dataclass(frozen=True)
class Problem:
    """`where` is a dotted path into the input, such as `specimens.1.readings.shear_force_kn.4`."""

    where: str
    message: str


class InputError(Exception):
    """Impossible input. Nothing is computed from it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("; ".join(f"{problem.where}: {problem.message}" for problem in problems))
        self.problems = problems

    @classmethod
    def at(cls, where: str, message: str) -> "InputError":
        return cls(Problem(where, message))

    @classmethod
    def of(cls, error: ValidationError) -> "InputError":
        return cls(*_translate(error))


_MESSAGES = {
    "missing": "обязательное поле",
    "extra_forbidden": "неизвестное поле",
    "list_type": "нужен список",
    "tuple_type": "нужен список",
    "model_type": "нужен объект с полями",
    "too_long": "слишком много элементов",
    "too_short": "слишком мало элементов",
    "float_type": "нужно число",
}


def _translate(error: ValidationError) -> Iterator[Problem]:
    for item in error.errors(include_input=False):
        context = item.get("ctx", {})
        if "error" in context:
            message = str(context["error"])
        elif "expected" in context:
            message = f"допустимо: {context['expected'].replace(' or ', ', ')}"
        else:
            message = _MESSAGES.get(item["type"], "недопустимое значение")
        yield Problem(".".join(map(str, item["loc"])), message)
