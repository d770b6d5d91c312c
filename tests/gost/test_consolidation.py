import numpy as np
import pytest

from labtests.demo.methods import examples
from labtests.gost.consolidation import StageReadings, analyse, finished, stage
from labtests.gost.fields import SeriesInputs, SpecimenInputs
from labtests.gost.journal import InputError
from labtests.gost.methods import calculate
from labtests.gost.result import Result, SpecimenResult
from labtests.gost.trial import Scope, Trial

from .helpers import codes, refusal

STANDARD = np.array([0, 0.25, 0.5, 1, 2, 5, 10, 20, 30, *range(60, 481, 60), 1440, 1920, 2880, 4320])
HAND = np.sort([*STANDARD, 0.1, 0.4])
LOGGER = np.arange(0, 2880, 1 / 6)
ROOTS = np.pi * (np.arange(8) + 0.5)


def terzaghi(minutes, t50=20, primary=0.8, jump=0.2, creep=0.0, noise=0.0):
    """Settlement in mm. Creep, in mm per decade, starts at a time factor of 1."""
    factor = 0.197 * minutes / t50
    series = 1 - np.exp(-np.outer(factor, ROOTS**2)) @ (2 / ROOTS**2)
    degree = np.where(factor < 0.05, np.sqrt(4 * factor / np.pi), series)
    scatter = np.random.default_rng(1).normal(0, noise, len(minutes))
    return np.round(jump + primary * degree + creep * np.log10(np.maximum(factor, 1)) + scatter, 3) * (minutes > 0)


def journal(minutes=HAND, mm=None, series=None, **params):
    mm = terzaghi(minutes) if mm is None else mm
    usual = {"diameter_mm": 71, "height_mm": 20.5, "pressure_mpa": 0.2, "drainage": "double", "temperature_c": 20}
    readings = {"time_min": np.asarray(minutes).tolist(), "settlement_mm": np.asarray(mm).tolist()}
    specimen = {"params": usual | params, "readings": readings}
    return {"method": "consolidation", "params": series or {}, "specimens": [specimen]}


def values(*args, **params):
    return calculate(journal(*args, **params)).specimens[0].values


def test_the_formulas():
    # The mean height is (20.5 + 19.5)/2 = 20 mm, so the path is 1 cm.
    found = values()
    assert found["cv_sqrt_cm2_min"] == pytest.approx(0.848 / found["t90_min"])
    assert found["cv_log_cm2_min"] == pytest.approx(0.197 / found["t50_min"])
    # t90 = 20·0.848/0.197 = 86.1 min.
    assert (found["t50_min"], found["t90_min"]) == pytest.approx((20, 86.1), rel=0.03)


def test_cv_is_also_shown_per_year_and_keeps_three_digits():
    # 0.197/20 = 0.00985 cm²/min, and 525 600 times that is 5177 cm²/year.
    result = calculate(journal())
    assert float(result.tables[1].rows[0][-1]) == pytest.approx(5177, rel=0.02)
    assert result.specimens[0].step("cv_log_cm2_min") == "0.00001"
    assert result.specimens[0].conditions["cv_log_cm2_min"] == {"pressure_mpa": "0.2"}


@pytest.mark.parametrize(
    ("params", "times", "finding"),
    [
        ({"drainage": "single"}, 4, None),
        ({"temperature_c": 10}, 1.3, None),
        ({"temperature_c": 22.5}, 0.95, None),
        ({"temperature_c": 35}, 0.8, "temperature_outside_table"),
        ({"temperature_c": None}, 1, "no_temperature"),
    ],
)
def test_drainage_and_temperature(params, times, finding):
    result = calculate(journal(**params))
    for code in ("cv_sqrt_cm2_min", "cv_log_cm2_min"):
        assert result.specimens[0].values[code] == pytest.approx(times * values()[code])
    assert codes(result) == {finding} - {None}


def test_drainage_is_not_guessed():
    result = calculate(journal(drainage=None))
    assert "no_drainage" in codes(result)
    assert set(result.specimens[0].values) == {"t50_min", "t90_min", "t100_min", "c_alpha"}


@pytest.mark.parametrize("minutes", [HAND, STANDARD, LOGGER], ids=["hand", "standard", "logger"])
@pytest.mark.parametrize("t50", [2, 9, 40])
@pytest.mark.parametrize(("creep", "jump"), [(0.04, 0), (0.1, 0.5)])
def test_terzaghis_curve_is_recovered(minutes, t50, creep, jump):
    found = values(minutes, terzaghi(minutes, t50, jump=jump, creep=creep, noise=0.001))
    assert (found["t50_min"], found["t90_min"]) == pytest.approx((t50, t50 * 0.848 / 0.197), rel=0.08)
    assert found["c_alpha"] == pytest.approx(creep / 20.5, rel=0.08)
    assert 1 < 0.197 * found["t100_min"] / t50 < 2


def test_a_noisy_log_of_100000_rows():
    minutes = np.arange(100_000) / 60
    found = values(minutes, terzaghi(minutes, creep=0.05, noise=0.005))
    assert (found["t50_min"], found["t90_min"]) == pytest.approx((20, 86.1), rel=0.05)


def test_an_instant_jump_changes_no_time():
    with_jump, without = (
        values(HAND, terzaghi(HAND, jump=1, creep=0.05)),
        values(HAND, terzaghi(HAND, 20, 0.8, 0, 0.05)),
    )
    for code in ("t50_min", "t90_min", "t100_min"):
        assert with_jump[code] == pytest.approx(without[code])


@pytest.mark.parametrize(
    ("until", "present", "finding", "tone"),
    [
        (30, set(), "no_t90", "wait"),
        (120, {"t90_min"}, "no_t100", "wait"),
        (300, {"t50_min", "t90_min", "t100_min"}, "short_secondary", "done"),
    ],
)
def test_a_running_test_gives_only_what_it_has_reached(until, present, finding, tone):
    minutes = HAND[np.flatnonzero(until >= HAND)]
    result = calculate(journal(minutes))
    assert {code for code in result.specimens[0].values if not code.startswith("cv")} == present
    assert finding in codes(result)
    assert [advice.tone for advice in result.advice] == [tone]
    assert finished(minutes, terzaghi(minutes)) is (tone == "done")


def test_too_fast_a_curve_gives_creep_alone():
    mm = terzaghi(HAND, t50=0.08, creep=0.041)
    result = calculate(journal(HAND, mm))
    assert result.specimens[0].values == pytest.approx({"c_alpha": 0.002}, rel=0.02)
    assert {"no_straight_part", "no_t50"} <= codes(result)
    assert finished(HAND, mm) is None


@pytest.mark.parametrize(
    "mm",
    [
        terzaghi(HAND, primary=0),
        terzaghi(HAND, primary=0, noise=0.01),
        terzaghi(HAND, t50=0.001, creep=0.05, noise=0.002),
        -terzaghi(HAND),
        terzaghi(HAND) / 1000,
    ],
    ids=["flat", "noise", "creep", "swelling", "metres"],
)
def test_a_curve_without_filtration(mm):
    result = calculate(journal(HAND, mm))
    assert not result.specimens[0].values
    assert "no_consolidation" in codes(result)
    assert result.charts


def test_t100_falls_back_on_the_tangents():
    # Cut off at 97 %, the curve never comes to ε90/0.9.
    result = calculate(journal(HAND, np.minimum(terzaghi(HAND), 0.976)))
    assert "t100_by_log" in codes(result)
    assert 86 < result.specimens[0].values["t100_min"] < 130


def test_creep_does_not_put_t100_off_for_a_day():
    result = calculate(journal(HAND, np.minimum(terzaghi(HAND), 0.976) + 0.03 * (HAND > 1440)))
    assert "t100_by_log" in codes(result)
    assert result.specimens[0].values["t100_min"] < 130


def test_doubtful_readings_are_reported():
    assert "coarse_readings" in codes(calculate(journal(HAND, terzaghi(HAND, primary=0.18).round(2))))
    assert "zero_points" in codes(calculate(journal(STANDARD)))
    assert "few_timed_readings" in codes(calculate(journal(HAND[:4])))
    assert "rough_creep" in codes(calculate(journal(HAND, terzaghi(HAND) + 2e-5 * HAND)))
    assert "bent_secondary" in codes(calculate(journal(LOGGER, terzaghi(LOGGER) + 2e-5 * LOGGER)))


def test_a_slip_is_reported_and_can_be_excluded():
    slipped = journal(HAND, terzaghi(HAND) + 0.3 * (HAND == 5))
    assert "settlement_decreased" in codes(calculate(slipped))
    slipped["specimens"][0]["readings"]["excluded"] = [None] * 7 + ["описка"]
    assert calculate(slipped).specimens[0].values["t90_min"] == pytest.approx(86.1, rel=0.03)


def test_manual_root_time_line():
    # ab through √t = 1 and 2 is 0.115·√t, so ac is 0.1·√t: it meets the reading of 0.8 mm at √t = 8.
    minutes, mm = [0, 1, 4, 16, 36, 64, 100], [0, 0.115, 0.23, 0.45, 0.66, 0.8, 0.8 / 0.9]
    result = calculate(journal([*minutes, 200], [*mm, 0.95], picks={"root_from": 1, "root_to": 4}))
    found = result.specimens[0].values
    assert (found["t90_min"], found["t100_min"]) == pytest.approx((64, 100))
    assert "manual_pick" in codes(result)


def test_manual_final_part():
    # From 480 to 1440 min: 0.05 mm over lg 3 = 0.4771, on 20.5 mm.
    mm = terzaghi(HAND) + 0.05 * (HAND > 480)
    assert values(HAND, mm, picks={"log_from": 480, "log_to": 1440})["c_alpha"] == pytest.approx(0.005112, rel=1e-3)


@pytest.mark.parametrize(
    ("picks", "lost", "finding"),
    [
        ({"root_from": 20, "root_to": 1}, "t90_min", "no_straight_part"),
        ({"root_to": 4320}, "t90_min", "no_t90"),
        ({"log_zero": 60}, "t50_min", "no_t50"),
        ({"log_tangent": 4000}, "t50_min", "no_final_part"),
        ({"log_from": 4320}, "c_alpha", "no_final_part"),
    ],
)
def test_a_senseless_pick_gives_a_finding_and_keeps_its_handle(picks, lost, finding):
    result = calculate(journal(picks=picks))
    assert lost not in result.specimens[0].values
    assert finding in codes(result)
    assert set(picks) <= {handle.pick for chart in result.charts for handle in chart.handles}


def broken_line(lg_times, mm):
    return np.interp(np.log10(HAND[1:]), lg_times, mm)


def test_a_fill_soil_with_three_parts():
    # 0.041, 0.6 and 0.0205 mm a decade, with knees at 10 and 100 min: half-way is at √1000 = 31.6 min.
    mm = broken_line([-1, 1, 2, 4], [0.1, 0.182, 0.782, 0.823])
    result = calculate(journal(HAND[1:], mm, {"fill_curve": "three"}))
    found = result.specimens[0].values
    assert (found["c_alpha_pre"], found["c_alpha"], found["t50_min"]) == pytest.approx((0.002, 0.001, 31.6), rel=0.01)
    assert "reading" in codes(result)


def test_a_fill_soil_with_two_parts():
    found = values(HAND[1:], broken_line([-1, 1, 4], [0.1, 0.51, 0.633]), {"fill_curve": "two"})
    assert found == pytest.approx({"c_alpha_pre": 0.01, "c_alpha": 0.002})


def test_the_pressure_for_a_gradient():
    # p = 0.1 MPa/cm · 2.05 cm / 2.
    series = {"gradient_mpa_cm": 0.1}
    assert calculate(journal(series=series, pressure_mpa=None)).advice[0].fills == {
        "specimens.0.params.pressure_mpa": 0.1025
    }
    assert "gradient_pressure" in codes(calculate(journal(series=series)))
    assert not codes(calculate(journal(series=series, drainage="single")))


def test_gauges_and_the_apparatus():
    gauged = journal(series={"gauge_direction": "down"}, apparatus_calibration=[[0.1, 0.02], [0.3, 0.06]])
    travel = terzaghi(HAND) + 0.04 * (HAND > 0)
    columns = {"gauge_1_mm": (9 - 1.1 * travel).tolist(), "gauge_2_mm": (5 - 0.9 * travel).tolist()}
    gauged["specimens"][0]["readings"] = {"time_min": HAND.tolist()} | columns
    assert calculate(gauged).specimens[0].columns["net_settlement_mm"] == pytest.approx(terzaghi(HAND))
    gauged["specimens"][0]["params"]["apparatus_correction_mm"] = 0.04
    assert list(refusal(gauged)) == ["specimens.0.params.apparatus_correction_mm"]


def test_the_specimen_and_the_schedule_are_checked():
    result = calculate(journal(HAND[(HAND != 10) & (HAND != 120)], diameter_mm=50, pressure_mpa=None))
    assert {"small_specimen", "specimen_proportions", "no_pressure"} <= codes(result)
    assert "около 10; 120 мин" in next(item.message for item in result.findings if item.code == "reading_schedule")
    assert "reading_schedule" not in codes(calculate(journal(np.array([0, 0.5, 1, 1.5, 2, *range(3, 20)]) ** 2)))


def test_impossible_readings():
    assert list(refusal(journal([0, 2, 1], [0, 0.1, 0.2]))) == ["specimens.0.readings.time_min.2"]
    assert list(refusal(journal([0, 1], [0, 100]))) == ["specimens.0.readings.settlement_mm.1"]


def test_the_first_demonstration_has_no_findings():
    assert not calculate(examples("consolidation")[0]).findings


def test_steps_of_one_specimen_keep_apart():
    result = Result()
    scope, given = Scope(SeriesInputs(), result), {"height_mm": 20, "drainage": "double", "temperature_c": None}
    steps = [analyse(scope, HAND, terzaghi(HAND), key=key, section=key, **given) for key in ("a", "b")]
    assert len({pick.key for pick in result.picks}) == 12
    assert {handle.pick[0] for chart in steps[1].charts for handle in chart.handles} == {"b"}
    assert [finding.code for finding in result.findings] == ["no_temperature"]


def test_the_stage_of_another_method():
    def run(minutes, mm):
        readings = StageReadings(consolidation_time_min=minutes, consolidation_settlement_mm=mm)
        trial = Trial(0, SpecimenInputs(), readings, Result(specimens=[SpecimenResult()]))
        return trial, stage(trial, height_mm=20.5, drainage="double", temperature_c=20, pressure_mpa=0.1)

    trial, found = run(HAND.tolist(), terzaghi(HAND).tolist())
    assert found.complete
    assert trial.out.values == values()
    assert [bool(chart.section) for chart in trial.result.charts] == [True, True]
    assert run([], [])[1] is None
    with pytest.raises(InputError, match=r"consolidation_time_min\.1"):
        run([2, 1], [0, 0.1])


def test_creep_is_not_taken_for_filtration():
    # t90 is 0.9 min, but the line ac meets the creep a hundred times later.
    result = calculate(journal(STANDARD, terzaghi(STANDARD, t50=0.2, primary=0.2, creep=0.5, noise=0.003)))
    assert "t90_min" not in result.specimens[0].values
    assert any("ползучести" in finding.message for finding in result.findings if finding.code == "no_t90")


def test_averaging_a_log_does_not_hide_a_coarse_gauge():
    # Four divisions of 0.01 mm are no curve, however often they are read.
    result = calculate(journal(LOGGER, terzaghi(LOGGER, primary=0.04).round(2)))
    assert not result.specimens[0].values
    assert "no_consolidation" in codes(result)
