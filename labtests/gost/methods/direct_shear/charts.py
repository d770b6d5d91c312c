"""The two charts of annex Б."""

from ...fitting import StrengthLine
from ...numbers import show
from ...result import Chart, Handle, Heading, Trace
from .specimen import Shear

_TAU = Heading(label="Касательное напряжение", symbol="τ", unit="МПа")


def shear_curves(shears: list[Shear]) -> Chart:
    traces = []
    for shear in shears:
        if shear.curve is not None and shear.failure_mm is not None:
            displacement, tau = shear.curve
            name = f"№ {shear.index + 1}: σ = {show(shear.sigma, '0.001')} МПа" + (", повт." if shear.residual else "")
            traces.append(Trace(name=name, x=tau.tolist(), y=displacement.tolist(), colour=shear.index))
            traces.append(Trace(name="", x=[shear.tau], y=[shear.failure_mm], style="mark", colour=shear.index))
    return Chart(
        key="curves",
        title="График l = f(τ)",
        x=_TAU,
        y=Heading(label="Деформация среза", symbol="l", unit="мм"),
        traces=traces,
        handles=[
            Handle(pick="failure", specimen=shear.index, axis="y", colour=shear.index)
            for shear in shears
            if shear.curve
        ],
        y_down=True,
    )


def envelopes(groups: list[tuple[list[Shear], StrengthLine | None]]) -> Chart:
    traces = []
    for shears, line in groups:
        residual = shears[0].residual
        sigmas = [shear.sigma for shear in shears]
        name, colour = ("Плашка по плашке", 1) if residual else ("Опытные точки", 0)
        traces.append(Trace(name=name, x=sigmas, y=[shear.tau for shear in shears], style="points", colour=colour))
        if line:
            ends = [0.0, max(sigmas)]
            name = f"τ = {show(line.tan_phi, '0.001')}·σ + {show(line.c, '0.001')}"
            traces.append(Trace(name=name, x=ends, y=[line.at(end) for end in ends], style="line", colour=colour))
    return Chart(
        key="envelope",
        title="График τ = f(σ)",
        x=Heading(label="Нормальное напряжение", symbol="σ", unit="МПа"),
        y=_TAU,
        traces=traces,
        same_scale=True,
    )
