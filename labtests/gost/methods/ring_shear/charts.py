"""The curves of shear: that of figure Г.1, and the whole rotation that shows the residual strength."""

import numpy as np

from ...numbers import show
from ...result import Chart, Handle, Heading, Trace
from ...strength import TAU
from .resistance import CONTINUED_DEG, Shear


def shear_curves(shears: list[Shear], *, peaks: bool) -> Chart:
    """With `peaks`, the turns that follow the shear are left to the other chart: they would flatten this one."""
    traces = []
    for shear in shears:
        curve = shear.curve
        shown = np.maximum.accumulate(curve.degrees) <= (CONTINUED_DEG if peaks else np.inf)
        x, y = curve.tau[shown].tolist(), curve.displacement[shown].tolist()
        traces.append(Trace(name=_name(shear), x=x, y=y, colour=shear.index))
        if peak := shear.peak:
            traces.append(Trace(name="", x=[peak.tau], y=[peak.displacement], style="mark", colour=shear.index))
    return Chart(
        key="curves",
        title="График l = f(τ)",
        x=TAU,
        y=Heading(label="Деформация среза", symbol="l", unit="мм"),
        traces=traces,
        handles=[
            Handle(pick="failure", specimen=shear.index, axis="y", colour=shear.index) for shear in shears if peaks
        ],
        y_down=True,
    )


def rotation_curves(shears: list[Shear]) -> Chart:
    traces = []
    for shear in shears:
        x, y = shear.curve.degrees.tolist(), shear.curve.tau.tolist()
        traces.append(Trace(name=_name(shear), x=x, y=y, colour=shear.index))
        traces += shear.residual.guide(shear.index) if shear.residual else []
    return Chart(
        key="rotation",
        title="Остаточная прочность: график τ = f(ω)",
        x=Heading(label="Угловое смещение", symbol="ω", unit="°"),
        y=TAU,
        traces=traces,
        handles=[Handle(pick="residual", specimen=shear.index, colour=shear.index) for shear in shears],
    )


def _name(shear: Shear) -> str:
    return f"№ {shear.index + 1}: σ = {show(shear.curve.sigma, '0.001')} МПа"
