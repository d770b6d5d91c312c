import re
import subprocess
from io import BytesIO

import docx
import pytest
from python_calamine import CalamineWorkbook

from labtests.documents import formats, making
from labtests.documents.description import Document, Table, heading, words
from labtests.documents.formats import pdf
from labtests.documents.models import Export
from labtests.elements.computing import compute_element

from .conftest import described, result

AWKWARD = "=1+1 <b>_{x}&"


def text_of_pdf(data):
    return subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=data, capture_output=True, check=True
    ).stdout.decode()


@pytest.fixture
def document(lab, moist):
    lab.site.is_synthetic = True
    lab.site.save()
    result(lab, {"w_l_pct": 31.26}, sample=lab.new_sample(number=AWKWARD, depth_m=1))
    return described(lab, "elements")


def test_xlsx_holds_unrounded_numbers(document):
    book = CalamineWorkbook.from_filelike(BytesIO(formats.write(document, "xlsx")))
    rows = book.get_sheet_by_name("Физические свойства").to_python()
    assert "синтетические" in rows[1][0]
    assert rows[6][:7] == ["Скв. 1", AWKWARD, 1, "", "2а", "", 31.26]
    assert rows[13][5] == 45
    assert next(row[5] for row in rows if "отклонение" in row[0]) == pytest.approx(2**0.5)


def test_docx_holds_the_same_table(document):
    file = docx.Document(BytesIO(formats.write(document, "docx")))
    rows = [[cell.text for cell in row.cells] for row in file.tables[0].rows]
    assert rows[1][:7] == ["Выработка", "Лаб. №", "от", "до", "ИГЭ", "w,\n%", "wL,\n%"]
    assert rows[3][:7] == ["Скв. 1", AWKWARD, "1,0", "", "2а", "", "31,3"]
    assert rows[10][5] == "45,0*"
    assert "синтетические" in file.sections[0].header.paragraphs[0].text


def test_a_long_pdf_loses_no_row_between_its_chunks(monkeypatch):
    monkeypatch.setattr(pdf, "CELLS_AT_ONCE", 32)  # less than a page, so that a chunk must also grow
    tables = [
        Table(
            name, name, [100], [[heading("Шапка")]], [[words(f"{name}{n}.")] for n in range(70)], notes=[f"Под {name}"]
        )
        for name in "AB"
    ]
    shares = []
    text = text_of_pdf(formats.write(Document(AWKWARD, "Объект", "Внимание", [], tables, []), "pdf", shares.append))
    assert re.findall(r"[AB]\d+\.|Под [AB]", text) == [
        piece for name in "AB" for piece in (*(f"{name}{n}." for n in range(70)), f"Под {name}")
    ]
    pages = text.split("\f")[:-1]
    for number, page in enumerate(pages, start=1):
        assert all(piece in page for piece in (f"Страница {number} из {len(pages)}", "Шапка", "Внимание"))
    assert (text.count(AWKWARD), text.count("Конец документа")) == (1, 1)
    assert len(shares) > 1
    assert shares == sorted(shares)


def test_a_file_is_ordered_made_and_later_called_old(lab, moist):
    browser, url = lab.browser(lab.engineer), f"/sites/{lab.site.pk}/documents/"
    assert "Выберите документ" in browser.post(url, {"subject": "elements", "format": "os"}, follow=True).text
    assert "В очереди" in browser.post(url, {"subject": "elements", "format": "xlsx"}, follow=True).text
    first = lab.settle(Export.objects.get())
    assert "Скачать" in browser.get(url).text
    assert browser.get(first.get_absolute_url()).getvalue() == first.path.read_bytes()
    result(lab, {"w_pct": 20})
    assert "Данные изменились" in browser.get(url).text
    second = lab.settle(making.order(lab.engineer, lab.site.pk, "elements", "xlsx"))
    assert "Данные изменились" not in browser.get(url).text
    assert not first.path.exists()
    second.path.unlink()
    assert "Сформируйте его заново" in browser.get(second.get_absolute_url(), follow=True).text


def test_failed_statistics_refuse_the_document(lab, moist):
    compute_element.request(lab.element.pk)
    compute_element.owed().update(lease_until=None)
    export = lab.settle(making.order(lab.engineer, lab.site.pk, "summary", "xlsx"))
    assert (export.sha256, export.refusal[:36]) == ("", "Расчёт статистики ИГЭ 2а не удался, ")
