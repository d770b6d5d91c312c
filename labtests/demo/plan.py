from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from .soils import Ground


@dataclass(frozen=True)
class Plan:
    """`count` series on different samples of one ground. The first series of a method's first plan is issued."""

    ground: Ground
    journal: Callable[[Random], dict[str, Any]]
    count: int = 1
    status: str = "approved"
