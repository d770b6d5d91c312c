"""What a site may choose: the edition of table Е.1 and further confidence levels."""

import re
from typing import Literal

from pydantic import ConfigDict

from ..numbers import parse_number
from ..result import Output
from .criteria import CONFIDENCES

Edition = Literal["amended", "original", "original_n"]
EDITIONS: dict[Edition, str] = {
    "amended": "с Изменением № 1",
    "original": "прежняя редакция, S с делителем n − 1",
    "original_n": "прежняя редакция, S с делителем n",
}
MOST_EXTRA_LEVELS = 4


class Rules(Output):
    model_config = ConfigDict(frozen=True)

    outlier_table: Edition = "amended"
    confidences: tuple[float, ...] = CONFIDENCES


USUAL = Rules()


def with_usual(extra: list[float]) -> tuple[float, ...]:
    """The usual levels and these, in rising order."""
    if any(not 0.8 <= level <= 0.999 or round(level, 3) != level for level in extra):
        raise ValueError("Доверительная вероятность — число от 0,8 до 0,999, до трёх знаков после запятой.")
    if len(set(extra) - set(CONFIDENCES)) > MOST_EXTRA_LEVELS:
        raise ValueError(f"Дополнительных вероятностей может быть не больше {MOST_EXTRA_LEVELS}.")
    return tuple(sorted({*CONFIDENCES, *extra}))


def read_confidences(text: str) -> tuple[float, ...]:
    """Levels as typed: «0,90; 0,98»."""
    numbers = (parse_number(word) for word in re.split(r"[;\s]+|,\s+|,(?=0[.,])", text))
    return with_usual([number for number in numbers if number is not None])
