import math

import numpy as np
import pytest

from labtests.gost.methods import calculate
from labtests.gost.methods.triaxial import METHOD
from labtests.presentation import main_values

from .helpers import codes, refusal

# A section of 20 cm² and a volume of 200 cm³, so that 1 kN is 0.5 MPa and 1 mm is 1 %.
SIZE = {"diameter_mm": 10 * math.sqrt(80 / math.pi), "height_mm": 100}
BEFORE = {"cell_pressure_mpa": 0.1, "consolidation_settlement_mm": 0, "consolidation_volume_cm3": 0}
BRITTLE = {"axial_displacement_mm": [0, 1, 2, 3], "force_kn": [0, 0.2, 0.3, 0.1]}
# E = 0.05/0.005 and ν = (0.005 − 0.002)/0.01 up to 1.5 %; the peak is 0.18 MPa.
DRAINED = {
    "axial_displacement_mm": [0, 0.5, 1, 1.5, 2, 2.5],
    "force_kn": [0, 0.1, 0.2, 0.3, 0.36, 0.2],
    "volume_change_cm3": [0, 0.4, 0.8, 1.2, 1.3, 1.3],
}
FIRST = "specimens.0."


def journal(scheme="UU", readings=BRITTLE, series=None, **params):
    specimen = {"params": SIZE | BEFORE | params, "readings": readings}
    series = {"scheme": scheme, "rod_area_cm2": 0} | (series or {})
    return {"method": "triaxial", "params": series, "specimens": [specimen]}


def run(*args, **params):
    return calculate(journal(*args, **params))


def first(*args, **params):
    return run(*args, **params).specimens[0].values


def column(key, *args, **params):
    return run(*args, **params).specimens[0].columns[key]


def advice(result):
    return " ".join(item.message for item in result.advice)


def test_cu_is_half_the_peak_deviator():
    result = run()
    assert result.specimens[0].values == pytest.approx(
        {"cu_mpa": 0.075, "sigma3_mpa": 0.1, "sigma1_f_mpa": 0.25, "eps1_f": 0.02}
    )
    assert not result.findings


def test_the_rod_and_its_friction():
    # (10·(0.3 − 0.01) − 0.1·2)/20 = 0.135.
    assert first(series={"rod_area_cm2": 2, "rod_friction_kn": 0.01})["cu_mpa"] == pytest.approx(0.0675)


def test_the_membrane():
    # 4·1.4·0.3·0.02/50.463 = 0.000666 MPa.
    assert first(series={"membrane_thickness_mm": 0.3})["cu_mpa"] == pytest.approx((0.15 - 0.000666) / 2, rel=1e-5)


def test_the_chamber_compresses():
    strains = column("strain", series={"compression_calibration": [[0.1, 0.1], [0.2, 0.14]]})
    assert strains == pytest.approx([0, 0.009, 0.0188, 0.0295])


def test_the_area_after_consolidation_grows_from_two_per_cent():
    # hc = 95 mm and Vc = 171 cm³, so Ac = 18 cm²; at 10 %, with εv = 0.01, A = 18·0.99/0.9.
    readings = {"axial_displacement_mm": [0, 1.9, 9.5], "force_kn": [0, 0.2, 0.3], "volume_change_cm3": [0, 1, 1.71]}
    areas = column("area_cm2", "CD", readings, consolidation_settlement_mm=5, consolidation_volume_cm3=29)
    assert areas == pytest.approx([18, 18, 19.8])


def test_b_from_the_final_diameter():
    # Ak = 25 cm² at 10 %: b = (1 − 20/25)/0.1 = 2, and at 5 % A = 20/0.9.
    result = run("UU", {"axial_displacement_mm": [0, 5, 10], "force_kn": [0, 0.3, 0.2]}, final_diameter_mm=56.419)
    assert result.specimens[0].columns["area_cm2"] == pytest.approx([20, 22.222, 25], rel=1e-4)
    assert "reading" in codes(result)


def test_volume_by_the_fluid_in_the_chamber():
    # The 1 cm³ of consolidation is all the chamber's. At 1 mm the rod adds 2·0.1 to the 0.8 cm³.
    series = {"volume_gauge": "cell", "rod_area_cm2": 2, "expansion_calibration": [[0.2, 2], [0.4, 3]]}
    assert column("volume_strain", "CD", DRAINED, series, consolidation_volume_cm3=1)[2] == pytest.approx(0.005)


def test_a_logged_deviator_is_not_corrected_and_is_interpolated_at_15_per_cent():
    readings = {"axial_displacement_mm": [0, 10, 20], "deviator_mpa": [0, 0.1, 0.2]}
    assert first("UU", readings, {"rod_area_cm2": 2, "membrane_thickness_mm": 0.3})["cu_mpa"] == pytest.approx(0.075)


def test_the_failure_point_can_be_moved():
    values = first("CU", BRITTLE | {"pore_pressure_mpa": [0, 0.02, 0.04, 0.05]}, picks={"failure": 1.5})
    assert (values["sigma3_eff_mpa"], values["sigma1_eff_mpa"]) == pytest.approx((0.07, 0.195))


def test_a_running_test_has_no_strength():
    running = {"axial_displacement_mm": [0, 1, 2], "force_kn": [0, 0.2, 0.3]}
    assert (first("UU", running), codes(run("UU", running))) == ({}, {"no_failure"})
    assert first("UU", running, failed=True)["cu_mpa"] == pytest.approx(0.075)
    level = run("UU", {"axial_displacement_mm": [0, 1, 2], "force_kn": [0, 0.298, 0.3]})
    assert (level.specimens[0].values["cu_mpa"], codes(level)) == (pytest.approx(0.075), {"stopped_early"})


@pytest.mark.parametrize(("scheme", "key"), [("CU", "pore_pressure_f_mpa"), ("CD", "back_pressure_mpa")])
def test_phi_and_c_are_effective(scheme, key):
    # σ′1 = 4·σ′3 + 0.2: tg φ′ = 3/4 and c′ = 0.2/4.
    specimens = [
        {"params": {"cell_pressure_mpa": s + 0.3, "sigma1_f_mpa": 4 * s + 0.5, key: 0.3}} for s in (0.1, 0.2, 0.3)
    ]
    result = calculate({"method": "triaxial", "params": {"scheme": scheme}, "specimens": specimens})
    assert result.values == pytest.approx({"phi_deg": 36.8699, "c_mpa": 0.05, "tan_phi": 0.75}, rel=1e-5)


@pytest.mark.parametrize("given", [None, [0.1, 0.25], [0.12, 0.14]])
def test_moduli(given):
    values = first("CD", DRAINED, modulus_range_mpa=given)
    expected = {"e_mpa": 10, "nu": 0.3, "g_mpa": 10 / 2.6, "k_mpa": 10 / 1.2, "e50_mpa": 10}
    assert {code: values[code] for code in expected} == pytest.approx(expected)


def test_the_linear_range_can_be_moved():
    # 0.03 MPa over 0.5 %, with Δεv = 0.05 %.
    values = first("CD", DRAINED, picks={"modulus_from": 0.25, "modulus_to": 0.28})
    assert (values["e_mpa"], values["nu"]) == pytest.approx((6, 0.45))


def test_moduli_carry_the_effective_pressure_and_the_given_range():
    result = run("CD", DRAINED, cell_pressure_mpa=0.3998, back_pressure_mpa=0.3, modulus_range_mpa=[0.4, 0.5])
    conditions = result.specimens[0].conditions
    assert conditions["e_mpa"] == {"confining_mpa": "0.1", "range_mpa": "0.1-0.2"}
    assert conditions["e50_mpa"] == {"confining_mpa": "0.1"}


def test_a_test_of_deformability_may_stop_before_failure():
    result = run("CD", {key: cells[:4] for key, cells in DRAINED.items()}, {"purpose": "deformability"})
    assert set(result.specimens[0].values) == {"e_mpa", "nu", "g_mpa", "k_mpa"}
    assert "too_few_specimens" not in codes(result)


def test_a_noisy_log():
    random, strain = np.random.default_rng(1), np.linspace(0, 0.16, 8000)
    deviator = np.interp(strain, [0, 0.01, 0.02, 0.06, 0.16], [0, 0.2, 0.26, 0.3, 0.25])
    readings = {
        "axial_displacement_mm": (100 * strain + random.normal(0, 0.003, 8000)).tolist(),
        "deviator_mpa": (deviator + random.normal(0, 0.001, 8000)).tolist(),
        "volume_change_cm3": (80 * np.minimum(strain, 0.02) + random.normal(0, 0.01, 8000)).tolist(),
    }
    values = first("CD", readings)
    assert [values[code] for code in ("e_mpa", "nu", "e50_mpa", "sigma1_f_mpa")] == pytest.approx(
        [20, 0.3, 20, 0.4], rel=0.02
    )
    assert "sigma1_f_mpa" not in first("CD", {key: cells[:900] for key, cells in readings.items()})


def saturation(cell, pore, back=()):
    return {
        "saturation_cell_pressure_mpa": cell,
        "saturation_pore_pressure_mpa": pore,
        "saturation_back_pressure_mpa": list(back),
    }


@pytest.mark.parametrize(
    ("table", "b", "done"),
    [
        (saturation([0, 0.05, 0.05, 0.1, 0.15], [0, 0.01, 0.02, 0.069, 0.118]), 0.98, True),
        (saturation([0, 0.05, 0.1], [0, 0.02, 0.069]), 0.98, False),
        (saturation([0.3, 0.35], [0.27, 0.328], [0.28]), 0.96, True),
        (saturation([0.2, 0.25], [0.17, 0.228], [0.18]), 0.96, False),
        (saturation([0.3, 0.35], [0.27, 0.325], [0.28]), 0.9, False),
    ],
)
def test_saturation(table, b, done):
    result = run("CU", table, cell_pressure_mpa=0.5)
    assert result.specimens[0].values["pore_pressure_b"] == pytest.approx(b)
    assert ("not_saturated" not in codes(result), result.advice[0].tone) == (done, "done" if done else "wait")


def test_saturation_leaves_its_pore_pressure_as_the_back_pressure():
    values = first("CD", DRAINED | saturation([0.3, 0.35], [0.27, 0.328], [0.28, 0.33]), cell_pressure_mpa=0.43)
    assert values["sigma3_eff_mpa"] == pytest.approx(0.1)


def stage(rows=None):
    """Terzaghi's curve for cv = 0.1 cm²/min and a path of 5 cm: t50 = 49 min."""
    minutes = np.array([0, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 480, 960, 1440, 2880])[:rows]
    roots = np.pi * (np.arange(500) + 0.5)
    degree = 1 - (2 / roots**2 * np.exp(-np.outer(minutes / 250, roots**2))).sum(axis=1)
    return {"consolidation_time_min": minutes.tolist(), "consolidation_volume_cm3": (4 * degree).tolist()}


def test_cv_from_the_expelled_water():
    values = first("CU", stage(), {"drainage": "double"})
    assert (values["cv_sqrt_cm2_min"], values["cv_log_cm2_min"]) == pytest.approx((0.1, 0.1), rel=0.06)
    radial = first("CU", stage(), {"drainage": "double", "side_drains": True})
    assert ("t50_min" in radial, "cv_log_cm2_min" in radial) == (True, False)


@pytest.mark.parametrize(
    ("scheme", "series", "rate"),
    [
        ("CU", {"drainage": "single"}, "0,4762"),  # 100·0.1/(2.1·10)
        ("CU", {"drainage": "double", "side_drains": True}, "0,1087"),
        ("CD", {"drainage": "double"}, "0,0294"),
        ("CD", {"drainage": "single", "side_drains": True}, "0,0179"),
    ],
)
def test_the_rate_of_formula_e1(scheme, series, rate):
    assert f"не более {rate} мм/мин" in advice(run(scheme, {}, series, t50_min=10))


def test_the_first_failure_sets_the_next_rate():
    both = journal("CD", DRAINED, {"drainage": "double"})
    both["specimens"].append({"params": SIZE | {"t50_min": 10}})
    assert "0,0059 мм/мин" in advice(calculate(both))  # 100·0.02/(34·10)


@pytest.mark.parametrize(
    ("soil", "pressures", "steps"),
    [
        ({"soil_type": "clay", "i_l": 0.25}, [0.1, 0.3, 0.5], (6, 15)),
        ({"soil_type": "loam", "i_l": 0.5}, [0.1, 0.2, 0.3], (10, 20)),
        ({"soil_type": "loam", "i_l": 0.51}, [0.1, 0.15, 0.2], (8, 15)),
        ({"soil_type": "sand", "sand_kind": "dense"}, [0.1, 0.3, 0.5], (30, 30)),
        ({"organic": True}, [0.05, 0.075, 0.1], (5, 10)),
        ({"soil_type": "clay", "i_l": 0.6, "max_consolidation_mpa": 0.8}, [0.2, 0.4, 0.8], (5, 10)),
    ],
)
def test_tables_5_6_and_5_7(soil, pressures, steps):
    result = run("CD", {}, soil | {"loading": "static", "purpose": "both"})
    assert [value for item in result.advice for value in item.fills.values()] == pressures
    assert "первая {} %, со второй по шестую {} %".format(*steps) in advice(result)


STATIC = {"loading": "static", "drainage": "double"}
DRY = {"unsaturated": True, "soil_type": "sand", "loading": "static"}
# Two steps of 0.01 MPa. The first ends at 0.1 mm/min, and the second at 0.001.
STEPS = {
    "time_min": [0, 1, 2, 3, 23],
    "axial_displacement_mm": [0, 0.1, 0.2, 0.3, 0.32],
    "force_kn": [0, 0.02, 0.02, 0.04, 0.04],
}


def test_a_static_step_ends_at_the_allowed_rate():
    result = run("CD", STEPS, STATIC, t50_min=10)
    assert {"not_stabilised", "few_readings"} <= codes(result)
    assert "large_step" not in codes(result)
    assert "Ступень 2 завершена" in advice(result)


@pytest.mark.parametrize(
    ("code", "faulty"),
    [
        ("small_specimen", journal(diameter_mm=30, height_mm=60)),
        ("specimen_proportions", journal(height_mm=90)),
        ("large_grains", journal(series={"largest_grain_mm": 9})),
        ("thick_membrane", journal(series={"membrane_thickness_mm": 0.6})),
        ("stiff_membrane", journal(series={"membrane_modulus_mpa": 2})),
        ("membrane_fit", journal(series={"membrane_diameter_mm": 45})),
        ("scheme_not_for_soil", journal(series={"soil_type": "sand"})),
        ("scheme_not_for_soil", journal(series={"s_r": 0.6})),
        ("scheme_not_for_soil", journal(series={"s_r": 0.804})),  # 0.80 is still «средней степени водонасыщения»
        ("no_rod_area", journal(series={"rod_area_cm2": None})),
        ("not_zeroed", journal(series={"rod_area_cm2": 5})),
        ("no_consolidation_settlement", journal(consolidation_settlement_mm=None)),
        ("no_consolidation_volume", journal("CD", consolidation_volume_cm3=None)),
        ("few_readings", journal("UU", BRITTLE | {"axial_displacement_mm": [0, 1, 3, 4]})),
        ("few_readings", journal("CD", BRITTLE, {"purpose": "both"})),
        ("displacement_falls", journal("UU", BRITTLE | {"axial_displacement_mm": [0, 1, 2, 1.8]})),
        ("wrong_rate", journal("UU", BRITTLE | {"time_min": [0, 4, 8, 12]})),
        ("too_fast", journal("CD", DRAINED, {"drainage": "double"}, t50_min=10, rate_mm_min=0.04)),
        ("rate_unknown", journal("CD", t50_min=10)),
        ("large_step", journal("UU", BRITTLE, STATIC)),
        ("wrong_step_time", journal("UU", BRITTLE | {"time_min": [0, 4, 8, 12]}, STATIC)),
        ("not_stabilised", journal("CD", STEPS, DRY)),
        ("wrong_volume_gauge", journal("CD", STEPS, DRY)),
        ("back_pressure", journal("CD", STEPS, DRY, back_pressure_mpa=0.05)),
        ("no_chamber_calibration", journal("CD", DRAINED, {"volume_gauge": "cell"})),
        ("not_consolidated", journal("CD", DRAINED | stage(10))),
        ("not_consolidated", journal("CD", DRAINED | stage(10), DRY)),
        ("short_hold", journal("CD", DRAINED | stage(7), {"soil_type": "clay"})),
        ("unused_stage", journal("UU", stage())),
        ("no_saturation_check", journal("CU")),
        ("not_saturated", journal("CU", pore_pressure_b=0.9)),
        ("large_saturation_step", journal("UU", saturation([0, 0.1], [0, 0.05]), {"soil_type": "clay", "i_l": 0.6})),
        ("no_pore_pressure", journal("CU")),
        ("excess_pore_pressure", journal("CD", DRAINED | {"pore_pressure_mpa": [0, 0.02]}, back_pressure_mpa=0)),
        ("cell_pressure_drift", journal("UU", BRITTLE | {"cell_pressure_mpa": [0.1, 0.11]})),
        ("no_moduli", journal("CD", DRAINED | {"cell_pressure_mpa": [0.1, 0.11]})),
        ("undrained_volume", journal("CU", DRAINED)),
        ("reading", journal(series={"expansion_b": 1.2})),
        ("no_back_pressure", journal("CD", DRAINED, pore_pressure_b=0.97)),
        ("pore_below_vacuum", journal("CU", BRITTLE | {"pore_pressure_mpa": [0, -0.05, -0.15, -0.2]})),
        ("no_volume", journal("CD")),
        ("coarse_e50", journal("CD")),
        ("range_not_covered", journal("CD", DRAINED, modulus_range_mpa=[0.1, 0.5])),
        ("no_bulk_modulus", journal("CD", DRAINED | {"volume_change_cm3": [0, -0.1, -0.2, -0.3, -0.4, -0.5]})),
        ("nu_out_of_range", journal("CD", DRAINED | {"volume_change_cm3": [0, 4, 8, 12, 13, 13]})),
        ("implausible_strength", journal("UU", BRITTLE | {"force_kn": [0, 0.0002, 0.0003, 0.0001]})),
        ("implausible_modulus", journal("CD", BRITTLE | {"axial_displacement_mm": [0, 0.001, 0.002, 0.003]})),
    ],
)
def test_findings(code, faulty):
    assert code in codes(calculate(faulty))


@pytest.mark.parametrize(
    ("where", "faulty"),
    [
        ("readings.time_min.2", journal("UU", BRITTLE | {"time_min": [0, 2, 1, 3]})),
        ("readings.force_kn.1", journal("UU", BRITTLE | {"force_kn": [0, 200, 300, 100]})),
        ("readings.force_kn.1", journal("UU", BRITTLE | {"force_kn": [0, None, 0.3, 0.1]})),
        ("readings.deviator_mpa.0", journal("UU", BRITTLE | {"deviator_mpa": [0]})),
        ("readings.axial_displacement_mm.1", journal("UU", BRITTLE | {"axial_displacement_mm": [3, 2, 1, 0]})),
        ("readings.axial_displacement_mm.3", journal("UU", BRITTLE | {"axial_displacement_mm": [0, 1, 2, 300]})),
        ("readings.pore_pressure_mpa.3", journal("CU", BRITTLE | {"pore_pressure_mpa": [0, 0, 0, 0.2]})),
        ("readings.volume_change_cm3.1", journal("CD", BRITTLE | {"volume_change_cm3": [0, 400, 800, 900]})),
        ("readings.saturation_cell_pressure_mpa.1", journal("CU", saturation([0.1, 0.05], [0, 0]))),
        ("params.cell_pressure_mpa", journal(cell_pressure_mpa=None)),
        ("params.cell_pressure_mpa", journal("CD", back_pressure_mpa=0.3)),
        ("params.consolidation_volume_cm3", journal("CD", consolidation_volume_cm3=2400)),
        ("params.sigma1_f_mpa", journal(sigma1_f_mpa=0.3)),
        ("params.sigma1_f_mpa", journal("UU", {}, sigma1_f_mpa=0.05)),
        ("params.final_diameter_mm", journal(final_diameter_mm=45)),
    ],
)
def test_errors(where, faulty):
    assert FIRST + where in refusal(faulty)


def test_unloading_is_not_failure():
    assert not first("UU", {"axial_displacement_mm": [0, 1, 2, 1.6], "force_kn": [0, 0.2, 0.3, 0]})


def test_a_straight_part_far_from_the_start_is_reported():
    readings = {"axial_displacement_mm": [0, 0.1, 1, 2, 3, 4], "deviator_mpa": [0, 0.05, 0.1, 0.15, 0.2, 0.1]}
    assert "late_linear_range" in codes(run("CD", readings))
    assert "late_linear_range" not in codes(run("CD", DRAINED))


def test_a_range_that_starts_a_hair_above_the_first_reading_keeps_its_start():
    readings = DRAINED | {"force_kn": [-0.00001, *DRAINED["force_kn"][1:]]}
    assert first("CD", readings, modulus_range_mpa=[0.1, 0.14])["e_mpa"] == pytest.approx(10, rel=1e-3)


def test_a_slight_fall_after_a_steep_rise_is_a_peak():
    result = run("UU", {"axial_displacement_mm": [0, 1, 1.5, 2], "force_kn": [0, 0.2, 0.3, 0.299]})
    assert (result.specimens[0].values["cu_mpa"], codes(result)) == (pytest.approx(0.075), {"stopped_early"})


@pytest.mark.parametrize(("scheme", "code"), [("UU", "cu_mpa"), ("CD", "e_mpa")])
def test_each_specimens_chief_value_is_among_the_main_ones(scheme, code):
    three = journal(scheme, DRAINED)
    three["specimens"] *= 3
    assert [value.characteristic.code for value in main_values(METHOD, calculate(three))] == [code] * 3
