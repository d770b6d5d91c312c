"""What the constructions on one curve share: its picks and its findings."""

from dataclasses import dataclass
from typing import Any

from ..trial import Scope
from .curve import Curve


@dataclass(frozen=True)
class Plot:
    """`key` and `name` tell this load step from the others of the specimen."""

    scope: Scope[Any]
    curve: Curve
    key: str = ""
    name: str = ""

    def keyed(self, key: str) -> str:
        return f"{self.key.rstrip('_')}_{key}" if self.key else key

    def pick(self, key: str, label: str, automatic: float | None, clause: str) -> float | None:
        low, high = self.curve.first, self.curve.last
        label = named(self.name, label)
        return self.scope.pick(self.keyed(key), label, automatic, low=low, high=high, unit="мин", clause=clause)

    def manual(self, *keys: str) -> bool:
        return any(self.keyed(key) in self.scope.params.picks for key in keys)

    def note(self, code: str, clause: str | None, message: str) -> None:
        self.scope.note(code, clause, named(self.name, message))


def named(name: str, text: str) -> str:
    return f"{name}. {text}" if name else text
