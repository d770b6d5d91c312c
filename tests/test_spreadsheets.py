from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from labtests.spreadsheets import Book, Cell, Column, as_csv, as_xlsx

COLUMNS = [Column("Проба"), Column("E_{oed}, МПа", "0.1")]
TEXTS = ["=1+1", "+7", "-x", "@SUM(A1)", "{=A1}", "<r>a&b</r>", "a_{b}", "007"]


def test_text_stays_text_and_numbers_stay_numbers():
    rows = [[text, 12.345] for text in TEXTS] + [["a\x00b", Cell(Decimal("-1.5"), link="http://testserver/")], ["", 0]]
    data = as_xlsx("Выборка", COLUMNS, rows)
    assert CalamineWorkbook.from_filelike(BytesIO(data)).get_sheet_by_index(0).to_python() == [
        ["Проба", "Eoed, МПа"],
        *([text, 12.345] for text in TEXTS),
        ["a b", -1.5],
        ["", 0],
    ]
    archive = ZipFile(BytesIO(data))
    sheet = archive.read("xl/worksheets/sheet1.xml").decode()
    assert "<f" not in sheet.replace("<fi", "")
    assert 'state="frozen"' in sheet
    assert 'orientation="landscape"' in sheet
    assert 'formatCode="0.0"' in archive.read("xl/styles.xml").decode()
    assert 'vertAlign val="subscript"' in archive.read("xl/sharedStrings.xml").decode()


def test_sheet_names_are_made_legal_and_unique():
    book = Book()
    for name in ("ИГЭ 1/2", "игэ 1?2", "'", "я" * 40):
        book.sheet(name, [10])
    names = CalamineWorkbook.from_filelike(BytesIO(book.finish())).sheet_names
    assert names == ["ИГЭ 1 2", "игэ 1 2 (2)", "Лист", "я" * 31]


def test_csv_guards_text_but_not_negative_numbers():
    data = as_csv(COLUMNS, [["=1+1", -0.25], [" @x", None], ["a;b", 0]])
    assert data.decode("utf-8-sig").splitlines() == ["Проба;Eoed, МПа", "'=1+1;-0,3", "' @x;", '"a;b";0,0']
