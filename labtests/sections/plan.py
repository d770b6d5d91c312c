"""A site's boreholes from above. As in Russian surveying, X runs north and Y east."""

import math
from collections.abc import Sequence

from projects.models import Borehole
from projects.parsing import show_metres

from ..gost.result import Heading
from . import plots
from .plots import Json

MOST_LABELS = 80  # beyond this only the chosen boreholes are named


def position(hole: Borehole) -> tuple[float, float] | None:
    """East and north."""
    return None if hole.x_m is None or hole.y_m is None else (float(hole.y_m), float(hole.x_m))


def distance(first: Borehole, second: Borehole) -> float | None:
    start, end = position(first), position(second)
    return math.dist(start, end) if start and end else None


def _text(hole: Borehole) -> str:
    facts = {"X": hole.x_m, "Y": hole.y_m, "Устье": hole.elevation_m, "Глубина": hole.depth_m}
    lines = [f"{name}: {show_metres(value)} м" for name, value in facts.items() if value is not None]
    return "<br>".join([f"<b>{plots.plain(str(hole))}</b>", *lines])


def figure(holes: Sequence[Borehole], chosen: Sequence[Borehole]) -> Json | None:
    located = {hole: at for hole in holes if (at := position(hole))}
    if not located:
        return None
    route = [located[hole] for hole in chosen if hole in located]
    east, north = zip(*located.values(), strict=True)
    margin = max(0.1 * max(max(east) - min(east), max(north) - min(north)), 5)
    data = [
        plots.line("Линия разреза", [at[0] for at in route], [at[1] for at in route], "dot"),
        {
            "type": "scatter",
            "mode": "markers+text",
            "x": east,
            "y": north,
            "customdata": [hole.pk for hole in located],
            "text": [plots.plain(str(h)) if len(located) <= MOST_LABELS or h in chosen else "" for h in located],
            "textposition": "top center",
            "hovertext": [_text(hole) for hole in located],
            "hoverinfo": "text",
            "marker": {
                "size": 11,
                "symbol": ["square" if hole.kind == Borehole.Kind.PIT else "circle" for hole in located],
                "color": ["#1f5f8b" if hole in chosen else "#fff" for hole in located],
                "line": {"color": "#1f5f8b", "width": 1.5},
            },
        },
    ]
    x, y = (
        plots.axis(Heading(label=label, unit="м"), range=[min(at) - margin, max(at) + margin], tickformat=",.12~r")
        for label, at in (("Y (на восток)", east), ("X (на север)", north))
    )
    return plots.figure("plan", "План выработок", data, x, y | {"scaleanchor": "x"}, showlegend=False, dragmode="zoom")
