"""Figures К.1 to К.3: the curve with its constructions."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..readings import Floats
from ..result import Chart, Handle, Heading, Trace
from .curve import AT_ONCE_MIN, Line
from .log_time import LogTime
from .plot import Plot, named
from .root_time import STRETCH, RootTime

_STRAIN = Heading(label="Относительная деформация", symbol="ε")
_COLOURS = {"root_from": 1, "root_to": 1, "log_zero": 3, "log_first": 3, "log_tangent": 1, "log_from": 2, "log_to": 2}


@dataclass(frozen=True)
class Drawing:
    plot: Plot
    minutes: Floats
    mm: Floats
    height_mm: float
    section: str

    def root_chart(self, root: RootTime | None) -> Chart:
        curve = self.plot.curve
        # Days of creep would squeeze the construction into a corner; the other chart shows them.
        until = max(4 * root.t90, 1.1 * (root.t100 or 0)) if root and root.t90 else math.inf
        shown, smooth = self.minutes <= until, curve.grid_t <= until
        traces = [
            self._trace("Отсчёты", np.sqrt(self.minutes[shown]), self.mm[shown], "points"),
            self._trace("", np.sqrt(curve.grid_t[smooth]), curve.grid_mm[smooth], "line"),
        ]
        if root and root.ab:
            lowest = float(curve.grid_mm[smooth].max())
            for name, stretch, colour in (("Прямая ab", 1, 1), ("Прямая ac", STRETCH, 2)):
                line = Line(root.ab.slope / stretch, root.ab.intercept)
                end = min(max((lowest - line.intercept) / line.slope, 0), math.sqrt(min(until, curve.last)))
                traces.append(self._trace(name, [0, end], [line.at(0), line.at(end)], "guide", colour))
            for name, t, mm, colour in (("t_{90}", root.t90, root.mm90, 2), ("t_{100}", root.t100, root.mm100, 3)):
                if t and mm is not None:
                    traces += self._projection(name, 0, math.sqrt(t), mm, colour)
        return Chart(
            key=self.plot.keyed("root_time"),
            title=named(self.plot.name, "Кривая консолидации ε = f(√t)"),
            x=Heading(label="Корень из времени", symbol="√t", unit="√мин"),
            y=_STRAIN,
            traces=traces,
            handles=self._handles("root"),
            section=self.section,
            y_down=True,
        )

    def log_chart(self, log: LogTime) -> Chart:
        curve, shown = self.plot.curve, self.minutes >= AT_ONCE_MIN
        traces = [
            self._trace("Отсчёты", self.minutes[shown], self.mm[shown], "points"),
            self._trace("", curve.grid_t, curve.grid_mm, "line"),
            *self._guide("Первый участок", log.first, 3),
            *self._guide("Касательная", log.tangent, 1),
            *self._guide("Конечный участок", log.final.line, 2, since=log.t100 / 3 if log.t100 else 0),
        ]
        if log.t50 and log.t100 and log.mm0 is not None and log.mm50 is not None and log.mm100 is not None:
            traces += [
                self._trace("d_{0}" if log.zero_at else "ε′", [curve.first, log.t50], [log.mm0] * 2, "dashed", 3),
                *self._projection("t_{50}, ε_{50}", curve.first, log.t50, log.mm50, 4),
                *self._projection("ε_{100}", curve.first, log.t100, log.mm100, 5),
            ]
        return Chart(
            key=self.plot.keyed("log_time"),
            title=named(self.plot.name, "Кривая консолидации ε = f(lg t)"),
            x=Heading(label="Время", symbol="t", unit="мин"),
            y=_STRAIN,
            traces=traces,
            handles=self._handles("log"),
            section=self.section,
            y_down=True,
            x_log=True,
        )

    def _trace(self, name: str, x: ArrayLike, mm: ArrayLike, style: Any, colour: int = 0) -> Trace:
        strain: Any = np.asarray(mm) / self.height_mm
        abscissae: Any = np.asarray(x)  # as arrays: a long log is thinned before it becomes a list
        return Trace(name=name, x=abscissae, y=strain, style=style, colour=colour)

    def _projection(self, name: str, axis: float, x: float, mm: float, colour: int) -> list[Trace]:
        return [self._trace("", [axis, x], [mm, mm], "guide", colour), self._trace(name, [x], [mm], "mark", colour)]

    def _guide(self, name: str, line: Line | None, colour: int, since: float = 0) -> list[Trace]:
        """The part of a line against lg t that stays near the curve's own range."""
        if line is None:
            return []
        curve = self.plot.curve
        along = line.intercept + line.slope * curve.grid_lg
        near = (along >= curve.mm.min()) & (along <= curve.mm.max() + 0.04 * np.ptp(curve.mm)) & (curve.grid_t >= since)
        ends = np.flatnonzero(near)[[0, -1]] if near.any() else np.array([], dtype=int)
        return [self._trace(name, curve.grid_t[ends], along[ends], "guide", colour)]

    def _handles(self, method: str) -> list[Handle]:
        scope = self.plot.scope
        colours = {self.plot.keyed(key): colour for key, colour in _COLOURS.items() if key.startswith(method)}
        return [
            Handle(pick=pick.key, specimen=pick.specimen, root=method == "root", colour=colours[pick.key])
            for pick in scope.result.picks
            if pick.key in colours and pick.specimen == getattr(scope, "index", None)
        ]
