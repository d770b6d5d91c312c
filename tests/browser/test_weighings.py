from playwright.sync_api import expect

from .conftest import cell, paste


def test_a_tins_number_brings_its_tare_and_the_weighing_reaches_the_journal(office):
    page = office.page_of("technician")
    page.goto("/tares/tin/")
    cell(page, 0, 0).click()
    paste(page, [["А1", "20,0"], ["А2", "21"]])
    expect(cell(page, 1, 1)).to_have_text("21")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("alert")).to_contain_text("Сохранено")

    office.new_journal(page, "Физические свойства", element="9")
    journal = page.url
    page.goto(office.site)
    page.get_by_role("link", name="Взвешивания").click()
    page.get_by_label("ИГЭ").select_option(label="ИГЭ 9")
    page.get_by_role("button", name="Показать").click()
    page.wait_for_url("**element=*")
    cell(page, 1, 0).click()
    paste(page, [["а1"], ["А2"]])
    expect(cell(page, 2, 1)).to_have_text("21")
    cell(page, 3, 0).click()
    paste(page, [["80", "70"], ["81,5", "71"]])  # 20 and 21 %
    expect(page.locator(".sheet tbody tr").first).to_contain_text("20,5")
    page.keyboard.press("Control+S")
    expect(page.locator("#save-state")).to_have_text("Сохранено проб: 1")

    page.goto(journal)
    expect(page.locator("[data-code=w_pct]")).to_contain_text("20,5")
    cell(page, 0, 1).click()
    page.keyboard.type("Z7\n")
    expect(cell(page, 1, 1)).to_have_text("")  # not the tare of the tin that it replaced
    for key, tin, tare in (("Control+Z", "А2", "21"), ("Control+Y", "Z7", "")):
        page.keyboard.press(key)
        expect(cell(page, 0, 1)).to_have_text(tin)
        expect(cell(page, 1, 1)).to_have_text(tare)

    cell(page, 0, 0).click()
    paste(page, [["В1"], ["17"]])  # the first has letters, and is no heading
    expect(page.locator('.sheet:visible tbody td[data-x="0"]')).to_contain_text(["В1", "17"])
