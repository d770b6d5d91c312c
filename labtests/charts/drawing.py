"""What the screen and the print have in common: colours, and the points that are drawn."""

import numpy as np

from ..gost.fitting import smooth
from ..gost.result import Chart, Trace

# Told apart by people with colour-blindness; in print the markers differ too.
COLOURS = ("#1f5f8b", "#c8551b", "#2b7d4f", "#8a4b9e", "#a37a00", "#3d4852")
MOST_MARKERS = 80
Points = tuple[list[float], list[float]]


def nth_colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def colour(trace: Trace) -> str:
    return "#b02a37" if trace.style == "rejected" else nth_colour(trace.colour)


def drawable(chart: Chart) -> Chart:
    """Without the points that a logarithmic axis has no place for, and without empty traces."""
    traces = []
    for trace in chart.traces:
        points = [
            (x, y)
            for x, y in zip(trace.x, trace.y, strict=True)
            if (x > 0 or not chart.x_log) and (y > 0 or not chart.y_log)
        ]
        if points:
            traces.append(trace.model_copy(update={"x": [x for x, _ in points], "y": [y for _, y in points]}))
    return chart.model_copy(update={"traces": traces})


def extent(chart: Chart) -> Points:
    """The values that each axis must cover."""
    xs = [value for trace in chart.traces for value in trace.x] or [1.0]
    ys = [value for trace in chart.traces for value in trace.y] or [1.0]
    return xs + [0.0] * (chart.x_from_zero and not chart.x_log), ys + [0.0] * (chart.y_from_zero and not chart.y_log)


def line(trace: Trace) -> Points | None:
    if trace.style in ("points", "mark", "rejected"):
        return None
    if trace.style == "curve" and 2 < len(set(trace.x)) == len(trace.x) <= MOST_MARKERS:
        x, y = zip(*sorted(zip(trace.x, trace.y, strict=True)), strict=True)
        between = np.interp(np.arange(12 * (len(x) - 1) + 1) / 12, range(len(x)), x).tolist()
        return between, smooth(x, y, between)
    return trace.x, trace.y


def markers(trace: Trace) -> Points | None:
    if trace.style in ("line", "dashed", "guide") or (
        trace.style in ("joined", "curve") and len(trace.x) > MOST_MARKERS
    ):
        return None
    return trace.x, trace.y
