import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

SOIL = {"temperature_c": -2, "t_bf_c": -0.2, "friction_mpa": 0.002, "texture": "массивная", "i_i": 0.02}
SHARES = [0, 0.5, 0.8, 1, 0.9]


def specimen(sigma, readings=None, **params):
    """τ = 0.25·σ + 0.01 at 3 mm, after 0.002 MPa of friction."""
    stress = [share * (0.25 * sigma + 0.012) for share in SHARES]
    curve = {"time_min": [0, 0.4, 0.8, 1.2, 2.4], "displacement_mm": [0, 1, 2, 3, 6], "shear_stress_mpa": stress}
    ring = {"diameter_mm": 71.4, "height_mm": 60, "normal_stress_mpa": sigma}
    return {"params": ring | params, "readings": curve | (readings or {})}


def journal(first=None, **params):
    specimens = [first or specimen(0.05), specimen(0.1), specimen(0.15)]
    return {"method": "thawing_shear", "params": SOIL | params, "specimens": specimens}


def test_a_series():
    result = calculate(journal(i_l=0.7))
    assert result.values == pytest.approx({"tan_phi": 0.25, "c_mpa": 0.01, "phi_deg": 14.0362}, rel=1e-5)
    assert result.common_conditions == {
        "method": "thawing_shear",
        "scheme": "unconsolidated_quick",
        "temperature_c": "-2",
    }
    assert not result.findings


def test_the_temperature_is_optional_but_must_be_below_zero():
    result = calculate(journal(temperature_c=None))
    assert result.values
    assert "temperature_c" not in result.common_conditions
    assert codes(result) == {"no_temperature"}
    assert list(refusal(journal(temperature_c=20))) == ["params.temperature_c"]


def test_a_manual_failure_point():
    result = calculate(journal(specimen(0.05, picks={"failure": 2})))
    assert result.specimens[0].values["tau_mpa"] == pytest.approx(0.8 * 0.0245 - 0.002)


@pytest.mark.parametrize(
    ("first", "params", "expected"),
    [
        (specimen(0.1), {}, {"too_few_specimens"}),
        (specimen(0.05, diameter_mm=65), {}, {"small_specimen"}),
        (specimen(0.05, height_mm=35), {}, {"specimen_proportions"}),
        (specimen(0.05, height_mm=None), {}, {"no_dimensions"}),
        (specimen(0.05, thaw_front_mm=4), {}, {"thaw_front"}),
        (specimen(0.05, {"time_min": [0, 0.2, 0.4, 0.6, 1.2]}), {}, {"quick_rate"}),
        (specimen(0.05, {"time_min": []}), {"shear_rate_mm_min": 1}, {"quick_rate"}),
        (specimen(0.05, {"time_min": [1, 1.4, 1.8, 2.2, 3.4]}), {}, {"slow_quick_shear"}),
        (specimen(0.05, {"shear_stress_mpa": [0, 0.01, 0.015, 0.02, 0.0245], "time_min": []}), {}, {"stopped_early"}),
        (None, {"loading": "static"}, {"step_size", "step_pace"}),
        (None, {"i_l": 0.3}, {"pressure_off_table"}),
        (None, {"soil_type": "sand", "sand": "medium"}, {"method_not_for_soil"}),
        (None, {"storage_days": 6, "stamp_temperature_c": 55, "gap_mm": 1}, {"long_storage", "hot_stamp", "wrong_gap"}),
        (None, {"storage_days": 6, "structure": "undisturbed"}, set()),
        (None, {"friction_mpa": None, "i_i": None}, {"no_friction", "soil_not_described"}),
        (None, {"temperature_c": -1, "saline": True}, {"too_warm"}),
    ],
)
def test_findings(first, params, expected):
    assert codes(calculate(journal(first, **params))) == expected


@pytest.mark.parametrize(
    ("params", "expected"),
    [
        ({"i_l": 0.49}, [0.1, 0.15, 0.2]),
        ({"i_l": 0.5}, [0.05, 0.1, 0.15]),
        ({"i_l": 1}, [0.025, 0.075, 0.125]),
        ({"soil_type": "sand", "s_r": 0.49}, [0.1, 0.15, 0.2]),
        ({"soil_type": "sand", "s_r": 0.5}, [0.05, 0.1, 0.15]),
        ({"soil_type": "sand", "s_r": 0.8}, [0.05, 0.1, 0.15]),
        ({"soil_type": "sand", "s_r": 0.81}, [0.025, 0.075, 0.125]),
        ({"soil_type": "loam", "s_r": 0.9}, []),
    ],
)
def test_table_6_4(params, expected):
    result = calculate({"method": "thawing_shear", "params": params, "specimens": [{}] * 3})
    assert list(result.advice[0].fills.values()) == expected
