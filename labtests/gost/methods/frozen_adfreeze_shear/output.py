"""The table of steps, and the charts of 6.2.5.2 and 6.2.5.3."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...fitting import straight
from ...numbers import exceeds, show
from ...result import Chart, Handle, Heading, Table, Trace
from ...strength import TAU
from .fast import Fast
from .resistance import PICK, Creep, logarithms
from .steps import ENDINGS

SHIFT = Heading(label="Деформация среза", symbol="l", unit="мм")


def steps_table(creep: Creep) -> Table:
    return Table(
        title=f"Ступени нагрузки, образец {creep.index + 1}",
        headings=[
            Heading(label="Ступень", step="1"),
            Heading(label="Нагрузка", symbol="Q", unit="кН", step="0.001"),
            Heading(label="Напряжение", symbol="τ", unit="МПа", step="0.001"),
            Heading(label="Выдержка", unit="ч", step="0.1"),
            Heading(label="Деформация", symbol="l", unit="мм", step="0.001"),
            Heading(label="За последние 12 ч", unit="мм", step="0.001"),
            Heading(label="Исход"),
        ],
        rows=[
            [s.number, s.force_kn, s.tau, float(s.hours[-1]), s.final_mm, s.grown_mm, ENDINGS[s.ending]]
            for s in creep.steps
        ],
    )


def creep_curves(creep: Creep, *, alone: bool) -> Chart:
    traces, start = [], 0.0
    for step in creep.steps:
        name = f"τ = {show(step.tau, '0.001')} МПа"
        traces.append(Trace(name=name, x=(start + step.hours).tolist(), y=step.mm.tolist(), colour=step.number - 1))
        start += float(step.hours[-1])
    return Chart(
        key=f"creep_{creep.index}",
        title="Кривые ползучести" + ("" if alone else f", образец {creep.index + 1}"),
        x=Heading(label="Время от начала опыта", symbol="t", unit="ч"),
        y=SHIFT,
        traces=traces,
        section="" if alone else "Кривые ползучести",
    )


def _name(creep: Creep) -> str:
    return f"Образец {creep.index + 1}, σ = {show(creep.sigma)} МПа"


def load_chart(creeps: Sequence[Creep]) -> Chart:
    traces = []
    for creep in creeps:
        x, y = [step.tau for step in creep.steps], [step.final_mm for step in creep.steps]
        traces.append(Trace(name=_name(creep), x=x, y=y, colour=creep.index))
        if (tau := creep.resistance) is not None:
            traces.append(Trace(name="", x=[tau], y=[float(np.interp(tau, x, y))], style="mark", colour=creep.index))
    return Chart(key="load", title="График «деформация — нагрузка»", x=TAU, y=SHIFT, traces=traces)


def log_chart(creeps: Sequence[Creep]) -> Chart:
    """The steps span a small part of a decade, so the axes carry the logarithms themselves."""
    traces = []
    for creep in creeps:
        x, y = logarithms(creep.steps)
        traces += [Trace(name=_name(creep), x=x, y=y, style="points", colour=creep.index), *_branches(creep)]
    return Chart(
        key="log_log",
        title="График ln l – ln τ",
        x=Heading(label="ln τ (τ в МПа)"),
        y=Heading(label="ln l (l в мм)"),
        traces=traces,
        handles=[Handle(pick=PICK, specimen=creep.index, colour=creep.index) for creep in creeps],
        x_from_zero=False,
        y_from_zero=False,
    )


def _branches(creep: Creep) -> Iterator[Trace]:
    """A line through the steps up to the break, and one from the break through the later steps."""
    if creep.resistance is None:
        return
    x, y = logarithms([step for step in creep.steps if not exceeds(step.tau, creep.resistance)])
    if not (line := straight(x, y)):
        return
    knee = float(np.log(creep.resistance))
    xs = [x[0], knee]
    ys = [line[0] * value + line[1] for value in xs]
    x, y = logarithms([step for step in creep.steps if exceeds(step.tau, creep.resistance)])
    if x:
        run, rise = np.array(x) - knee, np.array(y) - ys[1]
        xs.append(x[-1])
        ys.append(ys[1] + float(run @ rise / (run @ run) * run[-1]))
    yield Trace(name="", x=xs, y=ys, style="guide", colour=creep.index)
    yield Trace(name="", x=xs[1:2], y=ys[1:2], style="mark", colour=creep.index)


def fast_chart(tests: Sequence[Fast]) -> Chart:
    traces = [test.record for test in tests if test.record]
    time = Heading(label="Время", symbol="t", unit="с")
    return Chart(key="fast", title="Быстрое нагружение", x=time, y=TAU, traces=traces)
