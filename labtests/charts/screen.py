"""A chart as a Plotly figure. Plain dictionaries: plotly.py takes longer to check one than we take to compute it."""

from collections.abc import Iterator, Sequence
from typing import Any

from .. import markup
from ..gost.result import Chart, Heading, Pick, Trace
from . import drawing

_MARKERS: dict[str, dict[str, Any]] = {
    "mark": {"symbol": "circle-open", "size": 14, "line": {"width": 2}},
    "rejected": {"symbol": "x", "size": 9},
    "points": {"size": 9},
}


def figure(chart: Chart, picks: Sequence[Pick] = ()) -> dict[str, Any]:
    chart = drawing.drawable(chart)
    x, y = axis(chart.x, chart.x_from_zero, chart.x_log), axis(chart.y, chart.y_from_zero, chart.y_log)
    if chart.y_down:
        x["side"], y["autorange"] = "top", "reversed"
    if chart.same_scale:
        for side, values, toward in zip((x, y), drawing.extent(chart), ("left", "bottom"), strict=True):
            low, high = min(values), max(values)
            side |= {"range": [low, high + 0.06 * (high - low)], "constrain": "range", "constraintoward": toward}
        y["scaleanchor"] = "x"
    known = {(pick.specimen, pick.key): pick.model_dump() for pick in picks}
    return {
        "key": chart.key,
        "title": chart.title,
        "section": chart.section,
        "data": [part for trace in chart.traces for part in _parts(trace, chart)],
        "layout": layout(x, y),
        "handles": [
            pick | {"axis": handle.axis, "root": handle.root, "colour": drawing.nth_colour(handle.colour)}
            for handle in chart.handles
            if (pick := known.get((handle.specimen, handle.pick)))
        ],
    }


def layout(x: dict[str, Any], y: dict[str, Any]) -> dict[str, Any]:
    legend = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "tracegroupgap": 0}
    return {
        "xaxis": x,
        "yaxis": y,
        "separators": ", ",
        "font": {"family": "Arimo, Arial, Liberation Sans, sans-serif", "size": 12, "color": "#26313a"},
        "margin": {"l": 10, "r": 14, "t": 10, "b": 10},
        "showlegend": True,
        "legend": legend | {"font": {"size": 11}},
        "hovermode": "closest",
    }


def axis(heading: Heading, from_zero: bool, log: bool) -> dict[str, Any]:
    return {
        "title": {"text": _label(heading.title), "standoff": 8, "font": {"size": 12}},
        "automargin": True,
        "showline": True,
        "linecolor": "#6b7782",
        "gridcolor": "#e4e8ec",
        "zeroline": False,
        "exponentformat": "none",
    } | ({"type": "log", "dtick": 1} if log else {"rangemode": "tozero" if from_zero else "normal"})


def _label(text: str) -> str:
    """Plotly would show the entity for a quotation mark as it is."""
    return markup.html(text).replace("&quot;", '"')


def _parts(trace: Trace, chart: Chart) -> Iterator[dict[str, Any]]:
    colour, name = drawing.colour(trace), _label(trace.name)
    common = {"type": "scatter", "name": name, "legendgroup": name}
    line, markers = drawing.line(trace), drawing.markers(trace)
    if line:
        width = 1 if trace.style == "guide" else 1.6
        yield common | {
            "x": line[0],
            "y": line[1],
            "mode": "lines",
            "line": {"color": colour, "width": width, "dash": "dash" if trace.style == "dashed" else "solid"},
            "showlegend": bool(name),
            "hoverinfo": "skip" if markers or trace.style == "guide" else "x+y",
        }
    if markers:
        x_name, y_name = markup.html(chart.x.symbol), markup.html(chart.y.symbol)
        yield common | {
            "x": markers[0],
            "y": markers[1],
            "mode": "markers",
            "marker": {"color": colour, **_MARKERS.get(trace.style, {"size": 5})},
            "cliponaxis": False,
            "showlegend": bool(name) and not line,
            "hovertemplate": f"{x_name} = %{{x:.4~r}}<br>{y_name} = %{{y:.4~r}}<extra></extra>",
        }
