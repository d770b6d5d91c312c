"""A specimen's table of readings as arrays. Inside a calculation, NaN marks a blank cell."""

import numpy as np
from numpy.typing import NDArray

from .fields import Inputs
from .journal import InputError, Problem
from .result import Result

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
_MOST_PROBLEMS = 50


class Sheet:
    """The rows that hold anything. Errors still name the rows as they were typed."""

    def __init__(self, readings: Inputs, specimen: int) -> None:
        self.specimen = specimen
        typed: dict[str, list[float | None]] = dict(readings)
        self._length = max(map(len, typed.values()), default=0)
        self._columns = {key: np.full(self._length, np.nan) for key in typed}
        filled = np.zeros(self._length, dtype=bool)
        for key, cells in typed.items():
            self._columns[key][: len(cells)] = np.array(cells, dtype=float)
            filled |= ~np.isnan(self._columns[key])
        self.rows = np.flatnonzero(filled)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, key: str) -> Floats:
        return self._columns[key][self.rows]

    def given(self, key: str) -> Mask:
        return ~np.isnan(self[key])

    def has(self, key: str) -> bool:
        return bool(self.given(key).any())

    def refuse(self, key: str, wrong: Mask, message: str) -> None:
        """Raise an error at each row of column `key` where `wrong` holds."""
        if wrong.any():
            where = f"specimens.{self.specimen}.readings.{key}"
            raise InputError(*(Problem(f"{where}.{row}", message) for row in self.rows[wrong][:_MOST_PROBLEMS]))

    def drop_unfinished(self, keys: list[str], result: Result) -> None:
        """Set aside the last rows, written ahead of their readings, and refuse gaps before them."""
        complete = np.flatnonzero(np.all([self.given(key) for key in keys], axis=0))
        count = complete[-1] + 1 if len(complete) else 0
        if 0 < count < len(self):
            message = f"Строки начиная с {self.rows[count] + 1} заполнены не до конца и в расчёт не вошли."
            result.note("unfinished_rows", None, message, self.specimen)
        self.rows = self.rows[:count]
        for key in keys:
            self.refuse(key, ~self.given(key), "пропущено значение")

    def spread(self, values: Floats) -> list[float | None]:
        """A computed column, row for row with the table as it was typed."""
        column = np.full(self._length, None, dtype=object)
        known = ~np.isnan(values)
        column[self.rows[known]] = values[known]
        return list(column)


def falls(values: Floats, by: float = 0.0) -> Mask:
    """The rows that are more than `by` below the highest value before them. Blanks are passed over."""
    return np.fmax.accumulate(values) - values > by + 1e-12


def carried_down(values: Floats) -> Floats:
    """Each blank takes the value above it."""
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]
