"""A changed statement never touches work that has been approved, whatever became of it since."""

import pytest

from labtests import review
from labtests.models import Series, Status
from labtests.protocols import affected, revising
from labtests.protocols.models import Protocol
from projects.history import chain, replay
from projects.models import Sample

from ..journals import physical, stresses
from .statements import load

HEADER = "Проба;Скважина;Глубина;Сложение;W;WL;WP;ρ;ρs;Влажность после водонасыщения;E, МПа\n"
FIRST = HEADER + "7;5;2;ненар;20;30;16;1,92;2,72;;\n8;5;3;ненар;20;30;16;1,92;2,72;;\n"
CHANGED = HEADER + "7;6;4;нар;24;40;18;1,85;2,70;28;12\n8;5;3;ненар;21;30;16;1,92;2,72;;\n"
STRATA = "Скважина;Подошва;ИГЭ\n5;{};1\n5;9;2\n"


def state(series):
    series = Series.objects.get(pk=series.pk)
    sample = Sample.objects.filter(pk=series.sample_id).values().get()
    versions = series.status, series.version, series.inputs_version, series.reviewer_id
    return sample, series.sample.properties.values, versions, series.journal(), series.calculation.result


def corrected(lab, journal, sample):
    protocol = lab.issued(journal, sample)
    series = protocol.series.get()
    revising.open_correction(lab.head, protocol.pk, [series.pk], "Описка")
    return lab.settle(series)


WAYS = {
    "approved": lambda lab, *test: lab.approved(*test),
    "issued": lambda lab, *test: lab.issued(*test).series.get(),
    "under correction": corrected,
}


@pytest.mark.parametrize("way", WAYS)
def test_neither_the_test_nor_what_it_rests_on_changes(lab, way):
    load(lab, FIRST)
    load(lab, STRATA.format("2,5"))
    series = WAYS[way](lab, stresses(), Sample.objects.get(number="7"))
    before = state(series)

    outcome = load(lab, CHANGED)
    assert outcome.counts["Пробы"] == {"kept": 1, "unchanged": 1}
    assert outcome.counts["Физические свойства"] == {"kept": 1, "created": 1, "changed": 1}
    assert load(lab, STRATA.format("1,5")).counts["Колонки выработок"] == {"kept": 1}
    assert load(lab, STRATA.format("3,5")).counts["Колонки выработок"] == {"changed": 1}

    assert state(series) == before
    assert not affected.flagged(lab.head).exists()
    assert [*replay.faults(), *chain.faults()] == []


def test_a_journal_under_correction_is_not_replaced_and_can_be_put_back(lab):
    series = corrected(lab, physical(), lab.sample)
    review.cancel(lab.technician, series.pk)
    assert not load(lab, "Проба;W\nП-1;25\n").imported
    revising.abandon(lab.head, Protocol.objects.get().pk)
    assert (lab.settle(series).status, lab.settle(lab.sample).properties.values["w_pct"]) == (Status.ISSUED, 20)
    assert [*replay.faults(), *chain.faults()] == []


def test_strata_give_an_approved_sample_its_first_element(lab):
    load(lab, FIRST)
    series = lab.approved(stresses(), Sample.objects.get(number="7"))
    assert load(lab, STRATA.format("2,5")).imported
    series = lab.settle(series)
    assert (series.status, series.sample.element.name) == (Status.APPROVED, "1")
