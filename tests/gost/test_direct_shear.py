import pytest

from labtests.gost.methods import METHODS, calculate

from ..journals import sheared, stresses
from .helpers import codes, refusal


def first(journal):
    return calculate(journal).specimens[0].values


def test_least_squares():
    # Σ(σ − 0.2)τ = 0.009 and Σ(σ − 0.2)² = 0.02; c = 0.11 − 0.45·0.2; arctg 0.45 = 24.228°.
    result = calculate(stresses([(0.1, 0.06), (0.2, 0.12), (0.3, 0.15)]))
    assert result.values == pytest.approx({"tan_phi": 0.45, "c_mpa": 0.02, "phi_deg": 24.228}, rel=1e-4)
    assert result.rounded["phi_deg"] == 24


def test_the_peak_less_the_friction():
    values = first(sheared([0, 1, 2, 3], [0, 0.2, 0.32, 0.28], {"friction_mpa": 0.004}))
    assert values == pytest.approx({"sigma_mpa": 0.1, "tau_mpa": 0.076, "failure_displacement_mm": 2})


def test_a_specimens_own_friction_wins_even_at_zero():
    assert first(sheared([0, 1, 2], [0, 0.32, 0.2], {"friction_mpa": 0.004}, friction_mpa=0))[
        "tau_mpa"
    ] == pytest.approx(0.08)


def test_friction_is_taken_from_stated_stresses_too():
    assert calculate(stresses(friction_mpa=0.005)).values["c_mpa"] == pytest.approx(0.025)


def test_without_a_peak_tau_is_interpolated_at_a_tenth_of_the_diameter():
    # 0.28 + 0.1365·0.04 = 0.28546 kN; the higher reading beyond the limit does not count.
    assert first(sheared([0, 7, 8, 9], [0, 0.28, 0.32, 0.5]))["tau_mpa"] == pytest.approx(0.071365, abs=1e-6)


def test_a_manual_pick_is_used_and_declared():
    result = calculate(sheared([0, 1, 2, 3], [0, 0.2, 0.32, 0.28], picks={"failure": "1,5"}))
    assert result.specimens[0].values["tau_mpa"] == pytest.approx(0.065)
    assert "manual_pick" in codes(result)


def test_negative_cohesion_is_refitted_through_the_origin():
    result = calculate(stresses([(0.1, 0.04), (0.2, 0.10), (0.3, 0.16)]))
    assert result.values["c_mpa"] == 0
    assert result.values["tan_phi"] == pytest.approx(0.072 / 0.14)
    assert "negative_cohesion" in codes(result)


def test_a_line_exactly_through_the_origin_is_no_finding():
    result = calculate(stresses([(0.1, 0.07), (0.2, 0.14), (0.3, 0.21)]))
    assert (result.values["c_mpa"], result.findings) == (0, [])


@pytest.mark.parametrize(
    ("pairs", "finding"),
    [
        ([(0.1, 0.07), (0.3, 0.15)], "too_few_specimens"),
        ([(0.1, 0.07), (0.1001, 0.08), (0.3, 0.15)], "too_few_specimens"),
        ([(0.1, 0.15), (0.2, 0.11), (0.3, 0.07)], "negative_friction"),
    ],
)
def test_no_line_without_three_rising_points(pairs, finding):
    result = calculate(stresses(pairs))
    assert result.values == {}
    assert finding in codes(result)


def test_precut_specimens_give_the_residual_strength_apart():
    journal, repeated = stresses(), stresses([(0.1, 0.03), (0.2, 0.05), (0.3, 0.07)])
    journal["specimens"] += [{"params": item["params"] | {"surface": "precut"}} for item in repeated["specimens"]]
    values = calculate(journal).values
    assert [values[code] for code in ("tan_phi", "c_mpa", "tan_phi_r", "c_r_mpa")] == pytest.approx(
        [0.4, 0.03, 0.2, 0.01]
    )


def test_a_test_stopped_while_the_load_rose_is_flagged_unless_it_slipped():
    assert "stopped_early" in codes(calculate(sheared([0, 1, 2], [0, 0.2, 0.3])))
    assert "stopped_early" not in codes(calculate(sheared([0, 1, 2], [0, 0.2, 0.3], slipped=True)))


def test_the_quick_scheme_has_its_own_conditions_and_checks():
    journal = sheared([0, 1, 2], [0, 0.3, 0.2], {"scheme": "unconsolidated_quick", "i_l": 0.3})
    journal["specimens"][0]["readings"]["time_min"] = [0, 1, 2.5]
    result = calculate(journal)
    assert {"5.1.1.4", "5.1.5.3"} <= {finding.clause for finding in result.findings}
    assert result.common_conditions["scheme"] == "unconsolidated_quick"


def test_sizes_are_checked():
    result = calculate(sheared([0, 1, 2], [0, 0.3, 0.2], diameter_mm=60, height_mm=31))
    assert {"small_specimen", "specimen_proportions", "few_readings"} <= codes(result)


def test_blank_rows_and_rows_written_ahead_keep_their_places():
    result = calculate(sheared(["0", "", "1,0", "2", "3"], ["0", None, "0,32", "0.2"]))
    assert result.specimens[0].columns["tau_mpa"] == pytest.approx([0, None, 0.08, 0.05, None])
    assert "unfinished_rows" in codes(result)


@pytest.mark.parametrize(
    ("journal", "where"),
    [
        (sheared([0, 1, 2], [0, "0,2х", 0.3]), "readings.shear_force_kn.1"),
        (sheared([0, 1, 2], [0, None, 0.3]), "readings.shear_force_kn.1"),
        (sheared([0, 2, 1], [0, 0.2, 0.3]), "readings.displacement_mm.2"),
        (sheared([0, 1], [0, 320]), "readings.shear_force_kn.1"),
        (sheared([0, 1], [0, 0.3], normal_force_kn=400), "params.normal_force_kn"),
        (sheared([0, 1], [0, 0.3], normal_force_kn=None), "params.normal_force_kn"),
        (sheared([0, 1], [0, 0.3], normal_stress_mpa=0.2), "params.normal_stress_mpa"),
        (sheared([0, 1], [0, 0.3], shear_stress_mpa=0.2), "params.shear_stress_mpa"),
        (sheared([0, 1], [0, 0.3], diameter_mm=0), "params.diameter_mm"),
        (sheared([0, 9], [0, 0.3], picks={"failure": 8}), "params.picks.failure"),
    ],
)
def test_impossible_input_names_its_place(journal, where):
    assert list(refusal(journal)) == [f"specimens.0.{where}"]


def test_a_place_in_words():
    assert (
        METHODS["direct_shear"].place("specimens.1.readings.shear_force_kn.4")
        == "Образец 2, строка 5, «Срезающая нагрузка»"
    )
