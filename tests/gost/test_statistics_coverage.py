"""Design bounds cover the true value as often as α says, outlier screening included.

With 2,000 trials the standard error is 0.008 at α = 0.85 and 0.005 at 0.95. Screening sound data costs up to 0.015.
"""

import math

import numpy as np
import pytest

from labtests.gost.statistics import log_normal, one_property
from labtests.gost.statistics.regression import screened_line
from labtests.gost.statistics.rules import USUAL
from labtests.gost.statistics.shear import SHEAR

TRIALS = 2000
EXPECTED = {"85": pytest.approx(0.85, abs=0.035), "95": pytest.approx(0.95, abs=0.025)}


@pytest.fixture
def random():
    return np.random.default_rng(20522)


def assert_covers(summaries, truth):
    for ending, expected in EXPECTED.items():
        assert np.mean([summary.values[f"lower_{ending}"] <= truth for summary in summaries]) == expected
        assert np.mean([summary.values[f"upper_{ending}"] >= truth for summary in summaries]) == expected


def test_one_property(random):
    assert_covers([one_property(row, "mechanical") for row in random.normal(20, 3, (TRIALS, 8)).tolist()], 20)


def test_log_normal(random):
    """The formula is asymptotic, so the sets are large. Even so its upper bound is the weaker: 0.926 for 0.95."""
    sets = random.lognormal(2, 0.5, (TRIALS, 50)).tolist()
    assert_covers([log_normal(row, "mechanical") for row in sets], math.exp(2 + 0.5**2 / 2))


def test_the_pooled_band_holds_over_the_whole_range(random):
    """Its edge and the true line are both straight, so the two ends decide."""
    sigmas, span = [0.1, 0.2, 0.3] * 6, (0.05, 0.35)
    sets = 0.4 * np.array(sigmas) + 0.03 + random.normal(0, 0.006, (TRIALS, len(sigmas)))
    fits = [screened_line(list(zip(sigmas, row, strict=True)), SHEAR, USUAL)[0] for row in sets.tolist()]

    def covers(fit, confidence):
        factor = fit.factor(confidence, span)
        return all(fit.at(sigma) - fit.delta(sigma, factor) <= 0.4 * sigma + 0.03 for sigma in span)

    for ending, expected in EXPECTED.items():
        assert np.mean([covers(fit, int(ending) / 100) for fit in fits]) == expected
