"""Figure Б.1. Figure Б.2 is drawn with the fit, in `strength`."""

from ...numbers import show
from ...result import Chart, Handle, Heading, Trace
from ...strength import TAU
from .specimen import Shear


def shear_curves(shears: list[Shear]) -> Chart:
    traces, handles = [], []
    for shear in shears:
        if shear.curve is None:
            continue
        name = f"№ {shear.index + 1}: σ = {show(shear.sigma, '0.001')} МПа" + (", повт." if shear.residual else "")
        traces.append(Trace(name=name, x=shear.curve.tau.tolist(), y=shear.curve.mm.tolist(), colour=shear.index))
        handles.append(Handle(pick="failure", specimen=shear.index, axis="y", colour=shear.index))
        if shear.tau is not None and shear.failure_mm is not None:
            traces.append(Trace(name="", x=[shear.tau], y=[shear.failure_mm], style="mark", colour=shear.index))
    return Chart(
        key="curves",
        title="График l = f(τ)",
        x=TAU,
        y=Heading(label="Деформация среза", symbol="l", unit="мм"),
        traces=traces,
        handles=handles,
        y_down=True,
    )
