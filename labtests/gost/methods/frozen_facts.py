"""The description of a frozen soil that its compression (6.4.3.2) and its shear on thawing (6.5.3.2) ask for."""

from collections.abc import Mapping
from typing import Annotated

from ..fields import Input
from ..result import Result

SANDS = {"gravelly": "гравелистый", "coarse": "крупный", "medium": "средней крупности", "fine": "мелкий или пылеватый"}

Sand = Annotated[
    str | None, Input(label="Крупность песка", kind="choice", choices=SANDS, only={"soil_type": ("sand",)})
]
Texture = Annotated[str | None, Input(label="Криогенная текстура", kind="text")]
IceContent = Annotated[float | None, Input(label="Льдистость", symbol="i_{i}", low=0, high=1, inherit="i_i")]


def check_described(result: Result, clause: str, facts: Mapping[str, object]) -> None:
    if missing := [words for words, value in facts.items() if value is None]:
        result.note("soil_not_described", clause, f"В описании грунта не указано: {', '.join(missing)}.")
