from datetime import timedelta

import pytest
from django.utils import timezone

from labtests import jobs
from labtests.delivery import notices
from labtests.delivery.models import Notice
from projects import mail
from projects.accounts.models import Role

from ..mail import silent_mail_server


@pytest.fixture
def lab(lab, settings):
    settings.PUBLIC_URL, settings.EMAIL_HOST = "https://lab.example", "127.0.0.1"
    for user in (lab.client, lab.other_client, lab.head):
        user.email = f"{user.username}@client.example"
        user.save()
    return lab


@pytest.fixture
def wait(monkeypatch):
    def minutes(count):
        later = timezone.now() + timedelta(minutes=count)
        monkeypatch.setattr(timezone, "now", lambda: later)
        jobs.drain()

    return minutes


def test_a_batch_makes_one_letter(lab, office, mailoutbox, monkeypatch, wait):
    monkeypatch.setattr(notices, "MOST_LISTED", 3)
    issued = [office.issue() for _ in range(5)]
    assert mailoutbox == []
    wait(6)
    wait(6)
    [letter] = mailoutbox
    assert (letter.to, letter.subject) == (["client@client.example"], "Протоколы по объекту MOST: новых 5")
    assert [protocol.number in letter.body for protocol in issued] == [True, True, True, False, False]
    assert "…и ещё 2." in letter.body
    assert "https://lab.example/portal/" in letter.body


def test_a_letter_tells_how_things_stand_when_it_is_sent(lab, office, mailoutbox):
    office.issue(number="2", replaces=office.issue(number="1"), reason="Глубина <2 м")
    office.withdraw(office.issue(number="3"))
    office.withdraw(office.order(number="4"))  # the client never saw it
    jobs.drain(all=True)
    [letter] = mailoutbox
    assert letter.subject == "Протоколы по объекту MOST: отозвано 1, заменено 1"
    assert [line for line in letter.body.splitlines() if line.startswith("- ")] == [
        "- Протокол № 3, объект MOST. Причина: Перепутаны пробы",
        "- Протокол № 2 взамен № 1, объект MOST. Причина: Глубина <2 м",
    ]


def test_a_notice_outlasts_an_outage(lab, office, mailoutbox, settings, wait):
    office.issue()
    with silent_mail_server(settings):
        for _ in range(jobs.MOST_ATTEMPTS + 2):
            wait(6)
    assert Notice.objects.count() == 1
    wait(6)
    assert (len(mailoutbox), Notice.objects.count()) == (1, 0)


def test_an_address_that_does_not_exist_is_not_tried_for_ever(lab, office, monkeypatch):
    def refuse(*_):
        raise mail.RefusedError("550")

    monkeypatch.setattr(mail, "send", refuse)
    office.issue()
    jobs.drain(all=True)
    assert notices.send.state(lab.client.pk) == "done"


@pytest.mark.parametrize("change", ["opts out", "closed", "site passes to another client"])
def test_who_is_no_longer_entitled_gets_no_letter(lab, office, mailoutbox, change):
    colleague = lab.user("colleague", Role.CLIENT, lab.customer)  # has no address
    office.issue()
    if change == "opts out":
        lab.browser(lab.client).post("/account/notices/")
    elif change == "closed":
        lab.client.is_active = False
        lab.client.save()
    else:
        lab.site.client = lab.other_client.client
        lab.site.save()
    assert not Notice.objects.filter(user=colleague).exists()
    jobs.drain(all=True)
    assert (mailoutbox, Notice.objects.count()) == ([], 0)
