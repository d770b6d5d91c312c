import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.db.models import QuerySet
from django.test import Client

from gruntweb import environment
from gruntweb.checks import integrity, setup
from labtests.models import Job, Readings
from projects.history.models import Link

from .journals import sheared
from .processes import free_port


def texts(check):
    return [found.text for found in check() if found.fault]


def test_what_a_protocol_rests_on_is_checked(lab):
    protocol = lab.issued(sheared([0, 1, 2, 3, 8], [0, 0.2, 0.3, 0.28, 0.27]))
    assert texts(integrity.history) + texts(integrity.records) + texts(integrity.stored_files) == []

    protocol.path.write_bytes(protocol.path.read_bytes() + b" ")
    assert texts(integrity.stored_files) == [f"Утерян или изменён файл {protocol.path}."]
    QuerySet(Readings).update(columns={})
    assert "Отсчёты образца № 1" in texts(integrity.records)[0]
    QuerySet(Link).filter(position=protocol.contents["history"]["position"]).update(digest="0" * 64)
    assert f"История переписана после выпуска протокола № {protocol.number}." in texts(integrity.history)


def test_every_stored_file_can_be_found():
    with_files = [model for model in apps.get_models() if any(f.name == "sha256" for f in model._meta.fields)]
    assert [model for model in with_files if not hasattr(model, "path")] == []


def test_failed_jobs_and_silent_services_are_named(db, settings):
    Job.objects.create(kind="protocol", target=1, requested=1)
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    settings.TIMESTAMP_URL = f"http://127.0.0.1:{settings.EMAIL_PORT}/"
    assert "«protocol», которые не удались: 1" in texts(setup.background)[0]
    assert "GRUNTWEB_SMTP_URL" in texts(setup.letters)[0]
    assert "GRUNTWEB_TIMESTAMP_URL" in texts(setup.time_stamps)[0]
    assert texts(setup.deployment) == ["GRUNTWEB_URL должен начинаться с https://."]


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("GRUNTWEB_URL", "lab.example", environment.public_url),
        ("GRUNTWEB_URL", "https://lab.example/gruntweb/", environment.public_url),
        ("GRUNTWEB_URL", "https://lab.example:port", environment.public_url),
        ("GRUNTWEB_TIME_ZONE", "Москва", environment.time_zone),
        ("DATABASE_URL", "mysql://user:hunter2@db.example/name", environment.postgresql),
        ("DATABASE_URL", "postgres://user:hunter2/#@db.example/name", environment.postgresql),
    ],
)
def test_a_wrong_setting_is_named_without_its_value(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(("https", "address"), [(True, "192.0.2.7"), (False, "127.0.0.1")])
def test_only_our_proxy_is_believed_about_the_client(db, settings, https, address):
    settings.HTTPS = https
    response = Client().get("/health/", headers={"X-Forwarded-For": "198.51.100.1, 192.0.2.7"})
    assert (response.content, response.wsgi_request.META["REMOTE_ADDR"]) == (b"ok", address)


def test_an_oversized_request_is_refused_unread(settings):
    settings.LARGEST_REQUEST = 2**20
    assert Client().post("/login/", b"0" * (2**20 + 1), "text/plain").status_code == 413
