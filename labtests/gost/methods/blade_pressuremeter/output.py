"""The table of steps and the chart of annex В."""

from itertools import groupby

from ...result import Chart, Handle, Heading, Pick, Table, Trace
from .line import Line
from .steps import Step

MM_PER_UNIT = (400, 10)  # 0.1 MPa is 40 mm, and 1 mm is 10 mm
_PRESSURE = Heading(label="Давление на грунт", symbol="p", unit="МПа", step="0.001")
_DISPLACEMENT = Heading(label="Перемещение", symbol="u", unit="мм", step="0.01")
_BRANCHES = {"loading": "нагружение", "unloading": "разгрузка", "reloading": "повторное нагружение"}
_VERDICTS = {True: "достигнута", False: "не достигнута", None: None}
_LINES = {"line_end": ("Осредняющая прямая", 3), "reload_end": ("Прямая повторного нагружения", 4)}


def steps_table(steps: list[Step]) -> Table:
    rows: list[list[float | str | None]] = []
    before = 0.0
    for step in steps:
        if step.pressure or rows:
            moved = [step.pressure, step.displacement, step.displacement - before]
            rows.append([_BRANCHES[step.branch], *moved, step.held, step.creep, _VERDICTS[step.stable]])
        before = step.displacement
    headings = [
        Heading(label="Ветвь"),
        _PRESSURE,
        _DISPLACEMENT,
        Heading(label="За ступень", symbol="Δu", unit="мм", step="0.01"),
        Heading(label="Выдержка", unit="мин"),
        Heading(label="За время стабилизации", unit="мм", step="0.01"),
        Heading(label="Условная стабилизация"),
    ]
    used = [column for column in range(len(headings)) if any(row[column] is not None for row in rows)]
    return Table(
        title="Ступени давления",
        headings=[headings[column] for column in used],
        rows=[[row[column] for column in used] for row in rows],
    )


def chart(steps: list[Step], lines: dict[str, Line], picks: list[Pick]) -> Chart:
    traces: list[Trace] = []
    last: list[Step] = []
    for branch, run in groupby(steps, key=lambda step: step.branch):
        points = [*last, *run]
        last = points[-1:]
        x, y = [step.pressure for step in points], [step.displacement for step in points]
        colour = list(_BRANCHES).index(branch)
        name = "" if any(trace.colour == colour for trace in traces) else _BRANCHES[branch].capitalize()
        traces.append(Trace(name=name, x=x, y=y, colour=colour))
    for key, line in lines.items():
        name, colour = _LINES[key]
        x = [line.start, line.end]
        y = [line.at(pressure) for pressure in x]
        traces.append(Trace(name=name, x=x, y=y, style="line", colour=colour))
        traces.append(Trace(name="", x=x, y=y, style="mark", colour=colour))
    return Chart(
        key="displacement",
        title="График u = f(p)",
        x=_PRESSURE,
        y=_DISPLACEMENT,
        traces=traces,
        handles=[Handle(pick=pick.key, specimen=None, colour=_LINES[pick.key][1]) for pick in picks],
        y_down=True,
        mm_per_unit=MM_PER_UNIT,
    )
