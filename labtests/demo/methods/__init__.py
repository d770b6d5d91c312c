"""Invented readings for the demonstration site. Nothing outside the demonstration makes readings.

Each method has a module with PLANS and the name of an INSTRUMENT, and perhaps that one's CONSTANTS and CALIBRATIONS.
"""

from functools import cache
from importlib import import_module
from random import Random
from types import ModuleType
from typing import Any


def of(method: str) -> ModuleType:
    return import_module(f"{__name__}.{method}")


@cache
def examples(method: str) -> list[dict[str, Any]]:
    """A sound journal from each plan."""
    return [plan.journal(Random(1)) for plan in of(method).PLANS if plan.status != "draft"]
