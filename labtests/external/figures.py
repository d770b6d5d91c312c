"""Charts of an external result."""

import math
from collections.abc import Iterator, Sequence

from ..gost.result import Chart, Heading, Trace
from .cells import number
from .kinds import Test
from .strength import Point, Strength

_CURVES = {"GRAG": ("GRAT_SIZE", "GRAT_PERP"), "CONG": ("CONS_INCF", "CONS_INCE")}
_AXES = {
    "GRAG": (Heading(label="Диаметр частиц", symbol="d", unit="мм"), Heading(label="Частиц мельче d", unit="%")),
    "CONG": (Heading(label="Давление", symbol="p", unit="кПа"), Heading(label="Коэффициент пористости", symbol="e")),
    "SHBG": (Heading(label="Нормальное напряжение", symbol="σ", unit="кПа"), Heading(label="", symbol="τ", unit="кПа")),
    "TREG": (
        Heading(label="Эффективное напряжение", symbol="σ′", unit="кПа"),
        Heading(label="", symbol="τ", unit="кПа"),
    ),
}
_TITLES = {"GRAG": "Кривая состава", "CONG": "График e = f(p)", "SHBG": "График τ = f(σ)", "TREG": "Круги Мора"}


def chart(kind: str, tests: Sequence[Test], lines: Sequence[Strength]) -> Chart | None:
    curved = kind in _CURVES
    traces = list(_curves(kind, tests) if curved else _envelopes(lines, circles=kind == "TREG"))
    if not traces:
        return None
    return Chart(
        key=kind,
        title=_TITLES[kind],
        x=_AXES[kind][0],
        y=_AXES[kind][1],
        traces=traces,
        x_log=curved,
        x_from_zero=not curved,
        y_from_zero=kind != "CONG",
        same_scale=kind == "TREG",
    )


def _xy(points: Sequence[Point]) -> dict[str, list[float]]:
    return {"x": [x for x, _ in points], "y": [y for _, y in points]}


def _curves(kind: str, tests: Sequence[Test]) -> Iterator[Trace]:
    for colour, test in enumerate(tests):
        pairs = ([number(row.get(name)) for name in _CURVES[kind]] for row in test["rows"])
        if points := [(x, y) for x, y in pairs if x is not None and x > 0 and y is not None]:
            name = f"Образец {colour + 1}" if len(tests) > 1 else ""
            yield Trace.model_validate(
                {"name": name, "colour": colour} | _xy(sorted(points) if kind == "GRAG" else points)
            )


def _envelopes(lines: Sequence[Strength], circles: bool) -> Iterator[Trace]:
    for colour, line in enumerate(item for item in lines if item.points):
        prefix = f"{line.title}: " if len(lines) > 1 else ""
        drawn: list[tuple[str, str, Sequence[Point]]] = [("", "points", line.points)]
        if circles:
            angles = [math.pi * step / 60 for step in range(61)]
            drawn = [("", "line", [(s + t * math.cos(a), t * math.sin(a)) for a in angles]) for s, t in line.points]
        end, phi, c = max(x for x, _ in line.points), number(line.phi), number(line.c)
        reported = (phi, c) if phi is not None and c is not None and abs(phi) < 89 else None
        for name, style, found in (("по данным лаборатории", "line", reported), ("пересчёт", "dashed", line.fitted)):
            if found:
                ends = [(0, found[1]), (end, found[1] + end * math.tan(math.radians(found[0])))]
                drawn.append((prefix + name, style, ends))
        for name, style, points in drawn:
            shade = 3 * colour + (1 if style == "dashed" else 0 if name else 2)
            yield Trace.model_validate({"name": name, "style": style, "colour": shade} | _xy(points))
