from datetime import date
from io import BytesIO

import pytest
import xlsxwriter

from labtests.exchange.statement import read_statement

HEADER = "Лаб. №;Выработка;Глубина, м;ИГЭ;Влажность, %;Плотность, г/см3"
CLEAN = f"{HEADER}\n1-1;Скв. 1;2,0-2,5;1а;20,5;1,95\n1-2;Скв. 1;4;2;18;\n"
EXPECTED = [
    (
        {"number": "1-1", "borehole": "Скв. 1", "depth": "2,0-2,5", "element": "1а"},
        {"natural": {"w_pct": 20.5, "rho_g_cm3": 1.95}},
    ),
    ({"number": "1-2", "borehole": "Скв. 1", "depth": "4", "element": "2"}, {"natural": {"w_pct": 18}}),
]


def contents(data):
    statement = read_statement(data.encode() if isinstance(data, str) else data)
    assert statement.errors == []
    return [(entry.cells, entry.measured) for entry in statement.entries]


def workbook(rows, merges=()):
    data = BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "dd.mm.yyyy"}) as book:
        sheet = book.add_worksheet("Ведомость")
        for area in merges:
            sheet.merge_range(area, "")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866"])
@pytest.mark.parametrize("separator", [";", "\t"])
def test_encodings_and_separators(encoding, separator):
    assert contents(CLEAN.replace(";", separator).replace("\n", "\r\n").encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        f"Ведомость\nОбъект:;Мост\n\n{CLEAN}\n;;;;;\nСреднее;;;;19,25;1,95\n1;2;3;5;6;7\n",
        CLEAN.replace(HEADER, "ЛАБОРАТОРНЫЙ НОМЕР;№ скважины;Глубина отбора (м);№ ИГЭ;Природная влаж-ность W;ρ"),
        CLEAN.replace("Влажность, %", "Влажность, д.е.").replace("20,5", "0,205").replace("18;", "0.18;—"),
        CLEAN.replace("г/см3", "кг/м³").replace("1,95", "1 950").replace("20,5", "20,5%"),
        CLEAN.replace("1-2;", f"{HEADER}\n1-2;"),
    ],
)
def test_other_ways_of_writing_the_same(text):
    assert contents(text) == EXPECTED


@pytest.mark.parametrize("merged", [True, False])
def test_a_two_level_header_with_a_saturated_group(merged):
    rows = [
        ["Лаб. №", "Скважина", "Глубина", "Влажность, %", None, None, "После водонасыщения"],
        [None, None, None, "природная", "на границе текучести", "гигроскопическая", "Влажность, %"],
        [7, 3, 1.5, 20, 30, 2, 26],
    ]
    ((cells, measured),) = contents(workbook(rows, ["D1:F1", "A1:A2"] if merged else []))
    assert cells == {"number": "7", "borehole": "3", "depth": "1.5"}
    assert measured == {"natural": {"w_pct": 20, "w_l_pct": 30}, "saturated": {"w_pct": 26}}


def test_a_borehole_merged_down_its_rows():
    rows = [["Проба", "Скважина", "Глубина"], [1, 5, 1], [2, None, 2]]
    assert [cells["borehole"] for cells, _ in contents(workbook(rows, ["B2:B3"]))] == ["5", "5"]


def test_unread_columns_are_listed():
    statement = read_statement(CLEAN.replace("Плотность, г/см3", "Плотность в рыхлом состоянии").encode())
    assert "F «Плотность в рыхлом состоянии»" in statement.warnings[0].message
    assert statement.entries[0].measured == {"natural": {"w_pct": 20.5}}


@pytest.mark.parametrize(
    ("data", "where", "cause"),
    [
        (b"", "файл", "пуст"),
        (b"PK\x03\x04 broken", "файл", "повреждена"),
        (b"%PDF-1.7 \xff\xfe\x00", "файл", "Не найден заголовок"),
        (CLEAN.encode().replace(b"1-2", b"1\xff2"), "файл", "Строка 3: посторонний байт"),
        (HEADER, "файл", "нет ни одной пробы"),
        (CLEAN.replace("1а", '"1а'), "файл", "Строка 2: кавычка"),
        (CLEAN.replace("Выработка", "Место"), "строка 1", "нет столбца «Выработка»"),
        (CLEAN.replace("Плотность, г/см3", "W"), "столбец F", "то же, что столбец E"),
        (CLEAN.replace("г/см3", "кН/м3"), "столбец F", "не подходит"),
        (CLEAN.replace("20,5", "2о,5"), "строка 2, столбец E", "не число"),
        (CLEAN.replace("20,5", "20;5"), "строка 2", "сдвинуться"),
        (CLEAN.replace("20,5", "0,205").replace("18", "0,18"), "столбец E", "меньше единицы"),
        (workbook([["Проба", "Скважина", "Глубина"], [date(2024, 1, 2), 1, 1]]), "строка 2, столбец A", "в дату"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_a_refusal_names_the_place_and_the_cause(data, where, cause):
    (error,) = read_statement(data.encode() if isinstance(data, str) else data).errors
    assert where in error.where
    assert cause in error.message
