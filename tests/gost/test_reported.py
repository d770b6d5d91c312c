import pytest

from labtests.computing import values_of
from labtests.gost.journal import InputError
from labtests.gost.methods import calculate


def reported(**params):
    return calculate({"method": "reported", "params": params})


def test_an_angle_and_its_tangent_give_each_other():
    assert reported(phi_deg=45, c_mpa=0).values == pytest.approx({"phi_deg": 45, "c_mpa": 0, "tan_phi": 1})
    assert reported(tan_phi=0.577).values["phi_deg"] == pytest.approx(30, abs=0.02)
    with pytest.raises(InputError, match="tan_phi"):
        reported(phi_deg=28, tan_phi=0.577)


def test_findings():
    assert [finding.code for finding in reported(c_mpa=25).findings] == ["reported", "unpaired", "implausible"]
    assert reported(phi_deg=0.45, c_mpa=0.02).findings[1].code == "angle_as_tangent"


def test_what_is_not_stated_is_a_condition_where_it_matters():
    conditions = {code: packed for _, code, packed, _ in values_of(reported(c_mpa=0.02, e_mpa=15, eps_sw0=0.1))}
    assert conditions == {
        "c_mpa": "method=reported;scheme=no_scheme;state=no_state",
        "e_mpa": "loads=no_pressure;method=reported;state=no_state",
        "eps_sw0": "method=reported",
    }
