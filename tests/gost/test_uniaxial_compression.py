import numpy as np
import pytest

from labtests.computing import characteristics
from labtests.elements.blocks import Row, summarise
from labtests.gost.methods import calculate
from labtests.models import Series

from .helpers import codes, refusal

PRISM = {"side_mm": 50, "height_mm": 100}  # 25 cm², so 2.5 kN is 1 MPa
CYLINDER = {"diameter_mm": 40, "height_mm": 80}  # 12.566 cm²


def journal(*specimens, **params):
    return {"method": "uniaxial_compression", "params": params, "specimens": list(specimens)}


def rock(*specimens, **params):
    return journal(*specimens, soil="semi_rock", **params)


def broken(force, **params):
    return {"params": PRISM | {"failure_load_kn": force} | params}


def loaded(stress, axial_pct, lateral_pct=(), **params):
    readings = {
        "force_kn": [2.5 * float(at) for at in stress],
        "axial_displacement_mm": [float(at) for at in axial_pct],
        "lateral_displacement_mm": [None if at is None else float(at) / 2 for at in lateral_pct],
    }
    return {"params": PRISM | params, "readings": readings}


def cycle(**params):
    return loaded([0, 1, 2, 1, 0], [0, 0.2, 0.3, 0.25, 0.2], [0, 0.03, 0.06, 0.05, 0.04], **params)


def clay(peak_pct, last_pct=15, **params):
    """The load rises to 0.5 kN, and then falls by 0.01 kN for each percent."""
    strains = [step / 2 for step in range(2 * last_pct + 1)]
    force = [0.5 * at / peak_pct if at <= peak_pct else 0.5 - 0.01 * (at - peak_pct) for at in strains]
    readings = {"force_kn": force, "axial_displacement_mm": [0.8 * at for at in strains]}
    return {"params": CYLINDER | params, "readings": readings}


def first(typed):
    return calculate(typed).specimens[0].values


@pytest.mark.parametrize(
    ("specimen", "rc"),
    [
        (clay(6), 0.39789),  # 10·0.5/12.566
        (clay(10, shape_after="barrel"), 0.39789),  # at 10 % the area is still the initial one
        (clay(12, shape_after="cylinder"), 0.35014),  # ·0.88
        (clay(12, shape_after="barrel"), 0.32943),  # (3/√0.88 − 1)²/4 = 1.20781
        (clay(12, shape_after="cylinder", diameter_after_mm=44), 0.32883),  # /1.1²
        (clay(20, 20, shape_after="cylinder"), 0.25365),  # 0.375 kN at 15 %, ·0.85
        (
            {"params": CYLINDER | {"failure_load_kn": 0.5, "failure_displacement_mm": 9.6, "shape_after": "cylinder"}},
            0.35014,
        ),
    ],
)
def test_strength_of_clay(specimen, rc):
    result = calculate(journal(specimen))
    assert result.specimens[0].values == pytest.approx({"rc_mpa": rc}, abs=2e-5)
    assert not result.findings


def test_area_from_lateral_readings():
    specimen = clay(12)
    specimen["readings"]["lateral_displacement_mm"] = [step / 6 for step in range(31)]  # 4 mm at 12 %
    assert first(journal(specimen))["rc_mpa"] == pytest.approx(0.32883, abs=2e-5)


def test_an_unknown_shape_is_taken_on_the_safe_side():
    assert first(journal(clay(12)))["rc_mpa"] == pytest.approx(0.32943, abs=2e-5)


def test_a_failure_picked_by_hand():
    assert first(journal(clay(6, picks={"failure": 3})))["rc_mpa"] == pytest.approx(0.39789 / 2, abs=2e-5)


def test_a_prism_by_its_force_is_rounded_to_a_tenth():
    assert calculate(rock(broken(10.4))).specimens[0].rounded == {"rc_mpa": 4.2}  # 10·10.4/25 = 4.16


def test_states_are_kept_apart_and_each_specimen_counts_once():
    wet, dry = {"state": "saturated"}, {"state": "air_dry"}
    result = calculate(rock(broken(5, **wet), broken(10, **wet), broken(12.5, **dry)))
    assert result.values == pytest.approx({"rc_mean_saturated_mpa": 3, "rc_mean_air_dry_mpa": 5, "k_sof": 0.6})
    rows = (Row(1, row.specimen, row.code, row.conditions, row.value) for row in characteristics(Series(), result))
    counted = {block.key.replace("@uniaxial_compression", ""): len(block.members) for block in summarise(rows)}
    assert counted == {"k_sof": 1, "rc_mpa@saturated": 2, "rc_mpa@air_dry": 1}


def test_moduli_on_both_branches():
    # Loading: 1/0.001 and 0.03/0.1. Unloading: 1/0.0005 and 0.01/0.05.
    result = calculate(rock(cycle(), broken(9), modulus_range_mpa=[1, 2]))
    part = result.specimens[0]
    assert part.values == pytest.approx({"e_mpa": 1000, "nu": 0.3, "e_elastic_mpa": 2000, "nu_elastic": 0.2})
    assert part.conditions["e_mpa"] == {"state": "natural", "range_mpa": "1-2"}
    assert not result.findings


def test_a_moved_range_is_another_condition():
    part = calculate(rock(cycle(picks={"modulus_from": 0.5}), modulus_range_mpa=[1, 2])).specimens[0]
    assert part.values["e_mpa"] == pytest.approx(750)  # 1.5/0.002
    assert part.conditions["e_mpa"]["range_mpa"] == "0.5-2"


def test_a_loop_before_failure_gives_strength_and_both_moduli():
    specimen = loaded([0, 1, 2, 1, 0, 2, 3, 4, 2], [0, 0.1, 0.2, 0.15, 0.1, 0.21, 0.3, 0.45, 0.6])
    assert first(rock(specimen)) == pytest.approx({"rc_mpa": 4, "e_mpa": 1000, "e_elastic_mpa": 2000})


def test_unloading_after_failure_is_not_an_elastic_branch():
    specimen = loaded([0, 1, 2, 3, 2.5, 1, 0], [0, 0.1, 0.2, 0.3, 0.35, 0.28, 0.2])
    assert first(rock(specimen, modulus_range_mpa=[1, 2])) == pytest.approx({"rc_mpa": 3, "e_mpa": 1000})


def test_a_test_for_moduli_gives_no_strength_unless_it_is_said_to_have_failed():
    rise = [0, 1, 2], [0, 0.1, 0.2]
    assert list(first(rock(loaded(*rise), modulus_range_mpa=[1, 2]))) == ["e_mpa"]
    assert first(rock(loaded(*rise, outcome="failed"), modulus_range_mpa=[1, 2]))["rc_mpa"] == 2
    assert first(rock(loaded(*rise, failure_load_kn=10))) == pytest.approx({"rc_mpa": 4, "e_mpa": 1000})


def test_gauges_frame_and_base():
    # Mean travel is 0.12 mm per MPa, of which the frame takes 0.02.
    readings = {"force_kn": [0, 2.5, 5], "axial_gauge_1_mm": [5, 4.9, 4.8], "axial_gauge_2_mm": [3, 2.86, 2.72]}
    for params, modulus in (({}, 1000), ({"axial_base_mm": 60}, 500)):
        specimen = {"params": PRISM | params | {"outcome": "stopped"}, "readings": readings}
        assert first(rock(specimen, frame_calibration=[[5, 0.04], [10, 0.08]]))["e_mpa"] == pytest.approx(modulus)


@pytest.mark.parametrize("given", [None, [1, 2]])
def test_a_noisy_log(given):
    random, up = np.random.default_rng(3), np.linspace(0, 2.5, 2000)
    axial = up / 10 + 0.05 * np.minimum(up / 0.5, 1)
    axial, lateral = np.append(axial, axial[-1] - up / 20), np.append(0.03 * up, 0.075 - 0.01 * up)
    stress = np.append(up, up[::-1])
    noisy = (values + random.normal(0, sd, 4000) for values, sd in ((stress, 0.01), (axial, 0.001), (lateral, 0.0005)))
    expected = {"e_mpa": 1000, "nu": 0.3, "e_elastic_mpa": 2000, "nu_elastic": 0.2}
    assert first(rock(loaded(*noisy), modulus_range_mpa=given)) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        (journal(clay(6), i_l=0.26), "method_not_for_soil"),
        (journal(clay(6), structure="disturbed"), "disturbed"),
        (journal(clay(6), state="saturated"), "state_not_for_soil"),
        (journal(clay(6), modulus_range_mpa=[0.1, 0.2]), "no_modulus"),
        (journal(clay(6), largest_grain_mm=7), "coarse_grains"),
        (journal(clay(6, diameter_mm=37)), "small_specimen"),
        (journal(clay(6, height_mm=101)), "specimen_proportions"),
        (journal(clay(6, duration_min=16)), "test_duration"),
        (journal(clay(4)), "few_readings"),
        (journal(clay(12)), "shape_assumed"),
        (journal(clay(12, 8)), "stopped_early"),
        (journal(clay(12, 8, outcome="stopped")), "no_failure"),
        (journal(broken(1)), "specimen_shape"),
        (journal(broken(1)), "no_failure_strain"),
        (journal(broken(1, failure_displacement_mm=16)), "past_limit"),
        (rock(broken(13), state="saturated"), "method_not_for_soil"),
        (rock(broken(9), fissured=True), "small_specimen"),
        (rock(broken(9), largest_grain_mm=6), "coarse_grains"),
        (rock(broken(9, side_mm=101)), "large_specimen"),
        (rock(broken(9, height_mm=110)), "specimen_proportions"),
        (rock(broken(9, height_mm=None)), "no_dimensions"),
        (rock(broken(9, through_cracks=True)), "through_cracks"),
        (rock(broken(9, duration_min=1)), "loading_rate"),
        (rock(broken(0.009)), "implausible_strength"),
        (rock(broken(9, state="saturated"), broken(8, state="air_dry")), "softening_above_one"),
        (rock(cycle()), "no_strength"),
        (rock(cycle(), expected_rc_mpa=5), "stop_level"),
        (rock(cycle(), expected_rc_mpa=4, loading="steps"), "step_size"),
        (rock(cycle(), modulus_range_mpa=[1, 3]), "range_not_covered"),
        (rock(loaded([0, 1, 2, 1.5], [0, 0.1, 0.2, 0.18]), modulus_range_mpa=[1, 2]), "no_elastic_modulus"),
        (rock(loaded([0, 1, 2, 1], [0, 0.1, 0.2, 0.05]), modulus_range_mpa=[1, 2]), "soft_unloading"),
        (rock(loaded([0, 1, 2], [0, 0.1, 0.2], [0, 0.07, 0.14])), "implausible_ratio"),
        (rock(loaded([0, 1, 2], [0, 0.1, 0.2], [0, 0.03, None])), "no_lateral"),
        (rock(loaded([0, 1, 2], [0, 0.0001, 0.0002], outcome="stopped")), "implausible_modulus"),
        (rock(loaded([0, 1, 2, 1], [0, 0.1, 0.2, 0.3]), find_moduli=True), "moduli_at_failure"),
    ],
)
def test_findings(typed, code):
    assert code in codes(calculate(typed))


@pytest.mark.parametrize(
    ("typed", "where"),
    [
        (rock(broken(9, diameter_mm=50)), "params.side_mm"),
        (rock(broken(9, side_mm=None)), "params.diameter_mm"),
        (rock(broken(9000)), "params.failure_load_kn"),
        (rock(broken(9, outcome="stopped")), "params.outcome"),
        (rock(cycle(failure_load_kn=4)), "params.failure_load_kn"),
        (rock(cycle(axial_base_mm=120)), "params.axial_base_mm"),
        (rock(loaded([0, 1], [0, 100])), "readings.axial_displacement_mm.1"),
        (journal(clay(6, failure_load_kn=0.5)), "params.failure_load_kn"),
        (journal(clay(6, failure_displacement_mm=5)), "params.failure_displacement_mm"),
        (journal(clay(12, diameter_after_mm=39)), "params.diameter_after_mm"),
        (journal(loaded([0, 400], [0, 1])), "readings.force_kn.1"),
        (journal(loaded([0, 0.1, 0.2], [0, 2, 1])), "readings.axial_displacement_mm.2"),
    ],
)
def test_errors(typed, where):
    assert list(refusal(typed)) == [f"specimens.0.{where}"]


def test_advice_before_the_test():
    (fills,) = [advice.fills for advice in calculate(journal({"params": CYLINDER})).advice if advice.fills]
    assert fills["specimens.0.readings.axial_displacement_mm"][-1] == 12  # 15 % of 80 mm
    message = calculate(rock({"params": PRISM}, expected_rc_mpa=4)).advice[-1].message
    assert "1,00 кН" in message
    assert "5,00–6,00 кН" in message


def test_a_lateral_ratio_above_a_half_is_given_but_an_impossible_one_is_not():
    assert first(rock(loaded([0, 1, 2], [0, 0.1, 0.2], [0, 0.06, 0.12])))["nu"] == pytest.approx(0.6)
    assert "nu" not in first(rock(loaded([0, 1, 2], [0, 0.1, 0.2], [0, 0.2, 0.4])))
