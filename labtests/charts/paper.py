"""A chart as SVG, for protocols."""

import math
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string

from .. import markup
from ..gost.numbers import show
from ..gost.result import Chart, Trace
from . import drawing

WIDTH, HEIGHT = 340, 262
LEFT, RIGHT, AXIS_SIDE, FREE_SIDE = 50, 12, 36, 8
_SHAPES = (
    "m-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
    "m-.9-.9h1.8v1.8h-1.8z",
    "m0-1.2l1.1 2h-2.2z",
    "m0-1.25l1.25 1.25l-1.25 1.25l-1.25-1.25z",
)


@dataclass(frozen=True)
class Scale:
    """Round limits, in whole steps."""

    step: float
    first: int
    last: int

    @classmethod
    def covering(cls, values: list[float], step: float | None = None) -> "Scale":
        low, high = min(values), max(values)
        if step is None:
            rough = max(high - low, 1e-3 * abs(high), 1e-6) / 7
            power = 10.0 ** math.floor(math.log10(rough))
            step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        first = math.floor(low / step + 1e-9)
        return cls(step, first, max(math.ceil(high / step - 1e-9), first + 1))

    @property
    def count(self) -> int:
        return self.last - self.first

    def share(self, value: float) -> float:
        return (value / self.step - self.first) / self.count

    def ticks(self) -> list[tuple[float, str]]:
        step = show(self.step).replace(",", ".")
        return [(n * self.step, show(n * self.step, step) if n else "0") for n in range(self.first, self.last + 1)]


class Frame:
    """Where values fall on the paper."""

    def __init__(self, chart: Chart) -> None:
        xs = [0.0, *(value for trace in chart.traces for value in trace.x)]
        ys = [value for trace in chart.traces for value in trace.y] + ([0.0] if chart.y_from_zero else [])
        self.xs, self.ys = Scale.covering(xs), Scale.covering(ys)
        self.width: float = WIDTH - LEFT - RIGHT
        self.height: float = HEIGHT - AXIS_SIDE - FREE_SIDE
        if chart.same_scale:
            step = max(self.xs.step, self.ys.step)
            self.xs, self.ys = Scale.covering(xs, step), Scale.covering(ys, step)
            cell = min(self.width / self.xs.count, self.height / self.ys.count)
            self.xs = Scale(step, self.xs.first, self.xs.first + int(self.width / cell + 1e-6))
            self.ys = Scale(step, self.ys.first, self.ys.first + int(self.height / cell + 1e-6))
            self.width, self.height = cell * self.xs.count, cell * self.ys.count
        self.y_down = chart.y_down
        self.top = AXIS_SIDE if chart.y_down else HEIGHT - AXIS_SIDE - self.height
        self.bottom = self.top + self.height

    def x(self, value: float) -> float:
        return round(LEFT + self.width * self.xs.share(value), 2)

    def y(self, value: float) -> float:
        along = self.height * self.ys.share(value)
        return round(self.top + along if self.y_down else self.bottom - along, 2)

    def place(self, points: drawing.Points | None) -> list[tuple[float, float]]:
        return [(self.x(x), self.y(y)) for x, y in zip(*points, strict=True)] if points else []


def _drawn(trace: Trace, frame: Frame) -> dict[str, Any]:
    return {
        "name": markup.runs(trace.name),
        "colour": drawing.colour(trace),
        "dashed": trace.style == "dashed",
        "ring": trace.style == "mark",
        "shape": _SHAPES[trace.colour % len(_SHAPES)],
        "size": 3 if trace.style == "points" else 1.8,
        "line": " ".join(f"{x},{y}" for x, y in frame.place(drawing.line(trace))),
        "markers": frame.place(drawing.markers(trace)),
    }


def svg(chart: Chart) -> str:
    frame = Frame(chart)
    traces = [_drawn(trace, frame) for trace in chart.traces]
    legend = list({(str(trace["name"]), trace["colour"]): trace for trace in traces if trace["name"]}.values())
    for index, entry in enumerate(legend):
        entry["at"] = (LEFT - 30 + 160 * (index % 2), HEIGHT + 8 + 12 * (index // 2))
    context = {
        "width": WIDTH,
        "height": HEIGHT + 4 + 12 * math.ceil(len(legend) / 2),
        "left": LEFT,
        "right": LEFT + frame.width,
        "frame": frame,
        "x_ticks": [(frame.x(value), text) for value, text in frame.xs.ticks()],
        "y_ticks": [(frame.y(value), text) for value, text in frame.ys.ticks()],
        "x_ticks_at": frame.top - 5 if chart.y_down else frame.bottom + 12,
        "x_title_at": (LEFT + frame.width / 2, frame.top - 21 if chart.y_down else frame.bottom + 28),
        "y_title_at": frame.top + frame.height / 2,
        "x_title": markup.runs(drawing.axis_title(chart.x)),
        "y_title": markup.runs(drawing.axis_title(chart.y)),
        "traces": traces,
        "legend": legend,
    }
    return render_to_string("charts/chart.svg", context)
