from datetime import date

import pytest
from django.core.exceptions import ValidationError

from labtests import journals, review
from labtests.instruments import usage
from labtests.instruments.models import Calibration, Instrument, Verification
from labtests.instruments.services import save
from labtests.protocols import issuing

from ..journals import compressed
from .test_protocols import text_of


@pytest.fixture
def instrument(lab):
    return save(
        lab.technician, Instrument(name="Одометр", serial="17", methods=["oedometer"], constants={"height_mm": "25,0"})
    )


def verify(lab, instrument, start, end):
    return save(
        lab.technician, Verification(instrument=instrument, certificate="С-1", valid_from=start, valid_until=end)
    )


def using(lab, instrument, journal=None):
    """A series tested from 1 to 4 March 2024."""
    series = lab.draft(journal or compressed())
    journals.save(lab.technician, series.pk, series.version, series.journal(), {"instruments": [instrument.pk]})
    return lab.settle(series)


def unverified(series):
    return any(finding["code"] == usage.UNVERIFIED for finding in series.current.result["findings"])


def test_verifications_must_cover_every_day_of_the_test(lab, instrument):
    verify(lab, instrument, date(2023, 3, 3), date(2024, 3, 2))
    series = using(lab, instrument)
    assert unverified(series)
    late = verify(lab, instrument, date(2024, 3, 4), date(2025, 3, 3))
    assert unverified(lab.settle(series))
    late.valid_from = date(2024, 3, 3)
    save(lab.technician, late)
    assert not unverified(lab.settle(series))


def test_a_new_calibration_or_verification_leaves_an_old_result_alone(lab, instrument):
    verify(lab, instrument, date(2024, 1, 1), date(2024, 12, 31))
    journal = compressed()
    journal["specimens"][0]["params"]["apparatus_calibration"] = [[0.1, 0], [0.2, 0.1], [0.4, 0.1]]
    series = using(lab, instrument, journal)
    rows = [["0,1", "0"], ["1", "0,9"]]
    save(
        lab.technician,
        Calibration(instrument=instrument, key="apparatus_calibration", made_on=date(2024, 2, 1), rows=rows),
    )
    verify(lab, instrument, date(2025, 1, 1), date(2025, 12, 31))
    assert lab.settle(series).inputs_version == series.inputs_version
    assert series.characteristics.get(code="e_oed_mpa").value == pytest.approx(6.25)  # 0.1·25/(0.5 − 0.1)


def test_the_protocol_lists_the_instrument(lab, instrument):
    verify(lab, instrument, date(2024, 1, 1), date(2024, 12, 31))
    series = using(lab, instrument)
    review.submit(lab.technician, series.pk, series.inputs_version)
    text = text_of(lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version)).path)
    assert all(words in text for words in ("Одометр, зав. № 17", "31.12.2024"))


def test_the_editor_is_offered_only_instruments_of_its_method_that_are_in_use(lab, instrument):
    save(lab.technician, Instrument(name="Срезной", serial="1", methods=["direct_shear"]))
    save(lab.technician, Instrument(name="Старый", serial="2", methods=["oedometer"], in_use=False))
    (offer,) = usage.offered(lab.technician, lab.draft(compressed()))
    assert (offer["id"], offer["constants"]) == (instrument.pk, {"height_mm": 25})


@pytest.mark.parametrize(
    ("table", "cause"), [("0,1 0,01", "две строки"), ("0,2 0\n0,1 0", "возрастать"), ("0,1 0\n0,2 x", "строка 2")]
)
def test_a_bad_calibration_is_refused_by_line(lab, instrument, table, cause):
    url = f"/instruments/{instrument.pk}/calibrations/apparatus_calibration/new/"
    form = lab.browser(lab.technician).post(url, {"made_on": "2024-01-01", "table": table}).context["form"]
    assert cause in form.errors["table"][0]


def test_an_unknown_instrument_is_refused(lab):
    series = lab.draft(compressed())
    with pytest.raises(ValidationError, match="нет в реестре"):
        journals.save(lab.technician, series.pk, series.version, series.journal(), {"instruments": [99]})
