"""εsl, εsf and psf by one curve (5.5.5.4 to 5.5.5.6) and by three (5.5.5.7 to 5.5.5.9).

`squeeze` is hng/h: every strain of 5.5 is Δh/h divided by it.
"""

from dataclasses import dataclass

import numpy as np

from ...catalogue import figures
from ...numbers import exceeds, show
from ...readings import Floats
from ...result import Part, Result
from .inputs import Params
from .specimen import FILTRATION, SOAKING, Test

ONSET_STRAIN = 0.01  # 5.5.5.9
RESOLUTION = 0.0005  # 5.5.5.10: half the last digit


@dataclass(frozen=True)
class Difference:
    """The ordinates of one curve less those of another, at the steps of both."""

    p: Floats
    strain: Floats

    def at(self, pressure: float) -> float | None:
        return None if exceeds(pressure, self.p[-1]) else float(np.interp(pressure, self.p, self.strain))


def squeeze_of(natural: Test, params: Params, result: Result) -> float | None:
    """5.5.5.1."""
    strain = None if params.overburden_mpa is None else natural.at(params.overburden_mpa)
    if strain is None:
        reason = (
            "Не задано бытовое давление"
            if params.overburden_mpa is None
            else "Образец природной влажности не нагружен до бытового давления"
        )
        message = f"{reason}: высота h_{{ng}} и относительные деформации не определены."
        result.note("no_overburden", "5.5.5.1", message, natural.trial.index)
        return None
    return 1 - strain


def one_curve(test: Test, h_ng: float, params: Params, out: Part) -> None:
    trial, soaking, filtration = test.trial, test.stage(SOAKING), test.stage(FILTRATION)
    pressure = test.stages[-1].pressure
    conditions = {"pressure_mpa": figures(pressure), "suffusion_scheme": params.scheme}
    if soaking:
        _add(out, trial.result, "eps_sl", (soaking.after - soaking.before) / h_ng, conditions)
    elif filtration:
        message = "Замачивание не записано: принято, что просадки нет, и ε_{sf} найдено по формуле 5.38."
        trial.note("no_soaking", "5.5.5.6", message)
    if filtration:
        _add(out, trial.result, "eps_sf", (filtration.after - filtration.before) / h_ng, conditions)  # 5.37, 5.38
    else:
        trial.note("no_filtration", "5.5.4.3", "Нет этапа фильтрации: суффозионное сжатие не определено.")
    wanted = params.design_pressure_mpa
    if (soaking or filtration) and wanted is not None and abs(pressure - wanted) > 0.02 * wanted:
        message = f"Задано давление {show(wanted)} МПа, а образец замочен при {show(pressure)} МПа."
        trial.note("other_pressure", "5.5.4.3", message)


def difference(lower: Test | None, upper: Test | None, squeeze: float) -> Difference | None:
    if lower is None or upper is None:
        return None
    (p1, strain1), (p2, strain2) = lower.curve, upper.curve
    p = np.union1d(p1, p2)
    p = p[p <= min(p1[-1], p2[-1])]
    return Difference(p, (np.interp(p, p1, strain1) - np.interp(p, p2, strain2)) / squeeze) if len(p) > 1 else None


def three_curves(sl: Difference | None, sf: Difference | None, params: Params, result: Result) -> None:
    known = {code: curve for code, curve in (("eps_sl", sl), ("eps_sf", sf)) if curve}
    if not known:
        return
    pressure = params.design_pressure_mpa
    if pressure is None:
        pressure = min(float(curve.p[-1]) for curve in known.values())
    for code, curve in known.items():
        if (value := curve.at(pressure)) is None:
            message = f"Не все кривые доведены до {show(pressure)} МПа: ε_{{{code[-2:]}}} не определено."
            result.note("pressure_not_reached", "5.5.4.4", message)
        else:
            _add(result, result, code, value, {"pressure_mpa": figures(pressure), "suffusion_scheme": params.scheme})
    if sf:
        result.add("p_sf_mpa", _onset(sf, result))


def _add(out: Part, result: Result, code: str, value: float, conditions: dict[str, str]) -> None:
    out.add(code, value, None, **conditions)
    if value < -RESOLUTION:
        message = f"ε_{{{code[-2:]}}} отрицательно: грунт набухает, образцы не идентичны или перепутаны кривые."
        result.note("negative_strain", None, message)


def _onset(sf: Difference, result: Result) -> float | None:
    reached = np.flatnonzero(sf.strain >= ONSET_STRAIN - 1e-12)
    if not len(reached):
        message = f"До {show(sf.p[-1])} МПа ε_{{sf}} не достигло 0,01: начальное давление не определено."
        result.note("no_onset", "5.5.5.9", message)
        return None
    first = int(reached[0])
    if first == 0:
        result.note("onset_unloaded", "5.5.5.9", "ε_{sf} достигло 0,01 уже без нагрузки: p_{sf} равно нулю.")
        return 0.0
    if first == 1:
        message = f"ε_{{sf}} достигло 0,01 на первой ступени: p_{{sf}} найдено между 0 и {show(sf.p[1])} МПа."
        result.note("early_onset", "5.5.5.9", message)
    return float(np.interp(ONSET_STRAIN, sf.strain[first - 1 : first + 1], sf.p[first - 1 : first + 1]))
