from playwright.sync_api import expect

from .conftest import cell, paste, save_form


def test_an_order_is_ticked_by_column_and_by_keyboard_and_started_from_the_queue(office):
    page = office.page_of("technician")
    page.goto(office.site)
    page.get_by_role("link", name="Добавить списком").click()
    cell(page, 0, 0).click()
    paste(page, [[f"Заказ-{number}", "Скв. 40", number, "нен", "40"] for number in (1, 2, 3)])
    expect(cell(page, 0, 2)).to_have_text("Заказ-3")
    page.get_by_role("button", name="Добавить пробы").click()
    expect(page.get_by_role("alert")).to_be_visible()
    page.goto(f"{office.site}orders/new/")
    page.get_by_label("Поиск проб").fill("заказ-")
    page.get_by_label("Физические свойства: весь столбец").click()
    page.get_by_label("Заказ-1: Одноплоскостной срез").click()
    for key in ("Shift+ArrowDown", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(page.locator("[data-total]")).to_have_text("Проб: 3, испытаний: 6")
    expect(page.get_by_label("Заказ-2: Компрессионное сжатие")).to_be_checked()
    save_form(page, due_on="2099-01-01")
    page.get_by_role("link", name="Работа").click()
    page.get_by_role("row", name="Компрессионное сжатие MOST · Заказ-2").get_by_role("button", name="Начать").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Компрессионное сжатие")
