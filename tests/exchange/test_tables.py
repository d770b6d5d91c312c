import struct
import zipfile
from datetime import date
from io import BytesIO

import openpyxl
import pytest
import xlsxwriter
import xlwt

from labtests.exchange import limits, tables, workbooks
from labtests.exchange.format import Upload
from labtests.exchange.tables import UnreadableError

ROWS = [["Проба", "Глубина, м", "Грунт"], ["1", "2,5", "Суглинок тяжёлый"], ["2", "3,75", "Глина, серая"]]


@pytest.fixture
def workbook_reader():
    """These tests use the real child process."""


def sheets(data):
    return tables.sheets_of(Upload("file", data.encode() if isinstance(data, str) else data))


def refusal(data, read=sheets):
    with pytest.raises(UnreadableError) as caught:
        read(data)
    return str(caught.value)


def packed(files, method=zipfile.ZIP_DEFLATED):
    data = BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def xlsx(fill, **options):
    data = BytesIO()
    with xlsxwriter.Workbook(data, options) as book:
        fill(book, book.add_worksheet("Лист"))
    return data.getvalue()


def saved(book):
    book.save(data := BytesIO())
    return data.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    content = (
        f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body><office:spreadsheet>'
        f'<table:table table:name="Лист">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return packed({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866", "koi8-r", "mac-cyrillic"]
)
@pytest.mark.parametrize("case", [str, str.upper])
def test_the_encoding_is_found(encoding, case):
    text = case("\r\n".join(";".join(row) for row in ROWS))
    assert tables.text_of(text.encode(encoding)) == text


@pytest.mark.parametrize("separator", [";", "\t", "|"])
@pytest.mark.parametrize("title", [[], ["Ведомость, объект 5, 2024", "", "Заказчик: завод, цех"]])
def test_the_separator_is_found_among_decimal_commas(separator, title):
    (sheet,) = sheets("\n".join([*title, *(separator.join(row) for row in ROWS)]))
    assert sheet.rows[len(title) :] == ROWS


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("h, мм;p, кПа\n1,5;2,5\n", ["1,5", "2,5"]),
        ("h,p,грунт\n1.5,2,глина; серая\n3,4,песок; мелкий\n", ["3", "4", "песок; мелкий"]),
        ('h,p\n"1,5","2,5"\n', ["1,5", "2,5"]),
        ('a;b\n1;"две\nстроки"\n', ["1", "две\nстроки"]),
        ("sep=,\na,b\n1;2,3\n", ["1;2", "3"]),
        ("Прибор 5\n t   h\n 0   1,5\n10   2,5\n", ["10", "2,5"]),
        ("a;b\r1;2\r", ["1", "2"]),
    ],
)
def test_other_texts(text, last):
    assert sheets(text)[0].rows[-1] == last


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "пуст"),
        ("Проба;Глина\n1;2\n".encode() + b"\xff", "Строка 3: посторонний байт"),
        (b"a;b\n1;\x002\n", "Строка 2: посторонний байт"),
        ('a;b\n1;"2\n3;4\n', "Строка 2: кавычка"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "не таблица"),
        ("<html><table><tr><td>1,5</td></tr></table>", "веб-страница или XML"),
        ('<?xml version="1.0"?><Workbook/>'.encode("utf-16"), "веб-страница или XML"),
        (b"PK\x03\x04 broken", "повреждена"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "повреждена"),
        (packed({"word/document.xml": ""}), "Word"),
        ("a;b\n" * (limits.MAX_ROWS + 1), "250\xa0000 строк"),
        (";" * limits.MAX_COLUMNS, "1\xa0000 столбцов"),
        ((";" * 999 + "\n") * 5001, "5\xa0000\xa0000 ячеек"),
    ],
    ids=lambda value: "" if len(value) > 30 else None,
)
def test_a_refusal_names_the_cause(data, cause):
    assert cause in refusal(data)


def test_a_file_is_parsed_once():
    upload = Upload("file", b"a;b")
    assert tables.sheets_of(upload)[0] is tables.sheets_of(upload)[0]


def test_xlsx_cells_are_what_the_user_sees():
    def fill(book, sheet):
        formats = [book.add_format({"num_format": code}) for code in ("0.0%", '0.0"%"', "dd.mm.yyyy", 9)]
        for column, value in enumerate([0.188, 18.8, date(2024, 3, 1), 1]):
            sheet.write(1, column + 1, value, formats[column])
        sheet.write_formula("B3", "=1/0", None, "#DIV/0!")
        sheet.write_formula("C3", "=2*3", None, 6)
        sheet.write_formula("D3", "=2*4")
        sheet.write_formula("F4", "=NA()", None, "#N/A")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("C:C", options={"hidden": True})
        sheet.merge_range("A1:C1", "Шапка")
        sheet.write("B1", "Прежняя")
        draft = book.add_worksheet("Черновик")
        draft.write(0, 0, 1)
        draft.hide()

    upload = Upload("file", xlsx(fill, date_1904=True))
    (sheet,) = tables.sheets_of(upload)
    assert sheet.rows[1:] == [
        ["", "18.8%", 18.8, date(2024, 3, 1), "100%", ""],
        ["", "#DIV/0!", 6, "#формула не вычислена", "", ""],
        ["", "", "", "", "", "#N/A"],
    ]
    assert sheet.merged == [((0, 0), (0, 2))]
    assert sheet.rows[0][:3] == ["Шапка", "", ""]
    rows, columns, draft = tables.hidden_parts(upload)
    assert rows.message == "Скрытые строки прочитаны наравне с остальными: 3."
    assert columns.message == "Скрытые столбцы прочитаны наравне с остальными: C."
    assert (draft.where, "не прочитан" in draft.message) == ("лист «Черновик»", True)


def test_a_formula_without_a_stored_result_is_not_a_blank():
    book = openpyxl.Workbook()
    book.active.append([1, "=A1*2"])
    assert sheets(saved(book))[0].rows == [[1, "#формула не вычислена"]]


def test_xls_cells_are_what_the_user_sees():
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet, percent = book.add_sheet("Лист"), xlwt.easyxf(num_format_str="0.0%")
    for column, value in enumerate([0.25, 0.5, 0.123456789]):
        sheet.write(0, column, value, percent)
    sheet.write(1, 0, date(2024, 3, 1), xlwt.easyxf(num_format_str="dd.mm.yyyy"))
    sheet.row(1).set_cell_error(1, "#DIV/0!")
    sheet.write(1, 2, 0.25)
    sheet.row(1).hidden = sheet.col(2).hidden = True
    (read,) = sheets(saved(book))
    assert read.rows == [["25%", "50%", "12.3456789%"], [date(2024, 3, 1), "#DIV/0!", 0.25]]
    assert (read.hidden_rows, read.hidden_columns) == ([1], [2])


def test_a_formulas_zero_in_an_xls_from_libreoffice_may_be_a_text():
    book = xlwt.Workbook()
    book.owner = "Calc"
    book.add_sheet("Лист").write(0, 0, xlwt.Formula('"-"'))
    data = saved(book).replace(b"\3\0\0\0\0\0\xff\xff", bytes(8))
    assert sheets(data)[0].rows == [[0]]
    assert "как ods" in sheets(data.replace(b"Calc   ", b"\4\0\0Calc"))[0].rows[0][0]


def test_ods_percentages_typed_as_numbers_and_a_comment_on_a_blank():
    number = '<table:table-cell office:value-type="float" office:value="{}"><text:p>22,5%</text:p></table:table-cell>'
    blank = '<table:table-cell table:formula="of:=T(1)"><office:annotation><text:p>12</text:p></office:annotation>'
    cells = f"{blank}<text:p/></table:table-cell>{number.format(0.225)}{number.format(22.5)}"
    assert sheets(ods(f"<table:table-row>{cells}</table:table-row>"))[0].rows == [["", "22.5%", 22.5]]


def test_ods_cells_are_what_the_user_sees():
    (sheet,) = sheets(
        ods(
            '<table:table-column/><table:table-column table:visibility="collapse"/>'
            '<table:table-row><table:table-cell table:number-columns-spanned="2" office:value-type="string">'
            "<text:p>Шапка</text:p></table:table-cell><table:covered-table-cell/></table:table-row>"
            '<table:table-row table:number-rows-repeated="2" table:visibility="collapse">'
            '<table:table-cell table:number-columns-repeated="2" office:value-type="percentage" office:value="0.188"/>'
            '<table:table-cell table:number-columns-repeated="16000"/></table:table-row><table:table-row>'
            '<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="" '
            'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
            '<table:table-cell table:formula="of:=2"/><table:table-cell table:formula="of:=T(1)"><text:p/>'
            '</table:table-cell></table:table-row><table:table-row table:number-rows-repeated="1000000">'
            '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
        )
    )
    assert [row[:2] for row in sheet.rows] == [
        ["Шапка", ""],
        *[["18.8%", "18.8%"]] * 2,
        ["#DIV/0!", "#формула не вычислена"],
    ]
    assert (sheet.cell(3, 2), sheet.merged, sheet.hidden_rows) == ("", [((0, 0), (0, 1))], [1, 2])
    assert sheet.hidden_columns == [1]


@pytest.mark.parametrize(
    ("address", "cause"),
    [("XFD1048576", "слишком велика"), ("CA1000000", "слишком велика"), ("B300000", "до ячейки B300000")],
)
def test_one_far_cell_is_refused(address, cause):
    message = refusal(xlsx(lambda book, sheet: [sheet.write(place, 1) for place in ("A1", address)]))
    assert cause in message
    assert workbooks.STRAY_CELL in message


def test_repeated_rows_are_counted_before_they_are_made():
    cell = '<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    rows = f'<table:table-row table:number-rows-repeated="200000">{cell}</table:table-row>'
    assert "5\xa0000\xa0000 ячеек" in refusal(ods(rows))


def test_members_have_their_names_without_litter():
    data = packed({"Опыт/": "", "Опыт/a.log": "1", "__MACOSX/._a": "", "Thumbs.db": "", "ZZZZZ\\b.log": "2"})
    data = data.replace(b"ZZZZZ", "Сдвиг".encode("cp866"))
    assert tables.members(data) == [Upload("Опыт/a.log", b"1"), Upload("Сдвиг/b.log", b"2")]
    assert tables.member_names(data) == ["Опыт/a.log", "Сдвиг/b.log"]


def test_archives_past_the_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(limits, "MAX_MEMBERS", 3)
    large = packed({"a": bytes(2**21)})
    assert "больше 1 МБ" in refusal(large, tables.members)
    assert "повреждена" in refusal(large.replace(struct.pack("<I", 2**21), struct.pack("<I", 10)), tables.members)
    assert "больше 3 файлов" in refusal(packed(dict.fromkeys("abcd", "")), tables.members)
    assert "обычный ZIP" in refusal(packed({"a": "1"}, zipfile.ZIP_BZIP2), tables.members)
