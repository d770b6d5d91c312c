"""Critical values of GOST 20522-2012. How sure each one is: see docs/statistics.md."""

import math
from functools import lru_cache

import numpy as np

MIN_COUNT = 6
CONFIDENCES = (0.85, 0.95)
VARIATION_LIMITS = {"physical": 0.15, "mechanical": 0.30}

# Table Е.1, n = 3 to 50.
_AMENDED = (
    *(1.16, 1.48, 1.72, 1.89, 2.02, 2.13, 2.22, 2.29, 2.36, 2.41, 2.46, 2.51, 2.55, 2.59, 2.62, 2.65),
    *(2.68, 2.71, 2.73, 2.76, 2.78, 2.80, 2.82, 2.84, 2.86, 2.88, 2.89, 2.91, 2.92, 2.94, 2.95, 2.97),
    *(2.98, 2.99, 3.00, 3.01, 3.02, 3.04, 3.05, 3.06, 3.07, 3.08, 3.09, 3.10, 3.11, 3.12, 3.13, 3.14),
)
_ORIGINAL = (
    *(1.41, 1.71, 1.92, 2.07, 2.18, 2.27, 2.35, 2.41, 2.47, 2.52, 2.56, 2.60, 2.64, 2.67, 2.70, 2.73),
    *(2.75, 2.78, 2.80, 2.82, 2.84, 2.86, 2.88, 2.90, 2.91, 2.93, 2.94, 2.96, 2.97, 2.98, 3.00, 3.01),
    *(3.02, 3.03, 3.04, 3.05, 3.06, 3.07, 3.08, 3.09, 3.10, 3.11, 3.12, 3.13, 3.14, 3.14, 3.15, 3.16),
)
LAST_IN_TABLE = 50
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


@lru_cache(maxsize=4096)
def student(probability: float, freedom: int) -> float:
    """The one-sided Student quantile."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


def fisher(probability: float, upper_freedom: int, lower_freedom: int) -> float:
    from scipy.special import fdtri

    return float(fdtri(upper_freedom, lower_freedom, probability))


def normal(probability: float) -> float:
    from scipy.special import ndtri

    return float(ndtri(probability))


def outlier_limit(n: int, edition: str = "amended") -> float:
    """ν(n): beyond the table, the two-sided 5 % Grubbs value, which the original column holds times √(n/(n − 1))."""
    if n < 3:
        return math.inf
    if n <= LAST_IN_TABLE:
        return (_AMENDED if edition == "amended" else _ORIGINAL)[n - 3]
    t = student(1 - 0.025 / n, n - 2)
    grubbs = (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))
    return grubbs if edition == "amended" else grubbs * math.sqrt(n / (n - 1))


@lru_cache(maxsize=1024)
def band_factor(confidence: float, lam: float, freedom: int) -> float:
    """V(α, λ): the one-sided factor of a confidence band that holds over a whole range of a fitted line."""
    from scipy.optimize import brentq
    from scipy.special import stdtr

    half = math.asin(lam) / 2
    spans = freedom * np.cos(half * (_NODES + 1)) ** 2

    def risk(v: float) -> float:
        arc = half * (_WEIGHTS @ (1 + v**2 / spans) ** (-freedom / 2))
        return float(1 - stdtr(freedom, v) + arc / math.pi)

    least = student(confidence, freedom)
    return float(brentq(lambda v: risk(v) - (1 - confidence), 0.99 * least, 3 * least, xtol=1e-9))
