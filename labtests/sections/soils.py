"""What kind of soil the samples are: plasticity with the bounds of GOST 25100, and grading curves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from ..charts import screen
from ..gost.catalogue import describe, pack, unpack
from ..gost.numbers import show
from ..gost.result import Heading
from . import plots
from .places import Place
from .plots import Dot, Json
from .population import Group, Population, Quantity, usual_first

# Each class starts at its number. `naming.clay` decides the names; a test holds these to it.
PLASTICITY = {1: "супесь", 7: "суглинок лёгкий", 12: "суглинок тяжёлый", 17: "глина лёгкая", 27: "глина тяжёлая"}
LIQUIDITY = {0: "полутвёрдые", 0.25: "тугопластичные", 0.5: "мягкопластичные", 0.75: "текучепластичные", 1: "текучие"}
SANDY_LOAM = (1, 7)  # its consistency has only the bounds 0 and 1
_FONT = {"size": 10, "color": "#5d6b76"}
Curve = tuple[Place, list[float], list[float], str | None]


def _closest(available: Iterable[str], state: str | None) -> str | None:
    """One set of conditions: in the state that the page shows, if there is such a set."""
    return min(available, key=lambda item: (unpack(item).get("state") != state, usual_first(item)), default=None)


def _titled(title: str, conditions: str) -> str:
    return ": ".join(filter(None, [title, describe(unpack(conditions))]))


def _against_plasticity(population: Population, code: str, state: str | None) -> tuple[list[Dot], str]:
    """A point is excluded when either of its values is."""
    known = population.quantities()
    both = (item.conditions for item in known if item.code == code and Quantity("i_p_pct", item.conditions) in known)
    conditions = _closest(both, state) or ""
    partners = {point.row[:2]: point for point in population.points(Quantity("i_p_pct", conditions))}
    dots = []
    for point in population.points(Quantity(code, conditions)):
        if partner := partners.get(point.row[:2]):
            x, y = point.row.value, partner.row.value
            worse = min(point, partner, key=lambda item: (item.reason is None, not item.outlier))
            dots.append(Dot(x, y, worse, f"{plots.equation(code, x)}; {plots.equation('i_p_pct', y)}"))
    return dots, conditions


def _bound(**ends: Any) -> Json:
    return {"type": "line", "layer": "below", "line": {"color": plots.GUIDE, "width": 1, "dash": "dot"}, **ends}


def _label(text: str, **where: Any) -> Json:
    return {"text": text, "showarrow": False, "font": _FONT, **where}


def _plasticity_figure(population: Population, key: str, title: str, dots: list[Dot], x: Json) -> Json:
    top = max(36, 1.4 * max(dot.y for dot in dots))  # with room for the names of the classes
    ticks = [*PLASTICITY, *range(40, int(top), 10 * (1 + int(top) // 100))]
    y = plots.axis(plots.heading("i_p_pct"), range=[0, top], showgrid=False, tickvals=ticks)
    data = list(plots.scatter(population.groups, dots))
    shapes = [_bound(xref="paper", x0=0, x1=1, y0=level, y1=level) for level in PLASTICITY]
    labels = [
        _label(name.replace(" ", "<br>"), xref="paper", x=1, xanchor="left", y=(low + high) / 2, align="left")
        for name, (low, high) in zip(PLASTICITY.values(), pairwise([*PLASTICITY, top]), strict=True)
    ]
    figure = plots.figure(key, title, data, x, y, shapes=shapes, annotations=labels)
    figure["layout"]["margin"]["r"] = 58
    return figure


def plasticity(population: Population, state: str | None) -> Iterator[Json]:
    dots, conditions = _against_plasticity(population, "w_l_pct", state)
    if dots:
        x = plots.axis(plots.heading("w_l_pct"))
        yield _plasticity_figure(population, "plasticity", _titled("Пластичность", conditions), dots, x)
    dots, conditions = _against_plasticity(population, "i_l", state)
    if not dots:
        return
    low, high = min(-0.25, *(dot.x - 0.08 for dot in dots)), max(1.25, *(dot.x + 0.08 for dot in dots))
    x = plots.axis(plots.heading("i_l"), range=[low, high], showgrid=False, dtick=0.25 if high - low < 4 else None)
    figure = _plasticity_figure(population, "consistency", _titled("Консистенция", conditions), dots, x)
    layout = figure["layout"]
    top = layout["yaxis"]["range"][1]
    layout["shapes"] += [_bound(x0=at, x1=at, y0=SANDY_LOAM[at not in (0, 1)], y1=top) for at in LIQUIDITY]
    layout["annotations"] += [
        _label(name, x=left + 0.125, y=top, yanchor="top", textangle=-90)
        for left, name in {-0.25: "твёрдые", **LIQUIDITY}.items()
    ]
    layout["annotations"].append(_label("пластичные", x=0.5, y=SANDY_LOAM[0], yanchor="bottom"))
    yield figure


def grading(population: Population, state: str | None) -> Iterator[Json]:
    found: dict[str, list[Curve]] = defaultdict(list)
    columns = ("pk", "sample", "calculation__result__common_conditions", "calculation__result__charts")
    rows = population.series.filter(method="grading").order_by("pk").values_list(*columns)
    for series, sample, conditions, charts in rows:
        if charts and sample in population.places:
            trace, manual = charts[0]["traces"][0], population.manual.get((series, None, "", ""))
            curve = (population.places[sample], trace["x"], trace["y"], manual.reason if manual else None)
            found[pack({"method": "grading"} | conditions)].append(curve)
    if (chosen := _closest(found, state)) is None:
        return
    data = [
        _curves(group, curves, excluded)
        for group in reversed(population.groups)
        for excluded in (False, True)
        if (curves := [c for c in found[chosen] if c[0].element == group.id and (c[3] is not None) == excluded])
    ]
    x = screen.axis(Heading(label="Диаметр частиц", symbol="d", unit="мм"), from_zero=False, log=True)
    x |= {"dtick": "D2", "tickformat": "~g"}
    y = plots.axis(Heading(label="Частиц мельче d", unit="%"), range=[0, 102])
    yield plots.figure("grading", _titled("Гранулометрический состав", chosen), data, x, y)


def _curves(group: Group, curves: list[Curve], excluded: bool) -> Json:
    """One trace, broken between samples: hundreds of traces would take the browser seconds."""
    points: list[tuple[float | None, float | None, int | None, str]] = []
    for place, sizes, shares, reason in curves:
        for size, share in zip(sizes, shares, strict=True):
            text = plots.hover(place, group, f"Мельче {show(size)} мм: {show(share, '0.1')} %", reason)
            points.append((size, round(share, 3), place.id, text))
        points.append((None, None, None, ""))
    colour = plots.EXCLUDED if excluded and not group.position else plots.colour(group)
    return dict(zip(("x", "y", "customdata", "hovertext"), map(list, zip(*points, strict=True)), strict=True)) | {
        "type": "scatter",
        "mode": "lines+markers",
        "name": plots.plain(group.title) + (": исключены инженером" if excluded else ""),
        "legendrank": group.position + 1,
        "hoverinfo": "text",
        "line": {"color": colour, "width": 0.8, "dash": "dot" if excluded else "solid"},
        "marker": {"color": colour, "size": 5},
    }
