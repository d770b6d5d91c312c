"""What the address of a page asks for. An address outlives the records that it names, so a miss is only reported."""

from collections.abc import Mapping
from typing import TypeVar

from django.http import QueryDict

T = TypeVar("T")
_AXES = {"depth": False, "elevation": True}


class Choices:
    def __init__(self, query: QueryDict) -> None:
        self.query = query
        self.problems: list[str] = []

    def many(self, name: str, known: Mapping[str, T], complaint: str) -> list[T]:
        """In the order of the address, each once."""
        keys = list(dict.fromkeys(filter(None, self.query.getlist(name))))
        if unknown := [key[:80] for key in keys if key not in known]:
            self.problems.append(f"{complaint} (в адресе страницы: {name}={', '.join(unknown[:5])}).")
        return [known[key] for key in keys if key in known]

    def one(self, name: str, known: Mapping[str, T], complaint: str, default: T) -> T:
        return next(iter(self.many(name, known, complaint)), default)

    def by_elevation(self, default: bool) -> bool:
        return self.one("axis", _AXES, "По вертикали может быть только глубина или отметка", default)
