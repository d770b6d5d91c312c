"""The two charts of annex Н.2."""

import numpy as np

from ...numbers import show
from ...readings import Floats
from ...result import Chart, Handle, Heading, Trace
from .knee import Knee

OVERSHOOT = 0.08  # of the range of moisture: the tangents are drawn a little past their meeting


def charts(index: int, w: Floats, volume: Floats, knee: Knee | None, numbered: bool) -> list[Chart]:
    measured = Trace(name="Измерения", x=w.tolist(), y=volume.tolist())

    def chart(key: str, title: str, traces: list[Trace], picks: dict[str, int], section: str = "") -> Chart:
        return Chart(
            key=f"{key}_{index}",
            title=title + (f", образец {index + 1}" if numbered else ""),
            x=Heading(label="Влажность", symbol="w", unit="д. е."),
            y=Heading(label="Объём образца", symbol="V", unit="см³"),
            traces=[measured, *traces],
            handles=[Handle(pick=pick, specimen=index, colour=colour) for pick, colour in picks.items()],
            section=section,
            y_from_zero=False,
        )

    if knee is None:
        return [chart("volume", "График V = f(w)", [], {})]
    tangents, mark = _tangents(w, knee), []
    if knee.w is not None:
        level = _level(w, volume, knee)
        mark = [Trace(name=f"w_{{y}} = {show(knee.w, '0.001')}", x=[knee.w], y=[level], style="mark", colour=3)]
    return [
        chart("volume", "График V = f(w)", [*tangents, *mark], {"knee": 3}),
        chart("tangents", "Границы ветвей", tangents, {"wet_from": 1, "wet_to": 1, "dry_from": 2}, "Касательные"),
    ]


def _tangents(w: Floats, knee: Knee) -> list[Trace]:
    low, high = float(w.min()), float(w.max())
    past = OVERSHOOT * (high - low)
    wet_end, dry_end = (low, high) if knee.meeting is None else (knee.meeting - past, knee.meeting + past)
    lines = (
        ("Касательная к ветви I", knee.wet, [max(wet_end, low), knee.wet_from or high], 1),
        ("Касательная к ветви II", knee.dry, [low, dry_end], 2),
    )
    return [
        Trace(name=name, x=ends, y=[line[0] * end + line[1] for end in ends], style="guide", colour=colour)
        for name, line, ends, colour in lines
        if line
    ]


def _level(w: Floats, volume: Floats, knee: Knee) -> float:
    """The mark sits where the tangents meet, and on the curve once it has been moved."""
    if knee.wet and knee.meeting is not None and knee.w == knee.meeting:
        return knee.wet[0] * knee.meeting + knee.wet[1]
    order = np.argsort(w)
    return float(np.interp(knee.w or 0, w[order], volume[order]))
