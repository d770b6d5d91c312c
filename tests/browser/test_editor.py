import pytest
from playwright.sync_api import expect

from .conftest import cell, paste, save_form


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
    saved(page)  # or its own timer might save before the other editor does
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


def test_a_construction_is_dragged_on_the_chart_and_given_back(page):
    paste(page, [[0, 0], [1, 0.2], [2, 0.32], [3, 0.2], [6, 0.2]])
    results = page.locator("#result table.data").first
    expect(results).to_contain_text("0,080")
    handle = page.get_by_role("slider", name="Образец 1: Точка разрушения")
    handle.hover(position={"x": 9, "y": 5})
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 9, box["y"] + 100, steps=4)  # onto the level part, between 3 and 6 mm
    page.mouse.up()
    expect(results).to_contain_text("0,050")
    expect(page.locator("#result .findings")).to_contain_text("задано вручную")
    saved(page)
    page.reload()
    expect(results).to_contain_text("0,050")
    page.get_by_text("Построения", exact=True).click()
    page.get_by_role("button", name="Вернуть все построения").click()
    expect(results).to_contain_text("0,080")


def test_a_reading_is_excluded_with_a_reason(page):
    paste(page, [[0, 0], [1, 0.9], [2, 0.32], [3, 0.2]])
    page.on("dialog", lambda dialog: dialog.accept("Сбой датчика"))
    cell(page, 1, 1).click()
    cell(page, 1, 1).click(button="right")
    page.get_by_text("Исключить из расчёта").click()
    expect(page.locator("#result .findings")).to_contain_text("строках 2. Причина: Сбой датчика")
    expect(page.locator("#result table.data").first).to_contain_text("0,080")
    expect(cell(page, 1, 1)).to_have_text("0.9")


def test_an_instrument_fills_the_journal_and_its_lapsed_verification_is_a_finding(office):
    page = office.page_of("technician")
    page.goto("/instruments/new/")
    page.get_by_label("Компрессионное сжатие", exact=True).check()
    save_form(page, name="Одометр", serial="17")
    page.get_by_role("link", name="Изменить").click()
    save_form(page, constant_diameter_mm="87,5", constant_height_mm="25")
    page.get_by_role("link", name="Новая поверка").click()
    save_form(page, certificate="5", valid_from="2020-01-01", valid_until="2021-01-01")
    page.get_by_role("link", name="Новая тарировка").first.click()
    save_form(page, made_on="2020-01-01", table="0,1\t0,05\n0,2\t0,15")
    office.new_journal(page, "Компрессионное сжатие")
    page.get_by_label("Прибор", exact=True).select_option(label="Одометр, зав. № 17")
    expect(page.get_by_label("Высота, образец 1")).to_have_value("25")
    for column in ("Время", "Индикатор 1", "Индикатор 2"):
        page.locator(".chips").get_by_label(column, exact=True).uncheck()
    cell(page, 0, 0).click()
    paste(page, [[0.1, 0.8], [0.2, 1.4]])
    expect(page.locator("[data-code=e_oed_mpa]")).to_contain_text("5,0")  # 0.1·25/(1.25 − 0.75)
    expect(page.locator("#result .findings")).to_contain_text("нет действующей поверки")
