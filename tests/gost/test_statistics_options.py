import math

import pytest

from labtests.gost.journal import InputError
from labtests.gost.statistics import answer, compare, summarise
from labtests.gost.statistics.criteria import band_factor, outlier_limit
from labtests.gost.statistics.rules import read_confidences

from .helpers import codes

VALUES = {"kind": "values", "group": "mechanical"}
# Each level twice, as far above the line as below: Q = 4 steps², G = −D = −0.5, so λ² = 0.6.
LEVELS = [(step, sign) for step in (1, 2, 3) for sign in (1, -1)]
FACTOR = band_factor(0.95, math.sqrt(0.6), 4)
SHEAR = [[0.1 * step, 0.04 * step + 0.03 + 0.002 * sign] for step, sign in LEVELS]
TRIAXIAL = [[0.1 * step, 0.4 * step + 0.2 + 0.01 * sign] for step, sign in LEVELS]
TREND = [[step, 10 + 2 * step + 0.5 * sign] for step, sign in LEVELS]


def picked(summary, *keys):
    return pytest.approx([summary.values[key] for key in keys], rel=2e-4)


def worked(request):
    return "\n".join(line for step in answer(request | {"working": True})["working"] for line in step["lines"])


@pytest.mark.parametrize(("edition", "excluded"), [("amended", [5]), ("original", []), ("original_n", [5])])
def test_the_edition_decides_a_doubtful_value(edition, excluded):
    # 5/√6 = 2.04 lies between 1.89 and 2.07; with divisor n it is 5/√5 = 2.24.
    assert summarise(VALUES | {"values": [10] * 5 + [16], "outlier_table": edition}).excluded == excluded


def test_the_original_table_runs_on_past_its_end():
    assert [outlier_limit(n, "original") for n in (3, 20, 50, 51)] == pytest.approx([1.41, 2.78, 3.16, 3.17], abs=0.005)


def test_other_confidences():
    summary = summarise(VALUES | {"values": [18, 19, 20, 20, 21, 22], "confidences": [0.9, 0.975]})
    # Student at K = 5: 1.476, 2.015 and 2.571.
    assert [20 - t / math.sqrt(3) for t in (1.476, 2.015, 2.571)] == picked(
        summary, "lower_90", "lower_95", "lower_97_5"
    )


@pytest.mark.parametrize("text", ["0,90; 0,98", "0.98, 0.9", "0.9,0.98", " 0,9 0,98 0,95"])
def test_confidences_as_typed(text):
    assert read_confidences(text) == (0.85, 0.9, 0.95, 0.98)


def test_outliers_keep_their_positions_after_a_manual_exclusion():
    summary = summarise(VALUES | {"values": [25, 18, 19, 20, 20, 21, 22, 45], "exclude": [0]})
    assert (summary.excluded, summary.values["n"], summary.values["normative"]) == ([7], 6, 20)


def test_log_normal():
    summary = summarise(VALUES | {"values": [1, 10, 100] * 2, "law": "lognormal"})
    # a = 1, S² = 0.8; lg Xn = 1.92104; Δ = 1.64485·√(0.8/6)·√3.12 = 1.06090.
    assert picked(summary, "normative", "lower_95", "upper_95") == [10**1.92104, 10**0.86014, 10**2.98194]
    assert "lognormal_unfounded" not in codes(summary)
    assert "lognormal_unfounded" in codes(summarise(VALUES | {"values": [9, 10, 11], "law": "lognormal"}))


def test_a_design_range_of_stress():
    summary = summarise({"kind": "shear_pooled", "pairs": SHEAR, "sigma_range_mpa": [0, 0.4]})
    # G = −D = −1, so λ² = 6/7; δ = V·0.001·√7 at both ends, where the line gives 0.03 and 0.19.
    gamma = 0.22 / (0.22 - 2 * band_factor(0.95, math.sqrt(6 / 7), 4) * 0.001 * math.sqrt(7))
    assert [gamma, 0.4 / gamma, 0.4] == picked(summary, "gamma_g_95", "tan_phi_95", "sigma_max_mpa")
    assert "extrapolated" in codes(summary)


def test_triaxial_pooled_divides_n_and_m():
    summary = summarise({"kind": "triaxial_pooled", "pairs": TRIAXIAL})
    assert picked(summary, "tan_phi", "c_mpa") == [0.75, 0.05]  # N = 4, M = 0.2
    share = 1 - FACTOR * 0.005 * math.sqrt(2.5)  # the line gives 0.6 and 1.4
    root = 2 * math.sqrt(4 * share)
    assert [(4 * share - 1) / root, 0.2 * share / root] == picked(summary, "tan_phi_95", "c_mpa_95")


def test_a_design_n_below_one_gives_no_friction_and_the_least_deviator():
    summary = summarise({"kind": "triaxial_pooled", "pairs": [[0.1 * k, 0.1 * k + 0.2 + 0.01 * s] for k, s in LEVELS]})
    share = 1 - FACTOR * 0.005 * math.sqrt(2.5) / 0.4
    assert [0, (0.5 * share - 0.3) / 2] == picked(summary, "phi_deg_95", "c_mpa_95")


def test_triaxial_monoliths_are_converted_before_they_are_averaged():
    sets = [[[x, n * x + 0.12] for x in (0.1, 0.2, 0.3)] for n in (4, 9)]
    summary = summarise({"kind": "triaxial_by_monolith", "sets": sets})
    assert picked(summary, "tan_phi", "c_mpa") == [(3 / 4 + 8 / 6) / 2, (0.03 + 0.02) / 2]


def test_a_trend_is_judged_on_its_residuals():
    summary = summarise({"kind": "trend", "group": "physical", "pairs": TREND})
    std, delta = math.sqrt(1.5 / 4), FACTOR * 0.25 * math.sqrt(2.5)
    assert [2, 10, 14, std / 14] == picked(summary, "slope_per_m", "intercept", "normative", "variation")
    assert [12 - delta, 16 - delta, 16 + delta] == picked(summary, "lower_95", "lower_bottom_95", "upper_95")
    assert not {"heterogeneous", "weak_trend"} & set(codes(summary))
    assert "no_line" in codes(summarise({"kind": "trend", "group": "physical", "pairs": [[2, 1], [2, 2], [2, 3]]}))


def test_t_and_f():
    summary = summarise({"kind": "compare", "first": [1, 2, 3, 4, 5, 6], "second": [4, 5, 6, 7, 8, 9, 90]})
    assert [3 * math.sqrt(30 / 42), 2.228, 1, 5.05] == picked(summary, "t", "t_critical", "f", "f_critical")
    assert (summary.excluded, summary.findings[0].code) == ([12], "split")


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ([1, 2, 3, 4, 5, 6], [2, 3, 4, 5, 6, 7], "merge"),
        ([9, 11] * 3, [7, 13] * 3, "unequal_scatter"),
        ([1, 2, 3], [11, 12, 13], "too_few"),
        ([], [1], "too_few"),
        ([2.7] * 6, [2.7] * 7, "merge"),
        ([2.7] * 6, [2.72] * 6, "split"),
        ([10] * 6, [9, 11] * 3, "unequal_scatter"),
    ],
)
def test_verdicts(first, second, verdict):
    assert [finding.code for finding in compare(first, second).findings] == [verdict]


def test_the_working_puts_the_numbers_in():
    text = worked(VALUES | {"values": [18, 19, 20, 20, 21, 22, 45]})
    for line in ("165 / 7 = 23,5714", "выброс: № 7", "√(10 / 5) = 1,41421", "20·(1 − 0,0581694) = 18,8366"):
        assert line in text
    assert "(6·0,148 − 1,2·0,66) / (6·0,28 − 1,2²) = 0,4" in worked({"kind": "shear_pooled", "pairs": SHEAR})


@pytest.mark.parametrize(
    "request_",
    [
        VALUES | {"values": [0, 0, 0, 0, 0, 0]},
        VALUES | {"values": [-3, 1, 2, 0, 0, 0], "group": "index", "outlier_table": "original_n"},
        VALUES | {"values": [5], "law": "lognormal"},
        VALUES | {"values": [1e-3, 1e7] * 3, "law": "lognormal", "confidences": [0.999]},
        VALUES | {"values": []},
        {"kind": "shear_pooled", "pairs": [[0.1, 0], [0.2, 0]] * 3},
        {"kind": "shear_pooled", "pairs": [[x, y - 0.04] for x, y in SHEAR], "confidences": [0.8, 0.999]},
        {"kind": "shear_by_monolith", "sets": [SHEAR[::2], SHEAR[1::2]] * 3},
        {"kind": "triaxial_pooled", "pairs": TRIAXIAL, "sigma_range_mpa": [0.2, 0.2000001]},
        {"kind": "trend", "group": "index", "pairs": TREND, "depth_range_m": [0, 50]},
        {"kind": "compare", "first": [1, 1], "second": [2, 2]},
    ],
)
def test_the_working_changes_no_figure(request_):
    printed = answer(request_ | {"working": True})
    del printed["working"]
    assert printed == answer(request_)
    assert all(map(math.isfinite, printed["values"].values()))


@pytest.mark.parametrize(
    ("request_", "where"),
    [
        (VALUES | {"values": [1, 0], "law": "lognormal"}, "values"),
        (VALUES | {"values": [1e-90, 1e9], "law": "lognormal"}, "values"),
        (VALUES | {"values": [1], "confidences": [95]}, "confidences"),
        (VALUES | {"values": [1], "outlier_table": "new"}, "outlier_table"),
        (VALUES | {"values": [1], "exclude": [1]}, "exclude"),
        ({"kind": "shear_pooled", "pairs": SHEAR, "sigma_range_mpa": [0.3, 0.1]}, "sigma_range_mpa"),
        ({"kind": "triaxial_pooled", "pairs": [[0.5, 0.1]]}, "pairs.0"),
        ({"kind": "triaxial_by_monolith", "sets": [[[0.1, 0.9], [0.2, 0.9], [0.3, 0.9]]]}, "sets.0"),
    ],
)
def test_bad_options_name_their_place(request_, where):
    with pytest.raises(InputError) as caught:
        summarise(request_)
    assert caught.value.problems[0].where == where
