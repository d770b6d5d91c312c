"""Protocols over many series, their numbers, and what happens to them after issue. No PDF is drawn here."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction
from django.db.models import ProtectedError

from labtests import jobs, photos, review
from labtests.demo import equipment
from labtests.models import Status
from labtests.protocols import issuing, publishing, revising, signals
from labtests.protocols.comparing import compare
from labtests.protocols.models import Protocol
from projects import numbering, services
from projects.conflict import ConflictError
from projects.history.models import Change, ImmutableError
from projects.models import Borehole, Laboratory, Sample

from ..conftest import PASSWORD
from ..journals import compressed, physical, stresses

STEEPER = ((0.1, 0.08), (0.2, 0.13), (0.3, 0.18))  # τ = 0.5σ + 0.03, so φ = 26.6° in place of 21.8°


@pytest.fixture(autouse=True)
def undrawn(monkeypatch):
    monkeypatch.setattr(publishing, "_signed", lambda protocol: json.dumps(protocol.contents).encode())


def together(lab, *rows, **options):
    rows = [lab.settle(series) for series in rows]
    return lab.settle(issuing.issue_many(lab.head, {series.pk: series.inputs_version for series in rows}, **options))


def reissue(lab, protocol, reason="Опечатка"):
    return revising.reissue(lab.head, protocol.pk, reason, compare(lab.settle(protocol)).digest)


def correct(lab, protocol, series, journal):
    revising.open_correction(lab.head, protocol.pk, [series.pk], "Неверный отсчёт")
    series = lab.save(series, journal)
    review.submit(lab.technician, series.pk, series.inputs_version)
    return lab.settle(series)


def friction(series):
    return series.characteristics.get(code="tan_phi").value


def set_pattern(lab, pattern):
    laboratory = Laboratory.load()
    laboratory.number_pattern = pattern
    services.save(lab.head, laboratory)


def test_a_pattern_gives_the_number():
    assert numbering.compose("{объект}/{гг}.{месяц}-{номер:3}", date(2025, 3, 9), 7, "{год}") == "{год}/25.03-007"
    assert numbering.compose("{год}-{номер:2}", date(2025, 3, 9), 123, "") == "2025-123"


@pytest.mark.parametrize(
    "pattern", ["{год}", "{номер}{номер}", "{номер}{день}", "{номер:0}", "{номер}{год:4}", "<{номер}"]
)
def test_a_bad_pattern_is_refused(pattern):
    with pytest.raises(ValidationError):
        numbering.validate(pattern)


def test_a_change_of_pattern_repeats_no_number(lab):
    set_pattern(lab, "А/{номер}2")
    first = lab.issued(stresses())
    set_pattern(lab, "А/1{номер}")
    assert [first.number, lab.issued(stresses()).number] == ["А/12", "А/13"]
    assert first.file_name == "Протокол А_12.pdf"


@pytest.mark.parametrize(("pattern", "ordinal"), [("{гг}-{номер}", 1), ("{номер}", 2)])
def test_the_count_restarts_each_year_only_if_the_number_shows_the_year(lab, pattern, ordinal):
    old = lab.issued(stresses())
    old.year -= 1
    old.save()
    set_pattern(lab, pattern)
    assert lab.issued(stresses()).ordinal == ordinal


def test_many_series_are_signed_all_or_none(lab):
    good, draft = lab.submitted(stresses()), lab.draft(stresses(), lab.new_sample())
    with pytest.raises(ValidationError, match=r"Проба П-2.*Черновик"):
        together(lab, good, draft)
    hole = Borehole.objects.create(site=lab.other_site, name="1")
    stranger = Sample.objects.create(site=lab.other_site, borehole=hole, number="1", depth_m=1, structure="disturbed")
    with pytest.raises(ValidationError, match="одного объекта"):
        together(lab, good, lab.submitted(stresses(), stranger))
    with pytest.raises(ValidationError, match="не больше 200"):
        issuing.issue_many(lab.head, dict.fromkeys(range(201), 1))
    assert (lab.settle(good).status, Protocol.objects.count()) == (Status.SUBMITTED, 0)


def test_a_renamed_soil_or_a_changed_card_is_not_signed_unseen(lab):
    series = lab.approved(stresses())
    services.name_soil(lab.engineer, lab.sample.pk, "Насыпной грунт", "По керну")
    with pytest.raises(ConflictError):
        issuing.issue(lab.head, series.pk, series.inputs_version)
    series, sample = lab.settle(series), lab.settle(lab.sample)
    sample.description = "С щебнем"
    services.save(lab.technician, sample)
    with pytest.raises(ConflictError):
        issuing.issue(lab.head, series.pk, series.inputs_version)
    assert lab.settle(series).status == Status.APPROVED
    assert "С щебнем" in lab.browser(lab.head).get(series.get_absolute_url()).text
    assert together(lab, series).tests[0]["properties"]["name"] == "Насыпной грунт"


def test_correcting_one_series_reissues_the_whole_protocol(lab):
    wrong, right = lab.submitted(stresses()), lab.approved(stresses(), lab.new_sample())
    old, client = together(lab, wrong, right), lab.browser(lab.client)
    frozen = old.path.read_bytes()
    wrong = correct(lab, old, wrong, stresses(STEEPER))
    page = client.get(old.get_absolute_url()).text
    assert ("готовит исправление" in page, "Неверный отсчёт" in page, "/series/" in page) == (True, False, False)
    head, url = lab.browser(lab.head), f"/protocols/{old.pk}/reissue/"
    page = head.get(url)
    assert "22 → <b>27</b>" in page.text
    form = {"seen": page.context["comparison"].digest, "reason": "Исправлен срез", "password": "no"}
    assert all(words in head.post(url, form).text for words in ("Неверный пароль", "Исправлен срез"))
    head.post(url, form | {"password": PASSWORD})
    new = Protocol.objects.get(replaces=old)
    assert list(Protocol.objects.standing()) == [old]
    assert new.number not in client.get(old.get_absolute_url()).text + client.get("/protocols/").text
    assert client.get(new.get_absolute_url()).status_code == 404
    with pytest.raises(ValidationError, match="Уже подписана"):
        revising.abandon(lab.head, old.pk)
    new, old = lab.settle(new), lab.settle(old)
    assert (old.state, old.correction, old.replacement, old.revisions()) == ("superseded", "", new, [old, new])
    assert list(right.protocols.standing()) == list(wrong.protocols.standing()) == [new]
    assert [test["result"]["values"]["tan_phi"] for test in new.tests] == pytest.approx([0.5, 0.4])
    assert new.contents["issue"]["replaces"].startswith(str(old))
    assert client.get(old.file_url).getvalue() == frozen
    for state, expected in (("superseded", [old]), ("standing", [new]), ("corrected", [])):
        assert list(client.get(f"/protocols/?state={state}&method=direct_shear").context["listing"].page) == expected
    assert not Change.objects.filter(after__icontains=new.token).exists()


def test_signing_a_corrected_series_never_leaves_it_in_two_protocols(lab):
    first, second = lab.approved(stresses()), lab.approved(stresses())
    old = together(lab, first, second)
    first, second = (correct(lab, old, series, stresses(STEEPER)) for series in (first, second))
    for rows in ([first], [first, second, lab.approved(stresses())]):
        with pytest.raises(ValidationError, match="исправляется целиком"):
            together(lab, *rows)
    new = together(lab, first, second)
    assert (new.replaces, new.reason) == (old, "Неверный отсчёт")


def test_a_series_cancelled_during_a_correction_drops_out(lab):
    spoiled, sound = lab.approved(stresses()), lab.approved(stresses())
    old = together(lab, spoiled, sound)
    revising.open_correction(lab.head, old.pk, [spoiled.pk], "Образец разрушен")
    with pytest.raises(ValidationError, match="Возвращено"):
        reissue(lab, old)
    review.cancel(lab.technician, spoiled.pk)
    assert list(reissue(lab, old).series.all()) == [sound]


def test_abandoning_brings_back_what_was_issued(lab):
    protocol = lab.issued(stresses())
    series = protocol.series.get()
    journal, result = series.journal(), series.calculation.result
    revising.open_correction(lab.head, protocol.pk, [series.pk], "Проверить")
    photos.attach(lab.technician, series.pk, equipment.sketch(), "")
    assert friction(lab.save(series, stresses((*STEEPER, (0.4, 0.23))))) == pytest.approx(0.5)
    lab.browser(lab.head).post(f"/protocols/{protocol.pk}/abandon/")
    series = lab.settle(series)
    assert (series.status, series.journal(), series.current.result) == (Status.ISSUED, journal, result)
    assert (friction(series), series.shown_photos()) == (pytest.approx(0.4), [])
    assert (lab.settle(protocol).correction, protocol.reopened().count()) == ("", 0)


def test_a_reissue_prints_todays_client_but_only_as_seen(lab):
    old = lab.issued(stresses())
    seen = compare(old).digest
    lab.customer.name = "Мостострой-2"
    services.save(lab.head, lab.customer)
    with pytest.raises(ValidationError, match="Данные изменились"):
        revising.reissue(lab.head, old.pk, "Переименование", seen)
    with pytest.raises(ValidationError, match="Укажите причину"):
        reissue(lab, old, " ")
    new = lab.settle(reissue(lab, old))
    assert [row.contents["client"]["name"] for row in (lab.settle(old), new)] == ["Мостострой", "Мостострой-2"]
    with pytest.raises(ValidationError, match="Заменён"):
        reissue(lab, old)


def test_an_outdated_result_is_computed_and_approved_again_before_a_reissue(lab):
    properties = lab.draft(physical())
    old = lab.issued(compressed())
    lab.save(properties, physical(rho_g_cm3=1.632))  # e = 2.72/1.36 − 1 = 1, so m0 = 2 · 0.02/0.1
    with pytest.raises(ValidationError, match="результат устарел"):
        reissue(lab, old)
    lab.browser(lab.head).post(f"/protocols/{old.pk}/reissue/", {"recompute": "", "reason": "Уточнена плотность"})
    assert old.series.get().status == Status.SUBMITTED
    values = [row.tests[0]["result"]["specimens"][0]["values"] for row in (old, reissue(lab, old))]
    assert [own["m0_per_mpa"] for own in values] == pytest.approx([0.34, 0.4])


def test_a_withdrawn_protocols_series_go_back_to_work(lab):
    protocol, heard = lab.issued(stresses()), []
    with pytest.raises(PermissionDenied):
        revising.withdraw(lab.admin, protocol.pk, "Перепутана проба")
    signals.withdrawn.connect(listener := lambda protocol, **_: heard.append(protocol))
    for password in ("no", PASSWORD, PASSWORD):
        form = {"reason": "Перепутана проба", "password": password}
        lab.browser(lab.head).post(f"/protocols/{protocol.pk}/withdraw/", form)
        assert heard == [protocol] * (password == PASSWORD)
    signals.withdrawn.disconnect(listener)
    series = lab.settle(protocol).series.get()
    assert (lab.settle(protocol).state, series.status) == ("withdrawn", Status.RETURNED)
    assert "Перепутана проба" in lab.browser(lab.client).get(protocol.get_absolute_url()).text
    review.submit(lab.technician, series.pk, series.inputs_version)
    assert together(lab, series).contents["withdrawn"][0].startswith(str(protocol))


def test_a_file_that_fails_shows_its_cause_and_can_be_retried_or_withdrawn(lab, monkeypatch):
    def refuse(protocol):
        raise ValidationError("Ключ отозван.")

    old = lab.issued(stresses())
    series = correct(lab, old, old.series.get(), stresses(STEEPER))
    with monkeypatch.context() as broken:
        broken.setattr(publishing, "_signed", refuse)
        failed = together(lab, series)
        assert "Ключ отозван." in lab.browser(lab.head).get(failed.get_absolute_url()).text
        revising.withdraw(lab.head, failed.pk, "Сбой")
        assert (lab.settle(old).state, lab.settle(series).status) == ("standing", Status.SUBMITTED)
        new = together(lab, series)
    with pytest.raises(ValidationError, match="тот, кто подписал"):
        revising.retry(lab.user("deputy", "head"), new.pk)
    lab.head.full_name = "Новое имя"  # which takes a new key
    lab.head.save()
    lab.browser(lab.head).post(f"/protocols/{new.pk}/retry/", {"password": PASSWORD})
    jobs.drain()
    assert [lab.settle(row).state for row in (old, failed, new)] == ["superseded", "withdrawn", "standing"]
    assert lab.settle(new).contents["issue"]["stamp"]["name"] == "Новое имя"


def test_nothing_that_a_protocol_rests_on_can_be_deleted(lab):
    protocol = lab.issued(compressed())
    for record in (lab.sample, lab.borehole, lab.element, lab.site, lab.customer):
        with pytest.raises(ValidationError, match="Удалить нельзя"):
            services.delete(lab.head, record)
    series = protocol.series.get()
    for record in (series, protocol.key, lab.head, lab.technician):
        with pytest.raises(ProtectedError), transaction.atomic():
            record.delete()
    for rows in (Protocol.objects.all(), protocol.coverage.all()):
        with pytest.raises(ImmutableError):
            rows.delete()
    with pytest.raises(ValidationError, match="Выпущено"):
        review.cancel(lab.technician, series.pk)
    assert lab.issued(stresses()).series.get().sample == lab.sample  # which stays open for more tests


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_signers_at_once_neither_share_a_number_nor_deadlock(lab):
    samples = [lab.new_sample() for _ in range(3)]
    batches = [
        [lab.approved(stresses(), sample) for sample in order] for order in (samples, samples[::-1], samples[1:])
    ]

    def sign(rows):
        with closing(connection):
            return issuing.issue_many(lab.head, {series.pk: series.inputs_version for series in rows}).ordinal

    with ThreadPoolExecutor(4) as pool:
        attempts = [pool.submit(sign, rows) for rows in [*batches, batches[0]]]
    assert sorted(attempt.result() for attempt in attempts if not attempt.exception()) == [1, 2, 3]
    assert [type(attempt.exception()) for attempt in attempts if attempt.exception()] == [ValidationError]
