"""The charts of annexes У and Ф."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...numbers import show
from ...result import Chart, Handle, Heading, Trace
from .deformability import Law, step_ends
from .fast import Crushed
from .stepped import Crept
from .strength import UNDAMPED
from .viscosity import LINEAR_TO, Rheology, flow_keys

_SIGMA = Heading(label="Напряжение", symbol="σ", unit="МПа")
_STRAIN = Heading(label="Относительная продольная деформация", symbol="ε")
_SHORTENING = Heading(label="Продольная деформация", symbol="Δh", unit="мм")
_STEP_TIME = Heading(label="Время действия ступени", symbol="t", unit="ч")
_RATE_SCALE = 1e4


def _trace(name: str, x: ArrayLike, y: ArrayLike, style: str = "joined", colour: int = 0) -> Trace:
    return Trace.model_validate({"name": name, "x": x, "y": y, "style": style, "colour": colour})


def _chart(test: Crept, key: str, title: str, *, folded: str = "", **fields: Any) -> Chart:
    """Of several specimens, only the creep curves stay unfolded."""
    if len(test.trial.result.specimens) > 1:
        owner = f"Образец {test.trial.index + 1}"
        title, folded = f"{owner}. {title}", "" if key == "creep" else f"{owner}. Построения"
    return Chart(key=f"{key}_{test.trial.index}", title=title, section=folded, **fields)


def records(tests: list[Crushed]) -> list[Chart]:
    traces, handles = [], []
    for test in tests:
        index = test.trial.index
        if test.curve:
            traces.append(_trace(f"№ {index + 1}", *test.curve, colour=index))
        if test.picked:
            handles.append(Handle(pick="failure", specimen=index, colour=index))
            if test.force_kn and test.shortening_mm is not None:
                traces.append(_trace("", [test.shortening_mm], [test.force_kn], "mark", index))
    load = Heading(label="Нагрузка", symbol="F", unit="кН")
    chart = Chart(key="records", title="Запись нагружения", x=_SHORTENING, y=load, traces=traces, handles=handles)
    return [chart] if traces else []


def stepped(test: Crept) -> list[Chart]:
    found = [_creep_curve(test)]
    if test.law:
        found += [*_families(test, test.law), *_stress_functions(test, test.law)]
    if nu := test.trial.out.values.get("nu"):
        found.append(_lateral(test, nu))
    if test.rheology:
        found += [_rheological_curve(test, test.rheology), *_flows(test, test.rheology)]
    return found


def _creep_curve(test: Crept) -> Chart:
    """Figure У.1."""
    traces, start = [], 0.0
    for step in test.record.steps:
        name = f"{show(step.stress)} МПа" + (", ступень k" if step is test.k else "")
        traces.append(
            _trace("", [step.since, step.since + step.hours[0]], [start, step.mm[0]], "line", step.number - 1)
        )
        traces.append(_trace(name, step.since + step.hours, step.mm, colour=step.number - 1))
        start = float(step.mm[-1])
    handles = [] if test.rheology else [Handle(pick=UNDAMPED, specimen=test.trial.index)]
    time = Heading(label="Время от начала опыта", symbol="t", unit="ч")
    return _chart(test, "creep", "Кривая ползучести", x=time, y=_SHORTENING, traces=traces, handles=handles)


def _families(test: Crept, law: Law) -> list[Chart]:
    """Figures Ф.1 and Ф.2."""
    curves, lines, ln_t = [], [], np.log(law.hours)
    ends = ln_t[[0, -1]]
    for colour, (step, strain) in enumerate(zip(law.steps, law.axial.constant_stress, strict=True)):
        name = f"{show(step.stress)} МПа"
        curves.append(_trace(name, law.hours, strain, colour=colour))
        lines.append(_trace(name, ln_t, np.log(strain), "points", colour))
        lines.append(_trace("", ends, np.log(law.f[colour]) + law.alpha * ends, "line", colour))
    logs: dict[str, Any] = {
        "x": Heading(label="ln t"),
        "y": Heading(label="ln ε"),
        "x_from_zero": False,
        "y_from_zero": False,
    }
    return [
        _chart(test, "family", "Ползучесть при постоянных напряжениях", x=_STEP_TIME, y=_STRAIN, traces=curves),
        _chart(test, "parallel", "Определение α и f(σ)", traces=lines, **logs),
    ]


def _stress_functions(test: Crept, law: Law) -> list[Chart]:
    """Figures Ф.3 and Ф.4."""
    stress, folded = law.stress, "Нелинейная модель и поперечное расширение"
    linear = [_trace("f(σ)", stress, law.f, "points")]
    power = [_trace("ln f(σ)", np.log(stress), np.log(law.f), "points")]
    if law.e0:
        linear.append(_trace("σ/E_{0}", [0, stress[-1]], [0, stress[-1] / law.e0], "line", 1))
    if law.m and law.a0:
        ends = stress[[0, -1]]
        power.append(_trace("ln(σ/A_{0})/m", np.log(ends), np.log(ends / law.a0) / law.m, "line", 1))
    function = Heading(label="Функция напряжений", symbol="f(σ)")
    logs: dict[str, Any] = {
        "x": Heading(label="ln σ"),
        "y": Heading(label="ln f(σ)"),
        "x_from_zero": False,
        "y_from_zero": False,
    }
    return [
        _chart(test, "linear", "Линейная модель: E_{0}", x=_SIGMA, y=function, traces=linear),
        _chart(test, "power", "Нелинейная модель: A_{0} и m", folded=folded, traces=power, **logs),
    ]


def _lateral(test: Crept, nu: float) -> Chart:
    axial, lateral = step_ends(test.record, test.damped)
    traces = [
        _trace("Концы ступеней", axial, lateral, "points"),
        _trace("ν·ε", [0, axial.max()], [0, nu * axial.max()], "line", 1),
    ]
    y = Heading(label="Относительная поперечная деформация", symbol="ε_{x}")
    return _chart(
        test,
        "lateral",
        "Определение ν",
        folded="Нелинейная модель и поперечное расширение",
        x=_STRAIN,
        y=y,
        traces=traces,
    )


def _rheological_curve(test: Crept, rheology: Rheology) -> Chart:
    """Figure У.2. A step that stabilised lies on the axis."""
    rates = {step.stress: 0.0 for step in test.record.steps if step.trend.state == "stable"}
    rates |= {flow.step.stress: _RATE_SCALE * flow.per_h for flow in rheology.flows}
    traces = [_trace("Ступени", sorted(rates), [rates[stress] for stress in sorted(rates)], "points")]
    if rheology.end and rheology.threshold is not None:
        x, y = [rheology.threshold, rheology.end[0]], [0, _RATE_SCALE * rheology.end[1]]
        traces += [_trace(f"Прямая АВ, σ_{{1}} = {show(x[0], '0.001')}", x, y, "line", 1), _trace("", x, y, "mark", 1)]
    rate = Heading(label="Скорость относительной деформации", symbol="v/h", unit="0,0001/ч")
    handles = [Handle(pick=LINEAR_TO, specimen=test.trial.index, colour=1)]
    return _chart(test, "rheology", "Реологическая кривая", x=_SIGMA, y=rate, traces=traces, handles=handles)


def _flows(test: Crept, rheology: Rheology) -> list[Chart]:
    found = []
    for step in test.record.steps:
        traces = [_trace("", step.hours, step.mm)]
        for flow in rheology.flows:
            if flow.step is step:
                mm = [flow.start_mm, flow.start_mm + flow.mm_h * (flow.end_h - flow.start_h)]
                traces += [_trace("", [flow.start_h, flow.end_h], mm, style, 1) for style in ("guide", "mark")]
        chart = _chart(
            test,
            f"flow_{step.number}",
            f"Ступень {step.number}, σ = {show(step.stress)} МПа",
            folded="Участки постоянной скорости",
            x=_STEP_TIME,
            y=_SHORTENING,
            y_from_zero=False,
            traces=traces,
            handles=[Handle(pick=key, specimen=test.trial.index, colour=1) for key in flow_keys(step)],
        )
        found.append(chart)
    return found
