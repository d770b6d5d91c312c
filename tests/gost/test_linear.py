import numpy as np
import pytest

from labtests.gost.constructions.linear import linear_range
from labtests.gost.constructions.secant import rising, value_at_stress
from labtests.gost.fields import SeriesInputs
from labtests.gost.result import Result
from labtests.gost.trial import Scope

from .helpers import codes

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def find(x, y, given=None, **picks):
    result = Result()
    scope = Scope(SeriesInputs(picks=picks), result)
    x, y = np.array(x, dtype=float), np.array(y, dtype=float)
    found = linear_range(scope, x, y, key="e", label="Участок", unit="МПа", clause="1", given=given)
    assert [pick.key for pick in result.picks] == ["e_from", "e_to"]
    return found, result


def rock(stress):
    """Cracks close up to 2 MPa, the modulus is 1000 MPa up to 7 MPa, and then the rock yields."""
    return stress / 1000 + 0.001 * (1 - np.clip(1 - stress / 2, 0, 1) ** 2) + 0.0005 * np.clip(stress - 7, 0, None) ** 2


def test_sparse_readings_between_bedding_and_yield():
    stress = np.arange(11.0)
    found, result = find([*rock(stress), 0.03], [*stress, 6])
    assert (found.low, found.high, found.slope) == pytest.approx((2, 7, 1000))
    assert found.rows.tolist() == [2, 3, 4, 5, 6, 7]
    assert found.guide().x == pytest.approx([0.003, 0.008])
    assert not result.findings


@pytest.mark.parametrize("count", [200, 100_000])
def test_a_noisy_log(count):
    random, stress = np.random.default_rng(1), np.linspace(0, 10, count)
    found, _ = find(rock(stress) + random.normal(0, 5e-5, count), stress + random.normal(0, 0.03, count))
    assert found.slope == pytest.approx(1000, rel=0.04)


def test_a_hyperbola_is_straightest_at_its_start():
    strain = np.linspace(0, 0.15, 600)
    found, _ = find(strain, strain / (1 / 20 + strain / 0.3))
    assert found.low < 0.01
    assert 15 < found.slope < 20


def test_a_given_range_between_readings_is_a_secant():
    found, _ = find([0, 0.01, 0.03], [0, 1, 2], given=(1.2, 1.7))
    assert found.slope == pytest.approx(50)


def test_a_pick_overrides_the_given_range():
    found, result = find([0, 0.01, 0.03], [0, 1, 2], given=(0, 2), e_to=1)
    assert found.slope == pytest.approx(100)
    assert codes(result) == {"manual_pick"}


def test_a_curve_with_no_straight_part_gives_its_steepest_chord():
    found, result = find([0, 0.01, 0.03, 0.09], [0, 1, 2, 3])
    assert found.slope == pytest.approx(100)
    assert codes(result) == {"curved_range"}


@pytest.mark.parametrize(
    ("x", "y", "more", "code"),
    [
        ([], [], {}, "no_linear_range"),
        ([0], [1], {}, "no_linear_range"),
        ([0, 0, 0], [0, 1, 2], {}, "no_linear_range"),
        ([2, 1, 0], [0, 1, 2], {"given": (0, 2)}, "no_linear_range"),
        ([0, 1, 2], [0, 1, 2], {"e_from": 2, "e_to": 1}, "no_linear_range"),
        ([0, 1, 2], [0, 1, 2], {"given": (1, 3)}, "range_not_covered"),
    ],
)
def test_no_range_comes_with_a_finding(x, y, more, code):
    found, result = find(x, y, **more)
    assert found is None
    assert code in codes(result)


def test_first_loading_leaves_out_loops_and_what_follows_the_peak():
    assert rising(np.array([0, 1, 2, 1, 0, 1, 2, 3, 4, 3.0])).tolist() == [0, 1, 2, 7, 8]


def test_strain_at_a_stress():
    assert value_at_stress(np.array([0, 1, 2.0]), np.array([0, 10, 30.0]), 1.5) == 20
