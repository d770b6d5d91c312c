"""A worked calculation. Each procedure fills one in as it computes, if it is given one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..numbers import show
from .criteria import LAST_IN_TABLE, outlier_limit
from .rules import EDITIONS, Rules


@dataclass(frozen=True)
class Step:
    title: str
    lines: list[str]
    head: list[str]
    rows: list[list[str]]


@dataclass
class Working:
    """`names` label the determinations, position for position; without them they are numbered from 1."""

    names: Sequence[str] = ()
    steps: list[Step] = field(default_factory=list)

    def name(self, position: int) -> str:
        return self.names[position] if self.names else f"№ {position + 1}"

    def step(self, title: str, *lines: str, head: Sequence[str] = (), rows: Iterable[Sequence[object]] = ()) -> None:
        cells = [[cell if isinstance(cell, str) else show(float(str(cell))) for cell in row] for row in rows]
        self.steps.append(Step(title, [line for line in lines if line], list(head), cells))

    def say(self, *lines: str) -> None:
        """Go on with the last step."""
        self.steps[-1].lines.extend(line for line in lines if line)


def term(value: float) -> str:
    """A number inside a formula."""
    return f"({show(value)})" if value < 0 else show(value)


def in_full(value: float) -> str:
    """A term of a difference of near numbers: six digits of it could leave none of the result right."""
    text = f"{Decimal(f'{value + 0.0:.12g}'):f}".replace(".", ",").replace("-", "−")
    return f"({text})" if value < 0 else text


def alpha(confidence: float) -> str:
    return show(confidence, "0.01" if round(confidence, 2) == confidence else "0.001")


def limit_line(n: int, rules: Rules) -> str:
    source = f"таблица Е.1, {EDITIONS[rules.outlier_table].partition(',')[0]}"
    if n > LAST_IN_TABLE:
        source += f"; за n = {LAST_IN_TABLE} она продолжена по критерию Граббса на уровне 5 %"
    return f"ν = {show(outlier_limit(n, rules.outlier_table))} при n = {n} ({source})"


def verdict(name: str, dropped: bool) -> str:
    return f"Исключаем как выброс: {name}. Повторяем расчёт." if dropped else "Выбросов нет."
