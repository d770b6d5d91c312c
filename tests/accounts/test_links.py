import re
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.db import connection
from django.test import Client as Browser
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labtests import jobs
from projects import mail
from projects.accounts import links, services
from projects.accounts.models import User
from projects.history.models import Change

from ..conftest import PASSWORD
from ..mail import SMTP, silent_mail_server

NEW = {"full_name": "Новый", "username": "novy", "email": "novy@lab.example", "role": "engineer", "is_active": "on"}
CHOSEN = dict.fromkeys(("new_password", "repeated_password"), "another horse 43")


@pytest.fixture
def lab(lab, settings):
    settings.PUBLIC_URL, settings.EMAIL_HOST = "https://lab.example", "127.0.0.1"
    lab.head.email = "Head@lab.example"
    lab.head.save()
    return lab


def path_in(text):
    return re.search(r"https://lab\.example(/login/link/[\w.-]+/)", text)[1]


def ask(typed, address="127.0.0.1"):
    return Browser(REMOTE_ADDR=address).post("/login/forgotten/", {"typed": typed}, HTTP_HOST="localhost", follow=True)


def test_an_invited_user_sets_a_password_once(lab, mailoutbox):
    page = lab.browser(lab.admin).post("/users/new/", NEW, follow=True, HTTP_HOST="testserver:81").text
    assert "отправлено на novy@lab.example" in page
    assert "/login/link/" not in page
    assert not User.objects.get(username="novy").has_usable_password()
    path, browser = path_in(mailoutbox[0].body), Browser()
    assert "novy" in browser.get(path).text
    assert "слишком короткий" in browser.post(path, dict.fromkeys(CHOSEN, "short")).text
    browser.post(path, CHOSEN)
    assert browser.get("/account/").context["user"].check_password("another horse 43")
    assert Browser().post(path, CHOSEN).status_code == 404
    assert Change.objects.filter(after__has_key="invited_at", action="changed").get().actor_id == lab.admin.pk


@pytest.mark.parametrize(
    ("host", "email", "reason"),
    [
        ("", "novy@lab.example", "не настроена"),
        ("127.0.0.1", "", "не указана"),
        ("127.0.0.1", "n@lab.example", "не ушло"),
    ],
)
def test_a_link_that_was_not_sent_is_shown_once_to_the_administrator(lab, settings, host, email, reason):
    settings.EMAIL_HOST = host
    with silent_mail_server(settings):
        browser = lab.browser(lab.admin)
        response = browser.post("/users/new/", NEW | {"email": email}, follow=True)
    assert reason in response.text
    assert Browser().get(path_in(response.text)).status_code == 200
    assert "/login/link/" not in browser.get(response.request["PATH_INFO"]).text


@pytest.mark.parametrize("event", ["time", "newer link", "email", "closed", "password", "forged"])
def test_what_ends_a_link(lab, monkeypatch, event):
    path, user = path_in(links.invite(lab.admin, lab.head.pk).url), User.objects.get(pk=lab.head.pk)
    assert Browser().get(path).status_code == 200
    if event == "time":
        later = timezone.now() + timedelta(days=7, minutes=1)
        monkeypatch.setattr(timezone, "now", lambda: later)
    elif event == "newer link":
        links.invite(lab.admin, user.pk)
    elif event == "forged":
        path = path.replace(f"link/{user.pk}.", f"link/{lab.admin.pk}.")
    else:
        user.email, user.is_active = "other@lab.example" if event == "email" else user.email, event != "closed"
        services.save_user(lab.admin, user, PASSWORD if event == "password" else "")
    assert Browser().post(path, CHOSEN).status_code == 404


def test_a_reset_lifts_a_lock_out(lab, mailoutbox):
    for _ in range(10):
        Browser().post("/login/", {"username": "head", "password": "wrong"})
    ask(" HEAD@lab.example")
    jobs.drain()
    Browser().post(path_in(mailoutbox[0].body), CHOSEN)
    assert Browser().post("/login/", {"username": "head", "password": "another horse 43"}).status_code == 302


def test_the_reset_form_does_not_look_at_who_has_an_account(lab, mailoutbox):
    pages = set()
    for typed in ("head", "nobody"):
        with CaptureQueriesContext(connection) as queries:
            pages.add(re.sub(r'value="\w{64}"', "", ask(typed).text))
        assert not [query for query in queries if '"accounts_user"."username"' in query["sql"]]
    assert (len(pages), mailoutbox) == (1, [])
    jobs.drain()
    assert [letter.to for letter in mailoutbox] == [["Head@lab.example"]]


def test_resets_are_limited_for_an_address_and_for_a_user(lab, mailoutbox):
    assert [ask("head").status_code for _ in range(11)] == [200] * 10 + [429]
    assert ask("head@lab.example", "192.0.2.1").status_code == 200
    jobs.drain()
    assert len(mailoutbox) == 3


def test_without_mail_the_form_sends_people_to_the_administrator(lab, settings, mailoutbox):
    settings.EMAIL_HOST = ""
    assert "Обратитесь к администратору" in ask("head").text
    jobs.drain()
    assert mailoutbox == []


class Inbox(list):
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith(("gone", "busy")):
            return "550 No such user" if address.startswith("gone") else "451 Try later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


def test_letters_through_a_real_server_and_text_stays_text_in_headers(lab, settings):
    with silent_mail_server(settings) as port:
        server = Controller(inbox := Inbox(), hostname="127.0.0.1", port=port)
    server.start()
    settings.EMAIL_BACKEND = SMTP
    try:
        lab.head.full_name = 'ООО "А&Б" <b>'
        context = {"to": lab.head, "url": "https://lab.example/"}
        subject = "Объект\r\nBcc: spy@lab.example\u2028\0=?utf-8?q?x?="
        mail.send("head@lab.example", subject, "accounts/reset.txt", context)
        for to, kind in (("gone@lab.example", mail.RefusedError), ("busy@lab.example", mail.MailError)):
            with pytest.raises(mail.MailError) as raised:
                mail.send(to, "Тема", "accounts/reset.txt", context)
            assert raised.type is kind
    finally:
        server.stop()
    [(recipients, letter)] = inbox
    assert (recipients, letter["Bcc"]) == (["head@lab.example"], None)
    assert letter["Subject"].strip() == "Объект Bcc: spy@lab.example =?utf-8?q?x?="
    assert 'Здравствуйте, ООО "А&Б" <b>!' in letter.get_content()
