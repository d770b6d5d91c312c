"""One specimen while it is being computed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .fields import Inputs, SeriesInputs, SpecimenInputs
from .journal import InputError, Journal, Problem
from .numbers import exceeds, show
from .readings import Floats, Sheet
from .result import Advice, Pick, Result, SpecimenResult

P = TypeVar("P", bound=SeriesInputs, covariant=True)
S = TypeVar("S", bound=SpecimenInputs, covariant=True)
T = TypeVar("T")


class Scope(Generic[P]):
    """The parameters of the series, or with `index` those of a specimen, and what can be said about them."""

    def __init__(self, params: P, result: Result, index: int | None = None) -> None:
        self.params, self.result, self._index = params, result, index

    def note(self, code: str, clause: str | None, message: str) -> None:
        self.result.note(code, clause, message, self._index)

    def path(self, key: str) -> str:
        return f"params.{key}" if self._index is None else f"specimens.{self._index}.params.{key}"

    def error(self, key: str, message: str) -> InputError:
        return InputError.at(self.path(key), message)

    def need(self, key: str) -> float:
        """A number that was optional only for as long as there was nothing to compute."""
        value: float | None = getattr(self.params, key)
        if value is None:
            raise self.error(key, "обязательное поле")
        return value

    def pick(
        self, key: str, label: str, automatic: float | None, *, low: float, high: float, unit: str, clause: str | None
    ) -> float | None:
        """The user's choice of a construction's point if there is one, and otherwise the automatic one."""
        manual = self.params.picks.get(key)
        if manual is not None:
            if exceeds(low, manual) or exceeds(manual, high):
                limits = f"от {show(low)} до {show(high)} {unit}".strip()
                raise self.error(f"picks.{key}", f"{label}: допустимо {limits}")
            self.note("manual_pick", clause, f"{label} — задано вручную: {show(manual)} {unit}".strip() + ".")
        value = automatic if manual is None else min(max(manual, low), high)
        self.result.picks.append(
            Pick(
                key=key,
                specimen=self._index,
                label=label,
                unit=unit,
                value=value,
                manual=manual is not None,
                low=low,
                high=high,
            )
        )
        return value

    def calibrated(self, key: str, at: ArrayLike, *, from_origin: bool = False) -> Floats:
        """Interpolate in the calibration table `key`. With `from_origin`, no load gives no correction."""
        rows = getattr(self.params, key)
        x, y = np.array([(0, 0), *rows] if from_origin and rows[0][0] > 0 else rows, dtype=float).T
        wanted = np.atleast_1d(np.asarray(at, dtype=float))
        # A load is a rounded force over an area, so it may miss the end of the table by a little.
        outside = (wanted < x[0] - 0.01 * abs(x[0])) | (wanted > x[-1] + 0.01 * abs(x[-1]))
        if outside.any():
            raise self.error(
                key, f"охватывает значения от {show(x[0])} до {show(x[-1])}, а нужно {show(wanted[outside][0])}"
            )
        return np.asarray(np.interp(wanted, x, y), dtype=float)


class Trial(Scope[S]):
    """`sheet` holds the specimen's readings, and `out` takes its characteristics."""

    def __init__(self, index: int, params: S, readings: Inputs, result: Result, carried: Sequence[str] = ()) -> None:
        super().__init__(params, result, index)
        self.index, self.out, self._readings = index, result.specimens[index], readings
        self.sheet = Sheet(readings, index, result, carried=carried)

    def table(self, name: str, carried: Sequence[str] = ()) -> Sheet:
        """One of the method's further tables. Ask for it once: it reports its excluded rows."""
        return Sheet(self._readings, self.index, self.result, name, carried)

    def advise(
        self,
        clause: str | None,
        message: str,
        tone: Literal["plan", "wait", "done"] = "plan",
        fills: Mapping[str, float | list[float]] | None = None,
    ) -> None:
        advice = Advice(clause=clause, message=message, tone=tone, specimen=self.index, fills=dict(fills or {}))
        self.result.advice.append(advice)


def each(
    journal: Journal[Any, S, Any], result: Result, evaluate: Callable[[Trial[S]], T | None], carried: Sequence[str] = ()
) -> list[T]:
    """What `evaluate` makes of each specimen that is not excluded. The errors of all of them are raised at once."""
    result.specimens = [SpecimenResult() for _ in journal.specimens]
    found, problems = [], list[Problem]()
    for index, specimen in enumerate(journal.specimens):
        if reason := specimen.params.excluded:
            result.note("excluded_specimen", None, f"Исключён из обработки. Причина: {reason}", index)
            continue
        try:
            outcome = evaluate(Trial(index, specimen.params, specimen.readings, result, carried))
        except InputError as error:
            problems.extend(problem for problem in error.problems if problem not in problems)
        else:
            found += [] if outcome is None else [outcome]
    if problems:
        raise InputError(*problems)
    return found
