import pytest
from django.test import Client as Browser

from labtests.views import home

from ..conftest import PASSWORD
from .guards import is_strict


def test_error_pages_have_the_policy(lab, monkeypatch):
    browser = lab.browser(lab.head)
    browser.raise_request_exception = False
    answers = [
        browser.get("/", HTTP_HOST="other.example"),
        browser.get("/users/"),
        browser.get("/nothing/"),
        browser.get("/", CONTENT_LENGTH=str(2**30)),
    ]
    monkeypatch.setattr(home, "render", None)
    answers.append(browser.get("/"))
    assert [answer.status_code for answer in answers if is_strict(answer)] == [400, 403, 404, 413, 500]


@pytest.mark.parametrize("address", ["https://other.example/", "//other.example/", "/\\other.example", "javascript:1"])
def test_logging_in_and_out_never_leads_to_another_site(lab, address):
    browser = Browser()
    assert browser.post("/login/", {"username": "head", "password": PASSWORD, "next": address}).url == "/"
    assert browser.post("/logout/", {"next": address}).url == "/login/"
