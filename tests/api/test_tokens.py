import base64
import re
from datetime import date, timedelta

from django.test import Client
from django.utils import timezone

from labtests.api import tokens
from labtests.api.models import Token
from projects.history.models import Change

from ..conftest import PASSWORD
from ..journals import physical
from .caller import Caller

PAGE = "/account/tokens/"


def test_a_token_is_shown_once_and_stored_nowhere(lab):
    browser = lab.browser(lab.technician)
    assert "Неверный пароль" in browser.post(PAGE, {"name": "Одометр", "password": "x"}).text
    assert "уже прошла" in browser.post(PAGE, {"name": "О", "valid_until": "2020-01-01", "password": PASSWORD}).text
    assert not Token.objects.exists()
    made = browser.post(PAGE, {"name": "<b>Одометр", "password": PASSWORD})
    (secret,) = re.findall(r"gw_\w{64}", made.text)
    assert "no-store" in made["Cache-Control"]
    assert Caller(secret).get("me/")["username"] == "technician"
    assert Token.objects.get().used_at is not None
    later = browser.get(PAGE).text
    assert "&lt;b&gt;Одометр" in later
    assert secret[3:] not in f"{later} {list(Token.objects.values())} {list(Change.objects.values())}"


def test_a_token_dies_when_revoked_or_expired_or_with_its_user(lab, monkeypatch):
    today = timezone.localdate()
    revoked, dated, orphan = Caller.of(lab.head), Caller.of(lab.admin, valid_until=today), Caller.of(lab.technician)
    for caller in (revoked, dated, orphan):
        caller.get("sites/")
    assert "Имя head" in lab.browser(lab.admin).get(PAGE).text
    assert "Имя technician" not in lab.browser(lab.head).get(PAGE).text
    lab.browser(lab.admin).post(f"{PAGE}{lab.head.tokens.get().pk}/revoke/")
    lab.technician.is_active = False
    lab.technician.save()
    monkeypatch.setattr(timezone, "localdate", lambda: today + timedelta(days=1))
    for caller in (revoked, dated, orphan, Caller("gw_é"), Caller("")):
        assert caller.get("sites/", status=401)["code"] == "not_authenticated"
        assert caller.last["WWW-Authenticate"] == "Bearer"


def test_a_password_is_no_token_and_a_token_is_no_login(lab):
    basic = base64.b64encode(f"head:{PASSWORD}".encode()).decode()
    assert Client().get("/api/v1/sites/", headers={"Authorization": f"Basic {basic}"}).status_code == 401
    client = Client(headers={"Authorization": f"Bearer {tokens.create(lab.head, 'Т', valid_until=date.max)}"})
    assert client.post(PAGE, {"name": "Ещё", "password": PASSWORD}).url.startswith("/login/")
    assert client.get(f"/ui/boreholes/{lab.borehole.pk}/strata/").status_code == 403


def test_a_login_needs_its_csrf_token_and_does_not_rescue_a_bad_token(lab):
    browser = lab.browser(lab.head)
    assert browser.get("/api/v1/me/", headers={"Authorization": "Bearer x"}).status_code == 401
    browser.handler.enforce_csrf_checks = True
    assert browser.post("/api/v1/clients/", {"name": "Новый"}, "application/json").json()["code"] == "forbidden"


def test_a_read_only_token_reads_and_previews(lab):
    caller, draft = Caller.of(lab.technician, read_only=True), lab.draft(physical())
    assert caller.get("me/")["read_only"]
    assert caller.post(f"series/{draft.pk}/preview/", {"journal": physical()})["values"]
    path = f"series/{draft.pk}/journal/"
    assert caller.put(path, caller.seen(path, journal=physical()), 403)["code"] == "read_only"
