"""The head is shown which protocols a later change would affect."""

from dataclasses import replace
from datetime import date

import pytest

from labtests import jobs, journals, review
from labtests.demo import equipment
from labtests.documents import freshness
from labtests.documents import issuing as summaries
from labtests.gost.methods import METHODS
from labtests.instruments import services as register
from labtests.protocols import affected, revising
from projects import services

from ..conftest import DATES
from ..journals import compressed, physical, stresses
from .test_revisions import reissue, together, undrawn  # noqa: F401


def flags(lab):
    jobs.drain()
    return {row.protocol: {what: (old, new) for what, old, new in row.lines} for row in affected.flagged(lab.head)}


def change(lab, record, **fields):
    record.refresh_from_db()
    for name, value in fields.items():
        setattr(record, name, value)
    services.save(lab.head, record)


def test_a_changed_card_flags_its_own_protocols_until_it_is_changed_back(lab):
    protocol, _ = lab.issued(stresses()), lab.issued(stresses(), lab.new_sample())
    assert flags(lab) == {}
    change(lab, lab.sample, description="С щебнем")
    assert flags(lab) == {protocol: {"Описание": ("—", "С щебнем")}}
    assert "С щебнем" not in lab.browser(lab.client).get(protocol.get_absolute_url()).text
    assert "После выпуска изменились" in lab.browser(lab.head).get(protocol.series.get().get_absolute_url()).text
    change(lab, lab.sample, description="")
    assert flags(lab) == {}


def test_changed_properties_show_the_numbers_that_would_differ(lab):
    properties, protocol = lab.draft(physical()), lab.issued(compressed())
    lab.save(properties, physical(rho_g_cm3=1.632))
    assert {("1,92", "1,63"), ("0,340", "0,400")} <= set(flags(lab)[protocol].values())


def test_a_dismissed_flag_returns_only_with_another_difference(lab, monkeypatch):
    monkeypatch.setattr(affected, "AT_ONCE", 1)
    protocol, other, head = lab.issued(stresses()), lab.issued(stresses(), lab.new_sample()), lab.browser(lab.head)
    change(lab, lab.customer, name="Мостострой-2")
    assert flags(lab) == {row: {"Заказчик": ("Мостострой", "Мостострой-2")} for row in (protocol, other)}
    assert "Мостострой-2" in head.get("/protocols/affected/").text
    assert "изменились" in head.post("/protocols/affected/", {"seen": f"{protocol.pk}:old"}, follow=True).text
    head.post("/protocols/affected/", {"seen": f"{protocol.pk}:{protocol.discrepancy.digest}"})
    reissue(lab, other)
    assert (flags(lab), affected.count(lab.head), protocol.dismissals.count()) == ({}, 0, 1)
    change(lab, lab.borehole, name="7")
    assert flags(lab)[protocol]["Выработка"] == ("Скв. 1", "Скв. 7")


def test_a_shortened_verification_flags_the_tests_made_without_one(lab):
    instrument, series = equipment.register(lab.technician, "oedometer", date(2024, 3, 1)), lab.draft(compressed())
    journals.save(lab.technician, series.pk, series.version, compressed(), DATES | {"instruments": [instrument.pk]})
    review.submit(lab.technician, series.pk, lab.settle(series).inputs_version)
    protocol, verification = together(lab, series), instrument.verifications.get()
    verification.valid_until = date(2024, 3, 2)
    register.save(lab.technician, verification)
    assert "действующей поверки нет" in flags(lab)[protocol]["Прибор"][1]


@pytest.mark.parametrize("factor", [1, 2])
def test_a_newer_calculation_flags_only_what_it_would_change(lab, monkeypatch, factor):
    protocol, method = lab.issued(stresses()), METHODS["direct_shear"]
    run = type(method).run

    def newer(self, journal):
        result = run(self, journal)
        result.values["c_mpa"] *= factor
        return result

    monkeypatch.setitem(METHODS, method.name, replace(method, version=method.version + 1))
    monkeypatch.setattr(type(method), "run", newer)
    affected.note_new_versions()
    assert (("0,030", "0,060") in flags(lab).get(protocol, {}).values(), affected.count(lab.head)) == (factor == 2,) * 2
    affected.note_new_versions()
    assert affected.check_marked.state(0) == "done"


def test_a_summary_is_flagged_when_a_protocol_beneath_it_falls(lab):
    protocol = lab.issued(physical())
    summary = lab.settle(summaries.issue(lab.head, lab.site.pk, freshness.revision(lab.site)))
    revising.withdraw(lab.head, protocol.pk, "Перепутана проба")
    assert flags(lab) == {summary: {f"Протокол {protocol}": ("Действует", "Отозван")}}
