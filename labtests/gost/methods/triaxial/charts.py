"""The charts of annex И, with the stress paths, the volume or pore pressure, and saturation."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ... import mohr
from ...constructions.linear import range_handles
from ...numbers import show
from ...readings import Floats
from ...result import Chart, Handle, Heading, Result, Trace
from .curve import Curve
from .inputs import Params
from .specimen import Tested

MORE = "Дополнительные графики"
_STRAIN = Heading(label="Вертикальная деформация", symbol="ε_{1}", unit="%")
_PORE = Heading(label="Поровое давление", symbol="u", unit="МПа")


def draw(series: Params, tested: Sequence[Tested], line: mohr.PrincipalLine | None, result: Result) -> list[Chart]:
    curves = [(item, item.curve) for item in tested if item.curve]
    charts = [_deviator(curves, result), *_strength(series, tested, line)]
    if series.scheme == "CD":
        charts.append(_modulus(curves))
        heading = Heading(label="Объёмная деформация", symbol="ε_{v}", unit="%")
        traces = _traces(curves, lambda c: None if c.volume_strain is None else (100 * c.strain, 100 * c.volume_strain))
        title = "График ε_{v} = f(ε_{1})"
        charts.append(Chart(key="volume", title=title, x=_STRAIN, y=heading, traces=traces, y_down=True, section=MORE))
    elif series.scheme == "CU":
        traces = _traces(curves, lambda c: None if c.pore is None else (100 * c.strain, c.pore))
        title = "График u = f(ε_{1})"
        charts.append(
            Chart(key="pore", title=title, x=_STRAIN, y=_PORE, traces=traces, y_from_zero=False, section=MORE)
        )
    charts += [_paths(series, curves), _saturation(tested)]
    return [chart for chart in charts if chart.traces]


Curves = Sequence[tuple[Tested, Curve]]


def _trace(item: Tested, curve: Curve, x: Any, y: Any) -> Trace:
    """Takes arrays, so that a long log is thinned before it becomes a list."""
    name = f"№ {item.index + 1}: σ_{{3}} = {show(curve.sigma3[0], '0.001')} МПа"
    return Trace(name=name, x=x, y=y, colour=item.index)


def _traces(curves: Curves, points: Callable[[Curve], tuple[Floats, Floats] | None]) -> list[Trace]:
    return [_trace(item, curve, *xy) for item, curve in curves if (xy := points(curve))]


def _mark(item: Tested, x: float, y: float) -> Trace:
    return Trace(name="", x=[x], y=[y], style="mark", colour=item.index)


def _deviator(curves: Curves, result: Result) -> Chart:
    traces = _traces(curves, lambda curve: (curve.deviator, 100 * curve.strain))
    for item, _ in curves:
        if item.failure and item.failure.strain is not None:
            traces.append(_mark(item, item.failure.deviator, 100 * item.failure.strain))
    return Chart(
        key="curves",
        title="График ε_{1} = f(σ_{1} − σ_{3})",
        x=Heading(label="Девиатор напряжений", symbol="σ_{1} − σ_{3}", unit="МПа"),
        y=_STRAIN,
        traces=traces,
        handles=[
            Handle(pick="failure", specimen=pick.specimen, axis="y", colour=pick.specimen or 0)
            for pick in result.picks
            if pick.key == "failure"
        ],
        y_down=True,
    )


def _strength(series: Params, tested: Sequence[Tested], line: mohr.PrincipalLine | None) -> Iterator[Chart]:
    effective = series.scheme != "UU"
    circles = {
        item.index: pair
        for item in tested
        if item.failure and (pair := item.failure.effective if effective else item.failure.total)
    }
    names = [f"№ {index + 1}" for index in circles]
    families = [mohr.Family(list(circles.values()), line, colour=5, names=names, colours=list(circles))]
    yield mohr.circles_chart(families, effective=effective)
    if effective and series.for_strength:
        yield mohr.principal_chart(families, effective=True)


def _modulus(curves: Curves) -> Chart:
    traces, handles = [], []
    for item, curve in curves:
        if not (stiffness := item.stiffness):
            continue
        line, half = stiffness.line, stiffness.half
        # The flat end of the curve would squeeze the part that the moduli come from.
        reach = max(line.x_at(line.high) if line else 1, half[1] if half else 0)
        shown = slice(max(int((curve.strain <= 3 * reach).sum()), 5))
        sigma1, strain = (curve.sigma3 + curve.deviator)[shown], 100 * curve.strain[shown]
        traces.append(_trace(item, curve, sigma1, strain))
        if line:
            ends = [max(line.low, line.intercept), line.high]
            traces.append(
                Trace(name="", x=ends, y=[100 * line.x_at(end) for end in ends], style="guide", colour=item.index)
            )
        if half:
            traces.append(_mark(item, half[0], 100 * half[1]))
        handles += range_handles("modulus", item.index, "x", item.index)
    return Chart(
        key="modulus",
        title="График ε_{1} = f(σ_{1})",
        x=Heading(label="Вертикальное напряжение", symbol="σ_{1}", unit="МПа"),
        y=_STRAIN,
        traces=traces,
        handles=handles,
        x_from_zero=False,
        y_down=True,
    )


def _paths(series: Params, curves: Curves) -> Chart:
    """The tops of Mohr's circles as the load grows."""

    def path(curve: Curve) -> tuple[Floats, Floats] | None:
        if curve.pore is None and series.scheme != "UU":
            return None
        return curve.sigma3 + curve.deviator / 2 - (0 if curve.pore is None else curve.pore), curve.deviator / 2

    traces = _traces(curves, path)
    for item, _ in curves:
        if item.failure and (pair := item.failure.total if series.scheme == "UU" else item.failure.effective):
            traces.append(_mark(item, sum(pair) / 2, item.failure.deviator / 2))
    centre = "(σ_{1} + σ_{3})/2" if series.scheme == "UU" else "(σ′_{1} + σ′_{3})/2"
    return Chart(
        key="paths",
        title="Траектории напряжений",
        x=Heading(label="Центр круга Мора", symbol=centre, unit="МПа"),
        y=Heading(label="Радиус", symbol="(σ_{1} − σ_{3})/2", unit="МПа"),
        traces=traces,
        section=MORE,
        same_scale=True,
    )


def _saturation(tested: Sequence[Tested]) -> Chart:
    return Chart(
        key="saturation",
        title="Водонасыщение: u = f(σ_{3})",
        x=Heading(label="Давление в камере", symbol="σ_{3}", unit="МПа"),
        y=_PORE,
        traces=[
            Trace(name=f"№ {item.index + 1}", x=steps.cell.tolist(), y=steps.pore.tolist(), colour=item.index)
            for item in tested
            if (steps := item.saturation)
        ],
        section=MORE,
        same_scale=True,
    )
