import numpy as np
import pytest

from labtests.gost.constructions.plateau import plateau
from labtests.gost.fields import SeriesInputs
from labtests.gost.journal import InputError
from labtests.gost.result import Result
from labtests.gost.trial import Scope

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SOFTENING = [0, 6, 10, 8, 6, 5.4, 5.05, 5, 5, 5]


def find(y, x=None, picks=None, **options):
    scope = Scope(SeriesInputs(picks=picks or {}), Result())
    x = np.arange(len(y)) if x is None else x
    x, y = np.array(x, dtype=float), np.array(y, dtype=float)
    return plateau(scope, x, y, key="rest", label="Начало", unit="мм", clause="1", **options), scope.result


def test_the_level_is_the_median_of_the_flat_end():
    found, result = find(SOFTENING, after=2)
    assert (found.start, found.end, found.level) == (6, 9, 5)
    assert (result.picks[0].low, result.picks[0].high) == (2, 9)


@pytest.mark.parametrize("count", [8, 40, 100_000])
@pytest.mark.parametrize("end", [5, 9])
def test_a_steady_fall_has_none_but_can_be_picked(count, end):
    found, result = find(np.linspace(10, end, count))
    assert found is None
    assert result.picks[0].value is None


@pytest.mark.parametrize(("count", "noise"), [(20, 0.005), (200, 0.02), (100_000, 0.05)])
@pytest.mark.parametrize("seed", range(5))
def test_noise_does_not_move_the_level(count, noise, seed):
    x = np.linspace(0, 10, count)
    y = (5 + 5 * np.exp(-x)) * np.random.default_rng(seed).normal(1, noise, count)
    assert find(y, x)[0].level == pytest.approx(5, rel=0.01)


@pytest.mark.parametrize(("x", "y"), [([], []), ([1], [1]), ([1, 1, 1], [2, 2, 2]), ([1, 2, 3], [0, 0, 0])])
def test_nothing_is_made_of_too_little(x, y):
    assert find(y, x)[0] is None


def test_a_manual_start_on_the_slope_is_taken_and_reported():
    # The median of 8, 6, 5.4, 5.05, 5, 5, 5.
    found, result = find(SOFTENING, picks={"rest": 2.5}, search_from=np.inf)
    assert found.level == 5.05
    assert [finding.code for finding in result.findings] == ["manual_pick", "uneven_plateau"]


def test_a_manual_stretch_without_load_is_refused_at_the_pick():
    with pytest.raises(InputError, match=r"picks\.rest"):
        find([0, 5, 0, 0], picks={"rest": 2})
