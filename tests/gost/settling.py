"""A load step with a known t90."""

import numpy as np

MINUTES = [0, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 240, 480, 1440]


def terzaghi(minutes, t90, primary_mm=0.5):
    """Terzaghi's series, and creep of 6 % of the primary compression a cycle."""
    t, m = np.asarray(minutes, dtype=float), np.pi * (np.arange(60) + 0.5)
    degree = np.where(t > 0, 1 - np.exp(-np.outer(0.848 * t / t90, m**2)) @ (2 / m**2), 0)
    return (primary_mm * (degree + 0.06 * np.log10(1 + t / t90))).tolist()
