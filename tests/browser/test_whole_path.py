import subprocess

import pytest
from playwright.sync_api import expect

from ..conftest import PASSWORD
from .conftest import cell, paste, save_form

# The peaks are 0.28, 0.44 and 0.6 kN on 40 cm²: τ = 0.4σ + 0.03, and arctg 0.4 is 21.8°.
SERIES = [
    ["l, мм", "Q, кН"] * 3,
    ["0", "0", "0", "0", "0", "0"],
    ["1,0", "0,2", "1,0", "0,3", "1.0", "0.4"],
    ["2,0", "0,28", "2,0", "0,44", "2.0", "0.6"],
    ["3,0", "0,25", "3,0", "0,41", "3.0", "0.55"],
]


def order(office):
    page = office.page_of("head")
    page.goto(office.site)
    page.get_by_role("link", name="Добавить списком").click()
    cell(page, 0, 0).click()
    paste(page, [[f"Заказ-{number}", "Скв. 40", number, "нен", "7"] for number in (1, 2, 3)])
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
    return page


def enter(page):
    page.get_by_role("row", name="Одноплоскостной срез MOST · Заказ-1").get_by_role("button", name="Начать").click()
    expect(page.locator("#result .findings")).to_be_visible()
    page.get_by_label("Диаметр, образец 1").click()
    paste(page, [["71,4"] * 3, ["35"] * 3, ["0,4", "0,8", "1,2"]])
    cell(page, 0, 0).click()
    paste(page, SERIES)
    page.get_by_role("button", name="Разложить по образцам").click()
    expect(page.locator("[data-code=phi_deg]")).to_contain_text("22°")
    expect(page.locator("#result .plot svg.main-svg").first).to_be_visible()
    page.get_by_role("button", name="Отправить на проверку").click()
    expect(page.get_by_role("alert")).to_contain_text("Укажите даты")
    page.get_by_label("Окончание испытания").fill(page.get_by_label("Начало испытания").input_value())
    submit(page)


def submit(page):
    page.get_by_role("button", name="Отправить на проверку").click()
    expect(page.locator("h1")).to_contain_text("На проверке")


def take_back(page, remark):
    page.goto("/")
    page.locator("section", has_text="Возвращены на доработку").get_by_role("link", name="Одноплоскостной срез").click()
    expect(page.get_by_text(remark)).to_be_visible()
    expect(page.locator("[data-code=phi_deg]")).to_contain_text("22°")


def sign(page, button):
    page.get_by_label("Ваш пароль для подписи").fill(PASSWORD)
    page.get_by_role("button", name=button).click()
    expect(page.get_by_role("link", name="Исправить", exact=True)).to_be_visible()


def output(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout


def qr_code(pdf):
    output("pdftoppm", "-r", "150", "-gray", pdf, pdf.with_suffix(""))
    (address,) = set(output("zbarimg", "--quiet", "--raw", "--nodbus", *pdf.parent.glob("*.pgm")).split())
    return address


@pytest.mark.slow
def test_from_an_order_to_a_superseded_protocol(office, tmp_path):
    head, technician = order(office), office.page_of("technician")
    enter(technician)

    head.goto("/")
    head.locator("section", has_text="Ждут проверки").get_by_role("link", name="Одноплоскостной срез").last.click()
    head.get_by_text("Вернуть на доработку").click()
    head.get_by_label("Что исправить").fill("Запишите условия в помещении")
    head.get_by_role("button", name="Вернуть", exact=True).click()
    expect(head.locator("h1")).to_contain_text("Возвращено")
    series = head.url

    take_back(technician, "Запишите условия в помещении")
    technician.get_by_label("Условия в помещении").fill("21 °C")
    submit(technician)

    head.goto(series)
    expect(head.locator(".difference", has_text="Условия в помещении")).to_contain_text("21 °C")
    head.get_by_role("button", name="Только утвердить").click()
    sign(head, "Подписать протокол")

    engineer = office.page_of("engineer")
    for link in ("MOST", "ИГЭ", "ИГЭ 7"):
        engineer.get_by_role("link", name=link, exact=True).first.click()
    by_monolith = engineer.locator("[data-key=shear_by_monolith]")
    expect(by_monolith).to_contain_text("n = 1")
    expect(by_monolith.locator("td b")).to_have_text(["22", "0,400", "0,030"])

    client, first = office.page_of("client"), tmp_path / "first.pdf"
    link = client.get_by_role("row", name="Заказ-1").get_by_role("link", name="PDF")
    with client.expect_download() as download:
        link.click()
    download.value.save_as(first)
    verdict = output("pdfsig", first)
    assert ("Signature is Valid" in verdict, "Имя head" in verdict) == (True, True)
    rival = office.page_of("rival")
    expect(rival.get_by_text("Действующих протоколов пока нет")).to_be_visible()
    assert rival.goto(link.get_attribute("href")).status == 404

    stranger, address = office.window(), qr_code(first)
    assert address.startswith(f"{office.url}/v/")
    stranger.goto(address)
    expect(stranger.locator(".state b")).to_have_text("Протокол действует")

    head.get_by_role("link", name="Исправить", exact=True).click()
    head.get_by_label("Причина исправления").fill("Неверна нормальная нагрузка")
    head.get_by_role("button", name="Начать исправление").click()
    expect(head.locator("h1")).to_contain_text("исправляется")

    # With the loads doubled, tg φ = 0.2 and φ = 11.3°.
    take_back(technician, "Неверна нормальная нагрузка")
    technician.get_by_label("Диаметр, образец 1").click()
    paste(technician, [["71,4"] * 3, ["35"] * 3, ["0,8", "1,6", "2,4"]])
    expect(technician.locator("[data-code=phi_deg]")).to_contain_text("11°")
    submit(technician)
    head.goto(series)
    sign(head, "Утвердить и подписать")

    stranger.reload()
    expect(stranger.locator(".state b")).to_contain_text("Протокол заменён документом")
    stranger.get_by_label("Файл PDF").set_input_files(first)
    stranger.get_by_role("button", name="Проверить файл").click()
    expect(stranger.get_by_role("alert")).to_contain_text("Файл подлинный, но больше не действует")
    client.reload()
    expect(client.locator("section", has_text="Больше не действуют")).to_contain_text("Неверна нормальная нагрузка")
