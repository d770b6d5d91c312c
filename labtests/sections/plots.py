"""The Plotly pieces that these charts share. A trace's `customdata` holds the samples behind its points."""

import html
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .. import markup
from ..charts import screen
from ..charts.drawing import nth_colour
from ..gost.catalogue import CATALOGUE
from ..gost.numbers import show
from ..gost.result import Heading
from .places import Place
from .population import Group, Point

Json = dict[str, Any]
EXCLUDED = "#b02a37"
GUIDE = "#8794a0"
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star")


class Dot(NamedTuple):
    x: float
    y: float
    point: Point
    text: str


def plain(text: str) -> str:
    """Plotly reads tags in labels, and does not know the entity for a quotation mark."""
    return html.escape(text, quote=False)


def wrapped(text: str) -> str:
    return "<br>".join(map(plain, textwrap.wrap(text, 56) if len(text) > 56 else [text]))


def heading(code: str) -> Heading:
    item = CATALOGUE[code]
    return Heading(label=item.label, symbol=item.symbol, unit=item.unit)


def amount(code: str, value: float) -> str:
    unit = CATALOGUE[code].unit
    return show(value, CATALOGUE[code].step) + (unit if unit in ("", "°") else f" {unit}")


def equation(code: str, value: float) -> str:
    return f"{markup.html(CATALOGUE[code].symbol)} = {amount(code, value)}"


def colour(group: Group) -> str:
    return "#76838f" if group.id is None else nth_colour(group.position)


def hover(place: Place, group: Group, text: str = "", reason: str | None = None) -> str:
    lines = [f"<b>{plain(place.title)}</b> · {plain(group.title)}", plain(place.where), wrapped(place.soil), text]
    return "<br>".join(filter(None, [*lines, reason and wrapped(f"Исключено инженером: {reason}")]))


def scatter(groups: Sequence[Group], dots: Sequence[Dot]) -> Iterator[Json]:
    """The element's own points come last, so that they lie on top."""
    for group in reversed(groups):
        own = [dot for dot in dots if dot.point.place.element == group.id]
        usual = {"color": colour(group), "symbol": _SYMBOLS[group.position % len(_SYMBOLS)], "size": 8}
        excluded, prefix = (colour(group), f"{group.title}: ") if group.position else (EXCLUDED, "")
        kinds = [
            (group.title, [dot for dot in own if dot.point.counts], usual | {"line": {"color": "#fff", "width": 0.7}}),
            (
                f"{prefix}выбросы",
                [dot for dot in own if dot.point.outlier],
                {"color": excluded, "symbol": "x", "size": 10},
            ),
            (
                f"{prefix}исключены инженером",
                [dot for dot in own if dot.point.reason is not None],
                {"color": excluded, "symbol": "circle-x-open", "size": 11, "line": {"width": 1.5}},
            ),
        ]
        for name, chosen, marker in kinds:
            if chosen:
                yield {
                    "type": "scatter",
                    "mode": "markers",
                    "name": plain(name[0].upper() + name[1:]),
                    "legendrank": group.position + 1,
                    "x": [dot.x for dot in chosen],
                    "y": [dot.y for dot in chosen],
                    "customdata": [dot.point.place.id for dot in chosen],
                    "hovertext": [_dot_text(dot, group) for dot in chosen],
                    "hoverinfo": "text",
                    "marker": marker,
                    "cliponaxis": False,
                }


def _dot_text(dot: Dot, group: Group) -> str:
    text = dot.text + ("<br>Исключено как выброс" if dot.point.outlier else "")
    return hover(dot.point.place, group, text, dot.point.reason)


def line(name: str, x: list[float], y: list[float], dash: str = "solid") -> Json:
    style = {"color": "#1d2f3c", "width": 1.5, "dash": dash}
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": style, "hoverinfo": "skip"}


def axis(title: Heading, **more: Any) -> Json:
    return screen.axis(title, from_zero=False, log=False) | more


def figure(key: str, title: str, data: list[Json], x: Json, y: Json, **layout: Any) -> Json:
    usual = {
        "dragmode": "select",
        "selectdirection": "d",
        "margin": {"l": 10, "r": 14, "t": 30, "b": 10},
        "hoverlabel": {"bgcolor": "#fff", "align": "left", "font": {"color": "#1c252c"}},
    }
    return {
        "key": key,
        "title": title,
        "selectable": True,
        "data": data,
        "layout": screen.layout(x, y) | usual | layout,
    }
