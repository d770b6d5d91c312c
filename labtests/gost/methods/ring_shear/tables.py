"""What sections 7 and 8 prescribe for a soil. Each function gives None where the soil is not known well enough."""

from ...numbers import round_to
from .inputs import Params
from .ring import Ring

ACCURACY = 0.05  # 6.7: of any load or movement that is applied
STEP_SHARE = 0.05  # 8.12: of the normal load
STABLE_DEG_MIN = 0.05  # 8.12
FAST_FACTOR = 10  # 8.21
SMALLEST_RADIUS_MM = 56  # tables 8.2 and 8.4
SATURATED_HOLD_MIN = (10, 15)  # 8.4
TRANSFER_HOLD_MIN = {"sand": 5, "sandy_loam": 15, "loam": 30, "clay": 30}  # 8.7

# Table 8.1: the stresses and the steps that lead to them.
_STRESSES = {
    "strong": ((0.1, 0.3, 0.5), "0,1 МПа до 0,1, далее по 0,2"),
    "medium": ((0.1, 0.2, 0.3), "0,05 МПа до 0,1, далее по 0,1"),
    "weak": ((0.1, 0.15, 0.2), "0,025 МПа до 0,05, далее по 0,05"),
    "fluid": ((0.025, 0.075, 0.125), "0,025 МПа до 0,075, далее по 0,05"),
    "collapsible": ((0.1, 0.2, 0.3), "0,05 МПа"),
}
# Table 8.4, °/min, for a mean radius under 100 mm, under 150 mm, and beyond. Table 8.2 differs in one row.
_RATES = {
    "sand": (0.4, 0.25, 0.15),
    "sandy_loam": (0.4, 0.25, 0.15),
    "light_loam": (0.075, 0.05, 0.03),
    "heavy_loam": (0.035, 0.02, 0.01),
    "light_clay": (0.015, 0.01, 0.005),
    "heavy_clay": (0.01, 0.005, 0.005),
}
_SATURATED_RATES = _RATES | {"sandy_loam": (0.25, 0.15, 0.1)}
# Table 8.3, hours.
_WINDOWS = {"sand": 0.5, "sandy_loam": 3, "light_loam": 6, "heavy_loam": 12, "light_clay": 12, "heavy_clay": 18}


def saturated_clay(soil: Params) -> bool | None:
    """Whether the soil goes by 8.3 and not by 8.14."""
    if soil.soil_type == "sand" or soil.soil_kind in ("collapsible", "swelling", "saline"):
        return False
    wet = soil.state == "saturated" or (
        None if soil.s_r is None else round_to(soil.s_r, "0.01") >= float(soil.saturation_criterion)
    )
    return None if wet and soil.soil_type is None and soil.soil_kind is None else wet


def stresses(soil: Params) -> tuple[tuple[float, ...], str] | None:
    """Table 8.1."""
    if soil.soil_kind == "collapsible" and soil.state == "saturated":
        return _STRESSES["collapsible"]
    if soil.soil_type == "sand":
        return _STRESSES.get(soil.sand_group or "")
    if soil.i_l is None or (soil.soil_type is None and soil.soil_kind != "organomineral"):
        return None
    i_l = round_to(soil.i_l, "0.01")
    if i_l <= 0.25 and soil.soil_type == "clay" and soil.soil_kind != "organomineral":
        return _STRESSES["strong"]
    return _STRESSES["medium" if i_l <= 0.5 else "weak" if i_l <= 1 else "fluid"]


def rate(soil: Params, ring: Ring, *, saturated: bool = False) -> float | None:
    """Table 8.4, or with `saturated` table 8.2."""
    rates = (_SATURATED_RATES if saturated else _RATES).get(_row(soil))
    return rates[(ring.mean_radius_mm >= 100) + (ring.mean_radius_mm >= 150)] if rates else None


def rate_from_t100(soil: Params, ring: Ring, t100: float | None) -> float | None:
    share = None if soil.soil_type is None else 0.10 if soil.soil_type == "sand" else 0.02
    travel = soil.expected_failure_mm or (share and share * ring.outer_mm)
    if not t100 or not travel:
        return None
    return 57.3 * travel / (13 * t100) / ring.mean_radius_mm  # 8.1 to 8.3


def hold_min(soil: Params) -> float | None:
    """Table 8.3: a step of consolidation that is not the last."""
    if soil.soil_kind == "organomineral":
        return 60
    return None if soil.soil_type is None else 5 if soil.soil_type == "sand" else 30


def window_h(soil: Params) -> float | None:
    """Table 8.3: the time over which the last step must add no more than 0.05 %."""
    return 24 if soil.soil_kind == "organomineral" else _WINDOWS.get(_row(soil))


def soaking_h(soil: Params) -> float | None:
    """7.6. A swelling soil is soaked until it stops swelling."""
    if soil.soil_kind == "organomineral":
        return 36
    if soil.soil_type == "sand":
        return 10 / 60
    if soil.i_p_pct is None or soil.soil_kind == "swelling":
        return None
    i_p = round_to(soil.i_p_pct, "0.1")
    return 3 if i_p < 7 else 6 if i_p < 12 else 12 if i_p < 22 else 16


def gap_mm(soil: Params) -> float | None:
    """8.8."""
    if soil.soil_type == "sand":
        return 1
    return 0.5 if soil.soil_type or soil.soil_kind == "organomineral" else None


def _row(soil: Params) -> str:
    if soil.soil_type in ("loam", "clay") and soil.i_p_pct is not None:
        heavy = round_to(soil.i_p_pct, "0.1") >= (12 if soil.soil_type == "loam" else 30)
        return f"{'heavy' if heavy else 'light'}_{soil.soil_type}"
    return soil.soil_type or ""
