import re

import pytest
from playwright.sync_api import expect

from .conftest import cell, paste, save_form


def variations(section, key):
    """V before and after."""
    cells = section.locator(f'tr[data-key="{key}"] td')
    return [float(cells.nth(position).inner_text().replace(",", ".")) for position in (3, 6)]


@pytest.mark.slow
def test_dividing_a_mixed_element_of_a_real_statement_lowers_v(shared, office):
    head = office.page_of("head")
    head.goto("/sites/new/")
    head.get_by_label("Имя engineer").check()
    save_form(head, code="ROAD", name="Дорога")
    site = head.url
    head.get_by_role("link", name="Импорт", exact=True).first.click()
    head.get_by_label("Файл", exact=True).set_input_files(shared / "data" / "statement.xlsx")
    head.get_by_role("button", name="Импортировать").click()
    expect(head.locator("h1")).to_contain_text("Импортирован")

    page = office.page_of("engineer")
    page.goto(site)
    page.get_by_label("ИГЭ", exact=True).select_option(label="ИГЭ 1a_t")
    expect(page.locator(".pager")).to_contain_text("из 15")
    mixed = page.get_by_role("link", name="ИГЭ 1a_t").first.get_attribute("href")
    page.goto(mixed)
    expect(page.locator(".stale")).to_have_count(0)
    page.go_back()
    for box in page.locator("#rows tr", has_text=re.compile("Песок|Суглинок")).get_by_role("checkbox").all():
        box.check()
    page.get_by_role("button", name="Отнести к ИГЭ").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Номер нового ИГЭ").fill("1б")
    expect(dialog.get_by_role("heading", name="ИГЭ 1б")).to_be_visible()
    clay = dialog.locator("section", has_text="ИГЭ 1a_t")
    expect(clay).to_contain_text("15 → 8")
    before, after = variations(clay, "i_p_pct")
    assert before > 0.15 > after
    dialog.get_by_role("button", name="Применить").click()
    expect(page.get_by_role("alert")).to_have_text("Отнесено к ИГЭ 1б проб: 7.")
    expect(page.locator("#picked")).to_be_hidden()
    page.goto(mixed)
    expect(page.locator("tr", has_text="Число пластичности").first).to_contain_text(f"{after:.3f}".replace(".", ","))

    page.goto(site + "division/")
    page.get_by_label("Какие пробы разделить").select_option(label="ИГЭ 1б")
    sand = page.locator(".group", has_text="Песок средней крупности")
    sand.get_by_label("Номер ИГЭ").fill("1п")
    for box in page.locator("[name=accepted]").all():
        box.uncheck()
    sand.locator("[name=accepted]").check()
    page.get_by_role("button", name="Принять отмеченные").click()
    expect(page.get_by_role("alert")).to_have_text("Отнесено проб: к ИГЭ 1п — 3.")

    page.goto(site)
    page.locator("#rows tbody tr").first.get_by_role("link").nth(1).click()
    page.get_by_role("link", name="Задать слои").click()
    cell(page, 0, 0).click()
    paste(page, [["0", "1,5", "1п"], ["", "4", "25_1"]])
    expect(cell(page, 2, 1)).to_have_text("25_1")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("row", name="1,5 4,0 2,5 ИГЭ 25_1")).to_be_visible()
