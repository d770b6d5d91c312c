import re
from argparse import Namespace
from datetime import timedelta

import pyotp
import pytest
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.test import Client as Browser
from django.utils import timezone

from gruntweb.commands.password import password as password_command
from projects.accounts import factor, links
from projects.accounts.confirming import confirm
from projects.accounts.models import SecondFactor, User
from projects.history.models import Change

from ..conftest import PASSWORD


class Phone:
    """The head's authenticator, set up through the pages, and a clock that the test moves."""

    def __init__(self, lab, monkeypatch):
        self.now = timezone.now()
        monkeypatch.setattr(timezone, "now", lambda: self.now)
        self.browser = lab.browser(lab.head)
        self.generator = pyotp.parse_uri(self.browser.get("/account/second-factor/new/").context["address"])

    def enrol(self, **changes):
        return self.browser.post("/account/second-factor/new/", {"code": self.code(), "password": PASSWORD} | changes)

    def code(self, seconds=0):
        return self.generator.at(int(self.now.timestamp()) + seconds)

    def wait(self, seconds):
        self.now += timedelta(seconds=seconds)


@pytest.fixture
def phone(lab, monkeypatch):
    phone = Phone(lab, monkeypatch)
    phone.spare = phone.enrol().context["codes"]
    phone.wait(120)
    return phone


@pytest.fixture
def sign(lab, rf):
    def refusal(code, password=PASSWORD):
        request = rf.post("/", {"password": password, "code": code})
        request.user = lab.head
        try:
            return confirm(request, "Не подписан.")
        except ValidationError as error:
            return error.message

    return refusal


def halfway():
    browser = Browser()
    assert browser.post("/login/?next=/sites/", {"username": "head", "password": PASSWORD}).url == "/login/code/"
    return browser


def test_the_codes_are_those_of_rfc_6238():
    seed = factor._cipher().encrypt(b"GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ").decode()  # "12345678901234567890"
    assert factor.authenticator(seed).at(59) == "287082"


def test_enrolment_needs_the_code_and_the_password(lab, monkeypatch):
    phone = Phone(lab, monkeypatch)
    assert "Неверный код" in phone.enrol(code=phone.code(300)).text
    assert "Неверный пароль" in phone.enrol(password="wrong").text
    assert not SecondFactor.objects.exists()
    assert len(set(phone.enrol().context["codes"])) == 10
    assert "уже использован" in halfway().post("/login/code/", {"code": phone.code()}).text


def test_no_secret_is_stored_in_the_clear(phone, sign):
    sign(phone.spare[0], "wrong")
    sessions = [session.get_decoded() for session in Session.objects.all()]
    stored = str([*SecondFactor.objects.values(), *Change.objects.values(), sessions])
    assert not re.search("|".join([phone.generator.secret, *(code.replace("-", "-?") for code in phone.spare)]), stored)


def test_a_password_alone_does_not_log_in(phone):
    browser = halfway()
    assert browser.get("/sites/").status_code == 302
    assert browser.post("/login/code/", {"code": phone.code()}).url == "/sites/"
    assert browser.get("/sites/").status_code == 200


def test_a_half_made_login_ends_with_time_or_a_new_password(lab, phone):
    late = halfway()
    phone.wait(601)
    assert late.post("/login/code/", {"code": phone.code()}).url == "/login/"
    outdated = halfway()
    lab.head.set_password("another horse 43")
    lab.head.save()
    assert outdated.post("/login/code/", {"code": phone.code()}).url == "/login/"


def test_signing_takes_each_code_once_and_allows_for_a_clock_one_period_out(phone, sign):
    assert sign("") == "Введите код из приложения или резервный код. Не подписан."
    assert sign(phone.code(), "wrong") == "Неверный пароль. Не подписан."
    assert sign(phone.code(-60)) == sign(phone.code(60)) == "Неверный код. Не подписан."
    assert sign(phone.code(-30)) is None
    assert sign(f" {phone.code(30)[:3]} {phone.code(30)[3:]}") is None
    assert "уже использован" in sign(phone.code(30))
    assert "уже использован" in sign(phone.code())


def test_a_recovery_code_works_once_and_new_ones_end_the_old(phone, sign):
    assert sign(phone.spare[0].upper()) is None
    assert "Неверный код" in sign(phone.spare[0])
    assert "резервных кодов: 9" in phone.browser.get("/account/").text
    new = phone.browser.post("/account/second-factor/", {"password": PASSWORD, "code": phone.code()}).context["codes"]
    assert "Неверный код" in sign(phone.spare[1])
    assert sign(new[0]) is None


def test_wrong_codes_bring_ever_longer_waits_wherever_they_are_typed(phone, sign):
    for _ in range(5):
        assert "Неверный код" in halfway().post("/login/code/", {"code": "wrong"}).text
    assert "через 1 мин" in sign(phone.code())
    phone.wait(61)
    assert "Неверный код" in sign("wrong")
    assert "через 2 мин" in sign(phone.spare[0])
    phone.wait(121)
    assert sign(phone.spare[0]) is None


def test_a_password_link_does_not_get_round_it(lab, phone):
    browser, chosen = Browser(), dict.fromkeys(("new_password", "repeated_password"), "another horse 43")
    assert browser.post(links.invite(lab.admin, lab.head.pk).url, chosen, HTTP_HOST="127.0.0.1").url == "/login/code/"
    assert browser.get("/sites/").status_code == 302
    browser.post("/login/code/", {"code": phone.code()})
    assert browser.get("/sites/").status_code == 200


@pytest.mark.parametrize("who", ["owner", "administrator", "command"])
def test_who_can_remove_it(lab, phone, who):
    phone.browser.post("/account/second-factor/", {"password": PASSWORD, "remove": ""})
    assert SecondFactor.objects.exists()
    if who == "owner":
        phone.browser.post("/account/second-factor/", {"password": PASSWORD, "code": phone.code(), "remove": ""})
    elif who == "administrator":
        lab.browser(lab.admin).post(f"/users/{lab.head.pk}/second-factor/remove/")
    else:
        password_command.__wrapped__(Namespace(username="head"))
    assert not User.objects.get(pk=lab.head.pk).has_second_factor
    assert Change.objects.filter(subject=lab.head.subject, action="deleted").exists()


def test_a_lost_signing_secret_lets_nobody_in_and_says_what_to_do(phone, sign, settings):
    settings.SIGNING_SECRET = "another"
    assert "Попросите администратора" in sign(phone.code())


def test_turning_it_on_ends_the_users_other_sessions(lab, monkeypatch):
    phone, elsewhere, colleague = Phone(lab, monkeypatch), lab.browser(lab.head), lab.browser(lab.technician)
    copy = Browser()
    copy.cookies["sessionid"] = phone.browser.cookies["sessionid"].value
    phone.enrol()
    browsers = (phone.browser, colleague, elsewhere, copy)
    assert [browser.get("/account/").status_code for browser in browsers] == [200, 200, 302, 302]
