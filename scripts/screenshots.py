"""Retake the manual's pictures from a demonstration. Run from the checkout: python scripts/screenshots.py [DATA]"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

PORT = 8765
FOLDER = Path(__file__).resolve().parents[1] / "static" / "manual"
STATEMENT = """Лаб. №;Скважина;Глубина, м;ИГЭ;W, %;Wl, %;Wp, %;Плотность грунта, г/см3;Плотность частиц, г/см3;Цвет
Н-1;11;2,0-2,2;1;21,4;33,0;18,5;1,96;2,71;бурый
Н-2;11;3,4-3,6;1;22,8;34,1;19,0;1,94;2,71;бурый
Н-3;12;2,6-2,8;1;20,9;32,2;18,1;1,98;2,71;серый
"""


@contextmanager
def demonstration(data: str) -> Iterator[dict[str, str]]:
    """Yields the passwords by role."""
    command = [str(Path(sys.executable).with_name("gruntweb")), "demo", "--port", str(PORT)]
    with subprocess.Popen(
        command, env=os.environ | {"GRUNTWEB_DATA": data}, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            passwords: dict[str, str] = {}
            for line in server.stdout or ():
                passwords |= dict(re.findall(r"demo-(\w+) +(\w+)", line))
                if "работает" in line:
                    break
            yield passwords
        finally:
            server.terminate()


def log_in(browser: Browser, role: str, password: str) -> Page:
    page = browser.new_page(base_url=f"http://127.0.0.1:{PORT}", viewport={"width": 1360, "height": 820})
    page.goto("/")
    page.get_by_label("Логин").fill(f"demo-{role}")
    page.get_by_label("Пароль").fill(password)
    page.get_by_role("button", name="Войти").click()
    return page


def take(page: Page, name: str, ready: str = "h1") -> None:
    page.locator(ready).first.wait_for()
    page.wait_for_load_state("networkidle")
    page.mouse.move(0, 0)
    Image.open(BytesIO(page.screenshot())).convert("RGB").save(FOLDER / f"{name}.webp", quality=80, method=6)


def follow(page: Page, name: str) -> None:
    page.locator("main").get_by_role("link", name=re.compile(name)).first.click()


def technician(page: Page) -> None:
    take(page, "queue", ".queue")
    page.goto("/series/?method=direct_shear&status=returned")
    follow(page, "№")
    follow(page, "Открыть журнал")
    take(page, "editor", ".js-plotly-plot")
    page.goto("/sites/")
    follow(page, "DEMO")
    follow(page, "Импорт")
    page.get_by_label("Файл", exact=True).set_input_files(
        {"name": "Ведомость.csv", "mimeType": "text/csv", "buffer": STATEMENT.encode()}
    )
    take(page, "import", "button:text-is('Импортировать')")


def head(page: Page) -> None:
    page.goto("/series/?status=submitted")
    follow(page, "№")
    take(page, "series", ".js-plotly-plot")
    page.goto("/review/")
    take(page, "review")
    page.goto("/protocols/?state=standing&method=oedometer")
    follow(page, "№")
    take(page, "protocol")


def engineer(page: Page) -> None:
    follow(page, "DEMO")
    follow(page, "^ИГЭ 1$")
    take(page, "element")
    follow(page, "Графики")
    take(page, "charts", ".js-plotly-plot")
    page.goto("/query/")
    take(page, "query")


def client(page: Page) -> None:
    take(page, "portal")
    follow(page, "№")
    page.goto(page.locator("a[href*='/v/']").first.evaluate("link => link.pathname"))
    take(page, "verification")


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        demonstration(sys.argv[1] if len(sys.argv) > 1 else scratch) as passwords,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium")
        )
        for day in (technician, head, engineer, client):
            day(log_in(browser, day.__name__, passwords[day.__name__]))


if __name__ == "__main__":
    main()
