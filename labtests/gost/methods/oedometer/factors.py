"""Factors that turn the oedometer modulus into other moduli."""

import numpy as np

from ...journal import InputError
from ...numbers import show
from ...result import Result
from ..soil_facts import ORGANIC
from .inputs import USUAL_RANGE_MPA, Params

BETA = {"sand": 0.8, "sandy_loam": 0.7, "loam": 0.6, "clay": 0.4}  # 5.4.6.4

# m_oed by void ratio, from secondary sources. That this is table 5.1 of SP 22.13330.2016 is unconfirmed.
M_OED = {
    "sandy_loam": {0.45: 2.8, 0.55: 2.8, 0.65: 2.5, 0.75: 2.1, 0.85: 1.4},
    "loam": {0.45: 3.0, 0.55: 3.0, 0.65: 2.7, 0.75: 2.4, 0.85: 1.8, 0.95: 1.5, 1.05: 1.2},
    "clay": {0.65: 2.4, 0.75: 2.4, 0.85: 2.2, 0.95: 2.0, 1.05: 1.8},
}


def beta(params: Params) -> float | None:
    if params.nu is None:
        return params.beta if params.beta is not None else BETA.get(params.soil_type or "")
    from_nu = 1 - 2 * params.nu**2 / (1 - params.nu)  # 5.36
    if params.beta is not None and abs(params.beta - from_nu) > 0.01:
        raise InputError.at("params.beta", f"расходится с ν, который даёт β = {show(from_nu, '0.01')}")
    return from_nu


def m_oed(params: Params, e0: float | None, result: Result, specimen: int) -> float | None:
    if params.m_oed is not None or not params.m_oed_from_table:
        return params.m_oed
    table = None if params.soil_kind in ORGANIC else M_OED.get(params.soil_type or "")
    if table and e0 is not None and min(table) <= e0 <= max(table) and params.modulus_range_mpa == USUAL_RANGE_MPA:
        return float(np.interp(e0, list(table), list(table.values())))
    message = (
        "Табличный m_{oed} не найден: он дан для глинистых грунтов в интервале 0,1–0,2 МПа "
        "и в своих пределах коэффициента пористости."
    )
    result.note("no_m_oed", None, message, specimen)
    return None
