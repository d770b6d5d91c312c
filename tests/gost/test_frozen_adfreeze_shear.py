import math

import numpy as np
import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

HOURS = np.array([1 / 60, 1 / 12, 1 / 6, 1 / 4, 1 / 3, 0.5, 1, 3, 5, 7, 8, 24, 36, 48])
RING = {"diameter_mm": math.sqrt(16000 / math.pi), "height_mm": 30, "normal_stress_mpa": 0.1}  # 40 cm²: τ = Q/4
RATES = (0, 0, 0, 0.005, 0.01)  # mm/h under 0.4, 0.48, 0.56, 0.64 and 0.72 kN


def stepped(rates=RATES, hours=HOURS, *, jumps=None, running=False, **params):
    force, time, mm = [], [], [0]
    for step, rate in enumerate(rates):
        jump = jumps[step] if jumps else 0.02 if step else 0.1
        force += [0.4 + 0.08 * step] * len(hours)
        time += (hours + running * step * hours[-1]).tolist()
        mm += (mm[-1] + jump * (1 - np.exp(-hours)) + rate * hours).tolist()
    readings = {"shear_force_kn": force, "time_h": time, "displacement_mm": mm[1:]}
    return {"params": RING | {"w_after_pct": 30} | params, "readings": readings}


def changed(key, row, value):
    specimen = stepped()
    specimen["readings"][key][row] = value
    return specimen


def journal(*specimens, **params):
    params = {"temperature_c": -2, "t_bf_c": -0.2, "material": "concrete", "friction_mpa": 0.004} | params
    return {"method": "frozen_adfreeze_shear", "params": params, "specimens": list(specimens)}


def run(*specimens, **params):
    return calculate(journal(*specimens, **params))


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize(
    ("contact", "code"),
    [("foundation", "r_af_mpa"), ("soil", "r_sh_mpa"), ("grout", "r_sh_mpa"), ("ice", "r_sh_i_mpa")],
)
def test_the_resistance_is_the_last_stable_stress(contact, code, running):
    result = run(stepped(running=running), contact=contact)
    assert result.specimens[0].values == pytest.approx({code: 0.136})  # 0.56/4 − 0.004
    assert result.specimens[0].conditions[code] == {"normal_stress_mpa": "0.1"}
    assert result.common_conditions["contact"] == contact
    assert ("material" in result.common_conditions) == (contact == "foundation")
    assert (result.findings, result.advice) == ([], [])
    assert [row[3] for row in result.tables[0].rows] == [48] * 5


def test_friction_from_a_calibration():
    result = run(stepped(), friction_calibration=[[0, 0], [0.2, 0.02]])
    assert result.specimens[0].values["r_af_mpa"] == pytest.approx(0.13)


@pytest.mark.parametrize(("in_12_h", "resistance"), [(0.01, 0.156), (0.011, 0.136)])
def test_the_limit_of_stabilisation(in_12_h, resistance):
    result = run(stepped((0, 0, 0, in_12_h / 12, 0.01)))
    assert result.specimens[0].values["r_af_mpa"] == pytest.approx(resistance)


@pytest.mark.parametrize("seed", range(5))
def test_a_noisy_log(seed):
    specimen, random = stepped(hours=np.arange(1, 2881) / 60), np.random.default_rng(seed)
    for key, scatter in (("displacement_mm", 0.004), ("shear_force_kn", 0.0005)):
        specimen["readings"][key] = random.normal(specimen["readings"][key], scatter).tolist()
    result = run(specimen)
    assert result.specimens[0].values["r_af_mpa"] == pytest.approx(0.136, abs=1e-4)
    assert codes(result) <= {"falling_deformation"}


def test_the_first_branch_of_the_log_chart():
    guide = next(trace for trace in run(stepped(), friction_mpa=0).charts[1].traces if trace.style == "guide")
    assert np.exp(guide.x[:2]) == pytest.approx([0.1, 0.14])
    assert guide.y[:2] == pytest.approx(guide.x[:2])  # l = τ on the stable steps


@pytest.mark.parametrize(("tau", "found"), [(0.12, {"manual_pick"}), (0.15, {"manual_pick", "above_stable_step"})])
def test_a_manual_break(tau, found):
    result = run(stepped(picks={"break_ln_tau": math.log(tau)}))
    assert result.specimens[0].values["r_af_mpa"] == pytest.approx(tau)
    assert codes(result) == found


def test_creep_from_the_first_step_gives_no_resistance():
    result = run(stepped((0.005, 0.01)))
    assert not result.specimens[0].values
    assert codes(result) == {"first_step_too_high", "no_stable_step"}
    assert result.charts[1].handles


def test_stabilisation_after_undamped_creep_is_not_counted():
    result = run(stepped((0, 0.005, 0, 0.01)))
    assert result.specimens[0].values["r_af_mpa"] == pytest.approx(0.096)
    assert codes(result) == {"stable_after_creep"}


def test_phi_and_c():
    specimens = [stepped((0,) * n + (0.005, 0.01), normal_stress_mpa=0.1 * (n - 2)) for n in (3, 4, 5)]
    result = run(*specimens)  # 0.136, 0.156 and 0.176 under 0.1, 0.2 and 0.3 MPa
    assert result.values == pytest.approx({"tan_phi": 0.2, "phi_deg": 11.3099, "c_mpa": 0.116}, rel=1e-5)
    assert result.specimens[2].values["tau_mpa"] == pytest.approx(0.176)
    assert codes(run(*specimens[:2])) == {"too_few_specimens"}


def test_the_fast_test():
    typed = {"params": RING | {"failure_force_kn": 4.4, "failure_time_s": 30}}
    logged = {"params": RING, "readings": {"time_s": [0, 20, 45, 46], "shear_force_kn": [0, 3, 4.8, 1]}}
    result = run(typed, logged, mode="fast")
    assert [part.values["r_afo_mpa"] for part in result.specimens] == pytest.approx([1.1, 1.2])  # no friction
    assert [(finding.code, finding.specimen) for finding in result.findings] == [("failure_time", 1)]


@pytest.mark.parametrize(
    ("code", "specimen", "params"),
    [
        ("small_specimen", stepped(diameter_mm=65), {}),
        ("specimen_proportions", stepped(height_mm=20), {}),
        ("material_size", stepped(material_diameter_mm=75), {}),
        ("no_moisture", stepped(w_after_pct=None), {}),
        ("gap", stepped(), {"gap_mm": 0.5}),
        ("organic_soil", stepped(), {"i_r_pct": 12}),
        ("too_warm", stepped(), {"temperature_c": -0.5}),
        ("no_friction", stepped(), {"friction_mpa": None}),
        ("material_unknown", stepped(), {"material": None}),
        ("reading_times", stepped(hours=HOURS[3:]), {}),
        ("too_few_creep_steps", stepped(RATES[:4]), {}),
        ("too_few_creep_steps", changed("displacement_mm", -1, 0.79), {}),  # 0.12 mm in 12 h, then 0.01
        ("step_cut_short", stepped(hours=HOURS[:10]), {}),
        ("earlier_break", stepped((0, *RATES), jumps=(0.1, 0.02, 0.02, 0.2, 0.2, 0.2)), {}),
    ],
)
def test_departures(code, specimen, params):
    assert code in codes(run(specimen, **params))


@pytest.mark.parametrize(
    ("key", "row", "value"),
    [
        ("time_h", 3, 0.1),
        ("shear_force_kn", 20, 0.3),
        ("shear_force_kn", 0, 0.0004),
        ("shear_force_kn", 0, 400),
        ("shear_force_kn", 0, None),
        ("displacement_mm", 30, 0),
        ("displacement_mm", 30, 140),
        ("displacement_mm", 30, None),
    ],
)
def test_impossible_readings(key, row, value):
    assert list(refusal(journal(changed(key, row, value)))) == [f"specimens.0.readings.{key}.{row}"]


@pytest.mark.parametrize(
    ("params", "first", "increment"),
    [
        ({"soil_type": "loam"}, 0.44, "0,08"),  # 0.11 and 0.02 MPa
        ({"soil_type": "sand", "material": "steel"}, 0.392, "0,08"),  # 0.7·0.14
        ({"soil_type": "sand", "contact": "soil", "temperature_c": -5}, 1.06, "0,12"),  # between 0.24 and 0.29
        ({"soil_type": "clay", "contact": "grout", "temperature_c": -1}, 0.32, "0,04"),
        ({"soil_type": "clay", "temperature_c": -10}, 1.08, "0,16"),
        ({"r_afo_mpa": 1.2, "contact": "ice"}, 0.48, "0,24"),
    ],
)
def test_proposed_loads(params, first, increment):
    (advice,) = run({"params": RING}, **params).advice
    assert advice.fills == {"specimens.0.readings.shear_force_kn": [first]}
    assert f"ΔQ = {increment} кН" in advice.message


@pytest.mark.parametrize("params", [{"contact": "ice"}, {"frozen_body": "ice"}, {"temperature_c": -0.8}])
def test_no_first_load_outside_table_6_2(params):
    assert not run({"params": RING}, soil_type="loam", **params).advice[0].fills


def test_the_running_step():
    assert [advice.tone for advice in run(stepped((0,), HOURS[:8])).advice] == ["wait"]
    (advice,) = run(stepped((0,), jumps=(1,))).advice
    assert advice.tone == "done"
    assert "0,471 кН" in advice.message  # a shift of 1 mm takes 0.714 cm²: 0.12·39.286/10
