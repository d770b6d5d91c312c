import math

import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

HOURS = [0, 0.083, 0.167, 0.5, 1, 7, 24, 48, 72]
SHARES = [0, 0.05, 0.1, 0.2, 0.3, 0.8, 0.98, 1, 1]
PROGRAMME = (0.0025, 0.025, 0.05, 0.1, 0.2)


def specimen(heave, readings=None, **params):
    readings = readings or {"time_h": HOURS, "heave_mm": [heave * share for share in SHARES]}
    return {"params": {"w_after_pct": 35} | params, "readings": readings}


def free(heave=2.05, readings=None, **params):
    ring = {"device": "free_swell", "diameter_mm": 56, "height_mm": 20, "correction_mm": 0.05}
    return specimen(heave, readings, **ring | params)


def loaded(p, strain, readings=None, **params):
    return specimen(25 * strain, readings, **{"diameter_mm": 80, "height_mm": 25, "pressure_mpa": p} | params)


def journal(*specimens, **params):
    return {"method": "swelling", "params": params, "specimens": list(specimens)}


def batch(law, pressures=PROGRAMME, **params):
    return calculate(journal(*(loaded(p, law(p)) for p in pressures), **params))


def test_free_swell():
    result = calculate(journal(free()))  # (2.05 − 0.05)/20
    assert result.values == pytest.approx({"eps_sw0": 0.1, "w_sw0_pct": 35})
    assert (result.tables[0].rows[0][1], result.findings) == ("средненабухающий", [])
    assert result.specimens[0].columns["strain"][0] == 0


def test_gauges_are_averaged_from_their_first_readings():
    readings = {"time_h": [0, 48], "gauge_1_mm": [5, 2.85], "gauge_2_mm": [8, 6.05]}  # (2.15 + 1.95)/2 − 0.05
    assert calculate(journal(free(readings=readings), gauge_direction="down")).values["eps_sw0"] == pytest.approx(0.1)
    assert "negative_swell" in codes(calculate(journal(free(readings=readings))))


def test_readings_from_before_loading_include_the_compression_but_not_the_apparatus():
    readings = {"time_h": [None, 0, 48], "gauge_1_mm": [5, 4.7, 5.4]}
    tested = loaded(0.1, 0, readings, apparatus_calibration=[[0.05, 0.05], [0.2, 0.2]])
    # (0.4 + 0.1)/25
    assert calculate(journal(tested, datum="loading")).specimens[0].values["eps_sw"] == pytest.approx(0.02)
    tested["readings"] = {"time_h": [0, 48], "gauge_1_mm": [4.7, 5.4]}  # 0.7/25
    assert calculate(journal(tested)).specimens[0].values["eps_sw"] == pytest.approx(0.028)


def test_moisture_from_masses():
    masses = {"ring_mass_g": 50, "mass_with_ring_after_g": 155, "dry_mass_g": 75}  # 30/75
    assert calculate(journal(free(w_after_pct=None, **masses))).values["w_sw0_pct"] == pytest.approx(40)
    assert list(refusal(journal(free(**masses)))) == ["specimens.0.params.w_after_pct"]


@pytest.mark.parametrize(("p_sw", "how"), [(0.15, "found"), (0.2, "found"), (0.3, "extrapolated")])
def test_the_pressure_on_a_straight_line(p_sw, how):
    result = batch(lambda p: 0.2 * (p_sw - p))
    assert result.values["p_sw_mpa"] == pytest.approx(p_sw, rel=1e-4)
    assert result.tables[0].rows[0][1].startswith({"found": "установленное", "extrapolated": "предполагаемое"}[how])
    assert result.conditions == {}  # so statistics keep the two together
    assert codes(result) == ({"extrapolated"} & {how})


@pytest.mark.parametrize("p_sw", [0.07, 0.16, 0.25, 0.38])
def test_the_pressure_on_a_logarithmic_curve(p_sw):
    result = batch(lambda p: 0.02 * math.log((p_sw + 0.04) / (p + 0.04)))
    assert result.values["p_sw_mpa"] == pytest.approx(p_sw, rel=0.02)


def test_a_distant_crossing_is_given_with_a_doubt():
    result = batch(lambda p: 0.1 * (0.6 - p))
    assert result.values["p_sw_mpa"] == pytest.approx(0.6, rel=1e-4)
    assert codes(result) == {"extrapolated", "distant_crossing"}


def test_a_curve_that_keeps_off_the_axis_is_left_to_the_user():
    result = batch(lambda p: 0.02 * (3 - p))
    assert "p_sw_mpa" not in result.values
    assert "no_swelling_pressure" in codes(result)
    assert result.charts[0].handles
    moved = batch(lambda p: 0.02 * (3 - p), picks={"p_sw": 0.35})
    assert moved.values["p_sw_mpa"] == 0.35
    assert codes(moved) == {"manual_pick", "extrapolated"}


def test_noise_beyond_the_crossing_is_no_swelling():
    result = batch({0.0025: 0.02, 0.025: 0.01, 0.05: 0, 0.1: -0.0004, 0.2: 0.0004}.get)
    assert (result.values["p_sw_mpa"], codes(result)) == (pytest.approx(0.05), set())


@pytest.mark.parametrize(
    "readings",
    [{"time_h": [None, 0, 48], "gauge_1_mm": [5, 4.2, 4.9]}, {"time_h": [0, 48], "heave_mm": [-0.8, -0.1]}],
)
def test_swell_from_soaking_leaves_out_the_compression_before_it(readings):
    result = calculate(journal(loaded(0.1, 0, readings, height_after_mm=24.9)))  # 25 − 0.8 + 0.7
    assert result.specimens[0].values["eps_sw"] == pytest.approx(0.7 / 25)
    assert "height_mismatch" not in codes(result)


def test_a_stray_specimen_does_not_hide_later_swelling():
    result = batch({0.0025: 0.05, 0.025: -0.001, 0.05: 0.03, 0.1: 0.01, 0.2: -0.01}.get)
    assert 0.1 < result.values["p_sw_mpa"] < 0.2
    assert "swell_rises" in codes(result)


def test_no_pressure_without_swelling_or_from_one_point():
    assert "no_swelling" in codes(batch(lambda p: -0.01 * p))
    assert {"few_pressures", "pressure_programme"} <= codes(batch(lambda p: 0.02, [0.1, 0.1]))
    assert "pressure_step" in codes(batch(lambda p: 0.3 - p, [*PROGRAMME, 0.5]))


def test_the_compensation_method():
    held = loaded(0.22, 0, device="compensation")
    result = calculate(journal(held))
    assert (result.values["p_sw_mpa"], result.conditions) == (0.22, {})
    assert "компенсационным" in result.tables[0].rows[0][1]
    slack = calculate(journal(loaded(0.22, 0.01, device="compensation")))
    assert (slack.values, "not_compensated" in codes(slack)) == ({}, True)


@pytest.mark.parametrize(
    ("tested", "code"),
    [
        (free(diameter_mm=48), "small_specimen"),
        (free(height_mm=15), "specimen_proportions"),
        (free(height_mm=9), "thin_specimen"),
        (free(pressure_mpa=0.0025), "loaded_free_swell"),
        (free(correction_mm=None), "no_correction"),
        (free(w_after_pct=None), "no_moisture"),
        (free(height_after_mm=21), "height_mismatch"),
        (free(readings={"time_h": [0, 32, 48], "heave_mm": [0, 1, 1.011]}), "not_stabilised"),
        (free(readings={"time_h": [0, 32, 48], "heave_mm": [0, 1, 1.01]}), "reading_schedule"),
        (free(readings={"time_h": [0, 24, 48], "heave_mm": [0, 0.06, 0.06]}), "short_soaking"),
        (free(readings={"heave_mm": [2]}), "stabilisation_unchecked"),
        (free(readings={"time_h": [0], "heave_mm": [0]}), "no_readings"),
    ],
)
def test_findings(tested, code):
    assert code in codes(calculate(journal(tested)))


def test_a_running_test_has_advice_and_no_variety():
    result = calculate(journal(free(readings={"time_h": [0, 1, 24], "heave_mm": [0, 0.3, 0.7]})))
    assert (result.tables, [advice.tone for advice in result.advice]) == ([], ["wait"])


@pytest.mark.parametrize(
    ("tested", "where"),
    [
        (free(device=None), "params.device"),
        (free(device="oedometer"), "params.pressure_mpa"),
        (free(readings={"time_h": [0, 2, 1], "heave_mm": [0, 1, 1]}), "readings.time_h.2"),
        (free(readings={"time_h": [1, 2], "gauge_1_mm": [1, 2]}), "readings.time_h.0"),
        (free(readings={"time_h": [0, 2], "heave_mm": [0, 150]}), "readings.heave_mm.1"),
    ],
)
def test_errors(tested, where):
    assert list(refusal(journal(tested))) == [f"specimens.0.{where}"]
