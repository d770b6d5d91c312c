"""Noisy logger records of 100,000 readings, one for each kind of curve."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROWS = 100_000
_RANDOM = np.random.default_rng(1)
_SHARE = np.linspace(0, 1, ROWS)


def _logged(values: NDArray[Any], noise: float = 0, digits: int = 5) -> list[float]:
    cells: list[float] = np.round(values + noise * _RANDOM.standard_normal(len(values)), digits).tolist()
    return cells


def _journal(method: str, series: dict[str, Any], specimen: dict[str, Any], **readings: list[float]) -> dict[str, Any]:
    return {"method": method, "params": series, "specimens": [{"params": specimen, "readings": readings}]}


def _consolidating(minutes: NDArray[Any]) -> NDArray[Any]:
    """Terzaghi's degree of consolidation, with some creep."""
    roots = math.pi * (2 * np.arange(30) + 1) / 2
    degree = 1 - (2 / roots**2 * np.exp(-np.outer(minutes / 100, roots**2))).sum(axis=1)
    return np.asarray(degree + 0.05 * np.log10(1 + minutes / 100))


def long_journals() -> list[dict[str, Any]]:
    peaked = 4 * _SHARE * np.exp(1 - 4 * _SHARE) * 0.3 + 0.7 * np.tanh(12 * _SHARE)
    minutes = np.linspace(0, 1440, ROWS // 5)
    steps = np.concatenate([0.4 * (step + _consolidating(minutes) / 1.06) for step in range(5)])
    ring = {"diameter_mm": 87.5, "height_mm": 25}
    return [
        _journal(
            "direct_shear",
            {},
            {"diameter_mm": 71.4, "height_mm": 35, "normal_force_kn": 0.8},
            displacement_mm=_logged(8 * _SHARE),
            shear_force_kn=_logged(0.5 * peaked, 0.001),
        ),
        _journal(
            "oedometer",
            {"e0": 0.8, "soil_type": "loam", "state": "saturated"},
            ring,
            time_min=_logged(np.tile(minutes, 5)),
            pressure_mpa=_logged(np.repeat([0.025, 0.05, 0.1, 0.2, 0.4], ROWS // 5)),
            settlement_mm=_logged(steps, 0.0005),
        ),
        _journal(
            "consolidation",
            {},
            ring | {"pressure_mpa": 0.2, "drainage": "double", "temperature_c": 20},
            time_min=_logged(2880 * _SHARE),
            settlement_mm=_logged(0.8 * _consolidating(2880 * _SHARE), 0.0005),
        ),
        _journal(
            "triaxial",
            {"scheme": "CD", "rod_area_cm2": 0},
            {"diameter_mm": 50, "height_mm": 100, "cell_pressure_mpa": 0.2},
            axial_displacement_mm=_logged(16 * _SHARE),
            force_kn=_logged(0.8 * peaked, 0.001),
            volume_change_cm3=_logged(3 * np.tanh(6 * _SHARE), 0.002),
        ),
        _journal(
            "ring_shear",
            {},
            {"outer_diameter_mm": 150, "inner_diameter_mm": 100, "height_mm": 20, "normal_force_kn": 2},
            rotation_deg=_logged(720 * _SHARE),
            torque_kn_cm=_logged(3 * np.tanh(200 * _SHARE) * (1 + np.exp(-30 * _SHARE)), 0.005),
        ),
        _journal(
            "uniaxial_compression",
            {"soil": "clay"},
            {"diameter_mm": 38, "height_mm": 76, "shape_after": "cylinder"},
            axial_displacement_mm=_logged(11 * _SHARE),
            force_kn=_logged(0.2 * peaked, 0.0003),
        ),
        _journal(
            "rock_triaxial",
            {},
            {"diameter_mm": 42, "height_mm": 84, "cell_pressure_mpa": 5},
            axial_displacement_mm=_logged(1.5 * _SHARE),
            force_kn=_logged(7 + 90 * peaked, 0.05),
        ),
    ]
