"""From parallel determinations to one value of each measured property."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...catalogue import CATALOGUE
from ...fields import inputs_of
from ...journal import InputError, Problem
from ...numbers import exceeds, round_to, show
from ...readings import Floats, Sheet
from ...result import Heading, Result
from . import weighings
from .inputs import TABLES, Params, Readings
from .tables import open_table

GOST_5180 = "ГОСТ 5180"


@dataclass(frozen=True)
class Determination:
    code: str
    formula: Callable[[Sheet, str], Floats]
    last: str  # the weighing at which an impossible result is reported


DETERMINATIONS = {
    "moisture": Determination("w_pct", weighings.moisture, "moisture_dry_g"),
    "liquid": Determination("w_l_pct", weighings.moisture, "liquid_dry_g"),
    "plastic": Determination("w_p_pct", weighings.moisture, "plastic_dry_g"),
    "ring": Determination("rho_g_cm3", weighings.ring, "ring_full_g"),
    "paraffin": Determination("rho_g_cm3", weighings.paraffin, "paraffin_submerged_g"),
    "pycnometer": Determination("rho_s_g_cm3", weighings.pycnometer, "pycnometer_full_g"),
    "organic": Determination("i_r_pct", weighings.ignition, "organic_ignited_g"),
    "total": Determination("w_tot_pct", weighings.moisture, "total_dry_g"),
    "neutral": Determination("rho_g_cm3", weighings.neutral, "neutral_submerged_g"),
}
MEASURED = tuple(dict.fromkeys(item.code for item in DETERMINATIONS.values()))


def _heading(code: str) -> Heading:
    """A digit finer than the result, so that the difference between parallels can be seen."""
    item = inputs_of(Params)[code]
    return Heading(label=item.label, symbol=item.symbol, unit=item.unit, step=CATALOGUE[code].step[:-1] + "01")


COMPUTED = {f"{table}_value": _heading(item.code) for table, item in DETERMINATIONS.items()}


def measure(params: Params, readings: Readings | None, result: Result) -> dict[str, float]:
    """Each property that was weighed or typed."""
    found = _determine(readings, result) if readings else {}
    values, problems = {}, []
    for code in MEASURED:
        typed = getattr(params, code)
        if code in found:
            values[code] = mean = float(np.concatenate(list(found[code].values())).mean())
            item = CATALOGUE[code]
            if typed is not None and round_to(typed, item.step) != round_to(mean, item.step):
                message = (
                    f"по взвешиваниям выходит {show(mean, item.step)} {item.unit}; очистите поле или исправьте таблицу"
                )
                problems.append(Problem(f"params.{code}", message))
        elif typed is not None:
            values[code] = typed
    if problems:
        raise InputError(*problems)
    limits = "w_l_pct" in values and "w_p_pct" in values
    sand = bool(params.non_plastic) or (limits and 0 <= round_to(values["w_l_pct"] - values["w_p_pct"], "0.1") < 1)
    for code, tables in found.items():
        _check(code, tables, result, sand=sand)
    return values


def _determine(readings: Readings, result: Result) -> dict[str, dict[str, Floats]]:
    """The finished determinations, by property and table. The errors of all the tables are raised at once."""
    found, problems = dict[str, dict[str, Floats]](), list[Problem]()
    for table, item in DETERMINATIONS.items():
        sheet = open_table(readings, result, table, TABLES[table])
        if not len(sheet):
            continue
        try:
            values = item.formula(sheet, table)
            _refuse_impossible(sheet, item, values)
        except InputError as error:
            problems += error.problems
            continue
        result.specimens[0].columns[f"{table}_value"] = sheet.spread(values)
        waiting = np.isnan(values)
        if waiting.any():
            rows = ", ".join(map(str, sheet.rows[waiting][:20] + 1))
            message = f"{TABLES[table]}: не закончены и в расчёт не вошли определения в строках {rows}."
            result.note(f"{table}_unfinished", None, message)
        if not waiting.all():
            found.setdefault(item.code, {})[table] = values[~waiting]
    if problems:
        raise InputError(*problems)
    return found


def _refuse_impossible(sheet: Sheet, item: Determination, values: Floats) -> None:
    """A weighed value has the limits of a typed one."""
    limits = inputs_of(Params)[item.code]
    span = f"от {show(limits.low)} до {show(limits.high)} {limits.unit}"
    wrong = (values < (limits.low or 0)) | (values > (limits.high or np.inf))
    sheet.refuse(item.last, wrong, f"{limits.symbol} выходит за возможные пределы ({span}); проверьте всю строку")


def _check(code: str, tables: dict[str, Floats], result: Result, *, sand: bool) -> None:
    table, values = next(iter(tables)), np.concatenate(list(tables.values()))
    heading = COMPUTED[f"{table}_value"]
    allowed = allowed_difference(code, round_to(values.mean(), CATALOGUE[code].step), sand=sand)
    if len(values) < 2:
        message = f"{heading.label}: одно определение, а нужно не менее двух параллельных."
        result.note(f"{table}_too_few", GOST_5180 if allowed else None, message)
    elif allowed and exceeds(spread := round_to(float(np.ptp(values)), heading.step or "0.001"), allowed):
        message = (
            f"{heading.label}: параллельные определения расходятся на {show(spread, heading.step)} {heading.unit} "
            f"при допустимых {show(allowed)}. Принято среднее; определение следует повторить."
        )
        result.note(f"{table}_difference", GOST_5180, message)


def allowed_difference(code: str, mean: float, *, sand: bool) -> float | None:
    match code:
        case "w_pct" | "w_tot_pct":
            return next((most for bound, most in ((5, 0.2), (10, 0.6), (50, 2.0), (100, 4.0)) if mean <= bound), 5.0)
        case "w_l_pct":
            return 2.0 if mean < 80 else 4.0
        case "w_p_pct":
            return 2.0 if mean < 40 else 4.0
        case "rho_g_cm3":
            return 0.04 if sand else 0.03
        case "rho_s_g_cm3":
            return 0.02 if mean < 2.75 else 0.03
    return None
