import subprocess

from playwright.sync_api import expect

from ..conftest import PASSWORD
from .conftest import cell, paste

# The peaks are 0.28, 0.44 and 0.6 kN on 40 cm²: τ = 0.4σ + 0.03, and arctg 0.4 is 21.8°.
SERIES = [
    ["l, мм", "Q, кН"] * 3,
    ["0", "0", "0", "0", "0", "0"],
    ["1,0", "0,2", "1,0", "0,3", "1.0", "0.4"],
    ["2,0", "0,28", "2,0", "0,44", "2.0", "0.6"],
    ["3,0", "0,25", "3,0", "0,41", "3.0", "0.55"],
]


def test_from_pasted_readings_to_the_clients_signed_protocol(office, tmp_path):
    technician = office.page_of("technician")
    office.new_journal(technician, "Одноплоскостной срез", element="7")
    technician.get_by_label("Диаметр, образец 1").click()
    paste(technician, [["71,4"] * 3, ["35"] * 3, ["0,4", "0,8", "1,2"]])
    cell(technician, 0, 0).click()
    paste(technician, SERIES)
    technician.get_by_role("button", name="Разложить по образцам").click()
    expect(technician.locator("[data-code=phi_deg]")).to_contain_text("22°")
    expect(technician.locator("#result .plot svg.main-svg").first).to_be_visible()
    technician.get_by_role("button", name="Отправить на проверку").click()
    expect(technician.get_by_role("alert")).to_contain_text("Укажите даты")
    technician.get_by_label("Окончание испытания").fill(technician.get_by_label("Начало испытания").input_value())
    technician.get_by_role("button", name="Отправить на проверку").click()
    expect(technician.locator("h1")).to_contain_text("На проверке")

    head = office.page_of("head")
    head.locator("section", has_text="Ждут проверки").get_by_role("link", name="Одноплоскостной срез").click()
    head.get_by_label("Ваш пароль для подписи").fill(PASSWORD)
    head.get_by_role("button", name="Утвердить и подписать").click()
    expect(head.get_by_role("link", name="Скачать PDF")).to_be_visible()

    engineer = office.page_of("engineer")
    for link in ("MOST", "ИГЭ", "ИГЭ 7"):
        engineer.get_by_role("link", name=link, exact=True).first.click()
    by_monolith = engineer.locator("[data-key=shear_by_monolith]")
    expect(by_monolith).to_contain_text("n = 1")
    expect(by_monolith.locator("td b")).to_have_text(["22", "0,400", "0,030"])

    client = office.page_of("client")
    link = client.get_by_role("link", name="Скачать PDF")
    with client.expect_download() as download:
        link.click()
    download.value.save_as(tmp_path / "protocol.pdf")
    verdict = subprocess.run(["pdfsig", tmp_path / "protocol.pdf"], capture_output=True, text=True).stdout
    assert "Signature is Valid" in verdict
    assert "Имя head" in verdict

    rival = office.page_of("rival")
    expect(rival.get_by_text("Выпущенных протоколов пока нет")).to_be_visible()
    assert rival.goto(link.get_attribute("href")).status == 404
