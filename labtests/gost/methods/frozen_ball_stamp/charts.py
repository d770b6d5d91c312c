from collections.abc import Sequence

import numpy as np

from ...result import Chart, Heading, Trace
from .imprint import LEAST_DEPTH_MM, Imprint

TIME = Heading(label="Время", symbol="t", unit="мин")


def _trace(imprint: Imprint, x: list[float], y: list[float]) -> Trace:
    return Trace(name=f"Образец {imprint.trial.index + 1}", x=x, y=y, colour=imprint.trial.index)


def penetration(imprints: Sequence[Imprint]) -> Chart:
    return Chart(
        key="penetration",
        title="Погружение шарика во времени",
        x=TIME,
        y=Heading(label="Глубина погружения", symbol="S", unit="мм"),
        traces=[_trace(item, item.minutes.tolist(), item.depth_mm.tolist()) for item in imprints],
        x_log=True,
        y_down=True,
    )


def cohesion(imprints: Sequence[Imprint]) -> Chart:
    traces = []
    for item in imprints:
        sunk = np.flatnonzero((item.depth_mm >= LEAST_DEPTH_MM) & (item.minutes >= 1))
        if len(sunk):
            traces.append(_trace(item, item.minutes[sunk].tolist(), item.cohesion(item.depth_mm[sunk]).tolist()))
    return Chart(
        key="cohesion",
        title="Эквивалентное сцепление во времени",
        x=TIME,
        y=Heading(label="Текущее сцепление", symbol="c_{t}", unit="МПа"),
        traces=traces,
        x_log=True,
    )
