"""A real `gruntweb serve`, with its Celery worker, set up through its own pages in Chromium."""

import re
import shutil
from itertools import count

import pytest
from playwright.sync_api import expect, sync_playwright

from ..conftest import PASSWORD
from ..processes import serving

expect.set_options(timeout=30_000)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
WATCH_POLICY = """addEventListener("securitypolicyviolation", (event) => reportViolation(
    `${event.documentURI} breaks ${event.violatedDirective}: ${event.blockedURI} ${event.sourceFile}`), true)"""
PEOPLE = {
    "head": ("Руководитель лаборатории", None),
    "technician": ("Лаборант", None),
    "engineer": ("Инженер-геолог", None),
    "client": ("Заказчик", "Мостострой"),
    "rival": ("Заказчик", "Дорстрой"),
}


def paste(page, rows):
    """Through the clipboard, as Excel puts it there."""
    text = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def cell(page, x, y):
    return page.locator(f'.sheet:visible tbody td[data-x="{x}"][data-y="{y}"]')


def save_form(page, **fields):
    for name, value in fields.items():
        field = page.locator(f"[name={name}]")
        field.select_option(label=value) if field.evaluate("e => e.tagName") == "SELECT" else field.fill(value)
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("alert")).to_have_text("Сохранено.")


class Office:
    def __init__(self, browser, url):
        self.browser, self.url, self.errors, self.sessions = browser, url, [], {}
        self.numbers = count(100)

    def window(self, **options):
        context = self.browser.new_context(
            base_url=self.url,
            viewport={"width": 1440, "height": 1000},
            permissions=["clipboard-read", "clipboard-write"],
            **options,
        )
        context.expose_function("reportViolation", lambda text: self.errors.append(text))
        context.add_init_script(WATCH_POLICY)
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on(
            "request",
            lambda request: request.url.startswith((self.url, "data:", "blob:")) or self.errors.append(request.url),
        )
        return page

    def page_of(self, name):
        page = self.window(storage_state=self.sessions.get(name))
        page.goto("/")
        if name not in self.sessions:
            page.get_by_label("Логин").fill(name)
            page.get_by_label("Пароль").fill(PASSWORD)
            page.get_by_role("button", name="Войти").click()
            expect(page.get_by_role("button", name="Выйти")).to_be_visible()
            self.sessions[name] = page.context.storage_state()
        return page

    def set_up(self, address):
        page, password = self.window(), {"new_password": PASSWORD, "repeated_password": PASSWORD}
        page.goto(address)
        save_form(page, full_name="Администратор", username="admin", **password)
        page.get_by_role("link", name="Заполните реквизиты").click()
        save_form(page, name="Грунтовая лаборатория", address="Улица Тестовая, 1")
        for name in ("Мостострой", "Дорстрой"):
            page.goto("/clients/new/")
            save_form(page, name=name)
        for name, (role, client) in PEOPLE.items():
            page.goto("/users/new/")
            save_form(
                page,
                full_name=f"Имя {name}",
                username=name,
                role=role,
                **password,
                **({"client": client} if client else {}),
            )
        page.goto("/sites/new/")
        page.get_by_label("Имя engineer").check()
        save_form(page, code="MOST", name="Мост", client="Мостострой")
        self.site = page.url

    def new_journal(self, page, method, element="1"):
        """Enter a sample in the batch grid, and start a test on it."""
        number = f"П-{next(self.numbers)}"
        page.goto(self.site)
        page.get_by_role("link", name="Добавить списком").click()
        cell(page, 0, 0).click()
        paste(page, [[number, "Скв. 1", "2,0-2,2", "нен", element]])
        expect(cell(page, 0, 0)).to_have_text(number)
        page.get_by_role("button", name="Добавить пробы").click()
        page.get_by_role("link", name=number).click()
        page.get_by_role("button", name=method, exact=True).click()
        expect(page.locator("#result .findings")).to_be_visible()


@pytest.fixture(scope="package")
def _office(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server") / "data") as (_, url, log), sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium"), args=QUIET
        )
        office = Office(browser, url)
        office.set_up(re.search(r"http\S+/setup/\S+", log.read_text())[0])
        yield office
        assert "Traceback" not in log.read_text()


@pytest.fixture
def office(_office):
    _office.errors.clear()
    yield _office
    for context in _office.browser.contexts:
        context.close()
    assert _office.errors == []
