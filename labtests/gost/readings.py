"""A specimen's table of readings as arrays. Inside a calculation, NaN marks a blank cell."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .fields import Inputs, inputs_of
from .journal import InputError, Problem
from .result import Result

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
_MOST_PROBLEMS = 50


class Sheet:
    """The rows of one table that hold anything and are not excluded. Errors still name the rows as they were typed.

    In the `carried` columns a blank takes the value above it, even from an excluded row. A column of choices holds
    each choice's position; read it with `words`.
    """

    def __init__(
        self, readings: Inputs, specimen: int, result: Result, table: str = "", carried: Sequence[str] = ()
    ) -> None:
        self.specimen, self._result = specimen, result
        self._inputs = {key: item for key, item in inputs_of(type(readings)).items() if item.table == table}
        self._length = max((len(getattr(readings, key)) for key in self._inputs), default=0)
        self._columns: dict[str, Floats] = {}
        filled, reasons = np.zeros(self._length, dtype=bool), dict[int, str]()
        for key, item in self._inputs.items():
            cells = getattr(readings, key)
            if item.kind == "text":
                reasons |= {row: text for row, text in enumerate(cells) if text and key.endswith("excluded")}
                continue
            if item.choices:
                cells = [cell and list(item.choices).index(cell) for cell in cells]
            column = np.full(self._length, np.nan)
            column[: len(cells)] = np.array(cells, dtype=float)
            filled |= ~np.isnan(column)
            self._columns[key] = carried_down(column) if key in carried else column
        self._report_exclusions({row: reason for row, reason in reasons.items() if filled[row]})
        filled[list(reasons)] = False
        self.rows = np.flatnonzero(filled)

    def _report_exclusions(self, reasons: dict[int, str]) -> None:
        by_reason = defaultdict(list)
        for row, reason in reasons.items():
            by_reason[reason].append(row + 1)
        for reason, rows in by_reason.items():
            listed = ", ".join(map(str, rows[:20])) + (f" и ещё {len(rows) - 20}" if len(rows) > 20 else "")
            self._result.note(
                "excluded_reading", None, f"Исключены отсчёты в строках {listed}. Причина: {reason}", self.specimen
            )

    def words(self, key: str) -> list[str | None]:
        choices = list(self._inputs[key].choices or {})
        return [None if np.isnan(position) else choices[int(position)] for position in self[key]]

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

    def drop_unfinished(self, keys: list[str]) -> None:
        """Set aside the last rows, written ahead of their readings, and refuse gaps before them."""
        complete = np.flatnonzero(np.all([self.given(key) for key in keys], axis=0))
        count = complete[-1] + 1 if len(complete) else 0
        if 0 < count < len(self):
            message = f"Строки начиная с {self.rows[count] + 1} заполнены не до конца и в расчёт не вошли."
            self._result.note("unfinished_rows", None, message, self.specimen)
        self.rows = self.rows[:count]
        for key in keys:
            self.refuse(key, ~self.given(key), "пропущено значение")

    def spread(self, values: Floats) -> list[float | None]:
        """A computed column, row for row with the table as it was typed."""
        column = np.full(self._length, None, dtype=object)
        known = ~np.isnan(values)
        column[self.rows[known]] = values[known]
        cells: list[float | None] = column.tolist()
        return cells


def falls(values: Floats, by: float = 0.0) -> Mask:
    """The rows that are more than `by` below the highest value before them. Blanks are passed over."""
    return np.fmax.accumulate(values) - values > by + 1e-12


def carried_down(values: Floats) -> Floats:
    """Each blank takes the value above it."""
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]


def runs(values: Floats, tolerance: float = 1e-9) -> list[slice]:
    """The stretches of rows over which a value stays the same: the steps of a load."""
    starts = np.flatnonzero(np.abs(np.diff(values)) > tolerance) + 1
    return [slice(int(start), int(end)) for start, end in pairwise([0, *starts, len(values)])] if len(values) else []
