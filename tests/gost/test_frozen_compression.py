from itertools import pairwise

import numpy as np
import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

SOIL = {"temperature_c": -1, "t_bf_c": -0.2, "soil_type": "loam", "texture": "слоистая", "i_i": 0.1}
SOIL |= {"w_tot_pct": 30, "salinity_pct": 0, "i_r_pct": 0}
FROZEN = {"pressure_mpa": [0.05, 0.1, 0.2, 0.3, 0.4], "settlement_mm": [0.1, 0.2, 0.3, 0.375, 0.425]}
# h1 = 25 − 1 = 24 mm, and Δh = 1 + 24·(0.05 + 0.2·p).
THAWING = {
    "pressure_mpa": [0.1, None, 0.15, 0.2, 0.25, 0.3],
    "state": [None, "отт"],
    "settlement_mm": [1, 2.68, 2.92, 3.16, 3.4, 3.64],
}
MINUTES = [1, 5, 10, 15, 20, 30, 60, 180, 300, 420, 480, 1440, 2160]


def journal(readings=FROZEN, specimen=None, **params):
    ring = {"diameter_mm": 71.4, "height_mm": 25} | (specimen or {})
    params = SOIL | {"mode": "thawing" if "state" in readings else "frozen"} | params
    return {"method": "frozen_compression", "params": params, "specimens": [{"params": ring, "readings": readings}]}


def run(*args, **params):
    return calculate(journal(*args, **params))


def test_frozen():
    result = run()
    # mf = (0.3 − 0.2)/25/0.1 = 0.04, E = 0.8/0.04.
    assert result.specimens[0].values == pytest.approx({"mf_per_mpa": 0.04, "e_mpa": 20})
    assert result.specimens[0].conditions["e_mpa"] == {"range_mpa": "0.1-0.2"}
    assert result.common_conditions["temperature_c"] == "-1"
    assert [row[3] for row in result.tables[0].rows] == pytest.approx([None, 0.08, 0.04, 0.03, 0.02])
    assert not result.findings


def test_an_interval_between_steps_is_read_off_the_curve():
    result = run(FROZEN | {"settlement_mm": [0.05, 0.1, 0.2, 0.3, 0.4]}, modulus_range_mpa=[0.12, 0.33])
    assert result.specimens[0].values["mf_per_mpa"] == pytest.approx(1 / 25)
    assert codes(result) == {"range_interpolated"}


def test_thawing():
    result = run(THAWING)
    assert result.specimens[0].values == pytest.approx({"a_th": 0.05, "m_th_per_mpa": 0.2})
    assert result.specimens[0].columns["strain"][:2] == pytest.approx([1 / 25, 0.07])
    assert not result.findings


def test_gauges_and_the_apparatus():
    # The gauges fall by Δh + 0.5·p, which the calibration takes off again.
    gauge = [9, 7.95, 6.27, 6.005, 5.74, 5.475, 5.21]
    readings = {"pressure_mpa": [0, *THAWING["pressure_mpa"]], "state": [None, None, "thawed"], "gauge_1_mm": gauge}
    result = run(readings, {"apparatus_calibration": [[0, 0], [1, 0.5]]}, gauge_direction="down")
    assert result.specimens[0].values == pytest.approx({"a_th": 0.05, "m_th_per_mpa": 0.2})
    assert codes(run(readings, gauge_direction="down")) == {"no_apparatus_correction"}


def test_the_line_drawn_by_hand():
    result = run(THAWING, {"picks": {"line_p0": 0.053}})
    # The other end stays at 0.11: m = (0.11 − 0.053)/0.3.
    assert result.specimens[0].values == pytest.approx({"a_th": 0.053, "m_th_per_mpa": 0.19})
    assert codes(result) == {"manual_pick"}
    assert "poor_fit" in codes(run(THAWING, {"picks": {"line_p0": 0.08}}))
    assert codes(run(THAWING, {"picks": {"line_p0_25": 0.1}})) == {"unused_pick"}
    upturned = run(THAWING, {"picks": {"line_p0_3": 0.01}})
    assert not upturned.specimens[0].values
    assert len(upturned.charts[0].handles) == 2


def test_an_excluded_first_thawed_row_still_marks_the_thaw():
    result = run(THAWING | {"excluded": [None, "сбой"]})
    assert result.specimens[0].values == pytest.approx({"a_th": 0.05, "m_th_per_mpa": 0.2})


def test_a_noisy_log():
    minutes = np.arange(0, 2880.0)
    ends, mm = [0, *THAWING["settlement_mm"]], []
    for before, end in pairwise(ends):
        mm += list(end - (end - before) * np.exp(-minutes / 120))
    readings = {
        "time_min": list(np.arange(6 * 2880.0)),
        "pressure_mpa": list(np.repeat([0.1, 0.1, 0.15, 0.2, 0.25, 0.3], 2880)),
        "state": [*[None] * 2880, "thawed"],
        "settlement_mm": list(mm + np.random.default_rng(1).normal(0, 0.002, len(mm))),
    }
    result = run(readings)
    assert result.specimens[0].values == pytest.approx({"a_th": 0.05, "m_th_per_mpa": 0.2}, rel=0.01)
    assert not result.findings


@pytest.mark.parametrize(
    ("readings", "params", "code"),
    [
        (FROZEN, {"modulus_range_mpa": [0.3, 0.5]}, "range_not_covered"),
        (FROZEN | {"settlement_mm": [0.2] * 5}, {}, "no_compression"),
        (THAWING | {"state": ["thawed"]}, {}, "no_frozen_step"),
        (THAWING | {"state": []}, {}, "not_thawed"),
        (THAWING | {"settlement_mm": [1, 2.68]}, {}, "no_line"),
        ({"pressure_mpa": [0], "settlement_mm": [0]}, {}, "no_readings"),
    ],
)
def test_what_cannot_be_determined(readings, params, code):
    result = run(readings, **params)
    assert code in codes(result)
    assert not result.specimens[0].values


def test_a_negative_intercept_is_no_thaw_coefficient():
    result = run(THAWING | {"settlement_mm": [1, 1.24, 1.48, 1.72, 1.96, 2.2]})  # εth = −0.01 + 0.2·p
    assert result.specimens[0].values == pytest.approx({"m_th_per_mpa": 0.2})
    assert codes(result) == {"negative_thaw_coefficient"}


@pytest.mark.parametrize(
    ("readings", "specimen", "params", "expected"),
    [
        (FROZEN, {"diameter_mm": 60}, {}, {"small_specimen"}),
        (FROZEN, {"height_mm": 40}, {}, {"specimen_proportions"}),
        (FROZEN, {"height_mm": 35}, {}, set()),
        (FROZEN, {"diameter_mm": 112.8, "height_mm": 35, "conditioning_h": 24}, {}, {"short_conditioning"}),
        (FROZEN, {"height_after_mm": 22}, {}, {"height_mismatch"}),
        (FROZEN, {}, {"i_i": 0.45, "ice_layer_mm": 3}, {"ice_rich", "thick_ice"}),
        (FROZEN, {}, {"structure": "disturbed", "frozen_state": "hard"}, {"disturbed_specimen", "hard_frozen"}),
        (FROZEN, {}, {"soil_type": "sand", "sand": "gravelly"}, {"method_not_for_soil"}),
        (FROZEN, {}, {"texture": None, "temperature_c": -0.5}, {"soil_not_described", "too_warm"}),
        (FROZEN, {}, {"depth_m": 5, "rho_g_cm3": 1.8, "max_pressure_mpa": 0.6}, {"first_step", "last_step"}),
        (FROZEN, {}, {"modulus_range_mpa": [0, 0.1]}, {"range_below_first_step"}),
        (FROZEN | {"excluded": ["сбой"]}, {}, {}, {"few_steps", "excluded_reading"}),
        (FROZEN | {"settlement_mm": [0.1, 0.2, 0.3, 0.2, 0.4]}, {}, {}, {"falling_deformation"}),
        (FROZEN | {"settlement_mm": [1e-4, 2e-4, 3e-4, 4e-4, 5e-4]}, {}, {}, {"implausible_compressibility"}),
        (FROZEN | {"time_min": [1440] * 5}, {}, {}, {"stabilisation_unchecked"}),
        (THAWING, {}, {"soil_type": "sand"}, {"step_size"}),
        (THAWING | {"pressure_mpa": [0.15, None, 0.2, 0.25, 0.3, 0.35]}, {}, {}, {"high_pressure"}),
        (THAWING | {"pressure_mpa": [0.15, None, 0.2, 0.25, 0.3, 0.35]}, {}, {"soil_type": None}, set()),
        (THAWING | {"pressure_mpa": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3]}, {}, {}, {"thawed_under_other_load"}),
        (THAWING | {"temperature_c": [-1, 18, 20, 20, 20, 20]}, {}, {}, set()),
        (THAWING | {"temperature_c": [-2, -1, 20, 20, 20, 20]}, {}, {}, {"temperature_drift", "still_frozen"}),
    ],
)
def test_findings(readings, specimen, params, expected):
    assert codes(run(readings, specimen, **params)) == expected


def test_thawing_after_a_second_frozen_step_counts_from_that_step():
    readings = {"pressure_mpa": [0.05, *THAWING["pressure_mpa"]], "state": [None, None, "thawed"]}
    result = run(readings | {"settlement_mm": [0.6, *THAWING["settlement_mm"]]})
    assert result.specimens[0].values["a_th"] == pytest.approx(0.05)
    assert codes(result) == {"late_thawing"}


@pytest.mark.parametrize(
    ("readings", "params", "where"),
    [
        (FROZEN, {"temperature_c": None}, "params.temperature_c"),
        (THAWING, {"mode": "frozen"}, "specimens.0.readings.state.1"),
        (THAWING | {"state": [None, "thawed", "frozen", "thawed"]}, {}, "specimens.0.readings.state.2"),
        (FROZEN | {"pressure_mpa": [0.05, 0.1, 0.2, 0.1, 0.4]}, {}, "specimens.0.readings.pressure_mpa.3"),
        (FROZEN | {"settlement_mm": [0.1, 0.2, 0.3, 0.4, 30]}, {}, "specimens.0.readings.settlement_mm.4"),
        ({"pressure_mpa": [0, 0.1], "settlement_mm": [2, 2.2]}, {}, "specimens.0.readings.settlement_mm.0"),
        ({"pressure_mpa": [0.1], "time_min": [5, 1], "settlement_mm": [1, 1]}, {}, "specimens.0.readings.time_min.1"),
    ],
)
def test_errors(readings, params, where):
    assert list(refusal(journal(readings, **params))) == [where]


@pytest.mark.parametrize(("final", "tone"), [(0.21, "done"), (0.211, "wait")])
def test_the_running_step(final, tone):
    readings = {"pressure_mpa": [0.1], "time_min": MINUTES, "settlement_mm": [*[0.2] * 12, final]}
    result = run(readings, mode="thawing")
    assert result.advice[-1].tone == tone
    assert ("оттаивать" in result.advice[-1].message) == (tone == "done")
    assert ("not_stabilised" in codes(result)) == (tone == "wait")
    assert "reading_schedule" not in codes(result)
    assert "reading_schedule" in codes(run(readings | {"excluded": [None, "сбой"]}))


@pytest.mark.parametrize(
    ("params", "expected"),
    [
        # Table Т.1 gives 0.55 MPa for an ice-poor loam at −1 °C; the interval adds 0.1 and 0.2.
        ({"overburden_mpa": 0.07}, [0, 0.07, 0.1, 0.19, 0.2, 0.31, 0.43, 0.55]),
        ({"overburden_mpa": 0.1, "max_pressure_mpa": 0.5}, [0, 0.1, 0.2, 0.3, 0.4, 0.5]),
        # 1.8·9.81·5/1000 = 0.088 MPa.
        ({"mode": "thawing", "depth_m": 5, "rho_g_cm3": 1.8}, [0, 0.088, 0.088, 0.138, 0.188, 0.238, 0.288]),
        ({"mode": "thawing", "overburden_mpa": 0.2, "soil_type": "sand"}, [0, 0.2, 0.2, 0.275, 0.35, 0.425, 0.5]),
        ({"mode": "thawing", "overburden_mpa": 0.31}, None),
        ({}, None),
    ],
)
def test_proposed_steps(params, expected):
    assert run({}, **params).advice[0].fills.get("specimens.0.readings.pressure_mpa") == expected


def test_a_sands_design_resistance_comes_from_its_own_row_of_the_table():
    params = {
        "mode": "frozen",
        "temperature_c": -1,
        "soil_type": "sand",
        "sand": "fine",
        "i_i": 0.1,
        "overburden_mpa": 0.1,
    }
    advice = calculate({"method": "frozen_compression", "params": params, "specimens": [{}]}).advice
    assert advice[0].fills["specimens.0.readings.pressure_mpa"][-1] == 0.9  # table Т.1: fine sand at −1 °C
