from playwright.sync_api import expect
from python_calamine import CalamineWorkbook


def test_the_worker_makes_a_statement_and_the_page_offers_it(office):
    page = office.page_of("engineer")
    page.goto(office.site)
    page.get_by_role("link", name="Документы").click()
    slot = page.get_by_role("region", name="Ведомость по выработкам").get_by_role("form", name="Excel")
    slot.get_by_role("button", name="Сформировать").click()
    expect(slot.get_by_role("link", name="Скачать")).to_be_visible()
    with page.expect_download() as download:
        slot.get_by_role("link", name="Скачать").click()
    assert download.value.suggested_filename == "MOST Ведомость по выработкам.xlsx"
    with download.value.path().open("rb") as file:
        rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
    assert rows[0][0] == "Ведомость результатов испытаний грунтов по выработкам"
