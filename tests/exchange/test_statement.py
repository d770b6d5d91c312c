from datetime import date

import pytest

from labtests.exchange.format import Choice
from labtests.exchange.statements.blanks import SHEETS, blank_workbook
from labtests.exchange.statements.senses import Sense

from .statements import read, xlsx

HEADER = "Лаб. №;Выработка;Глубина, м;ИГЭ;Влажность, %;Плотность, г/см3"
CLEAN = f"{HEADER}\n1-1;Скв. 1;2,0-2,5;1а;20,5;1,95\n1-2;Скв. 1;4;2;18;\n"
EXPECTED = [
    (
        {"number": "1-1", "borehole": "Скв. 1", "depth": "2,0-2,5", "element": "1а"},
        {"w_pct@natural": 20.5, "rho_g_cm3@natural": 1.95},
    ),
    ({"number": "1-2", "borehole": "Скв. 1", "depth": "4", "element": "2"}, {"w_pct@natural": 18}),
]
KEYS = ["Проба", "Скважина", "Глубина"]


def contents(data, columns=None, **answers):
    reading = read(data, columns, **answers)
    assert reading.errors == []
    assert all(question.answer for question in reading.questions)
    return [
        (entry.cells, {sense.key: value for sense, value in entry.values.items() if value is not None})
        for entry in reading.content.samples
    ]


@pytest.mark.parametrize(
    "text",
    [
        f"Ведомость\nОбъект:;Мост\nСкважина;1;Глубина;12\n\n{CLEAN}\n;;;;;\nСреднее;;;;19,25;1,95\n1;2;3;5;6;7\n",
        CLEAN.replace(HEADER, "ЛАБОРАТОРНЫЙ НОМЕР;№ скважины;Глубина отбора (м);№ ИГЭ;Природная влаж-ность W;ρ"),
        CLEAN.replace("Влажность, %", "Влажность, д.е.").replace("20,5", "0,205").replace("18;", "0.18;—"),
        CLEAN.replace("г/см3", "кг/м³").replace("1,95", "1 950").replace("20,5", "20,5%"),
        CLEAN.replace(", г/см3", "").replace("1,95", "1950"),
        CLEAN.replace("1-2;", f"{HEADER}\n1-2;"),
        CLEAN.replace("1-2;Скв. 1", "1-2;"),
        CLEAN.replace("1-2;Скв. 1", "1-2;то же"),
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
    ((cells, values),) = contents(xlsx(rows, merges=["D1:F1", "A1:A2"] if merged else []))
    assert cells == {"number": "7", "borehole": "3", "depth": "1.5"}
    assert values == {"w_pct@natural": 20, "w_l_pct@natural": 30, "w_pct@saturated": 26}


GROUPED = [
    [None, None, None, "При природной влажности", None, "После водонасыщения", None],
    [*KEYS, "W", "ρ", "W", "ρ"],
    [7, 1, 2, 20, 1.9, 26, 2.0],
    [1, 2, 3, 4, 5, 6, 7],
]


@pytest.mark.parametrize(
    "rows",
    [
        [row[::-1] for row in GROUPED],
        [[*row[:6], extra, *row[6:]] for row, extra in zip(GROUPED, ["Отметки", "да", "да", None], strict=True)],
    ],
    ids=["reversed", "interrupted"],
)
def test_groups_without_merged_cells_survive_a_reshuffle_with_a_warning(rows):
    ((_, values),) = contents(xlsx(rows))
    assert values == {"w_pct@natural": 20, "rho_g_cm3@natural": 1.9, "w_pct@saturated": 26, "rho_g_cm3@saturated": 2}
    assert "надпис" in read(xlsx(rows)).warnings[0].message


def test_soil_that_dries_on_soaking_casts_doubt_on_the_titles():
    rows = [*GROUPED[:2], *([number, 1, 2, 26, 2.0, 20, 1.9] for number in (7, 8, 9))]
    assert [question.key for question in read(xlsx(rows)).questions] == ["states"]


def test_a_title_is_no_group():
    rows = [[None, None, "Ведомость водонасыщенных грунтов"], [*KEYS, "W"], [1, 1, 1, 20]]
    assert contents(xlsx(rows))[0][1] == {"w_pct@natural": 20}


def test_a_borehole_merged_down_its_rows():
    rows = [KEYS, [1, 5, 1], [2, None, 2], [3, 5, 3]]
    assert [cells["borehole"] for cells, _ in contents(xlsx(rows, merges=["B2:B3"]))] == ["5", "5", "5"]


@pytest.mark.parametrize(
    ("heading", "meaning", "unit"),
    [
        ("Удельное сцепление С, кПа", "c_mpa", "кПа"),
        ("с, МПа", "c_mpa", "МПа"),
        ("Угол внутреннего трения при водонасыщении, град", "phi_deg@saturated", "°"),
        ("Консолидированный быстрый срез|tg φ", "", ""),
        ("Неконсолидированный срез|природной влажности|tg φ", "tan_phi@natural@shear@quick", "д.е."),
        ("Трёхосное сжатие, КД|Сцепление, кгс/см2", "c_mpa@three_axes@drained", "кгс/см²"),
        ("Eoed в интервале 100-200 кПа, МПа", "e_oed_mpa@compression@0.1-0.2", "МПа"),
        ("Модуль деформации, МПа|Ек 0,1-0,2", "e_k_mpa@compression@0.1-0.2", "МПа"),
        ("Модуль деформации, МПа|прир.", "e_mpa@natural", "МПа"),
        ("Компрессионный модуль деформации при 1-2 кгс/см2, МПа", "e_k_mpa@compression@0.098067-0.196133", "МПа"),
        ("Коэффициент сжимаемости, МПа-1", "m0_per_mpa@compression", "1/МПа"),
        ("Предел прочности на одноосное сжатие, МПа|в воздушно-сухом состоянии", "rc_mpa@air_dry", "МПа"),
        ("Относительная просадочность при 0,3 МПа", "eps_sl@0.3", "д.е."),
        ("Свободное набухание, %", "eps_sw0", "%"),
        ("Сопротивление срезу τ, кПа, при σ, МПа|0,1", "tau_mpa@0.1", "кПа"),
        ("Сопротивление срезу при давлении, МПа|0,2", "tau_mpa@0.2", "МПа"),
        ("Физические свойства|W", "w_pct@natural", "%"),
        ("e", "e@natural", "д.е."),
        ("Cu", "", ""),
        ("Модуль деформации Eur, МПа", "", ""),
        ("Угол внутреннего трения|tg φ", "tan_phi", "д.е."),
        ("Модуль деформации 1-2, МПа", "", ""),
        ("Штамп|Модуль деформации, МПа", "", ""),
        ("Расчётное сцепление, МПа", "", ""),
        ("Остаточная прочность|c, МПа", "", ""),
        ("Влажность после среза, %", "", ""),
        ("Компрессия|Влажность, %", "", ""),
        ("Плотность в рыхлом состоянии", "", ""),
    ],
)
def test_what_a_heading_means(heading, meaning, unit):
    first, *lower = heading.split("|")
    value = "20" if meaning.startswith("w_pct") else "0,2"
    text = "\n".join([f"{';'.join(KEYS)};{first}", *(f";;;{cell}" for cell in lower), f"1;1;1;{value}"])
    reading = read(text)
    assert (reading.columns[3].meaning, reading.columns[3].unit) == (meaning, unit)
    assert meaning in ["", *(item.key for item in reading.meanings)]


def test_every_meaning_has_a_key_that_reads_back_and_a_label_of_its_own():
    meanings = read(CLEAN).meanings
    assert all(Sense.of(meaning.key).key == meaning.key for meaning in meanings)
    assert len({meaning.label for meaning in meanings}) == len(meanings)


def test_unknown_headings_are_offered_for_the_user_to_explain():
    text = CLEAN.replace(HEADER, "Код;Место;Z;Слой;Вода;Вес")
    reading = read(text)
    assert "нет столбца «Лабораторный номер»" in reading.errors[0].message
    assert [(column.meaning, column.examples) for column in reading.columns][4] == ("", ["20,5", "18"])
    meanings = ["number", "borehole", "depth", "element", "w_pct@natural", "rho_g_cm3@natural"]
    chosen = {column.key: Choice(meaning) for column, meaning in zip(reading.columns, meanings, strict=True)}
    assert contents(text, chosen) == EXPECTED


def test_a_chosen_unit_prevails_and_a_chosen_blank_leaves_a_column_unread():
    *_, moisture, density = (column.key for column in read(CLEAN).columns)
    chosen = {moisture: Choice(""), density: Choice("rho_g_cm3@saturated", "кг/м³")}
    assert contents(CLEAN.replace("1,95", "1950"), chosen)[0][1] == {"rho_g_cm3@saturated": 1.95}
    assert "не бывает" in read(CLEAN, {moisture: Choice("w_pct@0.1-nan")}).errors[0].message


@pytest.mark.parametrize(
    ("heading", "cell", "key", "answer", "value"),
    [
        ("Влажность, %", 0.205, "unit_D", "д.е.", 20.5),
        ("Влажность", 0.4, "unit_D", "%", 0.4),
        ("Влажность, д.е.", 20.5, "unit_D", "%", 20.5),
        ("Сцепление", 25, "unit_D", "кПа", 0.025),
        ("E", 100, "unit_D", "кгс/см²", 9.80665),
        ("Свободное набухание", 4, "unit_D", "%", 0.04),
        ("Модуль деформации, МПа", "1,250", "comma", "thousands", 1250),
        ("Влажность, %", date(2024, 5, 18), "days_D", "d.m", 18.5),
        ("Плотность", date(1995, 1, 1), "months_D", "m.y", 1.95),
    ],
)
def test_what_reads_in_two_ways_is_asked(heading, cell, key, answer, value):
    data = xlsx([[*KEYS, heading], [7, 1, 1, cell]])
    (question,) = read(data).questions
    assert (question.key, question.answer) == (key.replace("_", ":"), "")
    assert list(contents(data, **{key: answer})[0][1].values()) == [value]


def test_limits_of_plasticity_tell_fractions_by_themselves():
    ((_, values),) = contents("Проба;Скважина;Глубина;W;WL;WP\n1;1;1;0,2;0,3;0,16\n")
    assert list(values.values()) == [20, 30, 16]


def test_numbers_and_depths_that_excel_made_dates_of():
    rows = [KEYS, [date(2024, 1, 5), 1, date(2024, 5, 2)], [date(2013, 1, 1), 1, 3], ["32-1", 1, 4]]
    questions = {question.key: dict(question.options) for question in read(xlsx(rows)).questions}
    assert questions["days:C"] == {"d-m": "2-5", "d.m": "2.5", "m.d": "5.2", "d.0m": "2.05"}
    found = contents(xlsx(rows), days_A="d-m", months_A="m-y", days_C="d.m")
    assert [(cells["number"], cells["depth"]) for cells, _ in found] == [("5-1", "2.5"), ("1-13", "3"), ("32-1", "4")]


def test_a_date_with_slashes_is_asked_unless_another_settles_it():
    text = "Проба;Скважина;Глубина;Дата отбора\n1;1;1;01/02/2024\n"
    assert read(text).questions[0].options == [("dmy", "01.02.2024"), ("mdy", "02.01.2024")]
    assert contents(text, dates_D="dmy")[0][0]["sampled_on"] == "2024-02-01"
    assert contents(text + "2;1;2;01/25/2024\n")[0][0]["sampled_on"] == "2024-01-02"


def test_a_samples_rows_on_two_sheets_are_joined_and_must_agree():
    physical, mechanical = [[*KEYS, "W"], [7, 1, 2, 20]], [["Проба", "Глубина", "E, МПа"], [7, "2,0", 15]]
    assert contents(xlsx(physical, mechanical))[0][1] == {"w_pct@natural": 20, "e_mpa": 15}
    mechanical[1][1] = 3
    (error,) = read(xlsx(physical, mechanical)).errors
    assert error.where.startswith("лист «Лист2», строка 2, столбец B")


def test_the_blank_workbook_is_understood_in_full():
    reading = read(blank_workbook())
    assert len(reading.columns) == sum(len(texts) + len(others) for texts, others in SHEETS.values())
    assert all(column.meaning for column in reading.columns)
    assert [error.where for error in reading.errors] == ["файл"]


@pytest.mark.parametrize(
    ("data", "where", "cause"),
    [
        (HEADER, "файл", "нет ни одной пробы"),
        (CLEAN.replace("Плотность, г/см3", "W"), "столбец F", "то же, что столбец E"),
        (CLEAN.replace("г/см3", "кН/м3"), "столбец F", "не подходит"),
        (CLEAN.replace("Глубина, м", "Глубина, см"), "столбец C", "метры"),
        (CLEAN.replace("20,5", "2о,5"), "строка 2, столбец E", "не число"),
        (CLEAN.replace("20,5", "20;5"), "строка 2", "сдвинуться"),
        (CLEAN.replace("1-2", "1-1"), "строка 3, столбец A", "уже был в строке 2"),
    ],
    ids=lambda value: value if len(value) < 25 else "",
)
def test_a_refusal_names_the_place_and_the_cause(data, where, cause):
    (error,) = read(data).errors
    assert where in error.where
    assert cause in error.message
