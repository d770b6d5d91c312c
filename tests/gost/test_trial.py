"""Picks, exclusions and calibrations, which every method has from the framework."""

import pytest

from labtests.gost.methods import calculate

from ..journals import compressed, sheared, stresses
from .helpers import codes, refusal


def test_an_excluded_specimen_leaves_the_fit_and_the_reason_is_reported():
    journal = stresses([(0.1, 0.07), (0.2, 0.11), (0.25, 0.3), (0.3, 0.15)])
    journal["specimens"][2]["params"]["excluded"] = "Галька в плоскости среза"
    result = calculate(journal)
    assert result.values["tan_phi"] == pytest.approx(0.4)
    assert result.specimens[2].values == {}
    assert any(finding.specimen == 2 and "Галька" in finding.message for finding in result.findings)


def test_an_excluded_reading_still_starts_its_step():
    readings = {"pressure_mpa": [0.1, 0.2, None], "settlement_mm": [0.75, 99, 1.25], "excluded": ["", "Описка"]}
    result = calculate(compressed(readings))
    assert result.specimens[0].values["e_oed_mpa"] == pytest.approx(5)
    assert "excluded_reading" in codes(result)


def test_a_pick_that_no_construction_uses_is_reported():
    assert "unused_pick" in codes(calculate(sheared([0, 1, 2], [0, 0.3, 0.2], picks={"falure": 1})))


def test_a_calibration_is_interpolated_and_never_extrapolated():
    journal = compressed({"pressure_mpa": [0.1, 0.2], "settlement_mm": [0.75, 1.25]})
    journal["specimens"][0]["params"]["apparatus_calibration"] = [[0.15, 0.15], [0.25, 0.25]]
    assert calculate(journal).specimens[0].values["e_oed_mpa"] == pytest.approx(6.25)  # corrections 0.1 and 0.2 mm
    journal["specimens"][0]["params"]["apparatus_calibration"] = [[0.05, 0.05], [0.15, 0.15]]
    assert list(refusal(journal)) == ["specimens.0.params.apparatus_calibration"]


def test_a_spike_in_a_dense_log_is_taken_and_reported_and_survives_thinning():
    force = [0.4 if row == 4321 else 0.2 for row in range(8000)]
    result = calculate(sheared([row / 1000 for row in range(8000)], force))
    assert result.specimens[0].values["tau_mpa"] == pytest.approx(0.1)
    assert "spike" in codes(result)
    curve = result.charts[0].traces[0]
    assert len(curve.x) <= 1500
    assert max(curve.x) == pytest.approx(0.1)
