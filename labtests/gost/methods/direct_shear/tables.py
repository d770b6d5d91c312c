"""The pressures, times and rates that section 5.1 sets by the kind of soil."""

from dataclasses import dataclass

from ...numbers import round_to
from ...stabilisation import table_5_3
from ..soil_facts import CLAY_SOILS, ORGANIC, ends_by_t100
from .inputs import Params

FILTERING_HOLD_MIN = 10  # 5.1.4.3
PRECUT_HOLD_MIN = 10  # 5.1.4.6
HOLD_BEFORE_SHEAR_MIN = {"sand": 5, "sandy_loam": 15, "loam": 30, "clay": 30}  # 5.1.4.6


@dataclass(frozen=True)
class Pressures:
    mpa: tuple[float, float, float]
    steps: str = ""


_FIRM = Pressures((0.1, 0.3, 0.5), "0,1 МПа, далее по 0,2 МПа")
_MIDDLING = Pressures((0.1, 0.2, 0.3), "по 0,05 МПа до 0,1 МПа, далее по 0,1 МПа")
_SOFT = Pressures((0.1, 0.15, 0.2), "по 0,025 МПа до 0,05 МПа, далее по 0,05 МПа")


def plasticity(params: Params) -> float | None:
    return None if params.i_p_pct is None else round_to(params.i_p_pct, "0.1")


def liquidity(params: Params) -> float | None:
    return None if params.i_l is None else round_to(params.i_l, "0.01")


def table_5_1(params: Params) -> Pressures | None:
    if params.soil_type == "sand" and params.soil_kind not in ORGANIC:
        if params.sand_grade in (None, "coarse") or params.sand_density is None:
            return None
        if params.sand_density == "loose":
            return _SOFT
        return _FIRM if (params.sand_grade, params.sand_density) == ("medium", "dense") else _MIDDLING
    i_l = liquidity(params)
    if i_l is None or not (params.soil_type in CLAY_SOILS or params.soil_kind in ORGANIC):
        return None
    if i_l > 0.5:
        return _SOFT
    return _FIRM if params.soil_type == "clay" and params.soil_kind not in ORGANIC and i_l <= 0.25 else _MIDDLING


def table_5_5(params: Params) -> Pressures | None:
    i_l = liquidity(params)
    if i_l is None or i_l < 0.5:
        return None
    return Pressures((0.05, 0.1, 0.15) if i_l < 1 else (0.025, 0.075, 0.125))


def table_5_2(params: Params) -> float | None:
    """mm/min, for saturated clay soils. A clay with Ip under 20 % has no row, and takes the nearest one for clays."""
    i_p = plasticity(params)
    if params.soil_kind in ORGANIC:
        return None
    if params.soil_type == "sandy_loam":
        return 0.3
    if i_p is None:
        return None
    clay = 0.005 if i_p >= 40 else 0.01 if i_p >= 30 else 0.02
    return {"loam": 0.1 if i_p < 12 else 0.05, "clay": clay}.get(params.soil_type or "")


def table_5_4(params: Params) -> float | None:
    """mm/min, for the other soils."""
    i_p = plasticity(params)
    if params.soil_type in ("sand", "sandy_loam"):
        return 0.5
    if i_p is None:
        return None
    return {"loam": 0.1 if i_p <= 12 else 0.05, "clay": 0.02 if i_p <= 30 else 0.01}.get(params.soil_type or "")


def soaking_minutes(params: Params) -> float | None:
    """5.1.3.5. A swelling soil soaks until it stops swelling, however long that takes."""
    i_p = plasticity(params)
    if params.soil_kind == "swelling":
        return None
    if params.soil_kind in ORGANIC:
        return 60 * 36
    if params.soil_type == "sand":
        return 10
    return None if i_p is None else 60 * (3 if i_p < 7 else 6 if i_p < 12 else 12 if i_p < 22 else 36)


def step_hold_minutes(params: Params) -> float | None:
    if ends_by_t100(params):
        return FILTERING_HOLD_MIN
    times = table_5_3(params.soil_type, params.i_p_pct, params.soil_kind)
    return times.hold_min if times else None
