"""The tables of annex А and the chart of annex Г."""

import numpy as np

from ...constructions.linear import range_handles
from ...result import Chart, Handle, Heading, Table, Trace
from ...units import MPA_PER_KN_CM2
from ..rock import SHORT_STATES
from .curve import Curve, area_cm2
from .moduli import RANGE
from .specimen import Tested

_SIGMA = Heading(label="Напряжение", symbol="σ", unit="МПа")
_MOST_UNFOLDED = 3


def tables(tests: list[Tested]) -> list[Table]:
    failures = Table(
        title="Разрушение образцов",
        headings=[
            Heading(label="№"),
            Heading(label="Состояние"),
            Heading(label="Разрушающая сила", symbol="F", unit="кН", step="0.001"),
            Heading(label="Отн. деформация", symbol="ε", unit="%", step="0.01"),
            Heading(label="Площадь", symbol="A", unit="см²", step="0.01"),
            Heading(label="Как найдена площадь"),
            Heading(label="Прочность до округления", symbol="F/A", unit="МПа", step="0.001"),
        ],
        rows=[
            [
                *(str(test.trial.index + 1), SHORT_STATES[test.state], failure.force_kn),
                *(failure.strain and 100 * failure.strain, failure.area_cm2, failure.area_from, failure.rc),
            ]
            for test in tests
            if (failure := test.failure)
        ],
    )
    secants = Table(
        title="Приращения для модулей",
        headings=[
            Heading(label="№"),
            Heading(label="Ветвь"),
            Heading(label="Начало диапазона", symbol="σ_{н}", unit="МПа", step="0.001"),
            Heading(label="Конец диапазона", symbol="σ_{к}", unit="МПа", step="0.001"),
            Heading(label="Прирост продольной деформации", symbol="Δε_{1}", unit="%", step="0.0001"),
            Heading(label="Прирост поперечной деформации", symbol="Δε_{2}", unit="%", step="0.0001"),
        ],
        rows=[
            [
                *(str(test.trial.index + 1), "разгрузка" if secant.unloading else "нагружение", *secant.stress),
                *(100 * (ends[1] - ends[0]) if ends else None for ends in (secant.axial, secant.lateral)),
            ]
            for test in tests
            for secant in test.secants or ()
        ],
    )
    return [table for table in (failures, secants) if table.rows]


def charts(tests: list[Tested], picked: set[int | None]) -> list[Chart]:
    """`picked` are the specimens whose failure is a point of their curve."""
    for_moduli = [(test, test.curve) for test in tests if test.curve and test.secants is not None]
    section = "Графики для модулей" if len(for_moduli) > _MOST_UNFOLDED else ""
    curves = _curves([test for test in tests if test.secants is None or test.trial.index in picked], picked)
    return [curves] * bool(curves.traces) + [_strains(test, curve, section) for test, curve in for_moduli]


def _curves(tests: list[Tested], picked: set[int | None]) -> Chart:
    traces, several_states = [], len({test.state for test in tests}) > 1
    for test in tests:
        index, failure = test.trial.index, test.failure
        if test.curve:
            name = f"№ {index + 1}" + (f", {SHORT_STATES[test.state]}" if several_states else "")
            traces.append(
                Trace(name=name, x=(100 * test.curve.axial).tolist(), y=test.curve.stress.tolist(), colour=index)
            )
        if failure and failure.picked and failure.strain is not None:
            stress = MPA_PER_KN_CM2 * failure.force_kn / area_cm2(test.trial)
            traces.append(Trace(name="", x=[100 * failure.strain], y=[stress], style="mark", colour=index))
    return Chart(
        key="curves",
        title="Кривые сжатия",
        x=Heading(label="Относительная продольная деформация", symbol="ε_{1}", unit="%"),
        y=Heading(label="Напряжение", symbol="F/A_{0}", unit="МПа"),
        traces=traces,
        handles=[
            Handle(pick="failure", specimen=test.trial.index, colour=test.trial.index)
            for test in tests
            if test.trial.index in picked
        ],
    )


def _strains(test: Tested, curve: Curve, section: str) -> Chart:
    """Lateral strain goes to the left of the stress axis, and axial to the right."""
    index, known = test.trial.index, ~np.isnan(curve.lateral)
    traces = [Trace(name="ε_{1}, продольная", x=(100 * curve.axial).tolist(), y=curve.stress.tolist())]
    if known.any():
        lateral = (-100 * curve.lateral[known]).tolist()
        traces.append(Trace(name="ε_{2}, поперечная (влево)", x=lateral, y=curve.stress[known].tolist(), colour=1))
    for secant in test.secants or ():
        for ends, scale, colour in ((secant.axial, 100, 0), (secant.lateral, -100, 1)):
            if ends:
                x, y = [scale * end for end in ends], list(secant.stress)
                traces.append(Trace(name="", x=x, y=y, style="guide", colour=colour))
                traces.append(Trace(name="", x=x, y=y, style="mark", colour=colour))
    return Chart(
        key=f"strains_{index}",
        title=f"Образец {index + 1}. Графики ε_{{2}} = f(σ) и ε_{{1}} = f(σ)",
        x=Heading(label="Относительная деформация", symbol="ε", unit="%"),
        y=_SIGMA,
        traces=traces,
        handles=range_handles(RANGE, index, colour=2),
        section=section,
    )
