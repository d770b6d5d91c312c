import pytest

from labtests.gost.methods import calculate
from labtests.gost.methods.suffusion.leaching import desalted_at

from .helpers import codes, refusal

STEPS = [0.05, 0.1, 0.2, 0.3, 0.4]
RING = {"diameter_mm": 80, "height_mm": 25}


def three(slopes=(10, 12, 16), **params):
    """Settlements are proportional to pressure. At 0.1 MPa the first has settled 1 mm, so hng is 24 mm."""
    specimens = [
        {"params": dict(RING), "readings": {"pressure_mpa": STEPS, "settlement_mm": [slope * p for p in STEPS]}}
        for slope in slopes
    ]
    return {"method": "suffusion", "params": {"overburden_mpa": 0.1} | params, "specimens": specimens}


def one(readings=(), params=(), **own):
    columns = {
        "phase": [*[None] * 5, "замач", "фильтр"],
        "pressure_mpa": STEPS,
        "settlement_mm": [0.5, 1, 2, 3, 4, 4.48, 4.6, 5, 5.18, 5.2],
        "filtrate_l": [*[None] * 6, 0.05, 1, 1, 1],
        "residue_g_l": [*[None] * 6, 4.2, 3.2, 2.2, 1.2],
    }
    series = {"scheme": "one_curve", "overburden_mpa": 0.1, "salinity": 0.05, "liquid_residue_g_l": 0.2}
    specimen = {"params": RING | {"dry_mass_g": 200} | own, "readings": columns | dict(readings)}
    return {"method": "suffusion", "params": series | dict(params), "specimens": [specimen]}


def test_three_curves():
    result = calculate(three(design_pressure_mpa=0.3, soil_type="loam", e0=0.8))
    # εsl = 0.6/24; εsf = 1.2/24; 4p/24 = 0.01; Eoed = 0.1/(1/25)
    assert result.values == pytest.approx(
        {"eps_sl": 0.025, "eps_sf": 0.05, "p_sf_mpa": 0.06, "e_oed_mpa": 2.5, "e_k_mpa": 1.5, "m0_per_mpa": 0.72}
    )
    assert result.tables[0].rows[3] == pytest.approx([0.3, 0.125, 0.15, 0.2, 0.025, 0.05])


def test_the_onset_is_rounded_to_two_hundredths():
    assert calculate(three((10, 12, 13.9))).rounded["p_sf_mpa"] == 0.12  # 0.24/1.9 = 0.126
    result = calculate(three((10, 12, 12.5)))
    assert ("p_sf_mpa" in result.values, "no_onset" in codes(result)) == (False, True)


def test_curves_with_other_steps_and_heights_are_compared_as_strains():
    tested = three()
    tested["specimens"][2] = {
        "params": {"height_mm": 20},
        "readings": {"pressure_mpa": [0.15, 0.35], "settlement_mm": [1.92, 4.48]},  # 0.64·p of the height, as before
    }
    result = calculate(tested)
    assert result.values["eps_sf"] == pytest.approx(1.4 / 24)
    assert result.conditions["eps_sf"]["pressure_mpa"] == "0.35"


def test_one_curve():
    result = calculate(one())
    assert (result.values["eps_sl"], result.values["eps_sf"]) == pytest.approx((0.48 / 24, 0.72 / 24))
    # 0.05·4 + 3.5 + 2.5 + 1.5 = 7.7 g of 10 g. The last 0.1 of βt took 0.02·(0.1/0.15) mm.
    assert result.specimens[0].columns["leaching"][6:] == pytest.approx([0.02, 0.37, 0.62, 0.77])
    assert codes(result) == {"not_corrected", "schedule_unchecked"}
    assert [advice.tone for advice in result.advice] == ["done"]


def test_one_curve_without_collapse():
    result = calculate(one({"phase": [*[None] * 5, "filtration"]}))
    assert ("eps_sl" in result.values, result.values["eps_sf"]) == (False, pytest.approx(1.2 / 24))


def test_the_correction_of_leaching_decides_the_end():
    result = calculate(one(dry_mass_after_g=192, salinity_after=0.03125))  # D0 = 1 − 0.96·0.96875 = 0.07
    assert result.specimens[0].values == pytest.approx(
        {"h_ng_mm": 24, "leaching": 0.77, "leaching_corrected": 0.55, "salinity_initial": 0.07}
    )
    assert "suffusion_not_stabilised" in codes(result)


def test_volumes_between_two_residues_add_up():
    result = calculate(one({"residue_g_l": [*[None] * 6, 4.2, None, None, 1.2]}))
    assert result.specimens[0].values["leaching"] == pytest.approx((0.2 + 3 * 2.5) / 10)


def test_gauges_and_the_calibration():
    tested = three()
    tested["specimens"][0] = {
        "params": RING | {"apparatus_calibration": [[0.1, 0.1], [0.4, 0.4]]},
        "readings": {"pressure_mpa": [0, 0.1, 0.4], "gauge_1_mm": [1, 2, 5.2], "gauge_2_mm": [2, 3.2, 6.6]},
    }
    assert calculate(tested).values["eps_sl"] == pytest.approx(0.8 / 24)


@pytest.mark.parametrize(
    ("soil", "salinity", "beta"),
    [("sand", 0.04, 0.8), ("loam", 0.05, 0.65), ("loam", 0.1, 0.65), ("sandy_loam", 0.105, 0.8), ("sand", 0.31, 1)],
)
def test_table_5_11(soil, salinity, beta):
    assert desalted_at(soil, salinity) == beta


@pytest.mark.parametrize(("volume", "short"), [(3, True), (3.25, False)])
def test_leaching_under_no_load(volume, short):
    tested = three(soil_type="loam", salinity=0.05)  # 2·3.25/10 = 0.65
    tested["specimens"][2]["params"]["dry_mass_g"] = 200
    tested["specimens"][2]["readings"] = {
        "phase": ["filtration", "loading"],
        "pressure_mpa": [0, 0.4],
        "settlement_mm": [-0.1, 6.4],
        "filtrate_l": [volume],
        "residue_g_l": [2],
    }
    found = codes(calculate(tested))
    assert ("not_desalted" in found, "no_free_swell" in found) == (short, True)


def test_unlike_specimens():
    tested = three()
    for specimen, mass in zip(tested["specimens"], (200, 200, 208), strict=True):  # 8 g in 125.7 cm³
        specimen["params"]["dry_mass_g"] = mass
    assert "unlike_specimens" in codes(calculate(tested))


@pytest.mark.parametrize(
    ("tested", "code"),
    [
        (three(overburden_mpa=None), "no_overburden"),
        (three(overburden_mpa=0.5), "low_pressure"),
        (three(design_pressure_mpa=0.5), "pressure_not_reached"),
        (three((10, 12)), "missing_curve"),
        (three((10, 16, 12)), "negative_strain"),
        (three((10, 12, 20)), "early_onset"),
        (three(soil_type="clay"), "unsuitable_soil"),
        (one(params={"design_pressure_mpa": 0.3}), "other_pressure"),
        (one(params={"salinity": 0.03}), "overleached"),
        (one(dry_mass_g=None), "no_leaching"),
        (one({"settlement_mm": [0.5, 1, 2, 3, 4, 4.4, 4.6, 5, 5.1, 5.2]}), "suffusion_not_stabilised"),
        (one({"time_h": [*[None] * 6, 0, 24, 48, 500]}), "reading_schedule"),
        (one({"time_h": [*[None] * 6, 0, 24, 48, 500]}), "filtrate_schedule"),
        (one({"time_h": [0, 4], "pressure_mpa": [0.1, None, 0.2, 0.3, 0.4]}), "not_stabilised"),
    ],
)
def test_findings(tested, code):
    assert code in codes(calculate(tested))


@pytest.mark.parametrize(
    ("tested", "where"),
    [
        (one({"pressure_mpa": [0.05, 0.2, 0.1, 0.3, 0.4]}), "readings.pressure_mpa.2"),
        (one({"pressure_mpa": [*STEPS, 0.5]}), "readings.pressure_mpa.5"),
        (one({"phase": [*[None] * 5, "soaking", "soaking", "filtration"]}), "readings.filtrate_l.6"),
        (one({"filtrate_l": [*[None] * 6, 0.05, 1, 1, 1000]}), "readings.filtrate_l.9"),
        (one({"time_h": [*[None] * 6, 5, 4]}), "readings.time_h.7"),
        (one(dry_mass_after_g=201, salinity_after=0.01), "params.dry_mass_after_g"),
        (one(dry_mass_g=2000), "params.dry_mass_g"),
    ],
)
def test_errors(tested, where):
    assert list(refusal(tested)) == [f"specimens.0.{where}"]


def test_advice_for_an_empty_journal():
    params = {"soil_type": "loam", "i_l": 0.3, "design_pressure_mpa": 0.3, "rho_g_cm3": 2, "depth_m": 5}
    advice = calculate({"method": "suffusion", "params": params, "specimens": [{}]}).advice
    assert [item.fills for item in advice if item.fills] == [
        {"params.overburden_mpa": 0.098},
        {"specimens.0.readings.pressure_mpa": [0.025, 0.05, 0.1, 0.2, 0.3]},
    ]


def test_a_soft_soil_is_offered_the_steps_of_compression():
    advice = calculate({"method": "suffusion", "params": {"soil_type": "loam", "i_l": 1.1}, "specimens": [{}]}).advice
    assert advice[0].fills == {"specimens.0.readings.pressure_mpa": [0.005, 0.0125, 0.025, 0.05, 0.1]}


def test_a_modulus_between_steps_says_so():
    result = calculate(three(modulus_range_mpa=[0.15, 0.25]))
    assert (result.values["e_oed_mpa"], "range_interpolated" in codes(result)) == (pytest.approx(2.5), True)


def test_gauges_need_the_apparatus_correction():
    tested = three()
    tested["specimens"][0]["readings"] = {"pressure_mpa": [0, *STEPS], "gauge_1_mm": [1, 1.5, 2, 3, 4, 5]}
    assert "no_apparatus_correction" in codes(calculate(tested))
