"""The table of steps and the charts of annex Х."""

from dataclasses import dataclass

from ...numbers import exceeds, show
from ...result import Chart, Handle, Heading, Table, Trace
from .checks import verdict
from .coefficients import BETA, Line, pick_key
from .inputs import STATES
from .steps import Step, points

_PRESSURE = Heading(label="Давление", symbol="p", unit="МПа")
_FROZEN = Heading(label="Относительная деформация", symbol="ε_{f}", step="0.0001")
_THAWED = Heading(label="Относительная деформация", symbol="ε_{th}", step="0.0001")
_HEADINGS = (
    _PRESSURE,
    Heading(label="Грунт"),
    Heading(label="Деформация", symbol="Δh", unit="мм", step="0.001"),
    _FROZEN,
    _THAWED,
    Heading(label="Сжимаемость на ступени", symbol="m_{f}", unit="1/МПа", step="0.001"),
    Heading(label="Модуль на ступени", symbol="E", unit="МПа", step="0.1"),
    Heading(label="Прирост за 12 ч", unit="мм", step="0.001"),
    Heading(label="Стабилизация"),
)
_VERDICTS = {True: "достигнута", False: "не достигнута", None: None}


@dataclass(frozen=True)
class Compression:
    index: int
    steps: list[Step]
    line: Line | None


def steps_table(test: Compression, thawing: bool, numbered: bool) -> Table:
    rows: list[list[float | str | None]] = []
    for before, step in zip([None, *test.steps], test.steps, strict=False):
        mf = None
        if not thawing and before and exceeds(grown := (step.strain or 0) - (before.strain or 0), 0):
            mf = grown / (step.pressure - before.pressure)  # 6.21
        state = STATES["thawed" if step.thawed else "frozen"] if thawing else None
        strains = (None, step.strain) if step.thawed else (step.strain, None)
        held = step.grown_mm, _VERDICTS[verdict(step)]
        rows.append([step.pressure, state, step.settlement_mm, *strains, mf, mf and BETA / mf, *held])
    used = [column for column in range(len(_HEADINGS)) if any(row[column] is not None for row in rows)]
    return Table(
        title="Ступени нагружения" + (f", образец {test.index + 1}" if numbered else ""),
        headings=[_HEADINGS[column] for column in used],
        rows=[[row[column] for column in used] for row in rows],
    )


def compression_chart(tests: list[Compression], thawing: bool, numbered: bool) -> Chart:
    traces, handles = [], []
    for test in tests:
        if not (curve := points(test.steps, thawed=thawing)):
            continue
        x, y = map(list, zip(*curve, strict=True))
        name, colour = f"Образец {test.index + 1}" if numbered else "Опытные точки", test.index
        traces.append(Trace(name=name, x=x, y=y, style="points" if thawing else "curve", colour=colour))
        if (line := test.line) is None:
            continue
        x, y = list(line.pressures), list(line.strains)
        if thawing:
            name = f"ε_{{th}} = {show(y[0], '0.001')} + {show(line.slope, '0.001')}·p"
            handles += [Handle(pick=pick_key(p), specimen=test.index, axis="y", colour=colour) for p in x]
        else:
            name = f"m_{{f}} = {show(line.slope, '0.001')} 1/МПа"
        traces.append(Trace(name=name, x=x, y=y, style="line" if thawing else "dashed", colour=colour))
        traces.append(Trace(name="", x=x[:1] if thawing else x, y=y[:1] if thawing else y, style="mark", colour=colour))
    strain = _THAWED if thawing else _FROZEN
    title = f"График {strain.symbol} = f(p)"
    return Chart(key="compression", title=title, x=_PRESSURE, y=strain, traces=traces, handles=handles, y_down=True)


def time_chart(test: Compression, numbered: bool) -> Chart:
    """Each step from its own first reading, since the clock may or may not restart."""
    traces = [
        Trace(
            name=f"{show(step.pressure)} МПа" + (", оттаявший" if step.thawed else ""),
            x=((step.minutes - step.minutes[0]) / 60).tolist(),
            y=step.mm.tolist(),
            colour=number,
        )
        for number, step in enumerate(test.steps[:12])
        if len(step.minutes) > 1
    ]
    return Chart(
        key=f"time_{test.index}",
        title="Деформация на ступенях" + (f", образец {test.index + 1}" if numbered else ""),
        x=Heading(label="Время от первого отсчёта ступени", symbol="t", unit="ч"),
        y=Heading(label="Деформация", symbol="Δh", unit="мм"),
        traces=traces,
        section="Деформация во времени",
        y_down=True,
    )
