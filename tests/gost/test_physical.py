import pytest

from labtests.gost.methods import calculate
from labtests.gost.naming import clay_name

from ..journals import physical
from .helpers import codes, refusal


def test_derived_indices():
    result = calculate(physical())
    expected = {"rho_d_g_cm3": 1.6, "e": 0.7, "n_pct": 70 / 1.7, "s_r": 0.544 / 0.7, "i_p_pct": 14, "i_l": 4 / 14}
    assert {code: result.values[code] for code in expected} == pytest.approx(expected)
    assert result.name == "Суглинок тяжёлый тугопластичный"
    assert result.findings == []


@pytest.mark.parametrize(
    ("i_p", "i_l", "name"),
    [
        (1, -0.01, "Супесь твёрдая"),
        (7.04, 1.004, "Супесь пластичная"),
        (7, 1.005, "Супесь текучая"),
        (7.05, -0.004, "Суглинок лёгкий полутвёрдый"),
        (12, 0.5, "Суглинок лёгкий тугопластичный"),
        (12.1, 0.75, "Суглинок тяжёлый мягкопластичный"),
        (17, 1.2, "Суглинок тяжёлый текучий"),
        (17.1, 0.25, "Глина лёгкая полутвёрдая"),
        (27, 1, "Глина лёгкая текучепластичная"),
        (27.1, None, "Глина тяжёлая"),
    ],
)
def test_an_upper_bound_belongs_to_its_class(i_p, i_l, name):
    assert clay_name(i_p, i_l).text == name


def test_a_liquidity_index_of_zero_is_a_value():
    assert calculate(physical(w_pct=16)).rounded["i_l"] == 0


@pytest.mark.parametrize(
    ("changes", "absent", "finding"),
    [
        ({"w_p_pct": 31}, {"w_l_pct", "w_p_pct", "i_p_pct", "i_l"}, "limits_reversed"),
        ({"w_p_pct": 30}, {"i_l"}, "not_plastic"),
        ({"w_l_pct": None}, {"i_p_pct", "i_l"}, "no_limits"),
        ({"w_pct": ""}, {"i_l", "e", "rho_d_g_cm3"}, "no_moisture"),
        ({"rho_s_g_cm3": 1.5}, {"e", "s_r", "rho_g_cm3"}, "denser_than_particles"),
        ({"rho_g_cm3": 2.3}, set(), "oversaturated"),
        ({"w_pct": 0.2}, set(), "moisture_as_fraction"),
    ],
)
def test_what_cannot_be_determined_is_left_out_with_a_reason(changes, absent, finding):
    result = calculate(physical(**changes))
    assert not absent & set(result.values)
    assert finding in codes(result)


def test_wrong_units_and_unknown_keys_are_refused_together():
    errors = refusal(physical(rho_g_cm3=1920, w_l_pct=0.3, density=2))
    assert set(errors) == {"params.rho_g_cm3", "params.w_l_pct", "params.density"}
    assert "единицы" in errors["params.rho_g_cm3"]
