import math

import numpy as np
import pytest

from labtests.demo.methods import examples
from labtests.gost.methods import calculate

from .helpers import codes, refusal

# S = 10 cm², so a kilonewton is a megapascal. The strain in % is Δh/0.7.
CORE = {"diameter_mm": math.sqrt(4000 / math.pi), "height_mm": 70}
STRAINS = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
# Peak: σ1 = 3σ3 + 40, so sin φ = (3 − 1)/(3 + 1), φ = 30° and c = 40/(2√3).
PEAK = {"phi_deg": 30, "c_mpa": 11.547, "tan_phi": 0.57735}
# Residual: σ1 = 2σ3 + 10, so sin φ = 1/3 and c = 10/(2√2).
RESIDUAL = {"phi_r_deg": 19.4712, "c_r_mpa": 3.53553, "tan_phi_r": 0.353553}


def readings(strains, forces, **columns):
    return {"axial_displacement_mm": [0.7 * strain for strain in strains], "force_kn": list(forces), **columns}


def specimen(sigma3=5, *, total=True, rows=None, own=None, **columns):
    peak, level = 2 * sigma3 + 40, sigma3 + 10
    q = [0, 0.3 * peak, 0.6 * peak, 0.9 * peak, peak, 0.7 * peak, 1.2 * level, *[level] * 4][:rows]
    return {
        "params": CORE | {"cell_pressure_mpa": sigma3} | (own or {}),
        "readings": readings(STRAINS[:rows], [value + total * sigma3 for value in q], **columns),
    }


def journal(*specimens, **params):
    return {"method": "rock_triaxial", "params": params, "specimens": list(specimens)}


def staged(rows, own=None, **params):
    strains, pressures, q = zip(*rows, strict=True)
    table = readings(strains, q, cell_pressure_mpa=list(pressures))
    part = {"params": CORE | (own or {}), "readings": table}
    return journal(part, procedure="multistage", load_cell="deviator", **params)


STAGES = [
    *[(0, 5, 0), (0.2, None, 30), (0.4, None, 50), (0.45, None, 49.8)],
    *[(0.5, 10, 55), (0.6, None, 60), (0.65, None, 59.9)],
    *[(0.7, 15, 66), (0.8, None, 70), (0.9, None, 40), (1, None, 25), (1.1, None, 25), (1.2, None, 25)],
    *[(1.3, 10, 20), (1.4, 5, 15), (1.5, 0, 10)],
]


@pytest.mark.parametrize("load_cell", ["total", "deviator"])
def test_peak_and_residual_strength(load_cell):
    specimens = [specimen(sigma3, total=load_cell == "total") for sigma3 in (5, 10, 15)]
    result = calculate(journal(*specimens, load_cell=load_cell))
    assert result.values == pytest.approx(PEAK | RESIDUAL, rel=1e-5)
    assert result.specimens[1].values == pytest.approx({"sigma3_mpa": 10, "sigma1_f_mpa": 70, "sigma1_r_mpa": 30})
    assert result.rounded["c_mpa"] == 11.55


def test_failure_values_alone():
    stated = [
        {"cell_pressure_mpa": 0, "sigma1_f_mpa": 40, "sigma1_r_mpa": 10},
        {"cell_pressure_mpa": 5, "sigma1_f_mpa": 55, "sigma1_r_mpa": 20},
        {"cell_pressure_mpa": 10, "failure_force_kn": 70, "sigma1_r_mpa": 30} | CORE,
    ]
    result = calculate(journal(*({"params": params} for params in stated)))
    assert result.values == pytest.approx(PEAK | RESIDUAL, rel=1e-5)
    assert {"no_curves", "no_dimensions", "no_mass", "no_moisture", "no_moisture_after"} <= codes(result)


def test_multistage():
    result = calculate(staged(STAGES, first_cell_pressure_mpa=5, added_cell_pressure_mpa=10, pressure_steps=2))
    assert result.values == pytest.approx(PEAK | RESIDUAL, rel=1e-5)
    assert result.common_conditions["procedure"] == "multistage"
    assert "5,00; 10,00; 15,00" in result.advice[0].message


def test_the_all_round_compression_is_not_a_stage():
    assert calculate(staged([(0, 2, 0.01)] * 3 + STAGES)).values == pytest.approx(PEAK | RESIDUAL, rel=1e-5)


def test_multistage_results_alone():
    table = {"stages_sigma3_mpa": [5, 10, 15], "stages_sigma1_f_mpa": [55, 70, 85]}
    assert calculate(journal({"readings": table}, procedure="multistage")).values == pytest.approx(PEAK, rel=1e-5)


def test_an_elastic_unloading_gives_no_residual_line():
    assert "phi_r_deg" not in calculate(staged([*STAGES[:-3], (1.15, 10, 12), (1.1, 5, 6), (1.05, 0, 1)])).values


def test_picks():
    # Halfway from 45 to 50 MPa; and the median of 35, 18, 15, 15, 15, 15.
    result = calculate(journal(specimen(own={"picks": {"failure": 0.35, "residual": 0.5}})))
    assert result.specimens[0].values == pytest.approx({"sigma3_mpa": 5, "sigma1_f_mpa": 52.5, "sigma1_r_mpa": 20})
    assert {"manual_pick", "uneven_plateau"} <= codes(result)


def test_moduli_on_request():
    # 15 MPa for 0.1 %. The press takes 0.035 of each 0.07 mm, which doubles E and ν.
    lateral = [0.1 * strain * CORE["diameter_mm"] / 100 for strain in STRAINS]
    for own, factor in (({}, 1), ({"frame_calibration": [[0, 0], [150, 0.35]]}, 2)):
        part = calculate(journal(specimen(diameter_change_mm=lateral), find_modulus=True, **own)).specimens[0]
        assert (part.values["e_mpa"], part.values["nu"]) == pytest.approx((15000 * factor, 0.1 * factor))
        assert part.conditions["e_mpa"] == {"pressure_mpa": "5"}


def seconds(each):
    return [each * row for row in range(len(STRAINS))]


@pytest.mark.parametrize(
    ("spoiled", "code"),
    [
        (journal(specimen(own={"diameter_mm": 29, "height_mm": 58})), "small_specimen"),
        (journal(specimen(own={"height_mm": 76})), "specimen_proportions"),
        (journal(specimen(), specimen(own={"diameter_mm": 34})), "unequal_specimens"),
        (journal(specimen(), specimen(), specimen(10)), "too_few_specimens"),
        (journal(specimen(rows=4)), "stopped_early"),
        (journal(specimen(total=False)), "load_cell"),
        (journal(specimen(), load_cell="deviator"), "load_cell"),
        (journal(specimen(cell_pressure_mpa=[5, 5, 5.2, 5])), "unsteady_pressure"),
        (journal(specimen(), press_capacity_kn=65), "weak_press"),  # 1.2·55 = 66
        (journal(specimen(time_s=seconds(2)), loading="kinematic"), "rate"),  # 3 %/min
        (journal(specimen(time_s=seconds(20)), loading="rising_load"), "rate"),  # 0.75 MPa/s
        (journal(specimen(time_s=seconds(6)), loading="kinematic", strain_rate_pct_min=1.5), "rate_deviation"),
        (journal(specimen(), find_modulus=True), "no_nu"),
        (journal(specimen(own={"cell_pressure_mpa": 60})), "no_failure"),
        (staged(STAGES, loading="rising_load"), "wrong_loading"),
        (staged(STAGES[:10]), "no_residual"),
        (staged(STAGES[:13]), "no_release"),
        (staged(STAGES[:3] + STAGES[4:]), "stopped_early"),
        (staged(STAGES[:6] + STAGES[7:]), "short_stage"),
        (staged([*STAGES[:4], (0.5, 7, 55), *STAGES[5:]]), "unequal_stages"),
        (staged(STAGES, added_cell_pressure_mpa=15), "stages_unfinished"),
    ],
)
def test_findings(spoiled, code):
    assert code in codes(calculate(spoiled))


@pytest.mark.parametrize(
    ("part", "where"),
    [
        ({"params": {"cell_pressure_mpa": 10, "sigma1_f_mpa": 9}}, "params.sigma1_f_mpa"),
        ({"params": {"cell_pressure_mpa": 10, "sigma1_f_mpa": 50, "sigma1_r_mpa": 60}}, "params.sigma1_r_mpa"),
        (specimen(own={"sigma1_f_mpa": 50}), "params.sigma1_f_mpa"),
        (specimen(own={"cell_pressure_mpa": 5000}), "params.cell_pressure_mpa"),
        (specimen(own={"mass_g": 0.18}), "params.mass_g"),
        (specimen(time_s=[0, 5, 4]), "readings.time_s.2"),
        (specimen(force_kn=[5, 5000]), "readings.force_kn.1"),
        (specimen(axial_displacement_mm=[0, 0.2, 0.1, 0.3]), "readings.axial_displacement_mm.2"),
        (specimen(axial_displacement_mm=[0.0007 * strain for strain in STRAINS]), "readings.axial_displacement_mm.4"),
    ],
)
def test_impossible_input(part, where):
    assert f"specimens.0.{where}" in refusal(journal(part))


def test_a_noisy_multistage_log_with_gradual_changes_of_pressure():
    random, strain = np.random.default_rng(2), np.linspace(0, 1.5, 6000)
    q = np.interp(strain, [row[0] for row in STAGES], [row[2] for row in STAGES])
    pressure = np.interp(strain, [0.45, 0.5, 0.65, 0.7, 1.2, 1.5], [5, 10, 10, 15, 15, 0])
    noisy = (
        strain + random.normal(0, 5e-4, 6000),
        pressure + random.normal(0, 0.01, 6000),
        q + random.normal(0, 0.05, 6000),
    )
    log = staged(np.transpose(noisy).tolist())
    assert "specimens.0.readings.cell_pressure_mpa.0" in refusal(log)
    log["specimens"][0]["readings"]["stage"] = (1 + (strain > 0.45) + (strain > 0.65)).tolist()
    assert calculate(log).values == pytest.approx(PEAK | RESIDUAL, rel=0.02)


def test_the_first_demonstration_journal_is_faultless():
    assert not calculate(examples("rock_triaxial")[0]).findings


def test_a_loop_of_unloading_is_reported_and_not_refused():
    result = calculate(
        journal(specimen() | {"readings": readings([0, 0.2, 0.05, 0.2, 0.4, 0.5], [5, 35, 10, 35, 55, 40])})
    )
    assert result.specimens[0].values["sigma1_f_mpa"] == pytest.approx(55)
    assert "displacement_falls" in codes(result)
