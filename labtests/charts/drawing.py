"""What the screen and the print have in common: colours, and the points that are drawn."""

import numpy as np

from ..gost.fitting import smooth
from ..gost.result import Heading, Trace

# Told apart by people with colour-blindness; in print the markers differ too.
COLOURS = ("#1f5f8b", "#c8551b", "#2b7d4f", "#8a4b9e", "#a37a00", "#3d4852")
MOST_POINTS = 1500
MOST_MARKERS = 80
Points = tuple[list[float], list[float]]


def colour(trace: Trace) -> str:
    return "#b02a37" if trace.style == "rejected" else COLOURS[trace.colour % len(COLOURS)]


def axis_title(heading: Heading) -> str:
    return f"{heading.label} {heading.symbol}".strip() + (f", {heading.unit}" if heading.unit else "")


def line(trace: Trace) -> Points | None:
    if trace.style in ("points", "mark", "rejected"):
        return None
    if trace.style == "curve" and 2 < len(trace.x) <= MOST_MARKERS:
        x, y = zip(*sorted(zip(trace.x, trace.y, strict=True)), strict=True)
        between = np.interp(np.arange(12 * (len(x) - 1) + 1) / 12, range(len(x)), x).tolist()
        return between, smooth(x, y, between)
    return _thinned(trace)


def markers(trace: Trace) -> Points | None:
    if trace.style in ("line", "dashed") or (trace.style in ("joined", "curve") and len(trace.x) > MOST_MARKERS):
        return None
    return trace.x, trace.y


def _thinned(trace: Trace) -> Points:
    """A long log is drawn by the extremes of each stretch, so that no peak is lost."""
    if len(trace.x) <= MOST_POINTS:
        return trace.x, trace.y
    x, y = np.array(trace.x), np.array(trace.y)
    keep = {0, len(x) - 1}
    for rows in np.array_split(np.arange(len(x)), MOST_POINTS // 4):
        keep.update(int(rows[pick(values[rows])]) for values in (x, y) for pick in (np.argmin, np.argmax))
    return x[sorted(keep)].tolist(), y[sorted(keep)].tolist()
