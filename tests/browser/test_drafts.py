from playwright.sync_api import expect

from ..conftest import PASSWORD
from .conftest import cell


def test_an_expired_login_or_a_broken_answer_loses_nothing_typed(office):
    page = office.page_of("technician")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/tares/ring/")
    cell(page, 0, 0).click()
    page.keyboard.type("K1\t45,5\t50")  # the last cell is still open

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
