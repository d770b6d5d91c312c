"""A chart as SVG, for protocols."""

import math
from typing import Any

from django.template.loader import render_to_string

from .. import markup
from ..gost.result import Chart, Trace
from . import drawing
from .scales import Scale

WIDTH, HEIGHT = 340, 262
LEFT, RIGHT, AXIS_SIDE, FREE_SIDE = 50, 12, 36, 8
UNITS_PER_MM = WIDTH / 87
LARGEST_MM = (160, 190)  # of a plot drawn to scale
_SHAPES = (
    "m-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
    "m-.9-.9h1.8v1.8h-1.8z",
    "m0-1.2l1.1 2h-2.2z",
    "m0-1.25l1.25 1.25l-1.25 1.25l-1.25-1.25z",
)


class Frame:
    """Where values fall on the paper."""

    def __init__(self, chart: Chart) -> None:
        xs, ys = drawing.extent(chart)
        self.xs, self.ys = Scale.covering(xs, log=chart.x_log), Scale.covering(ys, log=chart.y_log)
        self.width: float = WIDTH - LEFT - RIGHT
        self.height: float = HEIGHT - AXIS_SIDE - FREE_SIDE
        self.reduction = 1
        if chart.mm_per_unit:
            sizes = [scale.span * mm for scale, mm in zip((self.xs, self.ys), chart.mm_per_unit, strict=True)]
            self.reduction = max(math.ceil(size / most) for size, most in zip(sizes, LARGEST_MM, strict=True))
            self.width, self.height = (size * UNITS_PER_MM / self.reduction for size in sizes)
        elif chart.same_scale:
            step = max(self.xs.step, self.ys.step)
            self.xs, self.ys = Scale.covering(xs, step), Scale.covering(ys, step)
            cell = min(self.width / self.xs.count, self.height / self.ys.count)
            self.xs = Scale(step, self.xs.first, self.xs.first + int(self.width / cell + 1e-6))
            self.ys = Scale(step, self.ys.first, self.ys.first + int(self.height / cell + 1e-6))
            self.width, self.height = cell * self.xs.count, cell * self.ys.count
        self.y_down = chart.y_down
        self.full_width = max(WIDTH, LEFT + self.width + RIGHT)
        self.full_height = max(HEIGHT, self.height + AXIS_SIDE + FREE_SIDE)
        self.top = AXIS_SIDE if chart.y_down else self.full_height - AXIS_SIDE - self.height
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
        "stroke": 0.6 if trace.style == "guide" else 1.1,
        "ring": trace.style == "mark",
        "shape": _SHAPES[trace.colour % len(_SHAPES)],
        "size": 3 if trace.style in ("points", "rejected") else 1.8,
        "line": " ".join(f"{x},{y}" for x, y in frame.place(drawing.line(trace))),
        "markers": frame.place(drawing.markers(trace)),
    }


def _spaced(ticks: list[tuple[float, str]], least: float) -> list[tuple[float, str]]:
    """Every line of the grid stays, but labels that would touch are left out."""
    gap = abs(ticks[1][0] - ticks[0][0])
    every = math.ceil(least / max(gap, 0.01))
    return [(at, text if index % every == 0 else "") for index, (at, text) in enumerate(ticks)]


def svg(chart: Chart) -> str:
    chart = drawing.drawable(chart)
    frame = Frame(chart)
    traces = [_drawn(trace, frame) for trace in chart.traces]
    legend = list({(str(trace["name"]), trace["colour"]): trace for trace in traces if trace["name"]}.values())
    across = 2 if all(len(markup.plain(trace.name)) < 31 for trace in chart.traces) else 1
    for index, entry in enumerate(legend):
        entry["at"] = (LEFT - 30 + 160 * (index % across), frame.full_height + 8 + 12 * (index // across))
    height = frame.full_height + 4 + 12 * (math.ceil(len(legend) / across) + (frame.reduction > 1))
    x_ticks = [(frame.x(value), text) for value, text in frame.xs.ticks()]
    context = {
        "height": height,
        "size_mm": chart.mm_per_unit and (frame.full_width / UNITS_PER_MM, height / UNITS_PER_MM),
        "left": LEFT,
        "right": LEFT + frame.width,
        "frame": frame,
        "x_ticks": _spaced(x_ticks, 5 * max(len(text) for _, text in x_ticks) + 3),
        "y_ticks": _spaced([(frame.y(value), text) for value, text in frame.ys.ticks()], 10),
        "x_ticks_at": frame.top - 5 if chart.y_down else frame.bottom + 12,
        "x_title_at": (LEFT + frame.width / 2, frame.top - 21 if chart.y_down else frame.bottom + 28),
        "y_title_at": frame.top + frame.height / 2,
        "x_title": markup.runs(chart.x.title),
        "y_title": markup.runs(chart.y.title),
        "traces": traces,
        "legend": legend,
    }
    return render_to_string("charts/chart.svg", context)
