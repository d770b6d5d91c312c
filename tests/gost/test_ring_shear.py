"""The ring is 200 by 100 mm: A = 75π cm², the mean radius is 75 mm, and τ = 30·M/(2π·875), so 1 MPa is 183.26 kN·cm."""

import math

import numpy as np
import pytest

from labtests.demo.methods import examples
from labtests.gost.methods import calculate

from .helpers import codes, refusal

RING = {"outer_diameter_mm": 200, "inner_diameter_mm": 100, "height_mm": 20}
PER_MPA = 183.26
DEGREES = [*range(19), 90, 360, 720, 724, 728, 732]
SHARES = [0, 0.4, 0.7, 0.9, 1, *np.linspace(0.95, 0.6, 14).tolist(), 0.55, 0.5, 0.5, 0.5, 0.5, 0.5]
CLAY = {"soil_type": "clay", "i_p_pct": 23, "s_r": 0.95}
DRY_LOAM = {"soil_type": "loam", "i_p_pct": 10, "s_r": 0.5}


def ring(degrees=DEGREES, shares=SHARES, own=None, readings=None, **params):
    """Three specimens whose greatest τ is 0.4σ + 0.02: 0.06, 0.10 and 0.14 MPa."""
    specimens = [
        {
            "params": RING | {"normal_stress_mpa": sigma} | (own or {}),
            "readings": {
                "rotation_deg": list(degrees),
                "torque_kn_cm": [None if share is None else share * (0.4 * sigma + 0.02) * PER_MPA for share in shares],
            }
            | (readings or {}),
        }
        for sigma in (0.1, 0.2, 0.3)
    ]
    return {"method": "ring_shear", "params": params, "specimens": specimens}


def one(*args, **keys):
    journal = ring(*args, **keys)
    return journal | {"specimens": journal["specimens"][:1]}


def first(journal):
    return calculate(journal).specimens[0].values


def clauses(journal, code):
    return {finding.clause for finding in calculate(journal).findings if finding.code == code}


def near(value):
    return pytest.approx(value, rel=1e-4)


def test_peak_and_residual_strength():
    result = calculate(ring())
    expected = {"tan_phi": 0.4, "phi_deg": 21.801, "c_mpa": 0.02, "tan_phi_r": 0.2, "phi_r_deg": 11.31, "c_r_mpa": 0.01}
    assert result.values == near(expected)
    assert result.specimens[0].values["failure_displacement_mm"] == near(5.236)  # 4° of a 75 mm radius
    assert codes(result) == {"no_final_state"}
    assert [chart.key for chart in result.charts] == ["curves", "rotation", "envelope"]


def test_force_and_torsion_beam():
    # σ = 10·3/235.62; M = (0.5 + 0.7)·30/2 = 18 kN·cm, τ = 18/183.26.
    readings = {"beam_force_1_kn": [0, 0.5, 0.4], "beam_force_2_kn": [0, 0.7, 0.4]}
    own = {"normal_stress_mpa": None, "normal_force_kn": 3, "beam_length_mm": 300}
    values = first(one([0, 2, 4], [], own, readings))
    assert (values["sigma_mpa"], values["tau_mpa"]) == near((0.127324, 0.098221))
    assert list(refusal(one([0, 2, 4], [], None, readings))) == ["specimens.0.params.beam_length_mm"]


def test_friction_of_the_instrument_then_of_the_specimen_then_of_the_series():
    table = {"friction_calibration": [[0, 0.001], [0.4, 0.005]]}
    assert first(one(friction_mpa=0.004))["tau_r_mpa"] == near(0.026)
    assert first(one(own=table, friction_mpa=0.004))["tau_mpa"] == near(0.058)
    assert first(one(own={"friction_mpa": 0}, friction_mpa=0.004))["tau_mpa"] == near(0.06)
    assert clauses(one(own=table | {"friction_mpa": 0}), "friction_given_twice") == {"6.9"}


def test_the_angle_is_net_of_its_zero_and_of_the_twist():
    # At the peak M = 10.996 kN·cm twists the apparatus by 0.5498°.
    own = {"initial_rotation_deg": 5, "twist_calibration": [[10, 0.5], [20, 1]]}
    assert first(one([5, 9, 12], [0, 1, 0.8], own))["failure_rotation_deg"] == near(3.4502)
    assert "initial_rotation" in codes(calculate(one([5, 9, 12], [0, 1, 0.8])))


@pytest.mark.parametrize(("arc", "share"), [("radius", 0.96), ("printed", 0.72)])
def test_without_a_peak_the_form_of_9_5_matters(arc, share):
    result = calculate(ring([0, 10, 20], [0, 0.8, 1], arc=arc))
    assert result.values["tan_phi"] == near(0.4 * share)
    assert result.specimens[0].values["failure_displacement_mm"] == near(7.5 * math.pi)  # 5 % of 150π either way
    assert {"reading", "no_residual"} <= codes(result)
    assert ("arc" in result.common_conditions) == (arc == "printed")
    assert "phi_r_deg" not in result.values


def test_residual_alone_and_peak_alone():
    assert set(calculate(ring(purpose="residual")).values) == {"phi_r_deg", "c_r_mpa", "tan_phi_r"}
    assert set(calculate(ring(purpose="peak")).values) == {"phi_deg", "c_mpa", "tan_phi"}


def test_the_residual_comes_from_the_slow_rotation_not_the_fast_turns():
    degrees = [0, 4, 18, *range(60, 721, 60), 724, 728, 732]
    assert first(one(degrees, [0, 1, 0.7, *[0.54] * 12, 0.5, 0.5, 0.5]))["tau_r_mpa"] == near(0.03)


def test_no_residual_from_a_falling_load_or_an_early_level():
    assert "tau_r_mpa" not in first(one([0, 4, 200, 400, 600, 800], [0, 1, 0.8, 0.7, 0.6, 0.5]))
    early = [0, 4, 30, 40, 50, 60], [0, 1, 0.7, 0.7, 0.7, 0.7]
    assert "tau_r_mpa" not in first(one(*early))
    assert first(one(*early, loading="static"))["tau_r_mpa"] == near(0.042)
    picked = calculate(one(*early, {"picks": {"residual": 40}}))
    assert picked.specimens[0].values["tau_r_mpa"] == near(0.042)
    assert {"manual_pick", "few_turns"} <= codes(picked)


def test_a_manual_failure_point():
    assert first(one(own={"picks": {"failure": 2.618}}))["tau_mpa"] == near(0.042)  # 2°


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_log(seed, timed):
    minutes = np.linspace(0, 7200, 4000)
    degrees = np.interp(minutes, [0, 1200, 6000, 7200], [0, 18, 738, 756])
    shares = np.interp(degrees, [0, 4, 18, 100, 738, 739], [0, 1, 0.7, 0.55, 0.55, 0.5])
    shares *= np.random.default_rng(seed).normal(1, 0.01, len(shares))
    result = calculate(one(degrees.round(1), shares, readings={"time_min": minutes.tolist() if timed else []}, **CLAY))
    assert result.specimens[0].values["tau_r_mpa"] == pytest.approx(0.03, rel=0.005)
    assert result.specimens[0].values["tau_mpa"] == pytest.approx(0.06, rel=0.03)
    assert codes(result) == {"no_final_state", "too_few_specimens"}


@pytest.mark.parametrize(
    ("code", "clause", "own", "params"),
    [
        ("small_specimen", "7.2", {"outer_diameter_mm": 69, "inner_diameter_mm": 40}, {}),
        ("wide_ring", "7.2", {"inner_diameter_mm": 99}, {}),
        ("thin_specimen", "7.2", {"height_mm": 14}, {"structure": "undisturbed"}),
        ("specimen_proportions", "7.2", {"height_mm": 51}, {}),
        ("no_dimensions", "4.6", {"height_mm": None}, {}),
        ("large_inclusion", "7.3", {}, {"inclusion_mm": 3.4}),
        ("teeth", "6.6", {}, {"teeth_mm": 1.9}),
        ("state_not_for_soil", "7.1", {}, {"soil_kind": "collapsible"}),
        ("short_curing", "7.4", {}, {"curing_h": 15}),
        ("short_soaking", "7.6", {}, CLAY | {"state": "saturated", "soaking_h": 15}),
        ("stress_range", "8.2", {}, {"max_stress_mpa": 0.4}),
        ("step_hold", "8.4", {}, CLAY | {"step_hold_min": 5}),
        ("step_hold", "8.16", {}, DRY_LOAM | {"step_hold_min": 15}),
        ("step_hold", "8.16", {}, CLAY | {"s_r": 0.82, "saturation_criterion": "0.85", "step_hold_min": 15}),
        ("short_transfer_hold", "8.7", {}, CLAY | {"transfer_hold_min": 15}),
        ("gap", "8.8", {}, CLAY | {"gap_mm": 1}),
        ("fast_shear", "8.11", {}, CLAY | {"rotation_rate_deg_min": 0.02}),
        ("fast_shear", "8.18", {}, DRY_LOAM | {"rotation_rate_deg_min": 0.1}),
        ("slow_shear", "8.18", {}, DRY_LOAM | {"rotation_rate_deg_min": 0.05}),
        ("few_readings", "8.18", {}, DRY_LOAM),
        ("fast_residual", "8.23", {}, CLAY | {"purpose": "residual", "rotation_rate_deg_min": 0.1}),
    ],
)
def test_departures(code, clause, own, params):
    assert clauses(ring(own=own, **params), code) == {clause}


def test_what_the_curve_shows():
    assert clauses(one([0, 2, 4], [0, 0.5, 1]), "stopped_early") == {"8.20"}
    assert clauses(one([0, 2, 4], [0, 0.5, 1]), "few_readings") == {"8.13"}
    assert not clauses(one([0, 2, 4], [0, 0.5, 1], {"slipped": True}), "stopped_early")
    assert clauses(one([0, 2], [0, 0]), "no_failure")
    assert clauses(one([0, 4, 30, 60], [0, 1, None, None], loading="static"), "no_softening") == {"8.22"}
    assert clauses(one([0, 18, 360, 540, 720], [0, 0.8, 1, 1, 1]), "residual_above_peak")
    assert clauses(ring(shares=[share / 1000 for share in SHARES]), "implausible_strength")


def test_speeds_from_the_times():
    assert clauses(one([0, 2, 4], [0, 0.5, 1], readings={"time_min": [0, 200, 300]}), "uneven_rate")
    # 0.01 °/min to 18°, then 0.2 °/min to the end.
    hasty = one(readings={"time_min": [100 * min(at, 18) + 5 * max(at - 18, 0) for at in DEGREES]}, **CLAY)
    assert clauses(hasty, "fast_turns") == clauses(hasty, "fast_residual") == {"8.21"}


def test_static_steps():
    # A twelfth of 0.06 MPa is 5 % of σ.
    def stepped(degrees, minutes=(0, 1, 2, 3, 4), second=2 / 12):
        shares = [0, 1 / 12, None, second, None]
        return calculate(one(degrees, shares, readings={"time_min": list(minutes)}, loading="static"))

    calm = [0, 0.2, 0.25, 0.5, 0.52]
    assert not codes(stepped(calm)) & {"large_step", "not_stabilised", "rare_readings"}
    assert "stopped_early" in codes(stepped(calm))
    assert [advice.tone for advice in stepped(calm).advice if advice.specimen == 0] == ["done"]
    assert [advice.tone for advice in stepped([0, 0.2, 0.25, 0.5, 0.6]).advice if advice.specimen == 0] == ["wait"]
    assert "not_stabilised" in codes(stepped([0, 0.2, 0.3, 0.5, 0.52]))
    assert "rare_readings" in codes(stepped(calm, (0, 1, 5, 6, 7)))
    assert "large_step" in codes(stepped(calm, second=3 / 12))
    assert "no_times" in codes(stepped(calm, ()))


def staged(count):
    readings = examples("ring_shear")[0]["specimens"][0]["readings"]
    return {key: cells[:count] for key, cells in readings.items() if key.startswith("consolidation")}


def test_the_consolidation_stage_sets_the_speed():
    result = calculate(one(readings=staged(99), **CLAY, expected_failure_mm=50, rotation_rate_deg_min=0.1))
    allowed = 57.3 * 50 / (13 * result.specimens[0].values["t100_min"]) / 75
    finding = next(finding for finding in result.findings if finding.code == "fast_shear")
    assert finding.clause == "8.10"
    assert f"{allowed:.3g}".replace(".", ",") in finding.message
    assert "not_consolidated" not in codes(result)


def test_an_unfinished_consolidation():
    assert clauses(one(readings=staged(8), **CLAY), "not_consolidated") == {"8.5"}
    assert clauses(one(readings=staged(13), **DRY_LOAM), "not_consolidated") == {"8.16"}
    assert "wait" in {advice.tone for advice in calculate(one([], [], readings=staged(8), **CLAY)).advice}


def test_properties_before_and_after():
    # V = 471.24 cm³; ρ = 942.48/471.24 = 2; ρd = 1.6; e = 2.72/1.6 − 1 = 0.7; Sr = 0.25·2.72/0.7.
    own = {"ring_mass_g": 100, "mass_before_g": 1042.48, "mass_after_g": 1030, "w_after_pct": 23.3}
    result = calculate(one(own=own, w_pct=25, rho_s_g_cm3=2.72))
    assert result.tables[0].rows[0][2:] == near([235.62, 471.24, 942.48, 25, 2, 1.6, 0.7, 0.97143])
    assert result.tables[0].rows[1][4:7] == [930, 23.3, None]
    assert "no_final_state" not in codes(result)


@pytest.mark.parametrize(
    ("soil", "stresses", "rate"),
    [
        (CLAY | {"i_l": 0.25}, [0.1, 0.3, 0.5], 0.015),
        (CLAY | {"i_l": 1.1, "i_p_pct": 30}, [0.025, 0.075, 0.125], 0.01),
        (DRY_LOAM | {"i_l": 0.1}, [0.1, 0.2, 0.3], 0.075),
        ({"soil_type": "sandy_loam", "i_l": 0.6, "s_r": 0.8}, [0.1, 0.15, 0.2], 0.25),
        ({"soil_type": "sand", "max_stress_mpa": 0.8}, [0.2, 0.4, 0.8], 0.4),
    ],
)
def test_advice(soil, stresses, rate):
    result = calculate({"method": "ring_shear", "params": soil, "specimens": [{"params": RING}]})
    assert [value for advice in result.advice for value in advice.fills.values()] == [*stresses, rate]


@pytest.mark.parametrize(
    ("where", "journal"),
    [
        ("params.inner_diameter_mm", one(own={"inner_diameter_mm": 200})),
        ("params.outer_diameter_mm", one(own={"outer_diameter_mm": None})),
        ("params.normal_force_kn", one(own={"normal_stress_mpa": None})),
        ("params.normal_stress_mpa", one(own={"normal_force_kn": 5})),
        ("params.mass_before_g", one(own={"ring_mass_g": 0.1, "mass_before_g": 1.04})),
        ("readings.rotation_deg.2", one([0, 350, 10], [0, 1, 1])),
        ("readings.torque_kn_cm.1", one([0, 2], [0, 1000])),
        ("readings.torque_kn_cm.1", one([0, 2, 4], [0, None, 1])),
        ("readings.time_min.1", one([0, 2], [0, 1], readings={"time_min": [5, 4]})),
        ("readings.beam_force_1_kn.0", one([2], [1], readings={"beam_force_1_kn": [1]})),
        ("readings.beam_force_2_kn.0", one([2], [], readings={"beam_force_1_kn": [1]})),
    ],
)
def test_impossible_input(where, journal):
    assert list(refusal(journal)) == [f"specimens.0.{where}"]


def test_the_residual_alone_needs_no_least_angle():
    result = calculate(one([0, 4, 10, 15, 20, 25, 30], [0, 1, 0.7, 0.5, 0.5, 0.5, 0.5], purpose="residual"))
    assert result.specimens[0].values["tau_r_mpa"] == near(0.03)
    assert "short_rotation" in codes(result)
    assert "done" not in {advice.tone for advice in result.advice}


def test_findings_on_consolidation_name_their_own_standard():
    assert clauses(one(readings=staged(3), **CLAY), "few_timed_readings") == {"ГОСТ 12248-2010, К.2"}
