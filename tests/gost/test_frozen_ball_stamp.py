import numpy as np
import pytest

from labtests.gost.catalogue import describe
from labtests.gost.methods import calculate

from .helpers import codes, refusal

MINUTES = [1, 5, 10, 15, 20, 30, 60, 180, 300, 420, 480]
DEPTHS = [0.2, 0.25, 0.28, 0.3, 0.31, 0.33, 0.36, 0.42, 0.46, 0.49, 0.5]


def quick(minutes=MINUTES, depths=DEPTHS, columns=None, **params):
    readings = {"time_min": minutes, "penetration_mm": depths} | (columns or {})
    return {"params": {"load_kn": 0.04, "ball_diameter_mm": 20} | params, "readings": readings}


def long(before=0.59, final=0.6):
    return quick([*MINUTES, 1440, 2160], [*DEPTHS, before, final], mode="long_term")


def journal(*specimens, **params):
    params = {"temperature_c": -2, "t_bf_c": -0.2} | params
    return {"method": "frozen_ball_stamp", "params": params, "specimens": list(specimens)}


def run(*specimens, **params):
    return calculate(journal(*specimens, **params))


def test_a_full_series():
    result = run(long(), *[quick()] * 5)
    # 0.6·0.04/(2·0.06) = 0.2 in the long test; 0.6·0.04/(2·0.05) = 0.24 at 8 h, and 0.8 of it is 0.192.
    assert result.specimens[0].values == pytest.approx(
        {"s_15_mm": 0.3, "s_b_mm": 0.6, "c_eq_8_mpa": 0.24, "c_eq_mpa": 0.2}
    )
    assert result.specimens[1].values["c_eq_mpa"] == pytest.approx(0.192)
    assert result.specimens[1].rounded["c_eq_mpa"] == 0.19
    assert result.values == pytest.approx({"k_transition": 0.2 / 0.24, "c_eq_mean_mpa": (0.2 + 5 * 0.192) / 6})
    assert codes(result) == {"reading"}
    assert describe(result.common_conditions) == "при температуре –2 °C"


def test_the_transition_factor_stands_for_k():
    assert run(long(), quick(), factor="transition").specimens[1].values["c_eq_mpa"] == pytest.approx(0.2)
    given = run(quick(), factor="transition", k_transition=0.5)
    assert given.specimens[0].values["c_eq_mpa"] == pytest.approx(0.12)
    missing = run(quick(), factor="transition")
    assert "c_eq_mpa" not in missing.specimens[0].values
    assert "no_transition_factor" in codes(missing)


def test_a_factor_above_the_measured_one_is_reported():
    assert "factor_above_measured" in codes(run(long(1, 1), quick()))  # 0.5/1 < 0.8


@pytest.mark.parametrize("specimen", [long(0.589), quick(MINUTES[:7], DEPTHS[:7])])
def test_an_unfinished_test_gives_no_cohesion(specimen):
    result = run(specimen)
    assert "c_eq_mpa" not in result.specimens[0].values
    assert "6.1.4.5" in {finding.clause for finding in result.findings}
    assert [advice.tone for advice in result.advice] == ["wait"]


@pytest.mark.parametrize(("s_15", "word"), [(0.1, "больше"), (0.101, None), (0.999, None), (1, "меньше")])
def test_condition_6_1_is_strict(s_15, word):
    messages = [item.message for item in run(quick([15], [s_15])).findings if item.code == "load_out_of_range"]
    assert [f"с нагрузкой {word}" in message for message in messages] == ([True] if word else [])


def test_depths_are_interpolated_in_log_time():
    values = run(quick([5, 45, 240, 960], [0.2, 0.3, 0.4, 0.6])).specimens[0].values  # 15 = √(5·45), 480 = √(240·960)
    assert (values["s_15_mm"], values["s_b_mm"]) == pytest.approx((0.25, 0.5))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_gauge_may_run_either_way(sign):
    specimen = quick([0, *MINUTES], [], {"gauge_mm": [5 + sign * depth for depth in [0, *DEPTHS]]})
    assert run(specimen).specimens[0].values["c_eq_mpa"] == pytest.approx(0.192)


@pytest.mark.parametrize("seed", range(5))
def test_a_noisy_log_stabilises(seed):
    minutes = np.linspace(0.5, 4000, 8000)
    depths = 0.6 * (1 - np.exp(-np.sqrt(minutes / 60))) + np.random.default_rng(seed).normal(0, 0.004, 8000)
    result = run(quick(minutes.tolist(), depths.tolist(), mode="long_term"))
    assert result.specimens[0].values["c_eq_mpa"] == pytest.approx(0.2, rel=0.02)
    assert "reading_times" not in codes(result)


@pytest.mark.parametrize(
    ("code", "specimen", "params"),
    [
        ("too_warm", quick(), {"temperature_c": -0.6}),
        ("too_warm", quick(), {"temperature_c": -1.1, "saline": True}),
        ("too_warm", quick(), {"temperature_c": -0.4, "t_bf_c": None}),
        ("freezing_point_unknown", quick(), {"t_bf_c": None}),
        ("too_cold", quick(), {"temperature_c": -6}),
        ("organic_soil", quick(), {"i_r_pct": 11}),
        ("disturbed_specimen", quick(), {"structure": "disturbed"}),
        ("thick_ice", quick(), {"ice_layer_mm": 3}),
        ("icy_soil", quick(), {"i_i": 0.5}),
        ("small_specimen", quick(height_mm=30), {}),
        ("ball_size", quick(ball_diameter_mm=25), {}),
        ("short_tempering", quick(tempering_h=6), {}),
        ("close_imprint", quick(clearance_mm=9), {}),
        ("reading_times", quick(MINUTES[1:], DEPTHS[1:]), {}),
        ("reading_times", quick([*MINUTES[:7], 480], DEPTHS[:8]), {}),
        ("reading_times", quick([*MINUTES, 1920], [*DEPTHS, 0.5], mode="long_term"), {}),
        ("load_unchecked", quick([480], [0.5]), {}),
        ("later_readings", quick([*MINUTES, 1440], [*DEPTHS, 0.6]), {}),
        ("no_penetration", quick(depths=[0] * 11), {}),
        ("falling_deformation", quick(depths=[*DEPTHS[:-1], 0.45]), {}),
        ("temperature_drift", quick(columns={"temperature_c": [-2, -2.6]}), {}),
        ("warmed_up", quick(columns={"temperature_c": [-2, -0.5]}), {}),
    ],
)
def test_departures(code, specimen, params):
    assert code in codes(run(specimen, **params)) - codes(run(quick()))


def test_the_limits_themselves_are_allowed():
    usual = {"reading", "too_few_specimens", "long_test_count"}
    assert codes(run(quick(), temperature_c=-0.7)) == codes(run(quick(), temperature_c=-8, saline=True)) == usual


@pytest.mark.parametrize(
    ("where", "specimen", "params"),
    [
        ("params.temperature_c", quick(), {"temperature_c": 0}),
        ("params.temperature_c", quick(), {"temperature_c": None}),
        ("specimens.0.params.load_kn", quick(load_kn=30), {}),
        ("specimens.0.readings.time_min.1", quick([5, 1], [0.1, 0.2]), {}),
        ("specimens.0.readings.penetration_mm.1", quick([1, 5], [0.1, 11]), {}),
        ("specimens.0.readings.penetration_mm.1", quick([1, 5], [0.4, 0.2]), {}),
        ("specimens.0.readings.time_min.0", quick([1, 5], [], {"gauge_mm": [1, 1.2]}), {}),
    ],
)
def test_impossible_input(where, specimen, params):
    assert list(refusal(journal(specimen, **params))) == [where]


@pytest.mark.parametrize(
    ("soil", "state", "load"),
    [("sand", "plastic", 0.04), ("sandy_loam", "hard", 0.05), ("loam", "plastic", 0.02), ("clay", "hard", 0.03)],
)
def test_table_6_1(soil, state, load):
    advice = {item.clause: item for item in run({}, soil_type=soil, frozen_state=state).advice}
    assert advice["6.1.4.1"].fills == {"specimens.0.params.load_kn": load}
