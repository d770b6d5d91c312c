import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import CLAY, LOAM, SANDY_LOAM, Soil

RING = {"outer_diameter_mm": 150, "inner_diameter_mm": 100, "height_mm": 20, "ring_mass_g": 812.4}
AREA_CM2 = math.pi * (7.5**2 - 5**2)
KN_CM_PER_MPA = 2 * math.pi * (7.5**3 - 5**3) / 30
BEAM_MM = 250
FRICTION_MPA = 0.002
STAGE_MINUTES = (0, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 240, 480, 960, 1440)


def _strength(soil: Soil, random: Random, stresses: tuple[float, ...]) -> list[tuple[float, float, float]]:
    """σ, the peak τ and the residual τ."""
    tan_phi, c = math.tan(math.radians(random.gauss(soil.phi_deg, 1))), soil.c_mpa * random.gauss(1, 0.1)
    return [
        (
            sigma,
            (sigma * tan_phi + c) * random.gauss(1, 0.01),
            (0.6 * sigma * tan_phi + 0.2 * c) * random.gauss(1, 0.01),
        )
        for sigma in stresses
    ]


def _specimen(soil: Soil, random: Random, sigma: float, readings: dict[str, Any]) -> dict[str, Any]:
    e = soil.w_pct / 100 * soil.rho_s / soil.s_r * random.gauss(1, 0.005)
    dry_g = soil.rho_s / (1 + e) * AREA_CM2 * 2
    strain = 0.6 * sigma / soil.e_oed_mpa
    w_after = min(soil.w_pct - 0.2, 98 * (e - strain * (1 + e)) / soil.rho_s)
    params = {
        "normal_force_kn": round(sigma * AREA_CM2 / 10, 3),
        "mass_before_g": round(RING["ring_mass_g"] + dry_g * (1 + soil.w_pct / 100), 1),
        "mass_after_g": round(RING["ring_mass_g"] + dry_g * (1 + w_after / 100), 1),
        "height_after_mm": round(20 * (1 - strain), 2),
        "w_before_pct": soil.w_pct,
        "w_after_pct": round(w_after, 1),
    }
    return {"params": RING | params, "readings": readings}


def _degree(time_factor: float) -> float:
    """Close to Terzaghi's average degree of consolidation."""
    return math.pow(time_factor**3 / (time_factor**3 + 0.5), 1 / 6)


def _torque(tau: float) -> float:
    return round((tau + FRICTION_MPA) * KN_CM_PER_MPA, 3) if tau else 0


def _journal(specimens: list[dict[str, Any]], **params: Any) -> dict[str, Any]:
    return {"method": "ring_shear", "params": {"friction_mpa": FRICTION_MPA} | params, "specimens": specimens}


def kinematic(random: Random) -> dict[str, Any]:
    """The shear, two fast turns, and slow rotation to a constant torque."""
    rate, specimens = 0.015, []
    degrees = [*range(11), 12, 14, 16, 18, 40, 90, 180, 360, 540, 740, 745, 750, 755, 760]
    minutes = [round((at - 0.9 * min(max(at - 18, 0), 722)) / rate) for at in degrees]
    for sigma, peak, residual in _strength(CLAY, random, (0.1, 0.3, 0.5)):
        top, cv = random.uniform(3.5, 4.5) + 3 * sigma, 0.02 * random.gauss(1, 0.1)
        tau = [
            peak * math.sin(math.pi / 2 * at / top)
            if at < top
            else (residual + (peak - residual) / (1 + ((at - top) / 14) ** 1.7)) * (1.04 if 18 < at <= 740 else 1)
            for at in degrees
        ]
        settlement = [
            (0.1 + 0.4 * sigma) * (0.08 + _degree(cv * t) + 0.06 * math.log10(max(cv * t, 1))) if t else 0
            for t in STAGE_MINUTES
        ]
        readings = {
            "time_min": minutes,
            "rotation_deg": degrees,
            "torque_kn_cm": [_torque(value * random.gauss(1, 0.002)) for value in tau],
            "consolidation_time_min": STAGE_MINUTES,
            "consolidation_settlement_mm": [round(mm, 3) for mm in settlement],
        }
        specimens.append(_specimen(CLAY, random, sigma, {key: list(cells) for key, cells in readings.items()}))
    return _journal(specimens, rotation_rate_deg_min=rate, drainage="double", temperature_c=20)


def static(random: Random) -> dict[str, Any]:
    """Steps of 5 % of the normal load, until the specimen slips."""
    specimens = []
    for sigma, peak, _ in _strength(SANDY_LOAM, random, (0.1, 0.2, 0.3)):
        rows: list[tuple[float, float, float | None]] = [(0, 0, 0)]
        count = math.ceil(peak / sigma / 0.05)
        for step in range(1, count):
            tau, now = peak * step / count, rows[-1][0]
            angle = 1.6 * step / (count + 2 - step)
            rows += [(now + 2, round(angle - 0.03, 2), _torque(tau)), (now + 3, round(angle, 2), None)]
        rows.append((rows[-1][0] + 1, round(rows[-1][1] + 1.2, 2), _torque(peak)))
        columns = zip(("time_min", "rotation_deg", "torque_kn_cm"), map(list, zip(*rows, strict=True)), strict=True)
        specimens.append(_specimen(SANDY_LOAM, random, sigma, dict(columns)))
        specimens[-1]["params"]["slipped"] = True
    return _journal(specimens, loading="static", purpose="peak")


def residual_alone(random: Random) -> dict[str, Any]:
    """A paste turned at one speed, with the torque read from a torsion beam."""
    degrees, specimens = [0, 2, 5, 10, 20, 40, 60, *range(90, 361, 30)], []
    for sigma, _, residual in _strength(LOAM, random, (0.1, 0.2, 0.3)):
        tau = [residual * math.tanh(at / 4) * (1 + 0.4 * math.exp(-at / 45)) * random.gauss(1, 0.003) for at in degrees]
        readings: dict[str, Any] = {"rotation_deg": list(degrees)}
        for key, share in (("beam_force_1_kn", 1.02), ("beam_force_2_kn", 0.98)):
            readings[key] = [round(share * _torque(value) / (BEAM_MM / 10), 4) for value in tau]
        specimens.append(_specimen(LOAM, random, sigma, readings))
        specimens[-1]["params"]["beam_length_mm"] = BEAM_MM
    return _journal(specimens, purpose="residual", structure="disturbed", curing_h=24, rotation_rate_deg_min=0.035)


PLANS = [Plan(CLAY, kinematic, count=6), Plan(SANDY_LOAM, static), Plan(LOAM, residual_alone)]
INSTRUMENT = "Прибор кольцевого среза"
CONSTANTS = RING
CALIBRATIONS = {"friction_calibration": [[0, 0.0018], [0.3, 0.002], [1.0, 0.0025]]}
