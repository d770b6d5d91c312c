import pytest

from labtests.computing import characteristics
from labtests.elements.blocks import Row, summarise
from labtests.gost.methods import calculate
from labtests.gost.methods.point_load.factors import load_steps
from labtests.models import Series

from .helpers import codes, refusal


def journal(specimens, **params):
    specimens = [{"params": specimen} for specimen in specimens]
    return {"method": "point_load", "params": {"rock_group": "sedimentary"} | params, "specimens": specimens}


def broken(sigma_t, **params):
    """At S = 16 cm², K = 1.02 and σp = 7.5·1.02/16·P = 0.478125·P."""
    return {"failure_load_kn": sigma_t / 0.478125, "fracture_area_cm2": 16} | params


def indented(**params):
    readings = {"delta1_residual_mm": 0.02, "delta2_mm": 0.18, "delta2_residual_mm": 0.06, "frame_deformation_mm": 0.02}
    return {"indenter_radius_mm": 7.5, "p1_kn": 1, "p2_kn": 2} | readings | params


def test_a_sound_series():
    # Five of 2 and five of 3: the standard deviation is 0.5·√(10/9) = 0.52705.
    result = calculate(journal([broken(at, height_mm=32, width_mm=50) for at in (2, 3)] * 5))
    assert result.values == pytest.approx({"sigma_t_mpa": 2.5, "sigma_t_variation": 0.21082, "rc_mpa": 40}, abs=1e-5)
    assert result.specimens[0].values == pytest.approx({"sigma_t_mpa": 2})
    assert not result.findings


@pytest.mark.parametrize(
    ("group", "factors"),
    [
        ("sedimentary", (12, 16, 16, 20)),
        ("volcanogenic_sedimentary", (12, 18, 18, 20)),
        ("igneous", (12, 15, 15, 18)),
        ("metamorphic", (12, 15, 15, 18)),
    ],
)
def test_table_2(group, factors):
    for sigma_t, factor in zip((0.99, 1, 5, 5.01), factors, strict=True):
        assert calculate(journal([broken(sigma_t)], rock_group=group)).values["rc_mpa"] == pytest.approx(
            factor * sigma_t
        )


def test_the_mean_chooses_the_row():
    assert calculate(journal([broken(3), broken(6)])).values["rc_mpa"] == pytest.approx(16 * 4.5)


def test_table_1():
    steps = [(0.3, 0.5), (0.5, 0.75), (0.5, 1), (1, 2), (1, 2.5), (1, 3)]
    assert [load_steps(at) for at in (0.75, 1.5, 3, 6, 12, 12.1)] == steps


def test_the_laboratory_s_correlation_holds_for_its_own_state():
    own = {"correlation_factor": 14, "correlation_intercept_mpa": 2, "correlation_state": "saturated"}
    values = calculate(journal([broken(2), broken(3, state="air_dry")], **own)).values
    assert (values["rc_mpa"], values["rc_air_dry_mpa"]) == pytest.approx((30, 48))


def test_an_invalid_break_is_left_out():
    result = calculate(journal([broken(2), broken(9, fracture="off_axis")]))
    assert result.values["sigma_t_mpa"] == pytest.approx(2)
    assert not result.specimens[1].values


def test_small_indenters():
    specimens = [broken(2, indenter_radius_mm=5), broken(2, indenter_radius_mm=7.5)]
    parts = calculate(journal(specimens, indenter_factor=1.1)).specimens
    assert [part.values["sigma_t_mpa"] for part in parts] == pytest.approx([2.2, 2])


def test_each_state_counts_once_in_statistics():
    result = calculate(journal([broken(4, state="air_dry"), broken(3, state="natural"), broken(2)] * 2))
    rows = (Row(1, row.specimen, row.code, row.conditions, row.value) for row in characteristics(Series(), result))
    counted = {
        block.key.replace("@point_load", ""): [round(member.numbers[0], 6) for member in block.members]
        for block in summarise(rows)
    }
    assert counted == {
        "k_sof": [0.5],
        "sigma_t_mpa@saturated": [2],
        "rc_mpa@saturated": [32],
        "rc_mpa": [48],
        "rc_mpa@air_dry": [64],
    }


def test_anisotropy_and_softening_in_the_weaker_direction():
    wet = [broken(3, direction="a"), broken(2, direction="b")]
    dry = [broken(4, direction="a", state="air_dry"), broken(5, direction="b", state="air_dry")]
    result = calculate(journal(wet + dry))
    expected = {"rc_a_mpa": 48, "rc_b_mpa": 32, "k_a": 1.5, "rc_mpa": 32, "k_sof": 0.4}
    assert {code: result.values[code] for code in expected} == pytest.approx(expected)
    assert result.conditions["rc_mpa"] == {"state": "saturated", "load_direction": "weaker"}


@pytest.mark.parametrize(
    ("specimen", "params"),
    [
        (indented(), {}),
        (indented(), {"moving_weight_n": 30}),
        (indented(p1_kn=0.95, p2_kn=1.95), {"moving_weight_n": 50}),
        (indented(frame_deformation_mm=None), {"frame_calibration": [[1, 0.01], [3, 0.03]]}),
    ],
)
def test_moduli(specimen, params):
    # Dk = 1000/(0.04·7.5). δ = 0.1; a2 = √(7.5·(0.08 + 0.05)) = 0.98742; E = 11280/(6.65·0.049371 − 0.043).
    result = calculate(journal([specimen], **params))
    assert result.specimens[0].values == pytest.approx({"d_k_mpa": 3333.3, "e_mpa": 39535}, rel=1e-4)
    assert "reading" in codes(result)


def test_without_residual_deformation_formula_6_is_near_hertz():
    # Steel balls on rock of 50 GPa, ν = 0.25: 1/E* = 0.9375/50000 + 0.91/210000, so a = (3·P·r/(4·E*))^⅓ = 0.638 mm
    # and the two contacts close by 2·a²/r = 0.1085 mm. The factor 1.2 of the standard is on top of that.
    values = calculate(journal([indented(delta1_residual_mm=0.06, delta2_mm=0.1885)])).specimens[0].values
    assert values == pytest.approx({"e_mpa": 1.2 * 50_000}, rel=0.02)


def test_advice_fills_the_steps_of_untested_specimens():
    (advice,) = calculate(journal([broken(4), {}], purpose="moduli")).advice
    assert (advice.fills["specimens.1.params.p1_kn"], advice.fills["specimens.1.params.p2_kn"]) == (1, 2)


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        (journal([broken(2)] * 9), "too_few_specimens"),
        (journal([broken(1), broken(3)] * 3, shape="disc"), "too_few_specimens"),
        (journal([broken(1), broken(3)] * 5), "high_variation"),
        (journal([broken(2), broken(2, fracture_area_cm2=41)]), "unlike_areas"),
        (journal([broken(2, fracture="crushed")]), "invalid_break"),
        (journal([broken(2, fracture_area_cm2=None)]), "unfinished"),
        (journal([broken(2), {}]), "unfinished"),
        (journal([broken(2)]), "no_dimensions"),
        (journal([broken(0.002)]), "implausible_strength"),
        (journal([broken(2, height_mm=9)]), "small_specimen"),
        (journal([broken(2, width_mm=90)]), "specimen_size"),
        (journal([broken(2, height_mm=15, width_mm=40, length_mm=60)]), "specimen_proportions"),
        (journal([broken(2, height_mm=30, edge_distance_mm=14)]), "near_edge"),
        (journal([broken(2, indenter_radius_mm=5)]), "no_indenter_factor"),
        (journal([broken(2, indenter_radius_mm=15)]), "indenter_radius"),
        (journal([broken(2)], rock_group=None), "no_rock_group"),
        (journal([broken(2)], state="air_dry"), "not_saturated"),
        (journal([broken(2)], soaking_h=20), "short_soaking"),
        (journal([broken(2)], vacuum_kpa=80, vacuum_cycles=2), "vacuum_saturation"),
        (journal([broken(2)], load_rate_kn_s=0.6), "loading_rate"),
        (journal([broken(2)], capacity_kn=5), "press_capacity"),
        (journal([broken(2)], load_cell_kn=8), "load_cell"),
        (journal([broken(2)], force_error_kn=0.5), "force_error"),
        (journal([broken(2)], correlation_factor=10, correlation_intercept_mpa=-30), "no_strength"),
        (journal([broken(2), broken(3, state="air_dry")], correlation_factor=10), "correlation_state"),
        (journal([broken(4), broken(6, state="air_dry")]), "different_factors"),
        (journal([broken(2, direction="a"), broken(3, direction="b", state="air_dry")]), "no_softening"),
        (journal([broken(2, direction="a"), broken(3, direction="b"), broken(2)]), "no_direction"),
        (journal([indented()]), "no_strength"),
        (journal([indented(), broken(2)]), "load_steps"),
        (journal([indented(), broken(4)], gauge_division_mm=0.01), "coarse_gauge"),
        (journal([indented(loading_time_s=5)]), "step_time"),
        (journal([indented(p1_kn=None)]), "unfinished"),
        (journal([indented(delta1_residual_mm=0.055)]), "incompressible"),
        (journal([indented(delta1_residual_mm=0.07)]), "no_residual"),
        (journal([indented(frame_deformation_mm=None)]), "no_modulus"),
        (journal([indented(delta2_mm=0.07)]), "no_modulus"),
        (journal([indented(delta2_mm=0.09)]), "no_modulus"),
        (journal([indented(delta2_mm=0.1)]), "implausible_modulus"),
    ],
)
def test_findings(typed, code):
    assert code in codes(calculate(typed))


@pytest.mark.parametrize(
    ("typed", "where"),
    [
        (journal([broken(2000)]), "specimens.0.params.failure_load_kn"),
        (journal([broken(150)]), "specimens.0.params.failure_load_kn"),
        (journal([broken(2, fracture_area_cm2=1600)]), "specimens.0.params.fracture_area_cm2"),
        (journal([indented(p2_kn=1)]), "specimens.0.params.p2_kn"),
        (journal([indented(delta2_mm=0.05)]), "specimens.0.params.delta2_residual_mm"),
        (journal([indented(delta2_mm=18)]), "specimens.0.params.delta2_mm"),
        (journal([broken(2)], correlation_intercept_mpa=1), "params.correlation_factor"),
    ],
)
def test_errors(typed, where):
    assert list(refusal(typed)) == [where]
