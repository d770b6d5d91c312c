"""Where review, signing, delivery and the history meet."""

import html
import re
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.test import Client as Browser

from gruntweb.checks import integrity
from labtests import jobs, photos, review
from labtests.computing import invalidate
from labtests.demo import equipment, methods
from labtests.models import Series, Status
from labtests.protocols import issuing, revising
from labtests.protocols.models import Protocol
from labtests.reviewing import batches
from projects import services

from ..journals import physical, sheared, stresses
from .test_affected import change, flags
from .test_revisions import correct, undrawn  # noqa: F401


def swelling():
    return methods.of("swelling").PLANS[0].journal(Random(1))


def clay(lab):
    return lab.approved(physical(w_l_pct=49, w_p_pct=26))


def text_of(response):
    return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"<sub>.*?</sub>", "", response.text.partition("<tbody")[2])))


@pytest.mark.parametrize("record", ["customer", "site", "borehole", "element"])
def test_a_heading_changed_behind_the_signers_page_is_not_signed(lab, record):
    series = lab.approved(stresses())
    change(lab, getattr(lab, record), name="9")
    for _ in ("before the worker", "after it"):
        with pytest.raises(ValidationError, match="изменились"):
            issuing.issue(lab.head, series.pk, series.inputs_version)
        fresh = lab.settle(series)
    assert (fresh.status, bool(fresh.current)) == (Status.APPROVED, True)
    assert lab.settle(issuing.issue(lab.head, series.pk, fresh.inputs_version)).state == "standing"


def test_a_soil_renamed_by_another_test_is_not_signed_unseen(lab):
    clay(lab)
    series = lab.approved(stresses())
    lab.approved(swelling())
    assert "набухающ" in lab.settle(lab.sample).properties.name
    with pytest.raises(ValidationError, match="изменились"):
        issuing.issue(lab.head, series.pk, series.inputs_version)
    assert lab.settle(series).status == Status.APPROVED


@pytest.mark.parametrize("in_batch", [False, True])
def test_a_name_that_follows_from_the_signers_own_decision_is_signed(lab, in_batch):
    rows = [clay(lab), lab.submitted(stresses()), lab.submitted(swelling())]
    seen = {series.pk: lab.settle(series).inputs_version for series in rows}
    batches.sign(lab.head, seen, "sample") if in_batch else issuing.issue_many(lab.head, seen)
    assert flags(lab) == {}
    assert ["набухающ" in test["properties"]["name"] for test in Protocol.objects.get().tests] == [True] * 3


def test_a_row_read_before_its_page_was_outdated_still_goes_stale(lab):
    series = lab.approved(stresses())
    change(lab, lab.sample, description="С щебнем")
    invalidate(series)
    assert Series.objects.get().current is None


def test_the_review_list_shows_what_will_be_printed_and_whether_it_was_checked(lab):
    source, _ = lab.submitted(physical()), lab.submitted(stresses())
    page = lab.browser(lab.head).get("/review/").text
    assert (page.count("свойства пробы не утверждены"), page.count("Мостострой")) == (1, 2)
    assert lab.settle(lab.sample).properties.name in page
    review.approve(lab.head, source.pk, source.inputs_version)
    assert "свойства пробы не утверждены" not in lab.browser(lab.head).get("/review/").text


def test_withdrawn_properties_flag_the_protocols_that_print_them(lab):
    source, dependent = lab.issued(physical()), lab.issued(stresses())
    lab.issued(stresses(), lab.new_sample())
    revising.withdraw(lab.head, source.pk, "Перепутаны бюксы")
    assert flags(lab) == {dependent: {f"Свойства пробы, протокол {source}": ("Действует", "Отозван")}}


def test_a_protocol_in_doubt_or_fallen_says_so_wherever_it_is_met(lab):
    protocol, client = lab.issued(stresses()), lab.browser(lab.client)
    revising.open_correction(lab.head, protocol.pk, [protocol.series.get().pk], "Тайна")
    public, portal = Browser().get(f"/v/{protocol.token}/").text, client.get("/portal/").text
    assert ("готовит исправление" in public, "исправляется" in portal, "Тайна" in public + portal) == (
        True,
        True,
        False,
    )
    revising.withdraw(lab.head, protocol.pk, "Ошибка")
    assert client.get(protocol.file_url).filename.startswith("ОТОЗВАН Протокол")


def test_frozen_contents_cannot_be_altered_unnoticed(lab):
    protocol = lab.issued(stresses())
    assert list(integrity.records()) == []
    protocol.contents["tests"][0]["result"]["values"]["phi_deg"] += 5
    QuerySet(Protocol).update(contents=protocol.contents)
    revising.withdraw(lab.head, protocol.pk, "A later save does not launder it")
    assert [found.text for found in integrity.records()] == [f"Содержание протокола {protocol} изменено после подписи."]


def test_a_series_history_tells_its_whole_story_in_russian(lab):
    for user in (lab.head, lab.technician):
        user.full_name = user.get_role_display()
        user.save()
    series = lab.draft(sheared([0, 1, 2], [0, "0,3", 0.2]))
    photos.attach(lab.technician, series.pk, equipment.sketch(), "После среза")
    series = lab.save(series, sheared([0, 1, 2], [0, "0,35", 0.2]))
    review.submit(lab.technician, series.pk, series.inputs_version)
    review.send_back(lab.head, series.pk, "Сверьте отсчёт")
    review.submit(lab.technician, series.pk, series.inputs_version)
    first = lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version))
    series = correct(lab, first, series, sheared([0, 1, 2], [0, "0,4", 0.2]))
    second = lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version))
    revising.withdraw(lab.head, second.pk, "Не та проба")
    services.name_soil(lab.head, lab.new_sample().pk, "Чужой грунт", "Другая проба")
    story = text_of(lab.browser(lab.engineer).get(f"/history/series/{series.pk}/"))
    told = (
        *("строка 2: 0,3 → 0,35", "строка 2: 0,35 → 0,4", "После среза", "Сверьте отсчёт", "На проверке → Возвращено"),
        *(first.sha256, "Готовится исправление: Неверный отсчёт", f"Взамен: {first}", "Заменён:", "Не та проба"),
    )
    assert [words for words in told if words not in story] == []
    assert [words for words in ("Чужой", "•••", first.token) if words in story] == []
    assert re.findall(r"[A-Za-z_]{4,}", re.sub(r"[0-9a-f]{64}|MOST", "", story)) == []


def test_a_reset_letter_does_not_wait_for_a_batch_of_files(db, monkeypatch):
    done = []
    monkeypatch.setitem(jobs._handlers, "protocol", done.append)
    monkeypatch.setitem(jobs._handlers, "password-resets", lambda _: done.append("letter"))
    issuing.make_file.request_all([1, 2, 3])
    jobs.Kind("password-resets").request(0)
    jobs.drain()
    assert done == [1, "letter", 2, 3]


def test_a_pick_is_named_in_the_history_as_on_its_chart(lab):
    journal = sheared([0, 1, 2], [0, 0.3, 0.2])
    series = lab.draft(journal)
    pick = series.calculation.result["picks"][0]
    journal["specimens"][0]["params"]["picks"] = {pick["key"]: 1.5}
    lab.save(series, journal)
    story = text_of(lab.browser(lab.head).get(f"/history/series/{series.pk}/"))
    assert (f"Построения вручную. {pick['label']}: 1,5" in story, pick["key"] in story) == (True, False)
