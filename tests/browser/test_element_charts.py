from playwright.sync_api import expect

from .conftest import save_form

ROWS = [f"<i>{depth};1;{depth};1;{w}" for depth, w in enumerate((20, 21, 19, 30, 31, 29), 1)]
STATEMENT = "\n".join(["Лабораторный номер;Выработка;Глубина;ИГЭ;Влажность, %", *ROWS])


def centre(point):
    box = point.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_points_are_named_opened_selected_and_reassigned(office):
    page = office.page_of("head")
    page.goto("/sites/new/")
    save_form(page, code="CHARTS", name="Графики")
    site = page.url
    page.get_by_role("link", name="Импорт", exact=True).first.click()
    page.locator("[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": STATEMENT.encode()})
    page.get_by_role("button", name="Импортировать").click()
    expect(page.locator("h1")).to_contain_text("Импортирован")
    page.goto(f"{site}elements/")
    page.get_by_role("link", name="ИГЭ 1").click()
    page.get_by_role("link", name="Графики").click()
    profile, chosen = page.locator("[data-key=profile]"), page.locator("#selection")
    points = profile.locator(".scatterlayer .point")
    expect(profile).to_contain_text("Нормативное: 25,0 %")

    page.get_by_label("Глубина от", exact=True).fill("два")
    page.keyboard.press("Enter")
    expect(page.locator("#range-error")).to_have_text("Глубина от: «два» — не число.")
    page.get_by_label("Глубина от", exact=True).fill("4,5")
    page.keyboard.press("Enter")
    expect(chosen).to_contain_text("Выбрано проб: 2")

    (left, bottom), (right, _), (_, top) = (centre(points.nth(n)) for n in (5, 4, 3))
    page.mouse.move(left - 30, top - 30)
    page.mouse.down()
    page.mouse.move(right + 10, bottom + 10, steps=4)
    page.mouse.up()
    expect(chosen).to_contain_text("Выбрано проб: 3")
    page.get_by_role("button", name="Отнести к ИГЭ").click()
    page.get_by_role("button", name="Применить").click()
    expect(profile).to_contain_text("Нормативное: 20,0 %")

    page.mouse.move(*centre(points.first))
    expect(profile.locator(".hovertext")).to_contain_text("Проба <i>1")
    page.mouse.click(*centre(points.first))
    expect(page.locator("h1")).to_contain_text("Проба <i>1")
