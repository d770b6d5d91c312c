"""The table of steps and the charts of annex Л."""

from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from ...consolidation.stage import three_digits
from ...numbers import exceeds, round_to, show
from ...result import Chart, Handle, Heading, Table, Trace
from .holding import Held
from .moduli import ONSET_STRAIN, Secant, small_steps
from .steps import Step, first_loading

_PRESSURE = Heading(label="Давление", symbol="p", unit="МПа")
_STRAIN = Heading(label="Относительная деформация", symbol="ε", step="0.0001")
_VOID_RATIO = Heading(label="Коэффициент пористости", symbol="e", step="0.001")
_BRANCHES = {"loading": "нагружение", "unloading": "разгрузка", "reloading": "повторное"}
_VERDICTS: dict[bool, dict[bool | None, str]] = {
    False: {True: "достигнута", False: "не достигнута"},
    True: {True: "по t100", False: "не достигнута"},
}


@dataclass(frozen=True)
class Compression:
    index: int
    steps: list[Step]
    e0: float | None
    held: list[Held]  # step for step
    secants: dict[str, Secant] = field(default_factory=dict)  # by the modulus's symbol

    def void_ratio(self, strain: float) -> float | None:
        return None if self.e0 is None else self.e0 - strain * (1 + self.e0)  # 5.31


def steps_table(test: Compression, numbered: bool) -> Table:
    rows: list[list[float | str | None]] = []
    pressure = strain = 0.0
    for step, held in zip(test.steps, test.held, strict=True):
        m0 = modulus = None
        if step.pressure > pressure and exceeds(step.strain, strain):
            modulus = (step.pressure - pressure) / (step.strain - strain)
            m0 = None if test.e0 is None else (1 + test.e0) / modulus  # 5.32 with 5.31
        branch = "начало" if step.pressure == 0 and not rows else _BRANCHES[step.branch]
        verdict = _VERDICTS[held.by_t100].get(held.verdict)
        rows.append([branch, step.pressure, step.strain, test.void_ratio(step.strain), m0, modulus, verdict])
        pressure, strain = step.pressure, step.strain
    headings = [
        Heading(label="Ветвь"),
        _PRESSURE,
        _STRAIN,
        _VOID_RATIO,
        Heading(label="Коэффициент сжимаемости", symbol="m_{0}", unit="1/МПа", step="0.001"),
        Heading(label="Модуль на ступени", symbol="E_{oed}", unit="МПа", step="0.1"),
        Heading(label="Стабилизация"),
    ]
    return _table("Ступени нагружения", test, numbered, headings, rows)


def consolidation_table(test: Compression, numbered: bool) -> Table | None:
    rows: list[list[float | str | None]] = []
    for step, held in zip(test.steps, test.held, strict=True):
        if (found := held.found) and (found.t50 or found.t90 or found.t100):
            values = (found.t50, found.t90, found.t100, found.cv_sqrt, found.cv_log)
            rounded = [round_to(value, three_digits(value)) if value else None for value in values]
            rows.append([step.pressure, *rounded, found.c_alpha])
    headings = [
        _PRESSURE,
        *(
            Heading(label=f"Время {share} % консолидации", symbol=f"t_{{{share}}}", unit="мин")
            for share in (50, 90, 100)
        ),
        Heading(label="Коэффициент консолидации по корню из времени", symbol="c_{v,√t}", unit="см²/мин"),
        Heading(label="Коэффициент консолидации по логарифму времени", symbol="c_{v,lg}", unit="см²/мин"),
        Heading(label="Коэффициент вторичной консолидации", symbol="c_{α}", step="0.0001"),
    ]
    return _table("Консолидация по ступеням", test, numbered, headings, rows) if rows else None


def _table(
    title: str, test: Compression, numbered: bool, headings: list[Heading], rows: list[list[float | str | None]]
) -> Table:
    used = [column for column in range(len(headings)) if any(row[column] is not None for row in rows)]
    return Table(
        title=title + (f", образец {test.index + 1}" if numbered else ""),
        headings=[headings[column] for column in used],
        rows=[[row[column] for column in used] for row in rows],
    )


def charts(tests: list[Compression]) -> list[Chart]:
    strain, void_ratio = [], []
    for test in tests:
        for trace in _branches(test, numbered=len(tests) > 1) + _secants(test, named=len(tests) == 1):
            strain.append(trace)
            if test.e0 is not None and trace.style == "curve":
                void_ratio.append(trace.model_copy(update={"y": [test.void_ratio(value) for value in trace.y]}))
    both = [
        Chart(key="strain", title="График ε = f(p)", x=_PRESSURE, y=_STRAIN, traces=strain, y_down=True),
        Chart(
            key="void_ratio", title="График e = f(p)", x=_PRESSURE, y=_VOID_RATIO, traces=void_ratio, y_from_zero=False
        ),
    ]
    return [chart for chart in both if chart.traces]


def onset_chart(test: Compression, p_str: float | None, numbered: bool) -> Chart:
    """The small steps and the one after them: on the whole curve they would merge into its first point."""
    curve = first_loading(test.steps)
    x, y = map(list, zip(*curve[: small_steps(curve) + 2], strict=True))
    traces = [
        Trace(name="Нагружение", x=x, y=y),
        Trace(name="ε = 0,005", x=[0, x[-1]], y=[ONSET_STRAIN] * 2, style="dashed", colour=2),
    ]
    if p_str is not None:
        strain, name = float(np.interp(p_str, x, y)), f"p_{{str}} = {show(p_str, '0.0001')} МПа"
        traces.append(Trace(name="", x=[p_str] * 2, y=[0, strain], style="guide", colour=1))
        traces.append(Trace(name=name, x=[p_str], y=[strain], style="mark", colour=1))
    return Chart(
        key=f"onset_{test.index}",
        title="Структурная прочность" + (f", образец {test.index + 1}" if numbered else ""),
        x=_PRESSURE,
        y=_STRAIN,
        traces=traces,
        handles=[Handle(pick="p_str", specimen=test.index, colour=1)],
        section="Структурная прочность" if numbered else "",
        y_down=True,
    )


def _secants(test: Compression, named: bool) -> list[Trace]:
    traces = []
    for colour, (symbol, secant) in enumerate(test.secants.items(), start=3):
        x, y = list(secant.pressures), secant.strains
        name = f"{symbol}: {show(x[0])}–{show(x[1])} МПа" if named else ""
        traces += [
            Trace(name="", x=[p, p], y=[0, eps], style="guide", colour=colour) for p, eps in zip(x, y, strict=True)
        ]
        traces.append(Trace(name="", x=x, y=y, style="line", colour=colour))
        traces.append(Trace(name=name, x=x, y=y, style="mark", colour=colour))
    return traces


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
