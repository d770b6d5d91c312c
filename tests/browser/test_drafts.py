from playwright.sync_api import expect

from ..conftest import PASSWORD
from .conftest import cell, paste


def test_an_expired_login_or_a_broken_answer_loses_nothing_typed(office):
    page = office.page_of("technician")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/tares/ring/")
    page.set_viewport_size({"width": 420, "height": 700})  # the last cell scrolls into view as it opens
    cell(page, 0, 0).click()
    paste(page, [["K1", "45,5"]])
    expect(cell(page, 1, 0)).to_have_text("45,5")
    cell(page, 2, 0).click(position={"x": 5, "y": 5})
    page.keyboard.type("50", delay=200)  # and is left open

    page.route("**/ui/tares/**", lambda route: route.fulfill(status=200, body='{"seen'), times=1)
    page.keyboard.press("Control+S")
    expect(page.get_by_role("alert")).to_contain_text("Нет связи")

    page.context.clear_cookies(name="sessionid")
    page.keyboard.press("Control+S")
    expect(page.get_by_role("alert")).to_contain_text("Сеанс завершён")
    page.reload()
    page.get_by_label("Логин").fill("technician")
    page.get_by_label("Пароль").fill(PASSWORD)
    page.get_by_role("button", name="Войти").click()
    expect(page.get_by_role("alert")).to_contain_text("Восстановлено")
    page.keyboard.press("Control+S")
    expect(page.get_by_role("alert")).to_contain_text("Сохранено.")

    page.reload()
    expect(page.locator('.sheet tbody td[data-y="0"][data-x]')).to_have_text(["K1", "45,5", "50"])
    expect(page.get_by_role("alert")).to_have_count(0)
