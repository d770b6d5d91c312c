"""Blade pressuremeter: GOST 20276.6-2020."""

import numpy as np

from ...fields import SpecimenInputs, inputs_of
from ...journal import Journal
from ...method import Method
from ...numbers import exceeds, show
from ...result import Result
from ...trial import Scope, Trial, each
from . import checks, output
from .inputs import COMPUTED, DENSITIES, SANDS, SOILS, Params, Readings
from .line import Line, averaging_line, from_overburden
from .programme import Programme, advise, programme_of
from .rules import RULES
from .steps import Step, first_loading, first_reloading, read_steps

TABLE_7 = {1: 0.95, 1.5: 1.1, 2: 1.3, 3: 1.5, 4: 1.7, 5: 1.8}  # ω by l/b
PLAUSIBLE_E_MPA = (0.05, 1000)
_NEEDED = ("blade_length_mm", "blade_width_mm", "nu", "k_f", "overburden_mpa")


def compute(journal: Journal[Params, SpecimenInputs, Readings]) -> Result:
    params = journal.params
    # 8.4: with its factor, a fast test stands among the slow ones.
    unreduced = params.mode == "fast" and params.k_mode is None
    result = Result(name=_name(params), common_conditions={"pressuremeter_mode": "fast"} if unreduced else {})
    series, programme = Scope(params, result), programme_of(params)
    factor = _factor(series)
    checks.check_setting(series)
    advise(params, programme, result)
    if each(journal, result, lambda trial: _evaluate(trial, params, programme, factor), carried=("pressure_mpa",)):
        checks.check_description(series)
    elif not journal.specimens:
        result.note("no_readings", None, "В журнале нет отсчётов.")
    return result


def _name(params: Params) -> str | None:
    if params.soil_type is None:
        return None
    density = DENSITIES[params.density] if params.density and params.soil_type in SANDS else ""
    return ", ".join(filter(None, (SOILS[params.soil_type].capitalize(), density)))


def _factor(series: Scope[Params]) -> float | None:
    """Formula 1 with 8.4 and 8.5, but for Δp/Δu. It is in mm, as Δu is."""
    params = series.params
    length, width = params.blade_length_mm, params.blade_width_mm
    if length and width and length < width:
        raise series.error("blade_length_mm", "длина меньше ширины")
    if missing := [inputs_of(Params)[key].title for key in _NEEDED if getattr(params, key) is None]:
        series.note("missing_inputs", "8.2", f"Для модуля деформации нужно указать: {'; '.join(missing)}.")
    if length is None or width is None or params.nu is None or params.k_f is None:
        return None
    if exceeds(length / width, max(TABLE_7)):
        series.note("no_omega", "8.2", "В таблице 7 нет ω для l/b больше 5: модуль не определён.")
        return None
    omega = float(np.interp(length / width, list(TABLE_7), list(TABLE_7.values())))
    series.result.add("blade_omega", omega)
    k_a, vertical, horizontal = 1.0, params.e_oed_vertical_mpa, params.e_oed_horizontal_mpa
    if vertical and horizontal:
        k_a = vertical / horizontal  # formula 2
        series.result.add("modulus_anisotropy", k_a)
    elif vertical or horizontal:
        series.note("missing_inputs", "8.5", "Для K_{a} нужны оба одометрических модуля: модуль не определён.")
        return None
    k_mode = params.k_mode if params.mode == "fast" and params.k_mode else 1.0
    return params.k_f * k_mode * k_a * omega * (1 - params.nu**2) * width


def _evaluate(trial: Trial[SpecimenInputs], params: Params, programme: Programme, factor: float | None) -> bool | None:
    steps = read_steps(trial, params, programme)
    if not any(step.pressure for step in steps):
        trial.note("no_readings", None, "Отсчётов под нагрузкой нет: модуль деформации не определён.")
        return None
    checks.check_steps(trial, steps, params.overburden_mpa, programme)
    if running := checks.running_step(steps, params.overburden_mpa, programme):
        trial.result.advice.append(running)
    lines = {} if params.overburden_mpa is None else _lines(Scope(params, trial.result), steps, params.overburden_mpa)
    if "line_end" in lines:
        trial.out.add("line_start_mpa", lines["line_end"].start)
        trial.out.add("line_end_mpa", lines["line_end"].end)
    for key, code in (("line_end", "e_mpa"), ("reload_end", "e_reloading_mpa")):
        if factor and key in lines:
            _report(trial, code, factor / lines[key].slope)
    trial.result.tables.append(output.steps_table(steps))
    trial.result.charts.append(output.chart(steps, lines, trial.result.picks))
    return True


def _lines(series: Scope[Params], steps: list[Step], overburden: float) -> dict[str, Line]:
    settled = steps[:-1] if steps[-1].stable is False else steps  # the last step may still be running
    branches = {"line_end": first_loading(settled)}
    if reloading := first_reloading(settled):
        branches["reload_end"] = reloading
    lines = {key: averaging_line(series, from_overburden(branch, overburden), key) for key, branch in branches.items()}
    return {key: line for key, line in lines.items() if line}


def _report(trial: Trial[SpecimenInputs], code: str, modulus: float) -> None:
    if PLAUSIBLE_E_MPA[0] <= modulus <= PLAUSIBLE_E_MPA[1]:
        trial.out.add(code, modulus, step="0.5" if modulus > 10 else "0.25" if modulus >= 2 else "0.1")  # 8.6
    else:
        message = f"Модуль {show(modulus)} МПа невозможен для грунта и не принят: проверьте единицы измерения."
        trial.note("implausible_modulus", None, message)


METHOD = Method(
    name="blade_pressuremeter",
    title="Лопастной прессиометр",
    standard="ГОСТ 20276.6-2020",
    version=1,
    params=Params,
    specimen=SpecimenInputs,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("e_mpa", "e_reloading_mpa"),
    reports=("e_mpa", "e_reloading_mpa", "line_start_mpa", "line_end_mpa", "blade_omega", "modulus_anisotropy"),
    in_situ=True,
    single=True,
    compute=compute,
    rules=RULES,
)
