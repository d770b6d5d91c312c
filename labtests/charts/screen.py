"""A chart as a Plotly figure. Plain dictionaries: plotly.py would spend longer checking one than we do computing it."""

from collections.abc import Iterator
from typing import Any

from .. import markup
from ..gost.result import Chart, Heading, Trace
from . import drawing

_MARKERS: dict[str, dict[str, Any]] = {
    "mark": {"symbol": "circle-open", "size": 14, "line": {"width": 2}},
    "rejected": {"symbol": "x", "size": 9},
    "points": {"size": 9},
}


def figure(chart: Chart) -> dict[str, Any]:
    x, y = _axis(chart.x, from_zero=True), _axis(chart.y, chart.y_from_zero)
    if chart.y_down:
        x["side"], y["autorange"] = "top", "reversed"
    if chart.same_scale:
        widest = max(value for trace in chart.traces for value in trace.x)
        tallest = max(value for trace in chart.traces for value in trace.y)
        x |= {"range": [0, 1.06 * widest], "constrain": "range", "constraintoward": "left"}
        y["range"] = [0, 1.06 * tallest]
        y |= {"scaleanchor": "x", "constrain": "range", "constraintoward": "bottom"}
    layout = {
        "xaxis": x,
        "yaxis": y,
        "separators": ", ",
        "font": {"family": "Arimo, Arial, sans-serif", "size": 12, "color": "#26313a"},
        "margin": {"l": 10, "r": 14, "t": 10, "b": 10},
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "yref": "container",
            "y": 0,
            "yanchor": "bottom",
            "tracegroupgap": 0,
            "font": {"size": 11},
        },
        "hovermode": "closest",
    }
    data = [part for trace in chart.traces for part in _parts(trace, chart)]
    return {"key": chart.key, "title": chart.title, "data": data, "layout": layout}


def _axis(heading: Heading, from_zero: bool) -> dict[str, Any]:
    return {
        "title": {"text": str(markup.html(drawing.axis_title(heading))), "standoff": 8, "font": {"size": 12}},
        "rangemode": "tozero" if from_zero else "normal",
        "automargin": True,
        "showline": True,
        "linecolor": "#6b7782",
        "gridcolor": "#e4e8ec",
        "zeroline": False,
        "exponentformat": "none",
    }


def _parts(trace: Trace, chart: Chart) -> Iterator[dict[str, Any]]:
    colour, name = drawing.colour(trace), str(markup.html(trace.name))
    common = {"type": "scatter", "name": name, "legendgroup": name}
    line, markers = drawing.line(trace), drawing.markers(trace)
    if line:
        stroke = {"color": colour, "width": 1.6, "dash": "dash" if trace.style == "dashed" else "solid"}
        hover = "skip" if markers else "x+y"
        yield common | {
            "x": line[0],
            "y": line[1],
            "mode": "lines",
            "line": stroke,
            "showlegend": bool(name),
            "hoverinfo": hover,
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
