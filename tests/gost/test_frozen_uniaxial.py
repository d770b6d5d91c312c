import numpy as np
import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

SIZE = {"diameter_mm": 80, "height_mm": 160}  # 50.265 cm²
HOURS = [1 / 60, 1 / 12, 1 / 6, 0.25, 1 / 3, 0.5, 1, 2, 4, 6, 8, 16, 24]
LOAM = {"soil_type": "loam", "i_i": 0.1}


def journal(*specimens, mode="creep", **params):
    params = {"mode": mode, "temperature_c": -3, "t_bf_c": -0.2} | params
    return {"method": "frozen_uniaxial", "params": params, "specimens": list(specimens)}


def crushed(readings=None, **params):
    return journal({"params": SIZE | params, "readings": readings or {}}, mode="fast")


def stepped(curves, hours=HOURS, size=0.25, nu=0.3, **params):
    """Each curve gives the millimetres that its step adds."""
    t, mm = np.array(hours, dtype=float), []
    for curve in curves:
        mm += (curve(t) + (mm[-1] if mm else 0)).tolist()
    readings = {
        "stress_mpa": np.repeat(size * np.arange(1, len(curves) + 1), len(t)).tolist(),
        "time_h": t.tolist() * len(curves),
        "axial_displacement_mm": mm,
        "lateral_displacement_mm": [nu * at / 2 for at in mm] if nu else [],
    }
    return {"params": SIZE | params, "readings": readings}


def fading(t):
    """0.25 MPa over E0 = 40 MPa on 160 mm is 1 mm in the first hour."""
    return t**0.2


def flowing(rate):
    return lambda t: 0.5 + rate * t


def usual(**options):
    return stepped([fading] * 3 + [flowing(0.2)], **options)


def cut(specimen, rows):
    return specimen | {"readings": {key: cells[:rows] for key, cells in specimen["readings"].items()}}


def values(*specimens, **params):
    return calculate(journal(*specimens, **params)).specimens[0].values


def advice(result):
    return " ".join(item.message for item in result.advice)


def test_brittle_failure_takes_the_initial_area_and_plastic_the_final():
    # 100/50.265 = 1.9894; the mean of 89, 90 and 91 mm gives 63.617 cm², and 100/63.617 = 1.5719
    after = {"final_diameter_mm": 89, "final_diameter_2_mm": 90, "final_diameter_3_mm": 91, "final_height_mm": 128}
    both = [{"params": SIZE | after | {"failure_force_kn": 10, "failure": kind}} for kind in ("brittle", "plastic")]
    result = calculate(journal(*both, mode="fast"))
    assert [part.values["r_oc_mpa"] for part in result.specimens] == pytest.approx([1.9894, 1.5719], abs=1e-4)
    assert result.rounded == {"r_oc_mean_mpa": 1.78}


def test_a_record_gives_its_peak_or_the_picked_point():
    readings = {"time_s": [0, 1, 2, 3], "axial_displacement_mm": [0, 2, 4, 6], "force_kn": [0, 6, 10, 3]}
    result = calculate(crushed(readings, failure="brittle"))
    assert (result.specimens[0].rounded, codes(result)) == ({"r_oc_mpa": 1.99}, set())
    # 8 kN at 3 mm: 80/50.265
    assert calculate(crushed(readings, failure="brittle", picks={"failure": 3})).specimens[0].rounded == {
        "r_oc_mpa": 1.59
    }


@pytest.mark.parametrize(
    ("params", "code", "has_value"),
    [
        ({}, "no_failure_kind", False),
        ({"failure": "plastic"}, "no_final_diameter", False),
        ({"failure": "plastic", "final_diameter_mm": 85, "final_height_mm": 140}, "stopped_early", True),
        ({"failure": "brittle", "final_height_mm": 128}, "failure_kind", True),
        ({"failure": "brittle", "final_height_mm": 150, "duration_s": 20}, "loading_rate", True),
        ({"failure": "brittle", "step_s": 6}, "loading_rate", True),
        ({"failure": "brittle", "diameter_mm": 60, "height_mm": 130}, "small_specimen", True),
        ({"failure": "brittle", "height_mm": 150}, "specimen_proportions", True),
        ({"failure": "brittle", "ice_layer_mm": 3}, "ice_layers", True),
        ({"failure": "brittle", "preload_mpa": 1.1}, "preload", True),
    ],
)
def test_findings_of_a_fast_test(params, code, has_value):
    result = calculate(crushed(failure_force_kn=10, **params))
    assert code in codes(result)
    assert bool(result.specimens[0].values) == has_value


def test_linear_creep():
    # 438000^0.2 = 13.4364, so E = 40/13.4364 = 2.977; Rc = 0.6·0.75
    result = calculate(journal(usual()))
    expected = {"rc_mpa": 0.45, "alpha": 0.2, "m": 1, "nu": 0.3, "e0_mpa": 40, "a0_mpa": 40}
    assert result.specimens[0].values == pytest.approx(expected | {"e_mpa": 2.977, "a_mpa": 2.977}, rel=2e-4)
    assert codes(result) == {"reading"}


def test_nonlinear_creep_and_another_service_life():
    # f = (σ/5)² is 0.0025, 0.01, 0.0225: steps add 0.4, 1.2 and 2 mm. E0 = 0.875/0.0225 = 38.89.
    # Ten years: 87600^0.1 = 3.1207, A = 5/3.1207 = 1.602
    specimen = stepped([lambda t, mm=mm: mm * t**0.2 for mm in (0.4, 1.2, 2)])
    result = calculate(journal(specimen, service_years=10))
    found = result.specimens[0].values
    assert [found[code] for code in ("m", "a0_mpa", "a_mpa", "e0_mpa")] == pytest.approx([0.5, 5, 1.602, 38.89], 2e-4)
    assert "rc_mpa" not in found
    assert {"nonlinear", "creep_damped"} <= codes(result)
    assert result.specimens[0].conditions["a_mpa"] == {"service_years": "10"}


def test_table_f_1_sums_the_increments():
    table = next(table for table in calculate(journal(usual())).tables if "Ф.1" in table.title)
    # Step 2 at 1 h: read (24^0.2 + 1)/160, added 1/160, under a constant stress 2/160
    assert table.rows[len(HOURS) + 6][2:6] == pytest.approx([1, 2.88818 / 160, 1 / 160, 2 / 160], rel=1e-5)


def test_a_slow_fading_curve_is_not_undamped_though_it_passes_the_printed_test():
    assert "rc_mpa" not in values(stepped([lambda t: 0.3 * t**0.2] * 3))


def test_a_steady_rate_below_the_stabilisation_limit_is_not_undamped():
    assert values(stepped([fading, flowing(0.0008), flowing(0.01)]))["rc_mpa"] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("specimen", "rc", "code"),
    [
        (usual(picks={"undamped": 60}), 0.3, "manual_step"),
        (usual(picks={"undamped": 1}), None, "first_step_undamped"),
        (usual(outcome="stopped"), None, "passing_flow"),
        (stepped([fading] * 3, outcome="broke"), 0.3, "limit_state"),
        (stepped([fading, fading, lambda t: 16 * t**0.2]), 0.3, "limit_state"),
        (stepped([fading, flowing(0.05), fading, flowing(0.2)]), 0.45, "passing_flow"),
        (stepped([fading, lambda t: t**0.2 + 0.03 * t, flowing(0.2)]), 0.3, "doubtful_step"),
    ],
)
def test_the_choice_of_step_k(specimen, rc, code):
    result = calculate(journal(specimen))
    assert result.specimens[0].values.get("rc_mpa") == pytest.approx(rc)
    assert code in codes(result)


WORKING_DAY = [*HOURS[:-2], 24]


def levelling(t):
    """Flows at 0.02 mm/h once the first creep has died away: 0.044 mm/h over 4–8 h, and 0.022 over 8–24 h."""
    return 1 - 0.5 * np.exp(-t / 3) + 0.02 * t


def test_a_flow_that_begins_overnight_is_not_silently_taken_for_damped():
    # Step 3 looks damped, which gives 0.6·0.75; if it is not, Rc is 0.6·0.5.
    result = calculate(journal(stepped([fading, fading, levelling, flowing(0.2)], hours=WORKING_DAY)))
    assert result.specimens[0].values["rc_mpa"] == pytest.approx(0.45)
    (message,) = (finding.message for finding in result.findings if finding.code == "unseen_step_end")
    assert "ступени 3 от 8,0 до 24,0 ч" in message
    assert "не выше 0,30 МПа" in message


def test_a_step_unseen_overnight_does_not_cancel_a_flow_before_it():
    # Step 2 flows, so Rc = 0.6·0.25
    found = values(stepped([fading, flowing(0.01), levelling, flowing(0.2)], hours=WORKING_DAY))
    assert found["rc_mpa"] == pytest.approx(0.15)


@pytest.mark.parametrize("later", [[15, 24], [21, 24], [24, 32, 48]])
def test_a_late_reading_removes_the_doubt(later):
    result = calculate(journal(usual(hours=[*HOURS[:-2], *later])))
    assert result.specimens[0].values["rc_mpa"] == pytest.approx(0.45)
    assert codes(result) == {"reading"}


def test_a_running_clock_gauges_and_a_stress_typed_once_give_the_same():
    plain = usual()["readings"]
    readings = {
        "stress_mpa": [0, *(stress if row % 13 == 0 else None for row, stress in enumerate(plain["stress_mpa"]))],
        "time_h": [0, *(at + 24 * (row // 13) for row, at in enumerate(plain["time_h"]))],
        "axial_gauge_1_mm": [20, *(20 - 1.1 * mm for mm in plain["axial_displacement_mm"])],
        "axial_gauge_2_mm": [30, *(30 - 0.9 * mm for mm in plain["axial_displacement_mm"])],
        "lateral_gauge_1_mm": [1, *(1 + mm / 2 for mm in plain["lateral_displacement_mm"])],
    }
    specimen = {"params": SIZE, "readings": readings}
    assert values(specimen, lateral_gauges="radius") == pytest.approx(values(usual()))
    assert "params.lateral_gauges" in refusal(journal(specimen))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "hours", [[0.25, 1, 2, 4, 8, 24], HOURS, np.arange(1, 1441) / 60], ids=["sparse", "hand", "log"]
)
def test_coarse_and_noisy_readings(hours, seed):
    specimen = usual(hours=hours)
    mm = np.array(specimen["readings"]["axial_displacement_mm"])
    specimen["readings"]["axial_displacement_mm"] = np.random.default_rng(seed).normal(mm, 0.004).round(2).tolist()
    found = values(specimen)
    assert [found[code] for code in ("rc_mpa", "alpha", "e0_mpa")] == pytest.approx([0.45, 0.2, 40], rel=0.03)


def test_a_running_step_waits_and_stays_out_of_the_fit():
    result = calculate(journal(cut(usual(), 39 + 8)))
    assert result.specimens[0].values["e0_mpa"] == pytest.approx(40)
    assert "rc_mpa" not in result.specimens[0].values
    assert result.advice[0].tone == "wait"
    assert "До конца ступени 22,0 ч" in advice(result)


def test_the_next_step_is_loaded_by_the_present_diameter():
    # d = 80 + 0.15·1.888 = 80.283 mm; 0.5·50.622/10 = 2.531 kN
    result = calculate(journal(stepped([fading])))
    assert result.advice[0].tone == "done"
    assert "σ = 0,500 МПа, нагрузка 2,531 кН" in advice(result)


def test_a_top_up_at_three_per_cent():
    # 1·π·(8.25² − 8²)/40 = 0.319 kN
    readings = {
        "stress_mpa": [1],
        "time_h": [1, 2],
        "axial_displacement_mm": [6, 8],
        "lateral_displacement_mm": [2, 2.5],
    }
    assert "добавьте 0,319 кН" in advice(calculate(journal({"params": SIZE, "readings": readings})))
    # Formula 6.13 at ε = 0.1: d = 84.72 mm, π·(8.472² − 8²)/40 = 0.611 kN
    readings |= {"axial_displacement_mm": [6, 16], "lateral_displacement_mm": []}
    assert "добавьте 0,611 кН" in advice(calculate(journal({"params": SIZE, "readings": readings})))


@pytest.mark.parametrize(
    ("params", "stress"),
    [
        ({"expected_r_oc_mpa": 2.4}, 0.24),
        (LOAM | {"temperature_c": -2}, 0.16),
        (LOAM | {"temperature_c": -5}, 0.275),  # (1.2 + 1.55)/2/5
        (LOAM | {"i_i": 0.2}, 0.15),
        ({"soil_type": "sand", "sand_grade": "medium", "i_i": 0}, 0.39),
        (LOAM | {"temperature_c": -11}, None),
        ({"soil_type": "loam"}, None),
    ],
)
def test_the_first_step_is_proposed(params, stress):
    fills = [item.fills for item in calculate(journal({"params": SIZE}, **params)).advice if item.fills]
    assert (fills[0]["specimens.0.readings.stress_mpa"][1] if fills else None) == stress


def with_stresses(*stresses):
    specimen = usual()
    specimen["readings"]["stress_mpa"] = np.repeat(stresses, len(HOURS)).tolist()
    return specimen


def changed(key, row, value):
    specimen = usual()
    specimen["readings"].setdefault(key, [None] * 52)[row] = value
    return specimen


@pytest.mark.parametrize(
    ("specimen", "params", "code"),
    [
        (usual(), {"i_i": 0.5}, "too_icy"),
        (usual(), {"i_r_pct": 15}, "method_not_for_soil"),
        (usual(), {"structure": "disturbed"}, "disturbed"),
        (usual(), {"expected_r_oc_mpa": 4}, "step_size"),
        (usual(loading_s=40), {}, "slow_loading"),
        (usual(hours=HOURS[:-1]), {}, "short_step"),
        (usual(hours=HOURS[3:]), {}, "sparse_readings"),
        (usual(nu=None), {}, "no_lateral"),
        (usual(nu=0.6), {}, "dilation"),
        (changed("force_kn", 20, 2.2), {}, "stress_not_constant"),
        (with_stresses(0.25, 0.5, 0.75, 1.5), {}, "unequal_steps"),
        (changed("temperature_c", 5, -1), {}, "temperature_drift"),
        (stepped([fading] * 2), {}, "few_steps"),
        (stepped([fading]), {}, "no_creep_law"),
        (stepped([lambda t: fading(t) / 1000] * 3), {}, "implausible_modulus"),
    ],
)
def test_findings_of_a_creep_test(specimen, params, code):
    assert code in codes(calculate(journal(specimen, **params)))


@pytest.mark.parametrize(
    ("key", "row", "value"),
    [
        ("time_h", 5, 0.01),
        ("stress_mpa", 20, 0.1),
        ("stress_mpa", 20, 500),
        ("axial_displacement_mm", 13, 0.4),
        ("axial_displacement_mm", 51, 200),
        ("axial_displacement_mm", 7, None),
    ],
)
def test_impossible_readings(key, row, value):
    assert f"specimens.0.readings.{key}.{row}" in refusal(journal(changed(key, row, value)))


def test_impossible_parameters():
    assert "params.temperature_c" in refusal(journal(usual(), temperature_c=None))
    assert "specimens.0.readings.time_h.0" in refusal(journal(usual(), mode="fast"))
    assert "specimens.0.params.failure_force_kn" in refusal(crushed(failure_force_kn=9000))
    assert "specimens.0.params.final_diameter_mm" in refusal(
        crushed(failure_force_kn=9, failure="plastic", final_diameter_mm=60)
    )


def viscous(rates=(0.016, 0.048, 0.08, 0.112, 0.2, 0.35, 0.6), **params):
    return calculate(journal(stepped([flowing(rate) for rate in rates], **params), mode="viscosity", i_i=0.5))


def test_viscosity():
    # v/h is 1, 3, 5 and 7·10⁻⁴ 1/h at 0.25 to 1 MPa: σ1 = 0.125, η = (1 − 0.125)/(3·0.0007) = 416.7
    result = viscous()
    assert result.specimens[0].values == pytest.approx({"eta_mpa_h": 416.667})
    assert (result.specimens[0].rounded, codes(result)) == ({"eta_mpa_h": 420}, set())


def test_the_straight_part_and_a_steady_stretch_can_be_moved():
    # With the fifth point, 12.5·10⁻⁴ at 1.25 MPa, the slope is 10.8·10⁻⁴: η = 308.6
    result = viscous(picks={"linear_to": 1.2, "flow_2_from": 4})
    assert result.specimens[0].values["eta_mpa_h"] == pytest.approx(308.64, abs=0.01)
    assert "few_points" in codes(result)
    assert "no_flow" in codes(viscous(picks={"flow_2_from": 24}))


def test_a_stabilised_step_stays_off_the_line_and_a_bent_start_gives_nothing():
    assert viscous((0, 0.016, 0.048, 0.08)).specimens[0].rounded == {"eta_mpa_h": 420}
    result = viscous((0.01, 0.03, 0.2))
    assert (result.specimens[0].values, "no_viscosity" in codes(result)) == ({}, True)
