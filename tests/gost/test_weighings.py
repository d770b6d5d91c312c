import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

CELL = "specimens.0.readings."


def journal(readings, **params):
    return {"method": "physical", "params": params, "specimens": [{"readings": readings}]}


def tins(table, *percents):
    """A tin of 20 g with 10 g of dry soil holds 0.1 g of water for each percent."""
    count = len(percents)
    wet = [30 + percent / 10 for percent in percents]
    return {f"{table}_tare_g": [20] * count, f"{table}_wet_g": wet, f"{table}_dry_g": [30] * count}


def rings(*full):
    return {"ring_tare_g": [40] * len(full), "ring_volume_cm3": [50] * len(full), "ring_full_g": list(full)}


def pycnometers(*full, **columns):
    masses = {"tare_g": 30, "soil_g": 45, "water_g": 130} | columns
    return {f"pycnometer_{key}": [mass] * len(full) for key, mass in masses.items()} | {"pycnometer_full_g": list(full)}


def test_a_whole_journal():
    # ρ = (95.5 + 96.5)/2/50 = 1.92; ρs = 15/(15 + 130 − 139.5) = 30/11; ρd = 1.6; e = 30/17.6 − 1.
    readings = tins("moisture", 19.5, 20.5) | tins("liquid", 30, 30) | tins("plastic", 15, 17)
    result = calculate(journal(readings | rings(135.5, 136.5) | pycnometers(139.5, 139.5)))
    expected = {"w_pct": 20, "i_p_pct": 14, "rho_g_cm3": 1.92, "rho_s_g_cm3": 30 / 11, "e": 30 / 17.6 - 1}
    assert {code: result.values[code] for code in expected} == pytest.approx(expected)
    assert result.specimens[0].columns["ring_value"] == pytest.approx([1.91, 1.93])
    assert (result.name, result.findings) == ("Суглинок тяжёлый тугопластичный", [])


@pytest.mark.parametrize(
    ("readings", "code", "expected"),
    [
        (rings(156) | {"ring_plates_g": [20]}, "rho_g_cm3", 1.92),
        # 109 − 49 = 60 cm³ in all, of which 9/0.9 = 10 are paraffin.
        ({"paraffin_soil_g": [100], "paraffin_coated_g": [109], "paraffin_submerged_g": [49]}, "rho_g_cm3", 2),
        # 40 g of kerosene are 50 cm³.
        ({"neutral_soil_g": [90], "neutral_submerged_g": [50], "neutral_liquid_g_cm3": [0.8]}, "rho_g_cm3", 1.8),
        (pycnometers(139.5, temperature_c=20), "rho_s_g_cm3", 0.99823 * 15 / 5.5),
        (pycnometers(139.5, soil_g=45.3, hygroscopic_pct=2), "rho_s_g_cm3", 15 / 5.5),
        (pycnometers(140.5, liquid_g_cm3=0.81, temperature_c=20), "rho_s_g_cm3", 0.81 * 15 / 4.5),
        ({"organic_tare_g": [15], "organic_dry_g": [20], "organic_ignited_g": [19.6]}, "i_r_pct", 8),
        (tins("total", 45), "w_tot_pct", 45),
    ],
)
def test_each_determination(readings, code, expected):
    result = calculate(journal(readings))
    assert result.values[code] == pytest.approx(expected, rel=1e-5)
    assert f"{next(iter(readings)).partition('_')[0]}_too_few" in codes(result)


@pytest.mark.parametrize(
    ("table", "mean", "allowed"),
    [
        *(("moisture", *row) for row in ((5, 0.2), (10, 0.6), (50, 2), (100, 4), (101, 5))),
        *(("liquid", 79, 2), ("liquid", 80, 4), ("plastic", 39, 2), ("plastic", 40, 4)),
    ],
)
def test_the_allowed_difference_itself_is_allowed(table, mean, allowed):
    for spread, flagged in ((allowed, False), (allowed + 0.02, True)):
        result = calculate(journal(tins(table, mean - spread / 2, mean + spread / 2)))
        assert (f"{table}_difference" in codes(result)) == flagged


def test_the_differences_of_densities():
    assert "ring_difference" in codes(calculate(journal(rings(135, 137))))
    assert "ring_difference" not in codes(calculate(journal(rings(135, 137), non_plastic=True)))
    # 15/5.5 − 15/5.55 = 0.025 at 2.72, and 15/5.4 − 15/5.45 = 0.025 at 2.77.
    assert "pycnometer_difference" in codes(calculate(journal(pycnometers(139.5, 139.45))))
    assert "pycnometer_difference" not in codes(calculate(journal(pycnometers(139.6, 139.55))))


def test_unfinished_and_excluded_rows_stay_out_of_the_mean():
    readings = tins("moisture", 50, 20, 35, 21) | {"moisture_dry_g": [None, 30, 30, 30]}
    result = calculate(journal(readings | {"moisture_excluded": ["", "", "просыпан"]}))
    assert result.values["w_pct"] == pytest.approx(20.5)
    assert result.specimens[0].columns["moisture_value"] == [None, pytest.approx(20), None, pytest.approx(21)]
    assert {code for code in codes(result) if "moisture_" in code} == {"moisture_unfinished", "moisture_excluded"}


def test_a_typed_value_must_agree_with_the_weighings():
    assert calculate(journal(tins("moisture", 20, 20.06), w_pct=20)).values["w_pct"] == pytest.approx(20.03)
    assert "20,5" in refusal(journal(tins("moisture", 20, 21), w_pct=20))["params.w_pct"]


def test_impossible_weighings_are_refused_at_their_cells_all_at_once():
    readings = tins("moisture", 20, -1) | tins("liquid", 30) | {"liquid_dry_g": [20]} | rings(136, 1360)
    errors = refusal(journal(readings | pycnometers(145)))
    assert set(errors) == {
        CELL + key for key in ("moisture_dry_g.1", "liquid_dry_g.0", "ring_full_g.1", "pycnometer_full_g.0")
    }


def test_frozen_soil_is_described_by_its_total_moisture():
    # ρd = 1.68/1.4 = 1.2; IL = (40 − 16)/14.
    params = {"frozen": "yes", "w_pct": 22, "w_l_pct": 30, "w_p_pct": 16, "rho_g_cm3": 1.68, "i_i": 0.25, "t_bf_c": 0}
    result = calculate(journal(tins("total", 40, 40), **params))
    assert [result.values[code] for code in ("rho_d_g_cm3", "i_l", "t_bf_c")] == pytest.approx([1.2, 24 / 14, 0])
    assert result.name == "Суглинок тяжёлый мёрзлый льдистый (при оттаивании текучий)"
    without = calculate(journal({}, **params))
    assert "total_missing" in codes(without)
    assert "rho_d_g_cm3" not in without.values


def test_marks_that_contradict_the_numbers_are_refused():
    assert set(refusal(journal({}, frozen="no", i_i=0.1))) == {"params.frozen"}
    assert set(refusal(journal({}, non_plastic=True, w_l_pct=30, w_p_pct=16))) == {"params.non_plastic"}


def test_a_non_plastic_soil_needs_no_limits_but_its_percents_are_still_checked():
    result = calculate(journal({}, non_plastic=True, w_pct=0.12, i_r_pct=0.04))
    assert codes(result) == {"no_porosity", "moisture_as_fraction", "organic_as_fraction"}
    assert (result.traits, result.name) == ({"non_plastic": "yes"}, None)
    assert "moisture_as_fraction" not in codes(calculate(journal({}, w_pct=0.4, rho_g_cm3=2.6, rho_s_g_cm3=2.7)))
