"""The charts of a block: its points, its line and the line's confidence band."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..gost.catalogue import CATALOGUE
from ..gost.result import Chart, Heading, Trace
from ..gost.statistics.regression import Axes, screened_line
from ..gost.statistics.shear import SHEAR
from . import wording
from .blocks import Block

CONFIDENCE = 0.95
_SHEAR_LABELS = ("Нормальное напряжение", "Сопротивление срезу")
_LINES = (("Нормативная", ""), ("Расчётная, α = 0,95", "_95"))


def _points(block: Block, x: Sequence[float], y: Sequence[float]) -> Iterator[Trace]:
    excluded = set(block.summary.excluded)
    kept, outliers = set(range(len(x))) - excluded, excluded - block.manual.keys()
    for name, style, positions in (
        ("Опытные точки", "points", kept),
        ("Выбросы", "rejected", outliers),
        ("Исключены вручную", "mark", block.manual.keys()),
    ):
        if own := sorted(positions):
            fields = {"name": name, "style": style, "x": [x[at] for at in own], "y": [y[at] for at in own]}
            yield Trace.model_validate(fields | {"colour": int(style == "mark")})


def _band(block: Block, x: Sequence[float], y: Sequence[float], axes: Axes) -> list[Trace]:
    """Each edge holds over the design range with the confidence named. V(α, λ) is for straight edges."""
    fit, _ = screened_line([(x[at], y[at]) for at in block.offered], axes, block.rules)
    if fit is None or not {"tan_phi_95", "lower_95"} & block.summary.values.keys():
        return []
    span = block.span or fit.tested
    along, factor = list(span), fit.factor(CONFIDENCE, span)
    return [
        Trace(
            name=name, x=along, y=[fit.at(at) + sign * fit.delta(at, factor) for at in along], style="guide", colour=2
        )
        for name, sign in (("Доверительная полоса, α = 0,95", -1), ("", 1))
    ]


def _lines(block: Block, slope: str, intercept: str, end: float, note: str = "") -> Iterator[Trace]:
    values = block.summary.values
    for name, ending in _LINES:
        if slope + ending in values:
            y = [values[slope + ending] * at + values[intercept + ending] for at in (0, end)]
            yield Trace(name=name + note, x=[0, end], y=y, style="dashed" if ending else "line", colour=5)


def pooled_chart(block: Block) -> Chart:
    (x, y), (x_symbol, y_symbol) = block.columns, wording.stress_symbols(block)
    keys = ("principal_n", "principal_m_mpa") if block.principal else ("tan_phi", "c_mpa")
    labels = ("Боковое напряжение", "Осевое напряжение") if block.principal else _SHEAR_LABELS
    end = max(*x, block.span[1] if block.span else 0)
    return Chart(
        key="pooled",
        title="Все точки совместно",
        x=Heading(label=labels[0], symbol=x_symbol, unit="МПа"),
        y=Heading(label=labels[1], symbol=y_symbol, unit="МПа"),
        traces=[*_points(block, x, y), *_lines(block, *keys, end), *_band(block, x, y, SHEAR)],
        same_scale=not block.principal,
    )


def circles_chart(points: Block, adopted: Block) -> Chart:
    """Mohr's circles of a triaxial block, each marked where an envelope at the adopted φ would touch it."""
    angles, phi = np.linspace(0, math.pi, 37), math.atan(adopted.summary.values.get("tan_phi", 0))
    circles = [((major + minor) / 2, (major - minor) / 2) for minor, major in zip(*points.columns, strict=True)]
    traces = [
        Trace(
            name="", x=(centre - radius * np.cos(angles)).tolist(), y=(radius * np.sin(angles)).tolist(), style="guide"
        )
        for position, (centre, radius) in enumerate(circles)
        if position not in points.summary.excluded
    ]
    x = [centre - radius * math.sin(phi) for centre, radius in circles]
    traces += _points(points, x, [radius * math.cos(phi) for _, radius in circles])
    traces += _lines(adopted, "tan_phi", "c_mpa", max(centre for centre, _ in circles))
    return Chart(
        key="circles",
        title=f"Круги Мора и огибающая {wording.procedure(adopted).lower()}",
        x=Heading(label=_SHEAR_LABELS[0], symbol=wording.stress_symbols(points)[0].partition("_")[0], unit="МПа"),
        y=Heading(label="Касательное напряжение", symbol="τ", unit="МПа"),
        traces=traces,
        same_scale=True,
    )


def trend_chart(block: Block) -> Chart:
    item, values, measured = CATALOGUE[block.code], block.summary.values, block.columns[0]
    traces = list(_points(block, measured, block.depths))
    if "top_m" in values:
        depths = [values["top_m"], values["bottom_m"]]
        line = [values["slope_per_m"] * depth + values["intercept"] for depth in depths]
        traces.append(Trace(name="Нормативная", x=line, y=depths, style="line", colour=5))
    band = _band(block, block.depths, measured, Axes("h", "X", "a", "b", strength=False))
    return Chart(
        key="trend",
        title=f"{item.label}: изменение с глубиной",
        x=Heading(label=item.label, symbol=item.symbol, unit=item.unit),
        y=Heading(label="Глубина", symbol="h", unit="м"),
        traces=traces + [edge.model_copy(update={"x": edge.y, "y": edge.x}) for edge in band],
        y_down=True,
        x_from_zero=False,
        y_from_zero=False,
    )
