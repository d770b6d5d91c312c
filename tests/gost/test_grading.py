import pytest

from labtests.gost.methods import calculate
from labtests.gost.naming import full_name

from .helpers import codes, refusal

SIEVES = [10, 5, 2, 1, 0.5, 0.25, 0.1, 0]
CELL = "specimens.0.readings."


def journal(readings, **params):
    return {"method": "grading", "params": params, "specimens": [{"readings": readings}]}


def ready(shares, sizes=SIEVES, **params):
    return journal({"fractions_size_mm": sizes, "fractions_pct": shares}, **params)


def sieved(masses, **params):
    return journal({"sieves_size_mm": SIEVES[: len(masses)], "sieves_retained_g": masses}, **params)


def settled(readings=None, **changes):
    """K = 10 % and g0 = 30.6/1.02 = 30 g: a gram is 3 %, and a unit of reading 2.5/1.5 g, or 5 %."""
    columns = {
        "sieves_size_mm": [10, 5, 2, 1],
        "sieves_retained_g": [0, 0, 8, 12],
        "residue_size_mm": [0.5, 0.25, 0.1],
        "residue_retained_g": [1, 2, 3],
        "hydrometer_size_mm": [0.05, 0.01, 0.002],
        "hydrometer_reading": [12.5, 6.5, 2.5],
        "hydrometer_temperature_c": [20, 20, 20],
    }
    params = {"sieve_mass_g": 200, "hydrometer_mass_g": 30.6, "hygroscopic_pct": 2, "rho_s_g_cm3": 2.5}
    return journal(columns | (readings or {}), **params | {"hydrometer_correction": -0.5} | changes)


def test_sieves_spread_a_small_loss_and_give_the_diameters():
    # Of 200 g: 95, 70, 50, 20 and 0 % pass 2, 1, 0.5, 0.25 and 0.1 mm, so both diameters lie halfway in logarithms.
    result = calculate(sieved([0, 0, 10, 50, 40, 60, 40, 0], sieve_mass_g=202))
    expected = {
        "coarser_2_pct": 5,
        "coarser_025_pct": 80,
        "d60_mm": 0.5**0.5,
        "d10_mm": 0.025**0.5,
        "uniformity": 20**0.5,
    }
    assert {code: result.values[code] for code in expected} == pytest.approx(expected)
    assert (result.name, result.soil_type) == ("Песок средней крупности неоднородный", "sand")
    assert result.findings == []
    assert result.charts[0].x_log


def test_what_is_washed_away_is_fine():
    result = calculate(sieved([0, 0, 0, 10, 20, 30, 25, 1], sieve_mass_g=102, washed=True, hygroscopic_pct=2))
    assert result.specimens[0].columns["sieves_value"][-2:] == pytest.approx([25, 15])


def test_the_hydrometer():
    result = calculate(settled())
    assert [row[1] for row in result.tables[0].rows] == pytest.approx([0, 0, 4, 6, 3, 6, 9, 12, 30, 20, 10])
    expected = {"sand_pct": 36, "silt_pct": 50, "clay_pct": 10, "d10_mm": 0.002, "d60_mm": 0.05, "uniformity": 25}
    assert {code: result.values[code] for code in expected} == pytest.approx(expected)
    assert (result.name, result.findings) == (None, [])


def test_the_correction_for_temperature_is_the_laboratory_s_own():
    warm = {"hydrometer_temperature_c": [20, 20, 22]}
    assert "hydrometer_temperature" in codes(calculate(settled(warm)))
    result = calculate(settled(warm, temperature_corrections=[[20, 0], [24, 1.2]]))
    assert result.values["clay_pct"] == pytest.approx(13)  # 5·(2.5 − 0.5 + 0.6)
    assert "hydrometer_temperature" not in codes(result)
    assert set(refusal(settled(warm, temperature_corrections=[[18, -0.3], [21, 0.2]]))) == {
        "params.temperature_corrections"
    }


@pytest.mark.parametrize(
    ("entered", "finding", "absent"),
    [
        (ready([0, 0, 10, 20, 30, 20, 10, 8.9]), "fractions_sum", "coarser_2_pct"),
        (ready([0, 0, 0.1, 0.2, 0.3, 0.2, 0.1, 0.1]), "fractions_as_fraction", "coarser_2_pct"),
        (ready([0, 0, 10, 20, 30, 20, 20, None]), "fractions_unfinished", "coarser_2_pct"),
        (ready([100], [0]), "no_sieve", "coarser_2_pct"),
        (ready([0, 0, 10, 20, 30, 20, 5, 15]), "no_diameter", "d10_mm"),
        (ready([5, 80, 15], [2, 0.063, 0]), "no_sieve", "coarser_025_pct"),
        (sieved([0, 0, 10, 20, 30, 20, 10, 8.9], sieve_mass_g=100), "sieves_loss", "coarser_2_pct"),
        (sieved([0, 0, 10, 20, 30, 20, 10, 10]), "sieves_no_mass", "coarser_2_pct"),
        (settled(rho_s_g_cm3=None), "hydrometer_no_data", "sand_pct"),
        (settled(rho_s_g_cm3=1), "hydrometer_no_data", "sand_pct"),
        (settled(hygroscopic_pct=None), "hydrometer_no_data", "coarser_01_pct"),
        (settled({"hydrometer_reading": [15, 6.5, 2.5]}), "hydrometer_excess", "sand_pct"),
        (settled({"hydrometer_reading": [12.5, 6.5]}), "hydrometer_unfinished", "clay_pct"),
        (settled({"residue_retained_g": [1, 2]}), "residue_unfinished", "coarser_01_pct"),
    ],
)
def test_what_cannot_be_determined_is_left_out_with_a_reason(entered, finding, absent):
    result = calculate(entered)
    assert finding in codes(result)
    assert absent not in result.values


@pytest.mark.parametrize(
    ("entered", "cell"),
    [
        (ready([50, 50], [0.5, 2]), "fractions_size_mm.1"),
        (settled({"hydrometer_reading": [12.5, 13, 2.5]}), "hydrometer_reading.1"),
        (settled({"hydrometer_reading": [1.0125]}), "hydrometer_reading.0"),
        (settled({"residue_retained_g": [1, 2, 30]}), "residue_retained_g.2"),
        (settled({"residue_size_mm": [1, 0.25, 0.1]}), "residue_size_mm.0"),
        (settled({"fractions_size_mm": [2], "fractions_pct": [100]}), "fractions_pct.0"),
    ],
)
def test_impossible_input(entered, cell):
    assert set(refusal(entered)) == {CELL + cell}


def test_a_missing_sieve_is_read_from_the_curve_between_close_neighbours():
    result = calculate(ready([None, 10, 40, 50], [10, 1, 0.4, 0]))
    # 90 % pass 1 mm and 50 % pass 0.4 mm: at 0.5 mm, 50 + 40·lg 1.25/lg 2.5 = 59.74 %.
    assert result.values["coarser_05_pct"] == pytest.approx(40.26, abs=0.01)
    assert result.values["coarser_10_pct"] == 0
    assert "interpolated" in codes(result)


def test_a_loam_with_rubble_is_no_sand_and_its_undivided_fines_give_no_sand_content():
    result = calculate(ready([19, 6, 6, 4, 5, 19, 15, 26], particle_shape="angular"))
    assert result.name is None
    assert "sand_pct" not in result.values
    name = full_name(result.values | {"i_p_pct": 9.3, "i_l": -0.31}, result.traits)
    assert name.text == "Суглинок лёгкий щебенистый твёрдый"
