"""The table of annex А and the charts of annex М.2."""

import numpy as np

from ...result import Chart, Heading, Table, Trace
from .inputs import Params
from .leaching import Leaching
from .schemes import ONSET_STRAIN, Difference
from .specimen import FILTRATION, LOADING, SOAKING, Test

_PRESSURE = Heading(label="Давление", symbol="p", unit="МПа")
_COLLAPSE = Heading(label="Отн. просадочность", symbol="ε_{sl}", step="0.001")
_SUFFUSION = Heading(label="Отн. суффозионное сжатие", symbol="ε_{sf}", step="0.001")
_CURVES = {"natural": "Природная влажность", "saturated": "Водонасыщенный", "leached": "Выщелоченный"}
_SYMBOLS = {"natural": "ε_{w}", "saturated": "ε_{sat}", "leached": "ε_{выщ}"}
_PHASES = {LOADING: "нагружение", SOAKING: "просадка", FILTRATION: "суффозионное сжатие"}


def curves_table(tests: list[Test], squeeze: float, sl: Difference | None, sf: Difference | None) -> Table:
    headings = [
        _PRESSURE,
        *(
            Heading(label=f"Отн. сжатие ({_CURVES[t.state].lower()})", symbol=_SYMBOLS[t.state], step="0.0001")
            for t in tests
        ),
    ]
    rows: list[list[float | str | None]] = []
    for p in np.unique(np.concatenate([test.curve[0] for test in tests])).tolist():
        strains = [None if (strain := test.at(p)) is None else strain / squeeze for test in tests]
        if p or any(strains):
            rows.append([p, *strains, *(curve.at(p) for curve in (sl, sf) if curve)])
    headings += [heading for heading, curve in ((_COLLAPSE, sl), (_SUFFUSION, sf)) if curve]
    return Table(title="Относительное сжатие по ступеням", headings=headings, rows=rows)


def stages_table(test: Test, h_ng: float, numbered: bool) -> Table:
    return Table(
        title="Ступени и этапы" + (f", образец {test.trial.index + 1}" if numbered else ""),
        headings=[
            Heading(label="Этап"),
            _PRESSURE,
            Heading(label="Деформация", symbol="Δh", unit="мм", step="0.001"),
            Heading(label="Отн. сжатие", symbol="ε", step="0.0001"),
            Heading(label="За этап", symbol="Δε", step="0.0001"),
        ],
        rows=[
            [_PHASES[stage.phase], stage.pressure, stage.after, stage.after / h_ng, (stage.after - stage.before) / h_ng]
            for stage in test.stages
            if stage.pressure
        ],
    )


def strain_chart(tests: list[tuple[Test, float]], params: Params) -> Chart:
    """Each test comes with its hng."""
    traces = []
    numbered = params.scheme == "one_curve" and len(tests) > 1
    for test, h_ng in tests:
        p, strain = test.curve
        number = f"№ {test.trial.index + 1}: " if numbered else ""
        y = (strain * test.height / h_ng).tolist()
        traces.append(Trace(name=number + _CURVES[test.state], x=p.tolist(), y=y, colour=test.trial.index))
        traces += [
            Trace(
                name=number + _PHASES[stage.phase].capitalize(),
                x=[stage.pressure] * 2,
                y=[stage.before / h_ng, stage.after / h_ng],
                colour=2 + stage.phase,
            )
            for stage in test.stages
            if stage.phase != LOADING and stage.pressure
        ]
    if params.free_swell is not None and params.scheme == "three_curves":  # 5.5.5.2
        traces.append(Trace(name="Свободное набухание", x=[0], y=[-params.free_swell], style="points", colour=5))
    y_axis = Heading(label="Относительное сжатие", symbol="ε")
    return Chart(key="strain", title="График ε = f(p)", x=_PRESSURE, y=y_axis, traces=traces, y_down=True)


def onset_chart(sf: Difference, p_sf: float | None) -> Chart:
    traces = [Trace(name="ε_{sf}", x=sf.p.tolist(), y=sf.strain.tolist())]
    if p_sf:
        traces += [
            Trace(name="", x=[0, p_sf, p_sf], y=[ONSET_STRAIN, ONSET_STRAIN, 0], style="guide", colour=1),
            Trace(name="p_{sf} при ε_{sf} = 0,01", x=[p_sf], y=[ONSET_STRAIN], style="mark", colour=1),
        ]
    return Chart(key="onset", title="График ε_{sf} = f(p)", x=_PRESSURE, y=_SUFFUSION, traces=traces, y_down=True)


def leaching_chart(leaching: Leaching, h_ng: float) -> Chart:
    y = (leaching.settlement / h_ng).tolist()
    curves = (("В процессе опыта", leaching.running), ("Откорректированная", leaching.corrected))
    return Chart(
        key=f"leaching_{leaching.index}",
        title=f"График ε_{{sf}} = f(β_{{t}}), образец {leaching.index + 1}",
        x=Heading(label="Степень выщелачивания солей", symbol="β_{t}"),
        y=_SUFFUSION,
        traces=[
            Trace(name=name, x=beta.tolist(), y=y, colour=colour)
            for colour, (name, beta) in enumerate(curves)
            if beta is not None
        ],
        y_down=True,
    )
