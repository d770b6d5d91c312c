import pytest

from labtests.gost.methods import calculate

from ..journals import compressed
from .helpers import codes, refusal


def first(journal):
    return calculate(journal).specimens[0].values


def test_moduli_and_compressibility():
    values = first(compressed(e0=0.7, soil_type="loam"))
    assert values == pytest.approx({"e_oed_mpa": 5, "e_k_mpa": 3, "m0_per_mpa": 0.34, "beta": 0.6})


def test_the_table_of_steps():
    # At 0.2 MPa: ε = 0.05 and e = 0.7 − 0.05·1.7.
    assert calculate(compressed(e0=0.7)).tables[0].rows[3][1:] == pytest.approx([0.2, 0.05, 0.615, 0.34, 5])


def test_beta_from_poissons_ratio():
    assert first(compressed(nu=0.3, soil_type="clay"))["beta"] == pytest.approx(1 - 0.18 / 0.7)
    assert list(refusal(compressed(nu=0.3, beta=0.4))) == ["params.beta"]


def test_nothing_is_assumed_about_an_unknown_soil():
    result = calculate(compressed())
    assert list(result.specimens[0].values) == ["e_oed_mpa"]
    assert {"no_e0", "no_beta"} <= codes(result)


def test_gauges_are_averaged_from_their_first_readings_and_corrected():
    # Mean travel 0.8 and 1.33 mm, less 0.05 and 0.08: 0.75 and 1.25 mm.
    readings = {
        "pressure_mpa": [0, 0.1, None, 0.2],
        "gauge_1_mm": [1, 1.5, 1.9, 2.46],
        "gauge_2_mm": [3, 3.3, 3.7, 4.2],
        "apparatus_correction_mm": [None, 0.05, None, 0.08],
    }
    assert first(compressed(readings))["e_oed_mpa"] == pytest.approx(5)


def test_gauges_that_count_down():
    readings = {"pressure_mpa": [0, 0.1, 0.2], "gauge_1_mm": [10, 9.25, 8.75]}
    assert first(compressed(readings, gauge_direction="down"))["e_oed_mpa"] == pytest.approx(5)
    assert first(compressed(readings)) == {}
    assert {"no_compression", "settlement_decreased"} <= codes(calculate(compressed(readings)))


def test_a_loop_gives_its_own_modulus_and_leaves_first_loading_alone():
    readings = {"pressure_mpa": [0.1, 0.2, 0.1, 0.2, 0.4], "settlement_mm": [0.75, 1.25, 1.17, 1.27, 1.75]}
    values = first(compressed(readings, modulus_range_mpa=[0.2, 0.4], reload_range_mpa=[0.1, 0.2]))
    assert values == pytest.approx({"e_oed_mpa": 10, "e_oed_reload_mpa": 25})


def test_a_range_between_steps_is_read_from_the_curve_and_says_so():
    straight = {"pressure_mpa": [0.05, 0.15, 0.4], "settlement_mm": [0.125, 0.375, 1.0]}
    result = calculate(compressed(straight))
    assert result.specimens[0].values["e_oed_mpa"] == pytest.approx(10)
    assert {"range_interpolated", "few_steps"} <= codes(result)


def test_the_range_is_a_condition_and_is_never_extrapolated():
    assert calculate(compressed(modulus_range_mpa=[0, 0.2])).specimens[0].conditions["e_oed_mpa"] == {
        "range_mpa": "0-0.2"
    }
    beyond = calculate(compressed(modulus_range_mpa=[0.2, 0.5]))
    assert beyond.specimens[0].values == {}
    assert "range_not_covered" in codes(beyond)


def test_structural_strength():
    # ε is 0.004 at 0.005 MPa and 0.006 at 0.0075 MPa. εp = 0.7·0.1/1.7.
    readings = {"pressure_mpa": [0.0025, 0.005, 0.0075, 0.025], "settlement_mm": [0.05, 0.1, 0.15, 0.4]}
    assert first(compressed(readings, e0=0.7, s_r=0.9)) == pytest.approx({"p_str_mpa": 0.00625, "eps_p": 0.07 / 1.7})


def test_no_structural_strength_from_a_large_step():
    result = calculate(compressed({"pressure_mpa": [0.0025, 0.025], "settlement_mm": [0.05, 0.4]}))
    assert "p_str_mpa" not in result.specimens[0].values
    assert "no_structural_strength" in codes(result)


@pytest.mark.parametrize(
    ("minutes", "last", "params", "finding"),
    [
        ([0, 60, 240], 0.5125, {"soil_type": "sandy_loam"}, None),  # exactly 0.05 % of 25 mm in 3 h
        ([0, 60, 240], 0.514, {"soil_type": "sandy_loam"}, "not_stabilised"),
        ([0, 60, 420], 0.5, {"soil_type": "loam", "i_p_pct": 11}, None),
        ([0, 60, 420], 0.5, {"soil_type": "loam", "i_p_pct": 12}, "not_stabilised"),
        ([0, 60, 420], 0.5, {"soil_type": "clay", "stabilisation_h": 3}, None),
        ([0, 60, 420], 0.5, {}, "stabilisation_unchecked"),
        ([0, 1, 5], 0.5, {}, "not_stabilised"),  # shorter than any soil's time
    ],
)
def test_stabilisation(minutes, last, params, finding):
    result = calculate(
        compressed({"time_min": minutes, "pressure_mpa": [0.1], "settlement_mm": [0.1, 0.5, last]}, **params)
    )
    assert codes(result) & {"not_stabilised", "stabilisation_unchecked"} == ({finding} - {None})


def test_the_tabled_factor_is_interpolated_within_the_table_only():
    # Loam: halfway between 2.7 at e = 0.65 and 2.4 at 0.75.
    assert first(compressed(e0=0.7, soil_type="loam", m_oed_from_table=True))["e_m_oed_mpa"] == pytest.approx(5 * 2.55)
    assert "no_m_oed" in codes(calculate(compressed(e0=1.2, soil_type="loam", m_oed_from_table=True)))


@pytest.mark.parametrize(
    ("readings", "where"),
    [
        ({"pressure_mpa": [100], "settlement_mm": [1]}, "pressure_mpa.0"),
        ({"pressure_mpa": [None, 0.1], "settlement_mm": [0, 1]}, "pressure_mpa.0"),
        ({"pressure_mpa": [0.1], "settlement_mm": [75]}, "settlement_mm.0"),
        ({"pressure_mpa": [0.1], "settlement_mm": [11]}, "settlement_mm.0"),  # the pores are 10.3 mm of the 25
        ({"pressure_mpa": [0.1], "gauge_1_mm": [2]}, "pressure_mpa.0"),
        ({"pressure_mpa": [0, 0.1], "gauge_1_mm": [2, 3], "gauge_2_mm": [2, 1]}, "gauge_2_mm.1"),
        ({"pressure_mpa": [0], "gauge_1_mm": [2], "settlement_mm": [0]}, "settlement_mm.0"),
        ({"pressure_mpa": [0.1], "time_min": [5, 1], "settlement_mm": [1, 1]}, "time_min.1"),
        (
            {"pressure_mpa": [0.1, 0.2], "settlement_mm": [1, 2], "apparatus_correction_mm": [0.01]},
            "apparatus_correction_mm.1",
        ),
    ],
)
def test_impossible_readings_name_their_cell(readings, where):
    assert list(refusal(compressed(readings, e0=0.7))) == [f"specimens.0.readings.{where}"]
