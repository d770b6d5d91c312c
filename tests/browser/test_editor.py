import pytest
from playwright.sync_api import expect

from .conftest import cell, paste


@pytest.fixture
def page(office):
    """A shear journal whose first specimen has its sizes and load, with the cursor in the first reading."""
    page = office.page_of("technician")
    office.new_journal(page, "Одноплоскостной срез")
    page.get_by_label("Диаметр, образец 1").click()
    page.keyboard.type("71,4\n35\n0.4")
    page.keyboard.press("Alt+1")
    return page


def type_cells(page, text):
    for char in text:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}[char]) if char in "\t\n" else page.keyboard.type(char)


def saved(page):
    page.keyboard.press("Control+S")
    expect(page.locator("#save-state")).to_have_text("Сохранено и рассчитано")


def test_the_keyboard_alone_fills_a_journal_and_results_follow(page):
    type_cells(page, "0\t0\n1\t0,2\t2\t0.28")
    expect(cell(page, 2, 2)).to_have_text("0,070")  # while the cell is still being typed
    page.keyboard.press("ArrowUp")
    type_cells(page, "0,32\n")
    expect(page.locator("#result table.data")).to_contain_text("0,080")
    page.keyboard.press("Control+Z")
    expect(page.locator("#result table.data")).to_contain_text("0,070")
    saved(page)
    page.reload()
    expect(page.locator('.sheet:visible tbody td[data-x="1"]')).to_contain_text(["0", "0,2", "0.28"])


def test_a_mistake_is_marked_in_its_cell_and_survives_saving(page):
    paste(page, [["0", "0"], ["1", "<b>0,2"], ["=2", "0,3"]])
    saved(page)
    page.reload()
    for x, y, text in ((1, 1, "<b>0,2"), (0, 2, "=2")):
        expect(cell(page, x, y)).to_have_text(text)
        expect(cell(page, x, y)).to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="строка 2, «Срезающая нагрузка»").click()
    type_cells(page, "0,2\n")
    expect(cell(page, 1, 1)).not_to_have_attribute("aria-invalid", "true")


def test_a_paste_grows_the_grid_and_one_too_wide_is_refused_whole(page):
    paste(page, [["1", "2", "3"]])
    expect(page.get_by_role("alert")).to_contain_text("Ничего не вставлено")
    expect(cell(page, 0, 0)).to_have_text("")
    paste(page, [[row / 10, 0.2] for row in range(60)])
    expect(cell(page, 2, 59)).to_have_text("0,050")


def test_a_long_log_is_computed_without_being_laid_out(page):
    paste(page, [[row / 1000, 0.28 if row == 2500 else 0.2] for row in range(5000)])
    expect(page.get_by_text("Строк: 5000")).to_be_visible()
    expect(page.locator("#result table.data")).to_contain_text("0,070")


def test_a_second_editor_is_told_and_chooses(office, page):
    other = office.page_of("head")
    other.goto(page.url)
    other.get_by_label("Высота, образец 2").fill("30")
    saved(other)
    type_cells(page, "0\t0,1\n")
    page.keyboard.press("Control+S")
    expect(page.get_by_role("alert")).to_contain_text("Имя head")
    expect(page.locator("#save-state")).to_have_text("Не сохранено")
    expect(cell(page, 1, 0)).to_have_text("0,1")
    page.get_by_role("button", name="Записать мою поверх").click()
    expect(page.locator("#save-state")).to_have_text("Сохранено и рассчитано")
    other.reload()
    expect(cell(other, 1, 0)).to_have_text("0,1")


def test_what_could_not_be_saved_comes_back_after_a_reload(page):
    type_cells(page, "0\t0,1\n")
    page.context.set_offline(True)
    page.keyboard.press("Control+S")
    expect(page.get_by_role("alert")).to_contain_text("Нет связи")
    page.context.set_offline(False)
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("Восстановлено")
    expect(cell(page, 1, 0)).to_have_text("0,1")
    expect(page.locator("#save-state")).to_have_text("Сохранено и рассчитано")  # by itself


def test_removing_a_specimen_keeps_the_others_readings(page):
    page.keyboard.press("Alt+2")
    type_cells(page, "5\t0,5\n")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Убрать образец 1").click()
    page.get_by_role("button", name="Образец 1", exact=True).click()
    expect(cell(page, 1, 0)).to_have_text("0,5")
    expect(page.get_by_label("Нормальная сила, образец 1")).to_have_attribute("aria-invalid", "true")


def test_a_list_is_searched_as_one_types(office, page):
    page.goto(office.site)
    page.get_by_label("Поиск").fill("нет такой пробы")
    expect(page.get_by_text("Ничего не найдено")).to_be_visible()
