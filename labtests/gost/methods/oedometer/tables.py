"""The pressures that section 5.4 sets by the kind of soil."""

from collections.abc import Callable
from dataclasses import dataclass

from ...numbers import exceeds, round_to
from ..soil_facts import CLAY_SOILS, ORGANIC
from .inputs import Params

FEWEST_STEPS = 5
MPA_PER_G_CM3_M = 0.00981


@dataclass(frozen=True)
class FirstStep:
    mpa: float
    table: str
    firm: bool  # the note to 5.4.4.2 lets such a soil start at its overburden


def first_step(soil_type: str | None, i_l: float | None, e0: float | None, kind: str | None = None) -> FirstStep | None:
    if soil_type == "sand" or kind in ORGANIC:
        if e0 is None:
            return None
        e = round_to(e0, "0.01")
        return FirstStep(0.005 if e >= 1 else 0.0125 if e >= 0.75 else 0.025 if e > 0.6 else 0.05, "5.8", e <= 0.6)
    if soil_type not in CLAY_SOILS or i_l is None:
        return None
    i_l = round_to(i_l, "0.01")
    rows = ((1, 0.005), (0.75, 0.0125), (0.5, 0.025), (0.25, 0.05))
    return FirstStep(next((mpa for least, mpa in rows if i_l >= least), 0.1), "5.9", i_l <= 0.25)


def table_5_10(k_moisture: float) -> tuple[float, float]:
    """A fill's step in MPa, and the hours that it is held."""
    k = round_to(k_moisture, "0.01")
    return (0.02, 1) if k < 1.2 else (0.015, 3) if k <= 1.25 else (0.01, 10) if k <= 1.35 else (0.01, 24)


def doubled(mpa: float) -> float:
    """The tables' own series goes from 0.005 to 0.0125, and so comes to 0.1 and 0.2."""
    return 0.0125 if abs(mpa - 0.005) < 1e-4 else round(2 * mpa, 6)


def doubling(first: float, final: float, enough: Callable[[list[float]], bool]) -> list[float]:
    """The pressures of 5.4.4.2 until they are `enough` or reach `final`. A low one takes a gentler start."""
    pressures = [min(first, final)]
    while not enough(pressures) and exceeds(final, pressures[-1]):
        pressures.append(min(doubled(pressures[-1]), final))
    while len(pressures) < FEWEST_STEPS:
        pressures.insert(0, pressures[0] / 2)
    return pressures


def overburden(params: Params) -> float | None:
    if params.overburden_mpa is not None or params.depth_m is None or params.rho_g_cm3 is None:
        return params.overburden_mpa
    return MPA_PER_G_CM3_M * params.rho_g_cm3 * params.depth_m


def far_enough(params: Params, pressures: list[float]) -> bool:
    """Whether first loading through these pressures makes a whole test (5.4.1.3, 5.4.4.2)."""
    wanted = params.max_pressure_mpa or params.modulus_range_mpa[1]
    return (
        len(pressures) >= FEWEST_STEPS
        and not exceeds(wanted, pressures[-1])
        and (bool(params.max_pressure_mpa) or exceeds(pressures[-1], overburden(params) or 0))
    )
