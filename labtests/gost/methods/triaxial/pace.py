"""Rates, steps of load and intervals between readings (5.3.4 to 5.3.6, Е.3)."""

import numpy as np
from numpy.typing import ArrayLike

from ...fitting import straight
from ...numbers import show
from ...readings import Floats, runs
from ...stabilisation import stabilised
from ...trial import Trial
from .curve import Curve
from .inputs import Params, SpecimenParams
from .strength import LIMIT_STRAIN, Failure
from .tables import table_5_7, window_h

LEEWAY = 1.1  # neither a gearbox nor a hand hits a figure exactly
MOST_STEPS = 200
RATE_ROWS = 2000  # enough for a mean rate; fitting the whole of a long log is slow
CLAUSES = {"UU": "5.3.4.2", "CU": "5.3.5.8", "CD": "5.3.6.4"}


class Pace:
    """`fastest` is the rate of formula Е.1 in mm/min, if it is known."""

    def __init__(self, trial: Trial[SpecimenParams], series: Params, curve: Curve, fastest: float | None) -> None:
        self.trial, self.series, self.curve, self.fastest = trial, series, curve, fastest
        self.clause = CLAUSES[series.scheme] if series.saturated else "5.3.6.12"
        self.timed = ~np.isnan(curve.minutes)

    def check(self, failure: Failure | None) -> None:
        if self.series.loading == "static":
            self._steps(failure)
        else:
            self._spacing()
            self._rate()

    def _spacing(self) -> None:
        most, clause = 0.01, {"UU": "5.3.4.3", "CU": "5.3.5.9", "CD": "5.3.6.5"}[self.series.scheme]
        if self.series.for_moduli or (self.series.scheme == "CD" and self.trial.params.modulus_range_mpa):
            most, clause = 0.005, "5.3.6.10"
        gap = np.diff(self.curve.strain.clip(None, LIMIT_STRAIN), prepend=0).max()
        if gap > LEEWAY * most:
            message = (
                f"Между отсчётами до {show(100 * gap, '0.1')} % деформации, а нужно не более {show(100 * most)} %."
            )
            self.trial.note("few_readings", clause, message)

    def _rate(self) -> None:
        height = self.curve.body.height_mm
        rows = np.flatnonzero(self.timed)
        rows = rows[:: len(rows) // RATE_ROWS + 1]
        line = straight(self.curve.minutes[rows], self.curve.strain[rows])
        rate = line[0] * height if line else self.trial.params.rate_mm_min
        if rate is None:
            return
        if self.series.scheme == "UU":
            if not 0.5 / LEEWAY <= 100 * rate / height <= 2 * LEEWAY:
                message = (
                    f"Скорость деформации {show(100 * rate / height, '0.01')} % в минуту вне пределов от 0,5 до 2."
                )
                self.trial.note("wrong_rate", self.clause, message)
        elif self.fastest and rate > LEEWAY * self.fastest:
            message = f"Скорость {show(rate, '0.0001')} мм/мин выше допустимой {show(self.fastest, '0.0001')} мм/мин."
            self.trial.note("too_fast", "Е.3.2", message)

    def _steps(self, failure: Failure | None) -> None:
        curve = self.curve
        pore = curve.pore[0] if curve.pore is not None else np.nan_to_num(self.trial.sheet["pore_pressure_mpa"][0])
        effective = float(curve.sigma3[0] - pore)
        start = self.trial.params.initial_deviator_mpa or 0
        tolerance = max(0.02 * effective, 0.001)
        if np.count_nonzero(np.abs(np.diff(curve.load)) > tolerance) > MOST_STEPS:
            self.trial.note("no_steps", self.clause, "Ступени нагрузки в записи не различимы и не проверены.")
            return
        steps = [step for step in runs(curve.load, tolerance) if curve.load[step][-1] > start + tolerance]
        rises = np.diff([start, *(curve.load[step][-1] for step in steps)])
        self._step_sizes(rises, float(curve.sigma3[0]) if self.series.scheme == "CD" else effective)
        if not steps or not self.timed.all():
            return
        if self.series.scheme == "UU":
            held = np.diff([curve.minutes[step][-1] for step in steps])[:-1]
            self._list(
                "wrong_step_time",
                self.clause,
                "Интервал не от 15 с до 1 мин",
                (held < 0.25 / LEEWAY) | (held > LEEWAY),
                2,
            )
            return
        states = [self._is_over(step) for step in steps]
        self._list("not_stabilised", self.clause, "Не достигнут критерий завершения", [s is False for s in states[:-1]])
        if failure is None and states[-1] is not None:
            message = f"Ступень {len(steps)} " + ("завершена." if states[-1] else "ещё не завершена.")
            self.trial.advise(self.clause, message, "done" if states[-1] else "wait")
        if not self.series.for_moduli:
            most, clause = (2, "5.3.5.9") if self.series.scheme == "CU" else (10, "5.3.6.5")
            sparse = [
                np.diff(curve.minutes[max(s.start - 1, 0) : s.stop]).max(initial=0) > LEEWAY * most for s in steps
            ]
            self._list("few_readings", clause, f"Отсчёты реже, чем через {most} мин,", sparse)

    def _step_sizes(self, rises: Floats, pressure: float) -> None:
        shares, clause = (table_5_7(self.series), "5.3.6.8") if self.series.for_moduli else ((10, 10, 10), self.clause)
        if shares:
            allowed = np.array(shares)[np.digitize(np.arange(len(rises)), [1, 6])] / 100 * pressure
            # A step is a stress on the growing area, so the load that makes it grows too.
            self._list("large_step", clause, "Приращение нагрузки больше заданного стандартом", rises > 1.25 * allowed)

    def _is_over(self, step: slice) -> bool | None:
        minutes, strain = self.curve.minutes[step], self.curve.strain[step]
        if not self.series.saturated:
            return stabilised(minutes, strain, window_h(self.series))
        tail = slice(-max(2, len(minutes) // 10), None)
        line = straight(minutes[tail], strain[tail])
        if line is None or self.fastest is None:
            return None
        return line[0] * self.curve.body.height_mm <= LEEWAY * self.fastest

    def _list(self, code: str, clause: str, what: str, wrong: ArrayLike, first: int = 1) -> None:
        if len(numbers := np.flatnonzero(wrong) + first):
            listed = ", ".join(map(str, numbers[:12])) + (" и других" if len(numbers) > 12 else "")
            self.trial.note(code, clause, f"{what} на ступенях: {listed}.")
