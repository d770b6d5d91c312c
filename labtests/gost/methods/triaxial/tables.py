"""The standard's tables 5.6, 5.7 and Е.1, and the steps of Е.1.3.3."""

from ...numbers import round_to
from ...stabilisation import table_5_3
from .inputs import Params

FIRST_FAILURE_STRAIN = 0.1  # Е.3.2

# Table 5.6: the pressures of consolidation and how they are reached.
_PRESSURES = {
    "dense": ((0.1, 0.3, 0.5), "0,1 МПа до σ_{c} = 0,1 МПа и далее по 0,2 МПа"),
    "medium": ((0.1, 0.2, 0.3), "0,05 МПа до σ_{c} = 0,1 МПа и далее по 0,1 МПа"),
    "loose": ((0.1, 0.15, 0.2), "0,025 МПа до σ_{c} = 0,05 МПа и далее по 0,05 МПа"),
    "organic": ((0.05, 0.075, 0.1), "0,025 МПа"),
}
# Table Е.1: F for КН and КД, by the ends that drain and by radial drainage.
_RATE_FACTORS = {
    ("single", False): (2.1, 34),
    ("double", False): (8.4, 34),
    ("single", True): (7.2, 56),
    ("double", True): (9.2, 64),
}


def window_h(series: Params) -> float | None:
    times = table_5_3(series.soil_type, series.i_p_pct, "organomineral" if series.organic else None)
    return times.window_h if times else None


def liquidity(series: Params) -> float | None:
    return None if series.i_l is None or series.soil_type == "sand" else round_to(series.i_l, "0.01")


def table_5_6(series: Params) -> tuple[tuple[float, float, float], str] | None:
    if series.organic:
        return _PRESSURES["organic"]
    if series.sand_kind and series.soil_type in (None, "sand"):
        return _PRESSURES[series.sand_kind]
    if (i_l := liquidity(series)) is None or series.soil_type is None:
        return None
    return _PRESSURES["loose" if i_l > 0.5 else "dense" if series.soil_type == "clay" and i_l <= 0.25 else "medium"]


def table_5_7(series: Params) -> tuple[int, int, int] | None:
    """Per cent of the cell pressure: the first step, the second to the sixth, and the rest."""
    if series.organic:
        return 5, 10, 5
    if series.soil_type in ("sand", "sandy_loam"):
        return (30, 30, 15) if series.soil_type == "sand" else (10, 20, 10)
    if (i_l := liquidity(series)) is None or series.soil_type is None:
        return None
    if series.soil_type == "loam":
        return (10, 20, 10) if i_l <= 0.5 else (8, 15, 8)
    return (6, 15, 6) if i_l <= 0.5 else (5, 10, 5)


def fastest_mm_min(series: Params, height_mm: float, failure_strain: float, t50_min: float) -> float | None:
    """Formula Е.1."""
    factors = _RATE_FACTORS.get((series.drainage or "", series.side_drains))
    return height_mm * failure_strain / (factors[series.scheme == "CD"] * t50_min) if factors else None


def reconsolidation_step_mpa(series: Params) -> float | None:
    """The largest step of Е.1.3.3. A sandy loam is plastic for any IL from 0 to 1."""
    if (i_l := liquidity(series)) is None or series.soil_type is None:
        return None
    if series.soil_type == "sandy_loam":
        return 0.2 if i_l < 0 else 0.05 if i_l <= 1 else 0.025
    return 0.2 if i_l <= 0.25 else 0.05 if i_l <= 0.5 else 0.025
