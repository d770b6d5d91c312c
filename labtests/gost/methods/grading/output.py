"""The characteristics, table and chart of a curve."""

from itertools import pairwise

import numpy as np

from ...numbers import show
from ...result import Chart, Heading, Result, Table, Trace
from .curve import Curve

COARSER = {
    "coarser_200_pct": 200,
    "coarser_10_pct": 10,
    "coarser_2_pct": 2,
    "coarser_05_pct": 0.5,
    "coarser_025_pct": 0.25,
    "coarser_01_pct": 0.1,
}
BETWEEN = {"sand_pct": (2, 0.05), "silt_pct": (0.05, 0.002)}
CLAY_MM = 0.002


def add_contents(curve: Curve, result: Result) -> None:
    for code, size in COARSER.items():
        finer = curve.finer_than(size)
        if finer is not None and (size < 200 or curve.sizes[0] >= size):  # boulders only where they were looked for
            result.add(code, 100 - finer)
    for code, bounds in BETWEEN.items():
        upper, lower = map(curve.finer_than, bounds)
        result.add(code, None if upper is None or lower is None else upper - lower)
    result.add("clay_pct", curve.finer_than(CLAY_MM))
    if read := [size for size in (*COARSER.values(), 0.05, CLAY_MM) if curve.is_interpolated(size)]:
        message = f"Границ {'; '.join(map(show, read))} мм в анализе нет: содержание частиц для них снято с кривой."
        result.note("interpolated", None, message)
    if unknown := [size for size in COARSER.values() if size < 200 and curve.finer_than(size) is None]:
        message = f"Содержание частиц крупнее {'; '.join(map(show, unknown))} мм не определено: нет таких сит."
        result.note("no_sieve", None, message)


def add_diameters(curve: Curve, result: Result) -> None:
    d10, d60 = curve.diameter(10), curve.diameter(60)
    result.add("d10_mm", d10)
    result.add("d60_mm", d60)
    if d10 and d60:
        result.add("uniformity", d60 / d10)
        return
    missing = " и ".join(symbol for symbol, value in (("d_{10}", d10), ("d_{60}", d60)) if value is None)
    message = f"Не определены {missing}, а значит, и C_{{u}}: в этой части кривой нет измеренных точек."
    result.note("no_diameter", None, message if " и " in missing else message.replace("определены", "определён"))


def table(curve: Curve) -> Table:
    sizes = [show(size) for size in curve.sizes]
    names = [f"более {sizes[0]}", *(f"{upper}–{lower}" for upper, lower in pairwise(sizes)), f"менее {sizes[-1]}"]
    shares = (-np.diff([100, *curve.finer, 0])).tolist()
    return Table(
        title="Гранулометрический состав",
        headings=[
            Heading(label="Фракция", unit="мм"),
            Heading(label="Содержание", unit="%", step="0.1"),
            Heading(label="Мельче нижней границы", unit="%", step="0.1"),
        ],
        rows=[list(row) for row in zip(names, shares, [*curve.finer.tolist(), None], strict=True)],
    )


def chart(curve: Curve, result: Result) -> Chart:
    traces = [Trace(name="Состав", x=curve.sizes[::-1].tolist(), y=curve.finer[::-1].tolist())]
    for colour, percent in enumerate((10, 60), start=1):
        if size := result.values.get(f"d{percent}_mm"):
            traces += [
                Trace(name="", x=[curve.sizes[-1], size, size], y=[percent, percent, 0], style="guide", colour=colour),
                Trace(name=f"d_{{{percent}}}", x=[size], y=[percent], style="mark", colour=colour),
            ]
    return Chart(
        key="grading",
        title="Кривая гранулометрического состава",
        x=Heading(label="Диаметр частиц", symbol="d", unit="мм"),
        y=Heading(label="Частиц мельче d", unit="%"),
        traces=traces,
        x_log=True,
        x_from_zero=False,
    )
