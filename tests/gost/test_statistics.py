import math

import pytest

from labtests.gost.journal import InputError
from labtests.gost.statistics import by_monolith, one_property, pooled, summarise
from labtests.gost.statistics.criteria import band_factor, outlier_limit

from .helpers import codes

SIGMAS = (0.1, 0.2, 0.3)


def monolith(tan_phi, c):
    return [(sigma, tan_phi * sigma + c) for sigma in SIGMAS]


def test_one_property():
    # Σ(X − 10)² = 10, so S = √2. Student's t at 5 degrees of freedom is 1.156 and 2.015.
    values = one_property([8, 9, 10, 10, 11, 12], "mechanical").values
    margin = math.sqrt(2 / 6)
    assert [values[key] for key in ("n", "normative", "std", "variation")] == pytest.approx(
        [6, 10, 2**0.5, 2**0.5 / 10]
    )
    assert [values["lower_85"], values["upper_95"]] == pytest.approx(
        [10 - 1.156 * margin, 10 + 2.015 * margin], abs=1e-3
    )


def test_outliers_go_one_by_one_and_may_leave_too_few():
    summary = one_property([10, 100, 10.1, 9.9, 20, 10.2, 9.8], "physical")
    assert summary.excluded == [1, 4]
    assert summary.values["normative"] == pytest.approx(10)
    assert "lower_95" not in summary.values
    assert codes(summary) == {"too_few"}


def test_the_limit_of_variation_depends_on_the_group():
    values = [8, 8, 8, 12, 12, 12]  # V = 0.219
    assert codes(one_property(values, "physical")) == {"heterogeneous"}
    assert codes(one_property(values, "mechanical")) == set()


def test_an_index_near_zero_has_no_variation_and_may_go_negative():
    summary = one_property([-0.1, 0, 0.1, -0.1, 0, 0.1], "index")
    assert "variation" not in summary.values
    assert summary.values["lower_95"] < 0
    assert summary.findings == []


def test_identical_values_have_no_outliers():
    summary = one_property([0.1 + 0.2, *[0.3] * 9], "physical")
    assert (summary.excluded, summary.values["std"]) == ([], 0)


@pytest.mark.parametrize(("n", "limit"), [(6, 1.89), (20, 2.71), (50, 3.14), (100, 3.384)])
def test_outlier_limit(n, limit):
    assert outlier_limit(n) == pytest.approx(limit, abs=1e-3)  # 3.384 is Grubbs' published value


@pytest.mark.parametrize(("freedom", "lam", "factor"), [(3, 0.5, 2.94), (10, 0.75, 2.22), (30, 1, 2.04), (5, 0, 2.015)])
def test_band_factor(freedom, lam, factor):
    assert band_factor(0.95, lam, freedom) == pytest.approx(factor, abs=0.006)  # at λ = 0, Student's t


def test_by_monolith_averages_tangents_and_drops_pairs():
    sets = [monolith(tan_phi, 0.02) for tan_phi in (0.32, 0.36, 0.4, 0.4, 0.44, 0.48)] + [monolith(0.45, 0.09)]
    summary = by_monolith(sets)
    assert summary.excluded == [6]
    assert summary.values["tan_phi"] == pytest.approx(0.4)
    assert summary.values["tan_phi_95"] == pytest.approx(0.4 - 2.015 * 0.04 * math.sqrt(2 / 6), abs=1e-4)
    assert summary.values["c_mpa_95"] == pytest.approx(0.02)


def test_a_design_cohesion_is_never_negative():
    summary = by_monolith([monolith(0.4, c) for c in (0, 0, 0, 0, 0.03, 0.03)])  # 0.01 − 2.015·0.0155/√6 < 0
    assert summary.values["c_mpa_95"] == 0


def test_pooled():
    # Twelve points 0.005 above and below τ = 0.4σ + 0.03: Sτ = 0.005·√1.2, Q = 0.08, λ = √0.6, and V(10, λ) ≈ 2.22.
    pairs = [pair for c in (0.025, 0.035, 0.025, 0.035) for pair in monolith(0.4, c)]
    delta = 2.22 * 0.005 * math.sqrt(1.2 / 12 * 2.5)
    values = pooled(pairs).values
    assert [values["tan_phi"], values["c_mpa"]] == pytest.approx([0.4, 0.03])
    assert values["gamma_g_95"] == pytest.approx(0.22 / (0.22 - 2 * delta), abs=3e-4)
    assert values["c_mpa_95"] == pytest.approx(0.03 * (0.22 - 2 * delta) / 0.22, abs=1e-5)


def test_pooled_takes_the_other_formula_when_the_band_leans_below_the_origin():
    # The same scatter about τ = 0.4σ + 0.002: τ′·σmax < τ″·σmin.
    pairs = [pair for c in (-0.003, 0.007, -0.003, 0.007) for pair in monolith(0.4, c)]
    delta = 2.22 * 0.005 * math.sqrt(1.2 / 12 * 2.5)
    assert pooled(pairs).values["gamma_g_95"] == pytest.approx(0.164 * 0.3 / ((0.122 - delta) * 0.4), abs=3e-4)


def test_pooled_drops_a_blunder():
    assert pooled([*monolith(0.4, 0.03) * 4, (0.2, 0.2)]).excluded == [12]


def test_pooled_needs_different_stresses():
    summary = pooled([(0.1, 0.05)] * 8)
    assert (summary.values, codes(summary)) == ({"n": 8}, {"no_line"})


@pytest.mark.parametrize(
    ("request_", "where"),
    [
        ([], "kind"),
        ({"kind": "values", "group": "physical", "values": [1, None]}, "values.1"),
        ({"kind": "values", "group": "other", "values": []}, "group"),
        ({"kind": "shear_pooled", "pairs": [[0.1, -1]]}, "pairs.0.1"),
        ({"kind": "shear_by_monolith", "sets": [[[0.1, 0.05]]]}, "sets.0"),
    ],
)
def test_bad_requests_name_their_place(request_, where):
    with pytest.raises(InputError) as caught:
        summarise(request_)
    assert caught.value.problems[0].where == where
