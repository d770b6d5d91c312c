from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from labtests import jobs, journals, review
from labtests.models import Job, Series
from labtests.protocols import issuing, publishing, revising
from labtests.protocols.models import Protocol
from labtests.reviewing import batches, tasks
from labtests.reviewing.models import Batch

from ..conftest import PASSWORD
from ..journals import compressed, physical, stresses
from .test_inheriting import SEMI_ROCK


@pytest.fixture(autouse=True)
def _quick_files(monkeypatch):
    monkeypatch.setattr(publishing, "_signed", lambda protocol: protocol.number.encode())


def seen(*rows):
    stored = Series.objects.filter(pk__in=[row.pk for row in rows]).order_by("pk")
    return dict(stored.values_list("pk", "inputs_version"))


def ticks(*rows):
    return [f"{pk}:{version}" for pk, version in seen(*rows).items()]


def outcome(batch):
    jobs.drain()
    return [(item.series.status, item.reason) for item in batch.items.order_by("series")]


@pytest.fixture
def three(lab):
    """Two on one sample, one of them approved already, and one on another."""
    return lab.approved(stresses()), lab.submitted(compressed()), lab.submitted(stresses(), lab.new_sample())


@pytest.mark.parametrize(("grouping", "sizes"), [("each", [1, 1, 1]), ("sample", [2, 1]), ("site", [3])])
def test_signing_with_one_password(lab, three, grouping, sizes):
    browser = lab.browser(lab.head)
    fields = {"series": ticks(*three), "sign": "", "grouping": grouping, "password": PASSWORD}
    url = browser.post("/review/", fields).url
    assert "Выполняется" in browser.get(url).text
    assert outcome(Batch.objects.get()) == [("issued", "")] * 3
    assert [protocol.series.count() for protocol in Protocol.objects.order_by("pk")] == sizes
    assert Job.objects.filter(kind="protocol").count() == len(sizes)
    page = browser.get(url)
    assert ("Завершено" in page.text, page.context["files"]["ready"]) == (True, len(sizes))
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            assert PASSWORD not in str(cursor.fetchall()), table


def test_a_wrong_password_does_nothing_and_keeps_the_ticks(lab, three):
    fields = {"series": ticks(*three[:2]), "sign": "", "grouping": "site", "password": "не тот"}
    page = lab.browser(lab.head).post("/review/", fields).text
    assert ("Неверный пароль" in page, page.count(" checked>"), Batch.objects.count()) == (True, 2, 0)


def test_a_version_that_the_head_did_not_see_is_named_and_left(lab, three):
    browser, shown = lab.browser(lab.head), ticks(*three[1:])
    review.send_back(lab.head, three[1].pk, "Сверьте")
    changed = lab.save(three[1], compressed())
    review.submit(lab.technician, changed.pk, changed.inputs_version)
    url = browser.post("/review/", {"series": shown}).url
    (status, reason), other = outcome(Batch.objects.get())
    assert (status, other) == ("submitted", ("approved", ""))
    assert "изменились после открытия страницы" in reason
    assert reason in browser.get(url).text


def test_a_series_that_another_approval_outdates_is_not_signed(lab):
    lab.approved(physical())
    oedometer, rock = lab.submitted(compressed()), lab.submitted(SEMI_ROCK)
    (status, reason), signed = outcome(batches.sign(lab.head, seen(oedometer, rock), "each"))
    assert (status, signed) == ("submitted", ("issued", ""))
    assert "Утверждение другого испытания этой пробы" in reason


def test_a_change_between_approval_and_signing_leaves_that_series_out(lab, three):
    batch = batches.sign(lab.head, seen(*three), "site")
    while batch.items.filter(state="pending").exists():
        tasks.step(batch.pk)
    sample = three[2].sample
    sample.depth_m = 3
    sample.save()
    assert [status for status, _ in outcome(batch)] == ["issued", "issued", "submitted"]
    assert Protocol.objects.get().series.count() == 2


def test_a_corrected_series_revises_its_own_protocol(lab):
    former = lab.issued(stresses())
    corrected = former.series.get()
    revising.open_correction(lab.head, former.pk, [corrected.pk], "Опечатка")
    corrected = lab.save(corrected, stresses(((0.1, 0.08), (0.2, 0.11), (0.3, 0.15))))
    review.submit(lab.technician, corrected.pk, corrected.inputs_version)
    assert "После предыдущей отправки" in lab.browser(lab.head).get(corrected.get_absolute_url()).text
    new = lab.submitted(compressed())
    assert outcome(batches.sign(lab.head, seen(corrected, new), "site")) == [("issued", "")] * 2
    assert list(Protocol.objects.order_by("pk").values_list("replaces", "series"))[1:] == [
        (former.pk, corrected.pk),
        (None, new.pk),
    ]


def test_a_batch_that_is_cut_short_finishes_exactly_once(lab, three, monkeypatch):
    batch, issue_many = batches.sign(lab.head, seen(*three), "each"), issuing.issue_many

    def dying(*args, **options):
        if issue_many(*args, **options).ordinal == 2:
            raise SystemExit
        return Protocol.objects.get()

    monkeypatch.setattr(issuing, "issue_many", dying)
    with pytest.raises(SystemExit):
        jobs.drain()
    monkeypatch.setattr(issuing, "issue_many", issue_many)
    assert Protocol.objects.count() == 1
    monkeypatch.setattr(tasks, "TURN_S", 0)
    Job.objects.filter(running=True).update(lease_until="2000-01-01T00:00Z")
    assert outcome(batch) == [("issued", "")] * 3
    tasks.run_batch.request(batch.pk)
    jobs.drain()
    assert list(Protocol.objects.order_by("pk").values_list("ordinal", "series")) == [
        (number, series.pk) for number, series in enumerate(three, start=1)
    ]


def test_a_head_who_has_lost_the_right_signs_nothing(lab, three):
    batch = batches.sign(lab.head, seen(*three), "each")
    lab.head.role = "technician"
    lab.head.save()
    assert all("нет такого права" in reason for _, reason in outcome(batch))
    assert not Protocol.objects.exists()


def test_what_would_fail_for_all_is_refused_at_once(lab, three, monkeypatch):
    with pytest.raises(ValidationError, match="хотя бы одно"):
        batches.approve(lab.head, {})
    assert "Отметки не прочитаны" in lab.browser(lab.head).post("/review/", {"series": "1:x"}).text
    monkeypatch.setattr(issuing, "MOST_WITH_ANNEXES", 2)
    with pytest.raises(ValidationError, match="не больше 2"):
        batches.sign(lab.head, seen(*three), "site", annexes=True)
    lab.site.client = None
    lab.site.save()
    with pytest.raises(ValidationError, match="Объект MOST: Укажите заказчика"):
        batches.sign(lab.head, seen(*three), "each")


def test_submitting_many_fills_only_the_missing_dates(lab):
    def undated(journal, sample):
        series = journals.start(lab.technician, sample.pk, journal["method"])
        return journals.save(lab.technician, series.pk, series.version, journal, {"started_on": None})

    properties, dated = undated(physical(), lab.sample), lab.draft(compressed())
    empty = lab.settle(undated({"method": "physical"}, lab.new_sample()))
    fields = {"series": ticks(properties, dated, empty), "started_on": "2024-02-01", "finished_on": "2024-02-02"}
    lab.browser(lab.technician).post("/drafts/", fields)
    assert outcome(Batch.objects.get()) == [("submitted", "")] * 2 + [("draft", "В журнале ещё нет результатов.")]
    assert list(Series.objects.order_by("pk").values_list("finished_on", flat=True)) == [
        date(2024, 2, 2),
        date(2024, 3, 4),
        None,
    ]


def test_dates_are_replaced_on_request(lab):
    series = lab.draft(stresses())
    with pytest.raises(ValidationError, match="раньше даты начала"):
        batches.submit(lab.technician, seen(series), date(2024, 5, 2), date(2024, 5, 1))
    batch = batches.submit(lab.technician, seen(series), finished_on=date(2024, 5, 1), replace=True)
    assert outcome(batch) == [("submitted", "")]
    assert Series.objects.values_list("started_on", "finished_on").get() == (date(2024, 3, 1), date(2024, 5, 1))
