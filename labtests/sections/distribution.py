"""One characteristic under one set of conditions: down the section, and as a histogram."""

import math
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ..elements.rows import PARAMETERS
from ..elements.wording import PROCEDURES
from ..gost.catalogue import CATALOGUE
from ..gost.numbers import round_to, show
from ..gost.result import Heading
from . import plots
from .plots import Dot, Json
from .population import ENVELOPE_OF, Point, Population, Quantity


def normatives(population: Population, quantity: Quantity) -> Iterator[tuple[str, float, str]]:
    """The name, value and dash of each normative value that is the same at all depths."""
    if envelope := ENVELOPE_OF.get(quantity.code):
        key = next(name for name, code in PARAMETERS[envelope.key].items() if code == quantity.code)
        for kind, words in PROCEDURES.items():
            if (block := population.block(quantity, kind)) and key in block.summary.values:
                value = block.summary.values[key]
                name, dash = ("Нормативное", "solid") if block.adopted else ("Справочно", "dash")
                yield f"{name}, {words}: {plots.amount(quantity.code, value)}", value, dash
        return
    block = population.block(quantity)
    if block and "normative" in block.summary.values and not trend(population, quantity):
        value = block.summary.values["normative"]
        yield f"Нормативное: {plots.amount(quantity.code, value)}", value, "solid"


def trend(population: Population, quantity: Quantity) -> tuple[list[float], list[float]] | None:
    """The normative values at the element's top and bottom, and those depths."""
    block = population.block(quantity)
    if block is None or "slope_per_m" not in block.summary.values:
        return None
    values = block.summary.values
    depths = [values["top_m"], values["bottom_m"]]
    return [values["slope_per_m"] * depth + values["intercept"] for depth in depths], depths


def profile(population: Population, quantity: Quantity, by_elevation: bool) -> Json | None:
    dots = [
        Dot(point.row.value, level, point, plots.equation(quantity.code, point.row.value))
        for point in population.points(quantity)
        if (level := point.place.elevation if by_elevation else point.place.depth) is not None
    ]
    if not dots:
        return None
    data = list(plots.scatter(population.groups, dots))
    if levels := [dot.y for dot in dots if dot.point.place.element == population.groups[0].id]:
        margin = max(0.03 * (max(levels) - min(levels)), 0.1)
        ends = [min(levels) - margin, max(levels) + margin]
        data += [plots.line(name, [x, x], ends, dash) for name, x, dash in normatives(population, quantity)]
    if not by_elevation and (sloping := trend(population, quantity)):
        data.append(plots.line("Нормативное, с учётом глубины", *sloping))
    x = plots.axis(plots.heading(quantity.code))
    if by_elevation:
        return plots.figure("profile", "По отметкам", data, x, plots.axis(Heading(label="Отметка", unit="м")))
    y = plots.axis(Heading(label="Глубина", unit="м"), autorange="reversed")
    return plots.figure("profile", "По глубине", data, x, y)


def bin_width(values: list[float], step: str) -> Decimal:
    """Sturges' number of classes, at a round width that is no finer than the values are shown."""
    rough = max((max(values) - min(values)) / (1 + math.log2(len(values))), float(step))
    power = Decimal(10) ** math.floor(math.log10(rough))
    widths = [power * factor for factor in (1, 2, 5, 10) if power * factor % Decimal(step) == 0] or [Decimal(step)]
    return min(widths, key=lambda width: abs(math.log(float(width) / rough)))


def histogram(population: Population, quantity: Quantity) -> Json:
    """A class holds its lower bound. Values fall into classes as they are shown, so 1.8999 is in 1.90–1.95."""
    points, step = list(population.points(quantity)), CATALOGUE[quantity.code].step
    width = bin_width([point.row.value for point in points], step)
    data: list[Json] = []
    heights: dict[int, int] = defaultdict(int)
    layers = [(group, True) for group in population.groups] + [(None, False)]
    for group, counts in layers:
        bins: dict[int, list[Point]] = defaultdict(list)
        for point in points:
            if point.counts == counts and (group is None or point.place.element == group.id):
                index = math.floor(Decimal(str(round_to(point.row.value, step))) / width)
                bins[index].append(point)
                heights[index] += 1
        if bins:
            name, colour = (group.title, plots.colour(group)) if group else ("Исключены", plots.EXCLUDED)
            data.append(_bars(dict(sorted(bins.items())), width, step, plots.plain(name), colour))
    top = max(heights.values())
    data += [plots.line(name, [x, x], [0, 1.05 * top], dash) for name, x, dash in normatives(population, quantity)]
    y = plots.axis(Heading(label="Число определений"), rangemode="tozero", **({"dtick": 1} if top < 8 else {}))
    figure = plots.figure("histogram", "Гистограмма", data, plots.axis(plots.heading(quantity.code)), y)
    figure["layout"]["barmode"] = "stack"
    figure["layout"]["legend"]["traceorder"] = "normal"
    return figure


def _bars(bins: dict[int, list[Point]], width: Decimal, step: str, name: str, colour: str) -> Json:
    def text(index: int, points: list[Point]) -> str:
        low, high = (show(float(edge * width), step) for edge in (index, index + 1))
        named = ", ".join(point.place.title for point in points[:6]) + ("…" if len(points) > 6 else "")
        return f"<b>{name}</b><br>От {low} и менее {high}: {len(points)}<br>{plots.wrapped(named)}"

    return {
        "type": "bar",
        "name": name,
        "x": [float((index + Decimal("0.5")) * width) for index in bins],
        "y": [len(points) for points in bins.values()],
        "width": float(width),
        "customdata": [[point.place.id for point in points] for points in bins.values()],
        "hovertext": [text(*item) for item in bins.items()],
        "hoverinfo": "text",
        "marker": {"color": colour, "opacity": 0.7, "line": {"color": "#fff", "width": 1}},
    }
