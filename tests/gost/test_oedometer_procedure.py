"""The requirements and the advice of section 5.4, and consolidation by step."""

import numpy as np
import pytest

from labtests.gost.methods import calculate

from ..journals import compressed
from .helpers import codes, refusal
from .settling import MINUTES, terzaghi

LOAM = {"soil_type": "loam", "i_p_pct": 14, "i_l": 0.3, "e0": 0.7}
WET = LOAM | {"s_r": 0.95, "drainage": "double", "temperature_c": 20}
SMALL = {"pressure_mpa": [0.0025, 0.005, 0.0075, 0.05], "settlement_mm": [0.05, 0.1, 0.15, 0.4]}


def loaded(pressures, **params):
    readings = {"pressure_mpa": pressures, "settlement_mm": [2 * pressure for pressure in pressures]}
    return compressed(readings, **LOAM | params)


def timed(t90s=(40, 80), minutes=MINUTES, pause=None, noise=0.0, **params):
    """With a `pause` before each load, the clock runs through the test."""
    readings, clock, before = {"time_min": [], "pressure_mpa": [], "settlement_mm": []}, 0, 0
    for step, t90 in enumerate(t90s):
        mm = before + np.array(terzaghi(minutes, t90))
        readings["time_min"] += [clock + time for time in minutes]
        readings["pressure_mpa"] += [0.1 * 2**step] * len(minutes)
        readings["settlement_mm"] += (mm + np.random.default_rng(step).normal(0, noise, len(mm))).tolist()
        clock, before = 0 if pause is None else clock + minutes[-1] + pause, mm[-1]
    return compressed(readings, **params)


def cv(journal):
    table = calculate(journal).tables[1]
    column = [heading.symbol for heading in table.headings].index("c_{v,√t}")
    return [row[column] for row in table.rows]


def proposed(**params):
    result = calculate({"method": "oedometer", "params": params, "specimens": [{}]})
    return next(advice.fills for advice in result.advice if advice.fills)["specimens.0.readings.pressure_mpa"][1:]


@pytest.mark.parametrize(
    "how", [{}, {"minutes": np.arange(0, 1440, 0.25).tolist(), "noise": 0.001}], ids=["by hand", "logged"]
)
def test_cv_of_each_step(how):
    # The mean heights are 24.73 and 24.18 mm: 0.848·1.236²/40 and 0.848·1.209²/80.
    journal = timed(**how, **WET)
    assert cv(journal) == pytest.approx([0.0324, 0.0155], rel=0.1)
    result = calculate(journal)
    assert not codes(result) & {"not_consolidated", "not_stabilised", "reading_schedule"}
    assert len({chart.section for chart in result.charts} - {""}) == 2


@pytest.mark.parametrize(("minutes", "pause"), [(MINUTES, 0), (MINUTES, 7), (MINUTES[1:], 0)])
def test_a_clock_that_runs_through_the_test_gives_the_same(minutes, pause):
    assert cv(timed(minutes=minutes, pause=pause, **WET)) == cv(timed(minutes=minutes, **WET))


def test_other_soils_are_analysed_on_request_and_keep_their_criterion():
    for soil in ({"s_r": 0.8}, {"soil_kind": "collapsible", "state": "saturated"}):
        assert len(calculate(timed(**WET | soil)).tables) == 1
        result = calculate(timed(**WET | soil, find_cv=True))
        assert (len(result.tables), result.tables[0].rows[0][-1]) == (2, "достигнута")


def test_a_saturated_step_ends_at_t100_however_short():
    result = calculate(timed((10, 400), MINUTES[:12], **WET))
    assert [row[-1] for row in result.tables[0].rows] == ["по t100", "не достигнута"]
    assert ("not_consolidated" in codes(result), result.advice[-1].tone) == (True, "wait")
    assert calculate(timed((10,), MINUTES[:12], **WET)).advice[-1].tone == "done"


def test_what_holds_for_several_steps_is_said_once():
    findings = [finding.code for finding in calculate(timed(**LOAM, s_r=0.9)).findings]
    assert (findings.count("no_drainage"), findings.count("no_temperature")) == (1, 1)


def test_a_finished_test_gets_no_word_of_its_last_step():
    assert {advice.tone for advice in calculate(timed([20] * 5, **WET)).advice} == {"plan"}


@pytest.mark.parametrize(("kind", "tone"), [("collapsible", "done"), (None, "wait"), ("organomineral", "wait")])
def test_the_running_step_by_table_5_3(kind, tone):
    readings = {"time_min": [0, 60, 240], "pressure_mpa": [0.05], "settlement_mm": [0.1, 0.5, 0.51]}
    result = calculate(compressed(readings, **LOAM, soil_kind=kind))
    assert result.advice[-1].tone == tone
    assert "reading_schedule" in codes(result)


USUAL = [0.05, 0.1, 0.2, 0.4, 0.8]


@pytest.mark.parametrize(
    ("journal", "findings"),
    [
        (loaded(USUAL), []),
        (loaded([0.005, 0.0125, 0.025, 0.05, 0.1, 0.2, 0.3]), []),
        (loaded(USUAL, i_l=0.5), ["first_step"]),
        (loaded(USUAL, soil_type="sand"), ["first_step"]),
        (loaded([0.2, 0.4, 0.8, 1.6, 3.2], i_l=0.1, overburden_mpa=0.2, modulus_range_mpa=[0.2, 0.4]), []),
        (loaded([0.05, 0.1, 0.2, 0.3, 0.4]), ["steps_not_doubled"]),
        (loaded([0.05, 0.1, 0.2, 0.3, 0.4], steps_by_programme=True), []),
        (loaded([*USUAL, 0.1, 0.15, 0.2]), ["reloading_steps"]),
        (loaded(USUAL, overburden_mpa=0.8), ["below_overburden"]),
        (loaded(USUAL, rho_g_cm3=2, depth_m=40), []),  # 2·9.81·40 = 785 kPa
        (loaded(USUAL, rho_g_cm3=2, depth_m=41), ["below_overburden"]),
        (loaded(USUAL, max_pressure_mpa=1), ["below_programme"]),
        (loaded(USUAL, largest_particle_mm=6), ["large_particles"]),
        (loaded(USUAL, state="saturated", saturation_h=24), ["saturation_time"]),
        (loaded(USUAL, k_moisture=1.1), ["fill_steps"]),
        (loaded([0.02 * step for step in range(1, 11)], k_moisture=1.1), []),
    ],
)
def test_requirements(journal, findings):
    assert codes(calculate(journal)) == set(findings)


@pytest.mark.parametrize(
    ("minutes", "short"), [([180, 180, 180], False), ([180, 360, 540], False), ([180, 300, 540], True)]
)
def test_a_fill_is_held_by_table_5_10(minutes, short):
    readings = {"time_min": minutes, "pressure_mpa": [0.015, 0.03, 0.045], "settlement_mm": [0.1, 0.2, 0.3]}
    assert ("short_step" in codes(calculate(compressed(readings, **LOAM, k_moisture=1.25)))) is short


def test_the_apparatus_must_be_calibrated():
    journal = compressed({"pressure_mpa": [0, 0.1], "gauge_1_mm": [1, 2]})
    assert "no_apparatus_correction" in codes(calculate(journal))
    journal["specimens"][0]["params"]["apparatus_calibration"] = [[0.1, 0.01], [0.8, 0.05]]
    assert codes(calculate(journal)) & {"no_apparatus_correction", "short_calibration"} == {"short_calibration"}


def test_a_wandering_pressure_is_refused():
    assert list(refusal(loaded([0.1, 0.1001] * 300))) == ["specimens.0.readings.pressure_mpa.500"]


@pytest.mark.parametrize(
    ("params", "pressures"),
    [
        (LOAM, USUAL),
        (LOAM | {"i_l": 1}, [0.005, 0.0125, 0.025, 0.05, 0.1, 0.2]),
        (LOAM | {"i_l": 0.24}, [0.1, 0.2, 0.4, 0.8, 1.6]),
        (LOAM | {"overburden_mpa": 0.8}, [*USUAL, 1.6]),
        (LOAM | {"max_pressure_mpa": 0.3}, [0.025, 0.05, 0.1, 0.2, 0.3]),
        ({"soil_type": "sand", "e0": 0.75}, [0.0125, 0.025, 0.05, 0.1, 0.2]),
        ({"soil_type": "sand", "e0": 0.6}, USUAL),
        ({"k_moisture": 1.3, "max_pressure_mpa": 0.05}, [0.01, 0.02, 0.03, 0.04, 0.05]),
    ],
)
def test_proposed_steps(params, pressures):
    assert proposed(**params) == pressures


def test_the_secant_is_drawn_over_its_range():
    mark = next(trace for trace in calculate(compressed()).charts[0].traces if trace.style == "mark")
    assert (mark.x, mark.y) == ([0.1, 0.2], pytest.approx([0.03, 0.05]))


def test_structural_strength_is_drawn_and_can_be_moved():
    journal = compressed(SMALL, **LOAM)
    result = calculate(journal)
    assert "first_step" not in codes(result)
    assert [handle.pick for chart in result.charts for handle in chart.handles] == ["p_str"]
    journal["specimens"][0]["params"]["picks"] = {"p_str": 0.0075}
    result = calculate(journal)
    assert (result.specimens[0].values["p_str_mpa"], "manual_pick" in codes(result)) == (0.0075, True)
