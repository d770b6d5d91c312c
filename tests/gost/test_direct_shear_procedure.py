"""The requirements and the advice of section 5.1."""

import numpy as np
import pytest

from labtests.gost.methods import calculate

from ..journals import RING, sheared, stresses
from .helpers import codes, refusal
from .settling import MINUTES, terzaghi

WET_LOAM = {"soil_type": "loam", "i_p_pct": 14, "i_l": 0.3, "s_r": 0.9}
DRY_LOAM = WET_LOAM | {"s_r": 0.6}
QUICK = {"scheme": "unconsolidated_quick"}


def steady(series, rate=None, spacing=0.5, **params):
    """A peak at 4 mm, read to 8 mm."""
    mm = np.arange(0, 8.01, spacing)
    journal = sheared(mm.tolist(), (0.3 * np.sin(np.minimum(mm * np.pi / 8, 2))).tolist(), series, **params)
    if rate:
        journal["specimens"][0]["readings"]["time_min"] = (mm / rate).tolist()
    return journal


def compressed_first(journal, minutes, mm):
    journal["specimens"][0]["readings"] |= {"consolidation_time_min": minutes, "consolidation_settlement_mm": mm}
    return journal


def stepped(series, share=0.05, creep=0.01, gap=2):
    """Six steps of three readings; the last `gap` minutes of each add `creep` mm. The normal force is 0.4 kN."""
    rows = [(0, 0, 0)]
    for step in range(6):
        for reading, mm in enumerate((0.1, 0.2, 0.2 + creep)):
            rows.append((gap * (2 * step + reading), 0.4 * step + mm, 0.4 * share * (step + 1)))
    minutes, mm, force = map(list, zip(*rows, strict=True))
    journal = sheared(mm, force, series | {"loading": "static"}, slipped=True)
    journal["specimens"][0]["readings"]["time_min"] = minutes
    return journal


def found(journal):
    return {(finding.code, finding.clause) for finding in calculate(journal).findings} - {
        ("too_few_specimens", "5.1.1.3")
    }


def fills(**params):
    result = calculate({"method": "direct_shear", "params": params, "specimens": [{}] * 3})
    return {path: value for advice in result.advice for path, value in advice.fills.items()}


def test_friction_is_interpolated_by_normal_stress_and_never_extrapolated():
    # At 0.1 MPa: 0.002 + 0.004·0.1/0.4 = 0.003, taken from 0.08.
    journal = sheared(
        [0, 1, 2], [0, 0.32, 0.2], {"friction_mpa": 0.01}, friction_calibration=[[0, 0.002], [0.4, 0.006]]
    )
    assert calculate(journal).specimens[0].values["tau_mpa"] == pytest.approx(0.077)
    journal["specimens"][0]["params"]["friction_mpa"] = 0.001
    assert "friction_given_twice" in codes(calculate(journal))
    journal["specimens"][0]["params"]["normal_force_kn"] = 2
    assert list(refusal(journal)) == ["specimens.0.params.friction_calibration"]


@pytest.mark.parametrize(
    ("soil_type", "i_p", "s_r", "limit"),
    [
        ("sandy_loam", 5, 0.9, 0.3),
        ("loam", 11, 0.9, 0.1),
        ("loam", 12, 0.9, 0.05),
        ("clay", 18, 0.9, 0.02),
        ("clay", 30, 0.9, 0.01),
        ("clay", 40, 0.9, 0.005),
        ("sand", None, 0.9, 0.5),
        ("sandy_loam", 5, 0.8, 0.5),
        ("loam", 12, 0.5, 0.1),
        ("loam", 13, 0.5, 0.05),
        ("clay", 30, 0.5, 0.02),
        ("clay", 45, 0.5, 0.01),
    ],
)
def test_the_rates_of_tables_5_2_and_5_4(soil_type, i_p, s_r, limit):
    soil = {"soil_type": soil_type, "i_p_pct": i_p, "s_r": s_r}
    assert fills(**soil)["params.shear_rate_mm_min"] == limit
    assert found(steady(soil, limit, 0.25)) == set()
    assert {code for code, _ in found(steady(soil, 1.1 * limit, 0.25))} == {"fast_shear"}


def test_the_clock_overrules_a_stated_rate_and_shows_an_uneven_one():
    assert found(steady(WET_LOAM | {"shear_rate_mm_min": 1})) == {("fast_shear", "5.1.4.8")}
    journal = steady(WET_LOAM | {"shear_rate_mm_min": 1}, 0.02)
    assert found(journal) == set()
    journal["specimens"][0]["readings"]["time_min"] = [0, 50, 100, 150, 200, *range(220, 460, 20)]
    assert found(journal) == {("uneven_rate", "5.1.4.7")}
    assert found(steady({}, 0.02)) == {("rate_unchecked", "5.1.4.8")}


def test_t100_gives_the_rate():
    series = WET_LOAM | {"temperature_c": 20, "expected_failure_mm": 6.35}
    mm = terzaghi(MINUTES, t90=2.5)
    result = calculate(compressed_first(sheared([], [], series), MINUTES, mm))
    values = result.specimens[0].values
    assert values["t90_min"] == pytest.approx(2.5, rel=0.12)
    rate = 0.5 / values["t100_min"]  # 6.35/(12.7·t100)
    own = [advice for advice in result.advice if advice.specimen == 0]
    assert [advice.tone for advice in own] == ["done", "plan"]
    assert own[1].fills == {"specimens.0.params.shear_rate_mm_min": pytest.approx(rate, rel=0.005)}
    assert rate > 0.06  # so the formula, not table 5.2, is the limit
    for factor, fast in ((1, False), (1.2, True)):
        journal = compressed_first(steady(series, factor * rate), MINUTES, mm)
        assert ("fast_shear" in codes(calculate(journal))) is fast


def test_a_stage_cut_short_of_t100():
    result = calculate(compressed_first(sheared([], [], WET_LOAM), MINUTES[:9], terzaghi(MINUTES[:9], t90=200)))
    assert "not_consolidated" in codes(result)
    assert result.advice[-1].tone == "wait"


@pytest.mark.parametrize(
    ("last", "kind", "tone"), [(0.5175, None, "done"), (0.52, None, "wait"), (0.52, "collapsible", "done")]
)
def test_an_unsaturated_soil_is_compressed_until_stable(last, kind, tone):
    # 0.05 % of 35 mm is 0.0175 mm: in 12 h for this loam, in 3 h if it is collapsible.
    journal = compressed_first(sheared([], [], DRY_LOAM | {"soil_kind": kind}), [0, 60, 780], [0, 0.5, last])
    result = calculate(journal)
    assert (result.advice[-1].tone, "not_stabilised" in codes(result)) == (tone, tone == "wait")
    assert result.specimens[0].values == {}


def test_an_excluded_reading_of_the_stage_is_reported_once():
    journal = compressed_first(steady(WET_LOAM), MINUTES, terzaghi(MINUTES, t90=40))
    journal["specimens"][0]["readings"]["consolidation_excluded"] = [None, None, "толчок"]
    assert [finding.code for finding in calculate(journal).findings].count("excluded_reading") == 1


@pytest.mark.parametrize(
    ("journal", "findings"),
    [
        (steady(WET_LOAM), []),
        (steady(WET_LOAM, spacing=1), [("few_readings", "5.1.4.10"), ("sparse_readings", "5.1.4.10")]),
        (steady(DRY_LOAM | {"loading": "kinematic"}), [("few_readings", "5.1.4.17")]),  # nine up to the peak
        (steady(WET_LOAM | {"largest_particle_mm": 7}), []),
        (steady(WET_LOAM | {"largest_particle_mm": 7.5}), [("large_particles", "5.1.1.6")]),
        (steady(WET_LOAM | {"state": "saturated", "saturation_h": 12}), []),
        (steady(WET_LOAM | {"state": "saturated", "saturation_h": 11}), [("short_saturation", "5.1.3.5")]),
        (steady(WET_LOAM | {"step_hold_min": 9}), [("short_step", "5.1.4.3")]),
        (steady(DRY_LOAM | {"step_hold_min": 20}, spacing=0.25), [("short_step", "5.1.4.13")]),
        (steady(WET_LOAM, hold_min=20), [("short_hold", "5.1.4.6")]),
        (steady(WET_LOAM, hold_min=10, surface="precut"), []),
        (stresses(soil_type="sand", sand_grade="coarse"), [("method_not_for_soil", "5.1.1.1")]),
        (stresses(soil_kind="collapsible"), [("unusual_state", "5.1.1.5")]),
        (stresses(**QUICK, i_l=0.7, s_r=0.6), [("scheme_not_for_soil", "5.1.1.4")]),
        (stresses(**QUICK, i_l=0.1, soil_kind="collapsible", state="saturated"), []),
        (stresses(**QUICK, shear_rate_mm_min=1), [("quick_rate", "5.1.5.3")]),
        (compressed_first(steady(QUICK), [0, 1], [0, 0.1]), [("consolidated_quick", "5.1.3.2")]),
        (stepped(DRY_LOAM, creep=0.02), []),  # 0.02 mm in 2 min is just the 0.01 mm/min allowed
        (stepped(DRY_LOAM, creep=0.03), [("step_not_stabilised", "5.1.4.16")]),
        (stepped(WET_LOAM, creep=0.09), []),  # table 5.2 allows 0.05 mm/min
        (stepped(WET_LOAM, creep=0.11), [("step_not_stabilised", "5.1.4.10")]),
        (stepped(DRY_LOAM, share=0.1), [("step_size", "5.1.4.16")]),
        (stepped(DRY_LOAM, gap=5), [("rare_readings", "5.1.4.16")]),
        (stepped(QUICK, share=0.1, gap=0.1), []),  # a step every 12 s
        (stepped(QUICK, share=0.12, gap=0.15), [("step_size", "5.1.5.3"), ("step_pace", "5.1.5.3")]),
    ],
)
def test_requirements(journal, findings):
    assert found(journal) == set(findings)


def test_a_running_step_of_shear():
    for creep, tone in ((0.01, "done"), (0.05, "wait")):
        journal = stepped(DRY_LOAM, creep=creep)
        journal["specimens"][0]["params"]["slipped"] = False
        result = calculate(journal)
        assert (result.advice[-1].tone, "stopped_early" in codes(result)) == (tone, True)


def test_a_repeated_shear_keeps_the_pressure_of_the_first():
    journal = stresses()
    journal["specimens"] += [
        {"params": RING | {"normal_stress_mpa": 0.25, "shear_stress_mpa": 0.05, "surface": "precut"}}
    ]
    assert ("precut_pressure", "5.1.4.6") in found(journal)


def test_a_curve_without_load_is_still_drawn():
    result = calculate(sheared([0, 1], [0, 0]))
    assert "no_failure" in codes(result)
    assert result.charts[0].handles


@pytest.mark.parametrize(
    ("params", "pressures"),
    [
        ({"soil_type": "clay", "i_l": 0.25}, [0.1, 0.3, 0.5]),
        ({"soil_type": "clay", "i_l": 0.25, "soil_kind": "organomineral"}, [0.1, 0.2, 0.3]),
        ({"soil_type": "loam", "i_l": 0.5}, [0.1, 0.2, 0.3]),
        ({"soil_type": "loam", "i_l": 0.51}, [0.1, 0.15, 0.2]),
        ({"soil_type": "sand", "sand_grade": "medium", "sand_density": "dense"}, [0.1, 0.3, 0.5]),
        ({"soil_type": "sand", "sand_grade": "fine", "sand_density": "dense"}, [0.1, 0.2, 0.3]),
        ({"soil_type": "sand", "sand_grade": "fine", "sand_density": "loose"}, [0.1, 0.15, 0.2]),
        (QUICK | {"i_l": 0.5}, [0.05, 0.1, 0.15]),
        (QUICK | {"i_l": 1}, [0.025, 0.075, 0.125]),
        ({"max_pressure_mpa": 0.8}, [0.2, 0.4, 0.8]),
        ({}, []),
    ],
)
def test_proposed_pressures(params, pressures):
    assert [value for path, value in fills(**params).items() if path.endswith("normal_stress_mpa")] == pressures
