from playwright.sync_api import expect

from .conftest import cell, paste


def test_a_shared_query_is_reassigned_in_bulk(office):
    page = office.page_of("technician")
    page.goto(office.site)
    page.get_by_role("link", name="Добавить списком").click()
    cell(page, 0, 0).click()
    paste(page, [[f"В-{n}", "Скв. 77", str(70 + n), "нен", "70"] for n in range(1, 5)])
    expect(cell(page, 0, 3)).to_have_text("В-4")
    page.get_by_role("button", name="Добавить пробы").click()
    page.get_by_label("Разделы объекта").get_by_role("link", name="Выборка").click()
    page.locator("[data-picker=borehole] summary").click()
    page.get_by_label("Скв. 77").check()
    page.get_by_label("Глубина от").fill("71,5")
    page.get_by_label("Глубина от").press("Enter")
    expect(page.locator("tbody .fact-number")).to_have_text(["В-2", "В-3", "В-4"])

    address, page = page.url, office.page_of("engineer")
    page.goto(f"{address}&page_size=2")
    page.get_by_role("button", name="Отметить все найденные").click()
    expect(page.locator("#ticked")).to_contain_text("Отмечено: 3")
    page.get_by_label("Проба В-2").uncheck()
    page.get_by_role("link", name="Глубина, м").click()
    page.wait_for_url("**sort=depth")
    page.get_by_role("button", name="Отнести к ИГЭ").click()
    expect(page.get_by_role("dialog")).to_contain_text("Выбрано проб: 2")
    page.get_by_label("Куда отнести").select_option("new")
    page.get_by_label("Номер нового ИГЭ").fill("71")
    page.get_by_role("button", name="Применить").click()
    expect(page.locator("tbody .fact-element")).to_have_text(["ИГЭ 70", "ИГЭ 71"])
    expect(page.locator("#ticked")).to_be_empty()

    page.get_by_role("button", name="Добавить диапазон").click()
    page.get_by_label("Характеристика", exact=True).select_option("i_l")
    page.get_by_label("Значение до").fill("0,5")
    page.get_by_role("button", name="Показать").click()
    expect(page.get_by_text("Ничего не найдено")).to_be_visible()
    expect(page.get_by_label("Значение до")).to_have_value("0,5")
