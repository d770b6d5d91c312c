import math
from dataclasses import dataclass

from ..gost.numbers import show


@dataclass(frozen=True)
class Scale:
    """An axis between round limits, in whole steps. A logarithmic one counts in powers of ten."""

    step: float
    first: int
    last: int
    log: bool = False

    @classmethod
    def covering(cls, values: list[float], step: float | None = None, *, log: bool = False) -> "Scale":
        low, high = min(values), max(values)
        if log:
            low, high, step = math.log10(low), math.log10(high), 1
        elif step is None:
            rough = max(high - low, 1e-3 * abs(high), 1e-6) / 7
            power = 10.0 ** math.floor(math.log10(rough))
            step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * (1 - 1e-9))
        # A fitted line that starts a hair below zero is not worth another row of the grid.
        first = 0 if not log and -0.1 * step < low < 0 else math.floor(low / step + 1e-9)
        return cls(step, first, max(math.ceil(high / step - 1e-9), first + 1), log)

    @property
    def count(self) -> int:
        return self.last - self.first

    @property
    def span(self) -> float:
        return self.count * self.step

    def share(self, value: float) -> float:
        return ((math.log10(value) if self.log else value) / self.step - self.first) / self.count

    def ticks(self) -> list[tuple[float, str]]:
        steps = range(self.first, self.last + 1)
        if self.log:
            return [(10.0**n, show(10.0**n)) for n in steps]
        step = show(self.step).replace(",", ".")
        return [(n * self.step, show(n * self.step, step) if n else "0") for n in steps]
