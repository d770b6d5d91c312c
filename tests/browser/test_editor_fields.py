"""The editor's fields outside the grid of readings."""

from playwright.sync_api import expect

from .conftest import cell, paste


def test_an_input_appears_for_a_choice_that_comes_from_the_sample(office):
    page = office.page_of("technician")
    office.new_journal(page, "Физические свойства")
    page.get_by_role("link", name="Проба П-").first.click()
    page.get_by_role("link", name="Изменить", exact=True).first.click()
    page.locator("[name=structure]").select_option("disturbed")
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_role("button", name="Усадка").click()
    expect(page.locator('[data-where="params.w_l_pct"]')).to_be_visible()
    page.locator('[data-where="params.structure"]').select_option("undisturbed")
    expect(page.locator('[data-where="params.w_l_pct"]')).to_be_hidden()


def test_specimens_by_rows_take_a_paste_whole_or_not_at_all(office):
    page = office.page_of("technician")
    office.new_journal(page, "Сосредоточенная нагрузка")
    rows = page.locator("#specimens tbody tr")
    before = rows.count()
    page.get_by_label("Разрушающая сила, образец 2", exact=True).click()
    paste(page, [[5, 10, 1]] * 20)  # the third column is a list
    expect(page.get_by_role("alert")).to_contain_text("Ничего не вставлено")
    expect(rows).to_have_count(before)
    paste(page, [[load, 10] for load in range(1, 21)])
    expect(rows).to_have_count(21)
    expect(page.get_by_label("Разрушающая сила, образец 21")).to_have_value("20")
    expect(page.get_by_label("Разрушающая сила, образец 2", exact=True)).to_be_focused()


def test_a_point_that_is_being_typed_outlasts_a_fresh_result(office):
    page = office.page_of("technician")
    office.new_journal(page, "Одноплоскостной срез")
    page.get_by_label("Диаметр, образец 1").click()
    page.keyboard.type("71,4\n35\n0.4")
    page.keyboard.press("Alt+1")
    paste(page, [[0, 0], [1, 0.2], [2, 0.32], [3, 0.2], [6, 0.2]])
    page.get_by_text("Построения", exact=True).click()
    point = page.locator(".picks input").first
    held = []
    page.route("**/preview/", lambda route: held.append(route), times=1)
    with page.expect_request("**/preview/"):
        page.get_by_label("Высота, образец 1").fill("34")
    point.press_sequentially("2,")
    held[0].continue_()
    expect(page.locator("#result")).not_to_have_attribute("aria-busy", "true")
    page.keyboard.type("5\n")
    expect(page.locator("#result table.data").first).to_contain_text("0,065")  # (0.32 + 0.2)/2 kN on 40 cm²


def test_coinciding_lines_are_each_taken_by_their_square_and_follow_the_pointer(office):
    page = office.page_of("technician")
    office.new_journal(page, "Одноплоскостной срез")
    for number in (1, 2):
        page.get_by_label(f"Диаметр, образец {number}").click()
        page.keyboard.type(f"71,4\n35\n0.{4 * number}")
        page.keyboard.press(f"Alt+{number}")
        paste(page, [[0, 0], [1, 0.2], [2, 0.32], [3, 0.2], [6, 0.2]])
    expect(page.get_by_role("slider")).to_have_count(2)
    first = page.get_by_role("slider", name="Образец 1")
    box = first.bounding_box()
    page.mouse.move(box["x"] + 9, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + 9, box["y"] + 25)
    expect(page.locator("#result .findings")).to_contain_text("задано вручную")
    reached = first.get_attribute("aria-valuenow")
    assert float(reached) > 2
    page.locator("#progress").evaluate("list => (list.style.height = '60px')")  # as a new line of results does
    page.mouse.move(box["x"] + 10, box["y"] + 25)
    page.mouse.up()
    expect(page.locator("#result")).not_to_have_attribute("aria-busy", "true")
    expect(first).to_have_attribute("aria-valuenow", reached)


def test_advice_fills_a_journal_that_has_no_table_of_specimens(office):
    page = office.page_of("technician")
    office.new_journal(page, "Гранулометрический состав")
    page.get_by_role("button", name="Подставить").click()
    expect(cell(page, 0, 4)).to_have_text("0,5")
