"""Tables 1 and 2. Their signs are misprinted; the rules give the reading."""

import math

from ...numbers import exceeds

STANDARD_RADIUS_MM, SMALL_RADIUS_MM = 7.5, 5.0

# σp up to and including, MPa; P1 and P2, kN.
_LOAD_STEPS = ((0.75, 0.3, 0.5), (1.5, 0.5, 0.75), (3, 0.5, 1.0), (6, 1.0, 2.0), (12, 1.0, 2.5), (math.inf, 1.0, 3.0))
# Rc/σp for σp from 1 to 5 MPa, and above 5 MPa.
_FACTORS = {"sedimentary": (16, 20), "volcanogenic_sedimentary": (18, 20), "igneous": (15, 18), "metamorphic": (15, 18)}


def load_steps(sigma_t: float) -> tuple[float, float]:
    return next((p1, p2) for bound, p1, p2 in _LOAD_STEPS if not exceeds(sigma_t, bound))


def compression_factor(rock_group: str | None, sigma_t: float) -> int | None:
    if exceeds(1, sigma_t):
        return 12
    return _FACTORS[rock_group][exceeds(sigma_t, 5)] if rock_group else None


def has_radius(radius_mm: float | None, nominal_mm: float) -> bool:
    """6.1.2."""
    return radius_mm is not None and not exceeds(abs(radius_mm - nominal_mm), 0.05)
