"""Conversions that the methods share."""

import math

MPA_PER_KN_CM2 = 10
GRAVITY_M_S2 = 9.81


def area_cm2(diameter_mm: float) -> float:
    return math.pi * (diameter_mm / 10) ** 2 / 4


def soil_weight_mpa(rho_g_cm3: float, depth_m: float) -> float:
    """ρgz, without buoyancy."""
    return rho_g_cm3 * GRAVITY_M_S2 * depth_m / 1000
