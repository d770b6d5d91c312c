"""Critical values of GOST 20522-2012. How sure each one is: see docs/statistics.md."""

import math
from functools import lru_cache

MIN_COUNT = 6
CONFIDENCES = (0.85, 0.95)
VARIATION_LIMITS = {"physical": 0.15, "mechanical": 0.30}

# Table Е.1 as amended, n = 3 to 50.
_OUTLIER = (
    *(1.16, 1.48, 1.72, 1.89, 2.02, 2.13, 2.22, 2.29, 2.36, 2.41, 2.46, 2.51, 2.55, 2.59, 2.62, 2.65),
    *(2.68, 2.71, 2.73, 2.76, 2.78, 2.80, 2.82, 2.84, 2.86, 2.88, 2.89, 2.91, 2.92, 2.94, 2.95, 2.97),
    *(2.98, 2.99, 3.00, 3.01, 3.02, 3.04, 3.05, 3.06, 3.07, 3.08, 3.09, 3.10, 3.11, 3.12, 3.13, 3.14),
)


def student(probability: float, freedom: int) -> float:
    """The one-sided Student quantile."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


def outlier_limit(n: int) -> float:
    """ν(n): beyond the table, the two-sided 5 % Grubbs value."""
    if n < 3:
        return math.inf
    if n <= 50:
        return _OUTLIER[n - 3]
    t = student(1 - 0.025 / n, n - 2)
    return (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))


@lru_cache(maxsize=1024)
def band_factor(confidence: float, lam: float, freedom: int) -> float:
    """V(α, λ): the one-sided factor of a confidence band that holds over a whole range of a fitted line."""
    from scipy.integrate import quad
    from scipy.optimize import brentq
    from scipy.special import stdtr

    def risk(v: float) -> float:
        arc = quad(lambda angle: (1 + v**2 / (freedom * math.cos(angle) ** 2)) ** (-freedom / 2), 0, math.asin(lam))[0]
        return float(1 - stdtr(freedom, v) + arc / math.pi)

    return float(brentq(lambda v: risk(v) - (1 - confidence), 0, 100))
