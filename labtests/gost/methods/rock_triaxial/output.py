"""The tables, and the charts of 4.4 and annex Г."""

import numpy as np

from ... import mohr
from ...constructions.linear import range_handles
from ...numbers import show
from ...readings import Floats
from ...result import Chart, Handle, Heading, Table, Trace
from ...units import area_cm2
from .checks import density
from .inputs import DEVIATOR, SIGMA1, STRAIN, STRESS_STEP
from .moduli import Stiffness
from .specimen import Core, Failure

RESIDUAL_COLOUR = 4


def tables(cores: list[Core]) -> list[Table]:
    sizes: list[list[float | str | None]] = []
    states: list[list[float | str | None]] = []
    for core in cores:
        params, number = core.trial.params, str(core.trial.index + 1)
        if params.diameter_mm and params.height_mm:
            area = area_cm2(params.diameter_mm)
            sizes.append([number, area, area * params.height_mm / 10, density(params)])
        named = [(f"пик стадии {point.stage}" if point.stage else "пик", point) for point in core.failures]
        named += [("снижение давления" if row else "остаточное", point) for row, point in enumerate(core.residuals)]
        states += [[number, name, point.sigma3, point.sigma1, point.q, point.strain] for name, point in named]
    specimen, sigma3 = Heading(label="Образец"), Heading(label="Давление", symbol="σ_{3}", unit="МПа", step=STRESS_STEP)
    measures = [
        Heading(label="Площадь", symbol="S", unit="см²", step="0.01"),
        Heading(label="Объём", symbol="V", unit="см³", step="0.1"),
        Heading(label="Плотность", symbol="ρ", unit="г/см³", step="0.01"),
    ]
    stresses = [Heading(label="Состояние"), sigma3, SIGMA1, DEVIATOR, STRAIN]
    both = [
        Table(title="Данные об образцах", headings=[specimen, *measures], rows=sizes),
        Table(title="Предельные состояния", headings=[specimen, *stresses], rows=states),
    ]
    return [table for table in both if table.rows]


def curve_charts(cores: list[Core]) -> list[Chart]:
    by_q, by_sigma1, handles = [], [], []
    for core in cores:
        if (curve := core.curve) is None:
            continue
        index, strain = core.trial.index, curve.strain
        name = _name(core, core.failures[0]) if len(core.failures) == 1 else f"№ {index + 1}"
        by_q.append(_trace(name, curve.q, strain, index))
        by_sigma1.append(_trace(name, curve.sigma1, strain, index))
        marks = [(point.q, point.strain or 0.0) for point in core.failures]
        by_q.append(Trace(name="", x=[q for q, _ in marks], y=[at for _, at in marks], style="mark", colour=index))
        for guide in core.plateau.guide(index) if core.plateau else ():
            by_q.append(guide.model_copy(update={"x": guide.y, "y": guide.x}))
        own = [pick.key for pick in core.trial.result.picks if pick.specimen == index and pick.unit == "%"]
        handles += [Handle(pick=key, specimen=index, axis="y", colour=index) for key in own]
    both = [
        Chart(key="q", title="График ε_{1} = f(q)", x=DEVIATOR, y=STRAIN, traces=by_q, handles=handles, y_down=True),
        Chart(key="sigma1", title="График ε_{1} = f(σ_{1})", x=SIGMA1, y=STRAIN, traces=by_sigma1, y_down=True),
    ]
    return both if by_q else []


def _trace(name: str, stress: Floats, strain: Floats, colour: int) -> Trace:
    """The rounding of the first load leaves a stress just under zero, which must not stretch the axis."""
    stress = np.where((stress < 0) & (stress > -0.005 * stress.max()), 0, stress)
    return Trace.model_validate({"name": name, "x": stress, "y": strain, "colour": colour})


def _name(core: Core, point: Failure) -> str:
    return f"№ {core.trial.index + 1}: σ_{{3}} = {show(point.sigma3, '0.1')} МПа"


def strength_charts(
    cores: list[Core], peak: mohr.PrincipalLine | None, residual: mohr.PrincipalLine | None
) -> list[Chart]:
    points = [(core, point) for core in cores for point in core.failures]
    if not points:
        return []
    families = [
        mohr.Family(
            [(point.sigma3, point.sigma1) for _, point in points],
            peak,
            "Пиковая прочность",
            names=[_name(core, point) for core, point in points] if len(points) <= 6 else (),
            colours=[core.trial.index + (point.stage or 1) - 1 for core, point in points] if len(points) <= 6 else (),
        )
    ]
    charts = [mohr.circles_chart(families, step=STRESS_STEP)]
    if pairs := [(point.sigma3, point.sigma1) for core in cores for point in core.residuals]:
        families.append(mohr.Family(pairs, residual, "Остаточная прочность", RESIDUAL_COLOUR))
        charts.append(
            mohr.circles_chart(families[1:], step=STRESS_STEP, key="residual", section="Остаточная прочность")
        )
    return [*charts, mohr.principal_chart(families, step=STRESS_STEP)]


def modulus_chart(found: Stiffness) -> Chart:
    traces = [_trace("Нагружение", found.q, found.strain, found.index)]
    if found.line:
        traces.append(found.line.guide("Линейный участок", found.index + 1, axis="x"))
    return Chart(
        key=f"modulus_{found.index}",
        title=f"Линейный участок, образец {found.index + 1}",
        x=DEVIATOR,
        y=STRAIN,
        traces=traces,
        handles=range_handles("modulus", found.index, "x", found.index + 1),
        section="Модуль деформации",
        y_down=True,
    )
