"""The table of steps and the charts of annex Л."""

from dataclasses import dataclass
from itertools import groupby

from ...numbers import exceeds
from ...result import Chart, Heading, Table, Trace
from .checks import stabilised
from .steps import Step

_PRESSURE = Heading(label="Давление", symbol="p", unit="МПа")
_STRAIN = Heading(label="Относительная деформация", symbol="ε", step="0.0001")
_VOID_RATIO = Heading(label="Коэффициент пористости", symbol="e", step="0.001")
_BRANCHES = {"loading": "нагружение", "unloading": "разгрузка", "reloading": "повторное"}
_VERDICTS = {True: "достигнута", False: "не достигнута", None: None}


@dataclass(frozen=True)
class Compression:
    index: int
    steps: list[Step]
    e0: float | None

    def void_ratio(self, strain: float) -> float | None:
        return None if self.e0 is None else self.e0 - strain * (1 + self.e0)  # 5.31


def steps_table(test: Compression, hours: float | None, numbered: bool) -> Table:
    rows: list[list[float | str | None]] = []
    pressure = strain = 0.0
    for step in test.steps:
        m0 = modulus = None
        if step.pressure > pressure and exceeds(step.strain, strain):
            modulus = (step.pressure - pressure) / (step.strain - strain)
            m0 = None if test.e0 is None else (1 + test.e0) / modulus  # 5.32 with 5.31
        branch = "начало" if step.pressure == 0 and not rows else _BRANCHES[step.branch]
        verdict = _VERDICTS[stabilised(step, hours)]
        rows.append([branch, step.pressure, step.strain, test.void_ratio(step.strain), m0, modulus, verdict])
        pressure, strain = step.pressure, step.strain
    headings = [
        Heading(label="Ветвь"),
        _PRESSURE,
        _STRAIN,
        _VOID_RATIO,
        Heading(label="Коэффициент сжимаемости", symbol="m_{0}", unit="1/МПа", step="0.001"),
        Heading(label="Модуль на ступени", symbol="E_{oed}", unit="МПа", step="0.1"),
        Heading(label="Условная стабилизация"),
    ]
    used = [column for column in range(len(headings)) if any(row[column] is not None for row in rows)]
    return Table(
        title="Ступени нагружения" + (f", образец {test.index + 1}" if numbered else ""),
        headings=[headings[column] for column in used],
        rows=[[row[column] for column in used] for row in rows],
    )


def charts(tests: list[Compression]) -> list[Chart]:
    strain, void_ratio = [], []
    for test in tests:
        for trace in _branches(test, numbered=len(tests) > 1):
            strain.append(trace)
            if test.e0 is not None:
                void_ratio.append(trace.model_copy(update={"y": [test.void_ratio(value) for value in trace.y]}))
    both = [
        Chart(key="strain", title="График ε = f(p)", x=_PRESSURE, y=_STRAIN, traces=strain, y_down=True),
        Chart(
            key="void_ratio", title="График e = f(p)", x=_PRESSURE, y=_VOID_RATIO, traces=void_ratio, y_from_zero=False
        ),
    ]
    return [chart for chart in both if chart.traces]


def _branches(test: Compression, numbered: bool) -> list[Trace]:
    """One trace for each run of steps in one direction, each starting where the last one ended."""
    traces = []
    last = (0.0, 0.0)
    for branch, run in groupby(test.steps, key=lambda step: step.branch):
        points = [(step.pressure, step.strain) for step in run]
        points = points if points[0][0] == last[0] else [last, *points]
        last = points[-1]
        name = f"№ {test.index + 1}: {_BRANCHES[branch]}" if numbered else _BRANCHES[branch].capitalize()
        colour = 3 * test.index + list(_BRANCHES).index(branch)
        x, y = zip(*points, strict=True)
        traces.append(Trace(name=name, x=list(x), y=list(y), style="curve", colour=colour))
    return traces
