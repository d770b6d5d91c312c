from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.exceptions import ValidationError
from django.test import Client as Browser
from django.utils import timezone

from projects.accounts import lockout, services
from projects.accounts.models import Role, User
from projects.accounts.scope import visible
from projects.history.models import Change
from projects.models import Site

from ..conftest import PASSWORD

NEW = {
    "full_name": "Новый",
    "username": "Novy",
    "new_password": PASSWORD,
    "repeated_password": PASSWORD,
    "is_active": "on",
}


def log_in(username, password=PASSWORD, address="127.0.0.1"):
    return Browser(REMOTE_ADDR=address).post("/login/", {"username": username, "password": password}).status_code


def test_the_first_administrator_is_made_once_at_a_secret_address(db, client):
    address = f"/setup/{services.setup_token()}/"
    assert services.setup_token() not in client.get("/login/").text
    assert client.post("/setup/guess/", NEW).status_code == 404
    assert "С чего начать" in client.post(address, NEW, follow=True).text
    assert User.objects.get().role == Role.ADMIN
    assert Browser().post(address, NEW | {"username": "second"}).status_code == 404


def test_an_administrator_adds_a_user_whose_login_ignores_case(lab):
    lab.browser(lab.admin).post("/users/new/", NEW | {"role": "technician"})
    assert log_in("NOVY") == 302


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"role": "client"}, "client"),
        ({"username": "HEAD"}, "username"),
        ({"new_password": "12345", "repeated_password": "12345"}, "new_password"),
        ({"repeated_password": "another password"}, "repeated_password"),
    ],
)
def test_a_bad_user_is_refused_at_its_field(lab, changes, field):
    response = lab.browser(lab.admin).post("/users/new/", NEW | {"role": "technician"} | changes)
    assert list(response.context["form"].errors) == [field]


def test_an_administrator_cannot_lock_themselves_out(lab):
    edited = User.objects.get(pk=lab.admin.pk)
    edited.is_active = False
    with pytest.raises(ValidationError, match="самого себя"):
        services.save_user(lab.admin, edited)


def test_a_closed_account_loses_its_session(lab):
    browser = lab.browser(lab.engineer)
    lab.engineer.is_active = False
    services.save_user(lab.admin, lab.engineer)
    assert browser.get("/sites/").status_code == 302
    assert not visible(lab.engineer, Site)


def test_a_changed_password_is_recorded_without_its_hash(lab):
    form = {"old_password": PASSWORD, "new_password": "another horse 43", "repeated_password": "another horse 43"}
    lab.browser(lab.client).post("/password/", form)
    change = Change.objects.latest("pk")
    assert (change.actor_id, change.before, change.after) == (lab.client.pk, {"password": "•••"}, {"password": "•••"})
    assert log_in("client", "another horse 43") == 302


def test_guessing_locks_one_login(lab):
    for attempt in range(10):
        log_in("head" if attempt % 2 else "Head", "wrong")
    assert (log_in("head"), log_in("technician")) == (429, 302)


def test_guessing_from_many_addresses_closes_a_login_only_to_strangers_and_for_a_while(lab, monkeypatch):
    monkeypatch.setattr(lockout, "MOST_FOR_LOGIN", 3)
    assert log_in("head", address="192.0.2.1") == 302
    assert [log_in("head", "wrong", f"198.51.100.{host}") for host in range(5)] == [200, 200, 200, 429, 429]
    assert AccessAttempt.objects.count() == 3  # a refused try does not prolong the lock
    assert log_in("head", address="198.51.100.77") == 429
    assert log_in("head", address="192.0.2.1") == 302
    assert log_in("head", address="198.51.100.77") == 429
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in("head", address="198.51.100.77") == 302


def test_one_address_cannot_try_every_login(lab, monkeypatch):
    monkeypatch.setattr(lockout, "MOST_FOR_ADDRESS", 3)
    assert log_in("head") == 302
    assert [log_in(name, "wrong") for name in ("a", "b", "admin", "engineer")] == [200, 200, 200, 429]
    assert log_in("head") == 302


def test_the_old_password_cannot_be_guessed_at_the_form_that_changes_it(lab):
    browser, new = lab.browser(lab.head), dict.fromkeys(("new_password", "repeated_password"), "another horse 43")
    for _ in range(10):
        assert "Неверный пароль" in browser.post("/password/", new | {"old_password": "wrong"}).text
    assert "Слишком много" in browser.post("/password/", new | {"old_password": PASSWORD}).text
    assert AccessAttempt.objects.get().post_data.strip("-\n") == ""


def test_a_new_password_keeps_this_session_and_ends_the_others(lab):
    here, there = lab.browser(lab.head), lab.browser(lab.head)
    form = dict.fromkeys(("new_password", "repeated_password"), "another horse 43")
    here.post("/password/", form | {"old_password": PASSWORD})
    assert (here.get("/account/").status_code, there.get("/account/").status_code) == (200, 302)
