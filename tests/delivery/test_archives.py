import hashlib
import tracemalloc
from io import BytesIO
from zipfile import BadZipFile, ZipFile

import openpyxl
import pytest
from django.core.exceptions import ValidationError

from labtests.delivery import archive
from labtests.delivery.models import Download, Enclosure
from labtests.signatures import keys
from projects.history.models import ImmutableError

from .conftest import unzipped


def site_zip(lab, query="", who="client"):
    return lab.browser(getattr(lab, who)).get(f"/sites/{lab.site.pk}/protocols/archive/{query}")


def register_rows(data):
    head, *rows = openpyxl.load_workbook(BytesIO(data)).active.values
    return {row[0]: dict(zip(head, row, strict=True)) for row in rows}


@pytest.fixture
def history(lab, office):
    """A-1 was replaced by A-3, A-2 is withdrawn, A-4 has no file yet, and B-1 is another client's."""
    first, second = office.issue(number="A-1"), office.issue(number="A-2")
    third = office.issue(number="A-3", replaces=first, reason="=Описка")
    office.withdraw(second)
    office.attach(third, b"one")
    office.attach(third, b"two")
    office.issue(site=lab.other_site, number="B-1")
    office.order(number="A-4")
    return first, second, third


@pytest.mark.parametrize("who", ["client", "engineer"])
def test_a_site_s_archive_holds_what_stands_and_a_register_of_everything(lab, history, who):
    found, authority = unzipped(site_zip(lab, who=who)), keys.authority()
    rows = register_rows(found.pop("Реестр протоколов MOST.xlsx"))
    assert found == {
        "Протокол A-3.pdf": b"%PDF A-3",
        "Протокол A-3.pdf.sig": b"one",
        "Протокол A-3.pdf.2.sig": b"two",
        f"Сертификат лаборатории {authority.serial[:8]}.crt": authority.certificate.encode(),
    }
    shown = ("Состояние", "Выпущен взамен", "Заменён на", "Причина замены или отзыва", "Файл")
    assert {number: tuple(row[title] for title in shown) for number, row in rows.items()} == {
        "A-1": ("Заменён", None, "A-3", "=Описка", None),
        "A-2": ("Отозван", None, None, "Перепутаны пробы", None),
        "A-3": ("Действует", "A-1", None, None, "Протокол A-3.pdf"),
    }
    assert rows["A-3"]["SHA-256 файла"] == hashlib.sha256(b"%PDF A-3").hexdigest()
    assert rows["A-3"]["Подписи по ГОСТ Р 34.10"] == "Директор"


def test_what_no_longer_stands_says_so_in_its_name(lab, history):
    assert [name for name in unzipped(site_zip(lab, "?former=1")) if name.endswith(".pdf")] == [
        "Не действуют/ЗАМЕНЁН Протокол A-1.pdf",
        "Не действуют/ОТОЗВАН Протокол A-2.pdf",
        "Протокол A-3.pdf",
    ]
    assert "ОТОЗВАН Протокол A-2.pdf" in unzipped(lab.browser(lab.client).get(f"/protocols/{history[1].pk}/archive/"))


def test_names_are_safe_and_unique(lab, office):
    lab.site.code = '../"Мост"\n'
    lab.site.save()
    numbers = ["a/1", "A:1", "../../x", "я" * 119 + "1", "я" * 119 + "2"]
    for number in numbers:
        office.attach(office.issue(number=number), number.encode())
    response = site_zip(lab)
    found = unzipped(response)
    assert len({name.casefold() for name in found}) == 2 * len(numbers) + 2
    assert not [name for name in found if set(name) & set('/\\:"\n') or len(name.encode()) > 220]
    assert all(data == b"%PDF " + found[f"{name}.sig"] for name, data in found.items() if name.endswith(".pdf"))
    assert response["Content-Disposition"].endswith("%20____%D0%9C%D0%BE%D1%81%D1%82__.zip")


def test_a_damaged_file_refuses_the_whole_archive_and_is_named(lab, office):
    office.issue(number="1").path.write_bytes(b"other")
    office.attach(office.issue(number="2"), b"signature").path.unlink()
    response = site_zip(lab)
    assert response.status_code == 503
    assert "«Протокол 1.pdf», «Протокол 2.pdf.sig»" in response.text
    assert not Download.objects.exists()


def test_a_file_damaged_during_the_download_leaves_no_archive_that_opens(lab, office):
    office.issue()
    last = office.issue()
    chunks = iter(site_zip(lab).streaming_content)
    received = [next(chunks)]
    last.path.write_bytes(b"other")
    with pytest.raises(ValidationError):
        received.extend(chunks)
    with pytest.raises(BadZipFile):
        ZipFile(BytesIO(b"".join(received)))


def test_the_stream_holds_one_file_at_a_time():
    tracemalloc.start()
    try:
        size = sum(map(len, archive.stream((f"{n}.pdf", bytes(2**20)) for n in range(40))))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert size > 40 * 2**20
    assert peak < 8 * 2**20


def test_every_download_is_logged_for_staff_alone(lab, office):
    protocol, other = office.issue(number="1"), office.issue(number="2")
    browser, page = lab.browser(lab.client), f"/protocols/{protocol.pk}/"
    site = f"/sites/{lab.site.pk}/protocols/"
    for address in (f"{page}file/", f"/protocols/{other.pk}/archive/", f"{site}archive/", f"{site}register/"):
        browser.get(address, REMOTE_ADDR="192.0.2.7")
    assert [(row.user, row.address, row.label) for row in Download.objects.order_by("pk")] == [
        (lab.client, "192.0.2.7", label)
        for label in ("Протокол № 1, PDF", "Протокол № 2, ZIP с подписями", "Архив объекта, документов: 2", "Реестр")
    ]
    engineer = lab.browser(lab.engineer)
    seen = [engineer.get(at).text.count("192.0.2.7") for at in (page, f"{page}downloads/", "/downloads/?by=clients")]
    assert seen == [2, 2, 4]
    assert "192.0.2.7" not in browser.get(page).text + lab.browser(lab.other_engineer).get("/downloads/").text
    for attempt in (Download.objects.first().save, Enclosure.objects.all().delete):
        with pytest.raises(ImmutableError):
            attempt()
