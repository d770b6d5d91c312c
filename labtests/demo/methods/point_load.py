from random import Random
from typing import Any

from ..plan import Plan
from ..soils import LIMESTONE

FRAME = [[1, 0.01], [2, 0.02], [3, 0.029]]


def _journal(specimens: list[dict[str, Any]], **params: Any) -> dict[str, Any]:
    return {
        "method": "point_load",
        "params": {"rock_group": "sedimentary", "soaking_h": 48, "load_rate_kn_s": 0.2} | params,
        "specimens": [{"params": specimen, "readings": {}} for specimen in specimens],
    }


def _broken(random: Random, sigma_t: float, count: int, **params: str) -> list[dict[str, Any]]:
    areas = [round(random.uniform(13, 22), 1) for _ in range(count)]
    loads = [round(sigma_t * random.gauss(1, 0.1) * area**0.75 / 3.825, 2) for area in areas]
    return [
        {"failure_load_kn": load, "fracture_area_cm2": area, "height_mm": round(area / 0.6, 1), "width_mm": 60} | params
        for load, area in zip(loads, areas, strict=True)
    ]


def softening(random: Random) -> dict[str, Any]:
    sigma_t = random.gauss(2.1, 0.18)
    saturated, dry = _broken(random, sigma_t, 6, state="saturated"), _broken(random, sigma_t / 0.7, 6, state="air_dry")
    return _journal(saturated + dry, shape="disc")


def anisotropy(random: Random) -> dict[str, Any]:
    specimens = _broken(random, 2.5, 11, direction="a") + _broken(random, 1.8, 10, direction="b")
    specimens[4]["fracture"] = "off_axis"
    return _journal(specimens)


def moduli(random: Random) -> dict[str, Any]:
    specimens = _broken(random, 2.1, 6)
    for _ in range(3):
        residual, rebound = random.gauss(0.03, 0.002), random.gauss(0.11, 0.005)
        readings = {
            "delta0_mm": 0,
            "delta1_mm": residual + 0.62 * rebound,
            "delta1_residual_mm": residual,
            "delta2_mm": 2 * residual + rebound,
            "delta2_residual_mm": 2 * residual,
        }
        steps = {"indenter_radius_mm": 7.5, "p1_kn": 0.5, "p2_kn": 1}
        specimens.append(steps | {key: round(value, 3) for key, value in readings.items()})
    return _journal(specimens, shape="disc", purpose="moduli", frame_calibration=FRAME)


PLANS = [Plan(LIMESTONE, softening, count=6), Plan(LIMESTONE, anisotropy), Plan(LIMESTONE, moduli)]
INSTRUMENT = "Установка со сферическими инденторами"
CONSTANTS = {"capacity_kn": 50}
CALIBRATIONS = {"frame_calibration": FRAME}
