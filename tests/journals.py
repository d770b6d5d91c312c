"""Journals small enough to work out by hand."""

import math

# A ring of exactly 40 cm², so that 0.4 kN is 0.1 MPa. A tenth of its diameter is 7.1365 mm.
RING = {"diameter_mm": 10 * math.sqrt(160 / math.pi), "height_mm": 35}


def physical(**changes):
    """ρd = 1.92/1.2 = 1.6; e = 2.72/1.6 − 1 = 0.7; Ip = 14; IL = 4/14."""
    params = {"w_pct": 20, "w_l_pct": 30, "w_p_pct": 16, "rho_g_cm3": 1.92, "rho_s_g_cm3": 2.72}
    return {"method": "physical", "params": params | changes, "specimens": []}


def stresses(pairs=((0.1, 0.07), (0.2, 0.11), (0.3, 0.15)), **params):
    """By default τ = 0.4σ + 0.03."""
    specimens = [{"params": RING | {"normal_stress_mpa": sigma, "shear_stress_mpa": tau}} for sigma, tau in pairs]
    return {"method": "direct_shear", "params": params, "specimens": specimens}


def sheared(displacement, force, series=None, **params):
    specimen = {
        "params": RING | {"normal_force_kn": 0.4} | params,
        "readings": {"displacement_mm": displacement, "shear_force_kn": force},
    }
    return {"method": "direct_shear", "params": series or {}, "specimens": [specimen]}


def compressed(readings=None, **params):
    """By default Δε = 0.5/25 from 0.1 to 0.2 MPa, so Eoed = 5 MPa."""
    steps = {"pressure_mpa": [0.025, 0.05, 0.1, 0.2, 0.4], "settlement_mm": [0.25, 0.45, 0.75, 1.25, 1.85]}
    specimen = {"params": {"diameter_mm": 87.5, "height_mm": 25}, "readings": readings or steps}
    return {"method": "oedometer", "params": params, "specimens": [specimen]}
