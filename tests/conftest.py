import gc
from datetime import date
from itertools import count
from pathlib import Path

import pytest
from django.core.cache import cache
from django.test import Client as Browser

from labtests import jobs, journals, review
from labtests.protocols import issuing
from labtests.signatures import keys
from projects.accounts.models import Role, User
from projects.models import Borehole, Client, Element, Laboratory, Membership, Sample, Site

gc.set_threshold(50_000)  # the default spends much of the run collecting

PASSWORD = "correct horse 42"
DATES = {"started_on": date(2024, 3, 1), "finished_on": date(2024, 3, 4)}


@pytest.fixture
def shared():
    """Real files and reference cases, which are kept beside the repository and not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no shared folder beside the repository")
    return folder


class Lab:
    """A laboratory with one site of interest, and an engineer and a client who have nothing to do with it."""

    def __init__(self):
        Laboratory.objects.create(pk=1, name="Грунтовая лаборатория", address="Улица Тестовая, 1")
        self.customer, rival = (Client.objects.create(name=name) for name in ("Мостострой", "Дорстрой"))
        self.site = Site.objects.create(code="MOST", name="Мост через реку", client=self.customer)
        self.other_site = Site.objects.create(code="DOR", name="Дорога", client=rival)
        self.admin = self.user("admin", Role.ADMIN)
        self.head = self.user("head", Role.HEAD)
        self.technician = self.user("technician", Role.TECHNICIAN)
        self.engineer = self.user("engineer", Role.ENGINEER)
        self.client = self.user("client", Role.CLIENT, self.customer)
        self.other_engineer = self.user("other_engineer", Role.ENGINEER)
        self.other_client = self.user("other_client", Role.CLIENT, rival)
        Membership.objects.create(site=self.site, user=self.engineer)
        Membership.objects.create(site=self.other_site, user=self.other_engineer)
        self.borehole = Borehole.objects.create(site=self.site, name="1")
        self.element = Element.objects.create(site=self.site, name="2а")
        self._numbers = count(1)
        self.sample = self.new_sample()

    def user(self, name, role, client=None):
        user = User(username=name, full_name=f"Имя {name}", role=role, client=client)
        user.set_password(PASSWORD)
        user.save()
        return user

    def new_sample(self, **fields):
        usual = {"number": f"П-{next(self._numbers)}", "depth_m": 2, "structure": "undisturbed"}
        return Sample.objects.create(
            site=self.site, **usual | {"borehole": self.borehole, "element": self.element} | fields
        )

    def draft(self, journal, sample=None):
        series = journals.start(self.technician, (sample or self.sample).pk, journal["method"])
        return self.save(series, journal)

    def save(self, series, journal):
        series.refresh_from_db()
        journals.save(self.technician, series.pk, series.version, journal, DATES)
        return self.settle(series)

    def submitted(self, journal, sample=None):
        series = self.draft(journal, sample)
        review.submit(self.technician, series.pk, series.inputs_version)
        return self.settle(series)

    def approved(self, journal, sample=None):
        series = self.submitted(journal, sample)
        review.approve(self.head, series.pk, series.inputs_version)
        return self.settle(series)

    def issued(self, journal, sample=None):
        series = self.approved(journal, sample)
        return self.settle(issuing.issue(self.head, series.pk, series.inputs_version))

    def settle(self, record):
        """Do what the worker would, and read the record afresh."""
        jobs.drain()
        return type(record).objects.get(pk=record.pk)

    def browser(self, user):
        browser = Browser()
        browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return browser


@pytest.fixture
def lab(db, settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT = tmp_path
    cache.clear()
    monkeypatch.setattr(keys, "KEY_BITS", 2048)  # quicker to make
    return Lab()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The browser tests share one server, so they stay in one process."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))
