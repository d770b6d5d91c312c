import numpy as np
import pytest

from labtests.demo.methods import examples
from labtests.gost.methods import calculate

from .helpers import codes, refusal

# l/b = 1.5, so ω = 1.1; K·ω·(1 − ν²)·b = 1·1.1·0.91·200 = 200.2 mm.
BLADE = {"blade_length_mm": 300, "blade_width_mm": 200, "nu": 0.3, "k_f": 1, "overburden_mpa": 0.05}
PRESSURES = [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]
# Δu/Δp = 1/0.05 = 20 mm/MPa from 0.05 to 0.25 MPa, so E = 10.01 MPa.
TRAVEL = [0, 2, 3, 4, 5, 6, 8.5]
LOAM = {"soil_type": "loam", "i_l": 0.4, "e": 0.7}


def journal(readings=None, **params):
    readings = {"pressure_mpa": PRESSURES, "displacement_mm": TRAVEL} if readings is None else readings
    specimen = {"params": {}, "readings": readings}
    return {"method": "blade_pressuremeter", "params": BLADE | params, "specimens": [specimen]}


def values(*args, **params):
    return calculate(journal(*args, **params)).specimens[0].values


def moved(travel):
    return {"pressure_mpa": PRESSURES, "displacement_mm": travel}


def timed(minutes, travel, pressures=(0.05,), **params):
    readings = {"time_min": minutes, "pressure_mpa": list(pressures), "displacement_mm": travel}
    return calculate(journal(readings, mode="fast", **LOAM | params))


def test_the_line_runs_from_the_overburden_pressure_to_the_step_before_the_doubling():
    assert values() == pytest.approx({"e_mpa": 10.01, "line_start_mpa": 0.05, "line_end_mpa": 0.25})
    assert calculate(journal()).charts[0].mm_per_unit == (400, 10)


@pytest.mark.parametrize(
    ("params", "modulus"),
    [
        ({"k_f": 1.5}, 15.015),
        ({"mode": "fast", "k_mode": 0.8}, 8.008),
        ({"k_mode": 0.8}, 10.01),
        ({"e_oed_vertical_mpa": 6, "e_oed_horizontal_mpa": 5}, 12.012),
        ({"blade_length_mm": 500}, 12.74),  # l/b = 2.5, ω = 1.4: 1.4·0.91·200/20
    ],
)
def test_factors(params, modulus):
    assert values(**params)["e_mpa"] == pytest.approx(modulus)


def test_only_a_reduced_fast_test_is_pooled_with_slow_ones():
    slow = calculate(journal()).common_conditions
    assert calculate(journal(mode="fast", k_mode=0.9)).common_conditions == slow
    assert calculate(journal(mode="fast")).common_conditions != slow


@pytest.mark.parametrize(("k_f", "rounded"), [(1.23, 12.5), (0.72, 7.25), (0.183, 1.8)])
def test_rounding(k_f, rounded):
    assert calculate(journal(k_f=k_f)).specimens[0].rounded["e_mpa"] == rounded


@pytest.mark.parametrize(("direction", "sign"), [("up", 1), ("down", -1)])
def test_gauges_and_calibrations(direction, sign):
    # The soil takes 0.8 of the pressure, and the rods 2 mm/MPa: Δu/Δp = (1 − 0.1)/0.04 = 22.5.
    readings = {
        "pressure_mpa": PRESSURES,
        "gauge_1_mm": [20 + sign * 1.1 * u for u in TRAVEL],
        "gauge_2_mm": [30 + sign * 0.9 * u for u in TRAVEL],
    }
    tables = {"blade_pressure_calibration": [[0, 0], [1, 0.2]], "blade_travel_calibration": [[0, 0], [1, 2]]}
    columns = {
        "pressure_correction_mpa": [0.2 * p for p in PRESSURES],
        "gauge_correction_mm": [2 * p for p in PRESSURES],
    }
    for table, params in ((readings, tables), (readings | columns, {})):
        assert values(table, overburden_mpa=0.04, gauge_direction=direction, **params)["e_mpa"] == pytest.approx(
            200.2 / 22.5
        )
    assert "specimens.0.readings.gauge_correction_mm.0" in refusal(
        journal(readings | {"gauge_correction_mm": [0]}, **tables)
    )


def test_the_end_can_be_moved():
    # Six points: the slope is (−2.5·2 − 1.5·3 − 0.5·4 + 0.5·5 + 1.5·6 + 2.5·8.5)/17.5/0.05 = 24.2857.
    result = calculate(journal(picks={"line_end": 0.29}))
    assert result.specimens[0].values["e_mpa"] == pytest.approx(200.2 / 24.2857, rel=1e-5)
    assert {"manual_pick", "not_straight"} <= codes(result)
    short = calculate(journal(picks={"line_end": 0.15}))
    assert "too_few_points" in codes(short)
    assert short.charts[0].handles


def test_scatter_is_not_taken_for_yield():
    assert values(moved([0, 0.3, 0.5, 0.6, 0.8, 1.0, 1.6]))["line_end_mpa"] == 0.25


def test_reloading():
    # 0.25 mm for 0.05 MPa: 200.2/5.
    readings = {
        "pressure_mpa": [*PRESSURES[:6], 0.15, *PRESSURES[1:]],
        "displacement_mm": [*TRAVEL[:6], 5.7, 5.1, 5.35, 5.6, 5.85, 6.1, 8.5],
    }
    found = values(readings)
    assert (found["e_mpa"], found["e_reloading_mpa"]) == pytest.approx((10.01, 40.04))


@pytest.mark.parametrize(
    ("spoiled", "code"),
    [
        (journal(moved([0, 2, 3, 4, 6, 9, 14])), "too_few_points"),
        (journal(moved([-u for u in TRAVEL])), "no_displacement"),
        (journal(moved([u / 1000 for u in TRAVEL])), "implausible_modulus"),
        (journal(k_f=None), "missing_inputs"),
        (journal(overburden_mpa=None), "missing_inputs"),
        (journal(e_oed_vertical_mpa=5), "missing_inputs"),
        (journal(blade_length_mm=1100), "no_omega"),
        (journal({}), "no_readings"),
    ],
)
def test_no_modulus(spoiled, code):
    result = calculate(spoiled)
    assert code in codes(result)
    assert "e_mpa" not in result.specimens[0].values


@pytest.mark.parametrize(
    ("params", "code"),
    [
        ({"placement": "wall", "depth_m": 12}, "blade_area"),
        ({"blade_width_mm": 99}, "blade_proportions"),
        ({"blade_spacing_mm": 290}, "blade_spacing"),
        ({"layer_thickness_m": 0.44}, "thin_layer"),
        ({"placement": "below_bottom", "depth_m": 5.29, "bottom_depth_m": 5}, "shallow_blade"),
        ({"placement": "wall", "depth_m": 5, "bottom_depth_m": 5.5}, "distance_to_bottom"),
        ({"placement": "wall", "blade_spacing_mm": 300, "borehole_diameter_mm": 290}, "wide_borehole"),
        ({"placement": "wall", **LOAM, "i_l": 0.8}, "unstable_wall"),
        ({"pause_h": 1, "depth_m": 5, "water_depth_m": 3}, "long_pause"),
        ({"gauge_error_mm": 0.2}, "coarse_gauge"),
        ({"mode": "fast", "responsibility": "first"}, "fast_mode_unproven"),
        ({"overburden_mpa": 0.15}, "few_steps"),
        ({"overburden_mpa": 0.075}, "no_overburden_step"),
        (LOAM | {"i_l": 0.2}, "step_size"),
    ],
)
def test_departures(params, code):
    assert code in codes(calculate(journal(**params))) - codes(calculate(journal()))


@pytest.mark.parametrize(
    ("soil", "step", "minutes"),
    [
        ({"soil_type": "coarse_sand", "density": "dense"}, "0,1", 30),
        ({"soil_type": "fine_sand", "density": "loose", "s_r": 0.6}, "0,025", 60),
        ({"soil_type": "silty_sand", "density": "medium", "s_r": 0.5}, "0,025", 60),
        ({"soil_type": "clay", "i_l": 0.25, "e": 0.8}, "0,1", 60),
        ({"soil_type": "clay", "i_l": 1.2, "e": 1.2}, "0,01", 240),
        (LOAM | {"collapsible": True}, "0,05", 60),
        ({"soil_type": "organic"}, "0,005–0,01", 240),
        ({"soil_type": "organic", "mode": "fast"}, "0,005–0,01", 10),
        (LOAM | {"mode": "fast", "gauge_error_mm": 0.05}, "0,05", 3),
    ],
)
def test_tables_2_to_5(soil, step, minutes):
    steps, holding = calculate(journal({}, **soil)).advice
    assert f"по {step} МПа" in steps.message
    assert f"за {minutes} мин" in holding.message
    assert 0.05 in steps.fills["specimens.0.readings.pressure_mpa"]


@pytest.mark.parametrize(
    ("minutes", "travel", "tone"),
    [
        ([2, 4], [1, 1], "wait"),
        ([2, 4, 6], [1, 1, 1], "wait"),  # the six minutes include the loading itself
        ([2, 4, 6, 12], [1, 1.2, 1.3, 1.41], "wait"),
        ([2, 4, 6, 12], [1, 1.2, 1.3, 1.4], "done"),
    ],
)
def test_the_running_step(minutes, travel, tone):
    result = timed(minutes, travel)
    assert result.advice[-1].tone == tone
    assert ("not_stabilised" in codes(result)) == (tone == "wait")


@pytest.mark.parametrize("second", [[6, 12], [24, 30]])
def test_holding_and_intervals_by_either_clock(second):
    result = timed([2, 4, 6, 12, 18, *second], [1, 1, 1, 1, 1, 2, 2], [0.05, None, None, None, None, 0.1])
    assert {"short_hold", "reading_intervals"} <= codes(result)
    assert [row[4] for row in result.tables[0].rows] == [18, 12]


@pytest.mark.parametrize(
    ("spoiled", "where"),
    [
        (journal(blade_length_mm=100), "params.blade_length_mm"),
        (journal(blade_width_mm=0.2), "params.blade_width_mm"),
        (journal({"pressure_mpa": [50], "displacement_mm": [1]}), "specimens.0.readings.pressure_mpa.0"),
        (
            journal({"pressure_mpa": [0.1], "time_min": [4, 2], "displacement_mm": [1, 1]}),
            "specimens.0.readings.time_min.1",
        ),
        (
            journal({"pressure_mpa": [0, 0.1], "gauge_1_mm": [5, 7], "gauge_2_mm": [5, 3]}),
            "specimens.0.readings.gauge_2_mm.1",
        ),
    ],
)
def test_impossible_input(spoiled, where):
    assert where in refusal(spoiled)


def test_a_noisy_log():
    random, rows = np.random.default_rng(1), 2000
    readings = {
        "time_min": np.linspace(0, 84, 7 * rows).tolist(),
        "pressure_mpa": np.abs(np.repeat(PRESSURES, rows) + random.normal(0, 0.001, 7 * rows)).tolist(),
        "displacement_mm": (np.repeat(TRAVEL, rows) + random.normal(0, 0.01, 7 * rows)).tolist(),
    }
    assert values(readings, mode="fast", **LOAM)["e_mpa"] == pytest.approx(10.01, rel=0.02)


def test_the_full_demonstration_journal_is_faultless():
    assert not calculate(examples("blade_pressuremeter")[0]).findings


def test_nothing_is_said_of_a_specimen():
    result = timed([0, 2, None], [0, 1, 2], pressures=(0.05, None, 0.1))
    running = timed([0, 2], [0, 1])
    assert result.picks
    assert running.advice[-1].tone == "wait"
    assert {item.specimen for item in (*result.picks, *result.findings, *running.advice)} == {None}
