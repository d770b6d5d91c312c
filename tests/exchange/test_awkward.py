"""Tables as laboratories keep them, which could be misread without a word."""

from datetime import date

import pytest

from labtests.exchange import flow
from labtests.exchange.format import Choices
from labtests.exchange.statements.headings import sense_of
from labtests.exchange.statements.words import words_of

from .statements import read, upload, xlsx

KEYS = "Лаб. №;Скважина;Глубина, м;"
OEDOMETER = "Компрессионное сжатие\nВысота образца, мм;20\n\n"


def values(data):
    reading = read(data)
    assert (reading.errors, reading.questions) == ([], [])
    return {e.cells["number"]: {sense.field: v for sense, v in e.values.items()} for e in reading.content.samples}


def as_workbook(text):
    return xlsx([line.split(";") for line in text.splitlines()])


def recognised(text, **answers):
    return flow.read(upload(text), None, Choices(answers=answers), use_saved=False)


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        ("Плотность грунта ρd, г/см3", "rho_d_g_cm3"),
        ("Плотность грунта ps", "rho_s_g_cm3"),
        ("Влажность грунта WL, %", "w_l_pct"),
        ("Природная влажность Wn", "w_pct"),
        ("Нижний предел пластичности", "w_p_pct"),
        ("№№ скв.", "borehole"),
        ("Плотность грунта ρdmax", None),
        ("Влажность грунта Wopt, %", None),
        ("Влажность грунта Wtot", None),
        ("Сцепление, 10⁵ Па", None),
        ("Сцепление, 0,1 МПа", None),
        ("Модуль деформации, 10^3 МПа", None),
        ("Удельное сцепление cII, кПа", None),
        ("Угол внутреннего трения φI, град", None),
        ("Коэффициент сжимаемости mv, 1/МПа", None),
        ("Заполнитель|Влажность, %", None),
        ("Стандартное уплотнение|Плотность, г/см3", None),
        ("Абсолютная отметка|УГВ", None),
        ("Абсолютная отметка|подошвы", None),
        ("Подошва слоя|глубина", "bottom"),
        ("Уровень грунтовых вод, м", "water_level_m"),
        ("В конце опыта|Влажность, %", None),
        ("Набухание|Влажность, %", None),
        ("При частичном водонасыщении|Влажность, %", None),
        ("Относительная просадочность при давлении|0,5", None),
    ],
)
def test_a_symbol_a_multiplier_or_a_group_changes_the_meaning(heading, field):
    sense = sense_of([words_of(cell) for cell in heading.split("|")], [])
    assert (sense and sense.field) == field


@pytest.mark.parametrize("save", [str, as_workbook])
def test_each_table_of_a_sheet_is_read_by_its_own_header(save):
    text = (
        f"{KEYS}W, %;WL, %;Модуль деформации\n;;;;;МПа\n1;1;2;20;35;12\n\nТаблица 2\n"
        f"{KEYS}WL, %;W, %;Модуль деформации\n;;;;;кгс/см2\n2;1;3;36;22;100\n"
        f"{KEYS}WL, %;W, %;Модуль деформации\n;;;;;кгс/см2\n3;1;4;37;23;200\n"
        "Скважина;Лаб. №;Сцепление, кПа\n1;1;25\n"
    )
    assert values(save(text)) == {
        "1": {"w_pct": 20, "w_l_pct": 35, "e_mpa": 12, "c_mpa": 0.025},
        "2": {"w_pct": 22, "w_l_pct": 36, "e_mpa": 9.80665},
        "3": {"w_pct": 23, "w_l_pct": 37, "e_mpa": 19.6133},
    }


@pytest.mark.parametrize("units", ["№;№;м;д.е.;%", "Ед. изм.;;м;д.е.;%", "1;2;3;4;5\n;;м;д.е.;%"])
def test_units_in_a_row_of_their_own(units):
    text = f"Лаб. №;Скважина;Глубина;Влажность;Относительная просадочность\n{units}\n7;1;2,0-2,5;0,21;0,2\n"
    assert values(text) == {"7": {"w_pct": 21, "eps_sl": 0.002}}


def test_statistics_under_each_element_are_not_samples_and_a_medium_sand_is():
    text = f"Грунт;ИГЭ;{KEYS}W, %\nСредний песок;1;1;1;2;20\nСреднезернистый песок;1;2;1;3;22\n"
    text += ";1;Среднее;;;21\n;1;;Нормативное значение;;21\n"
    text += "".join(f";;{label};;;2\n" for label in ("Xn", "Кол-во определений", "Ст. откл.", "α=0,85"))
    assert values(text) == {"1": {"w_pct": 20}, "2": {"w_pct": 22}}


def test_a_state_in_a_caption_between_rows_is_asked_about():
    text = f"{KEYS}W, %\n1;1;2;20\n{{}};;;\n2;1;3;28\n"
    assert [question.key for question in read(text.format("После водонасыщения")).questions] == ["soaking"]
    assert [question.key for question in read(f"{KEYS}Состояние;W\n1;1;2;водонасыщенное;28\n").questions] == ["soaking"]
    assert read(text.format("Песок водонасыщенный")).questions == []


@pytest.mark.parametrize(("row", "columns"), [("WL;W;", "DE"), (";;кПа", "F"), ("W;WL;МПа", "")])
def test_other_headings_in_the_midst_of_a_table_are_refused(row, columns):
    errors = read(f"{KEYS}W;WL;c, МПа\n1;1;2;20;30;0,02\n;;;{row}\n2;1;3;35;25;0,5\n").errors
    assert [error.where.partition(" «")[0] for error in errors] == [f"строка 3, столбец {name}" for name in columns]


def test_an_element_written_once_is_asked_about():
    text = f"ИГЭ;{KEYS}W\n1;1;1;2;20\n;2;1;3;22\n2а;3;1;4;21\n;4;1;5;21\n"
    assert [question.key for question in read(text).questions] == ["elements"]
    assert [entry.cells["element"] for entry in read(text, elements="above").content.samples] == ["1", "1", "2а", "2а"]


def test_fractions_among_percents():
    reading = read(f"{KEYS}W;WL\n1;1;2;20;35\n2;1;3;22;36\n3;1;4;0,21;0,35\n")
    places = [[remark.where for remark in remarks] for remarks in (reading.warnings, reading.errors)]
    assert places == [["строка 4, столбец D «W»"], ["строка 4, столбец E «WL»"]]


@pytest.mark.parametrize(
    ("titles", "meaning"),
    [
        (";;;Водонасыщение", "w_pct@saturated"),
        (";;;С предварительным замачиванием", "w_pct@saturated"),
        (";;;Результаты после водонасыщения", "w_pct@saturated"),
        ("Данные о пробе;;;Под водой", "w_pct@saturated"),
        (";;;Не замоченный", "w_pct@natural"),
        (";;;В природном и водонасыщенном состоянии", "w_pct@natural"),
        ("Объект:;;;Мост после ремонта", "w_pct@natural"),
        (";;;Граница текучести", "w_l_pct@natural"),
    ],
)
def test_what_the_row_above_the_headings_says(titles, meaning):
    assert read(f"{titles}\n{KEYS}W, %\n7;1;2;30\n").columns[3].meaning == meaning


@pytest.mark.parametrize("below", ["номер;;", KEYS[:-1]])
def test_headings_typed_over_two_rows(below):
    top = "Лаб.;Скважина;Глубина;" if below.startswith("номер") else KEYS
    assert values(f"{top}Плотность\n{below};сухого грунта\n7;1;2;1,6\n") == {"7": {"rho_d_g_cm3": 1.6}}


def test_a_first_row_without_its_number_is_not_a_row_of_pressures():
    reading = read(f"{KEYS}Давление набухания, МПа\n;Скв. 1;2,0-2,5;0,1\n8;1;3;0,2\n")
    assert (reading.columns[3].meaning, len(reading.content.samples)) == ("p_sw_mpa", 2)


@pytest.mark.parametrize(
    ("text", "sheet", "key"),
    [
        (f"Испытания в водонасыщенном состоянии\n{KEYS}W\n7;1;2;28", "Лист", "soaking"),
        (f"{KEYS}W\n7;1;2;28", "После замачивания", "soaking"),
        (f"{KEYS}W;Примечание\n7;1;2;28;после замачивания", "Лист", "soaking"),
        (f"Срез плашка по плашке\n{KEYS}c, кПа\n7;1;2;8", "Лист", "tests"),
        (f"{KEYS}c, кПа\n7;1;2;20\nНарушенного сложения\n8;1;2;9", "Лист", "tests"),
        (f"{KEYS}Влажность\n7;1;2;3,5", "Лист", "unit:D"),
        (f"{KEYS}WL, д.е.;Содержание органики, %\n7;1;2;0,3;0,5", "Лист", "unit:E"),
        (f"{KEYS}W\n05.01.2024;1;2;20", "Лист", "days:A"),
    ],
    ids=range(8),
)
def test_what_casts_doubt_on_the_plain_reading_is_asked(text, sheet, key):
    data = xlsx([line.split(";") for line in text.splitlines()], names=[sheet])
    assert [question.key for question in read(data).questions] == [key]


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        (0, "#REF!", "ошибка в формуле"),
        (1, "#Н/Д", "ошибка в формуле"),
        (3, date(1900, 1, 18), "в дату"),
        (3, "12\n150", "несколько строк"),
    ],
)
def test_a_spoiled_cell_is_not_a_value(column, cell, cause):
    row = [7, 1, 2, 12]
    row[column] = cell
    (error,) = read(xlsx([f"{KEYS}E, МПа".split(";"), row])).errors
    assert cause in error.message


def test_a_days_number_and_a_zero_moisture_are_warned_of():
    warnings = read(f"{KEYS}W;E, МПа\n5-2;1;2;20;13\n45296;1;2;0;14\n5-3;1;2;21;45424\n").warnings
    places = sorted(warning.where.partition(" «")[0] for warning in warnings)
    assert places == ["строка 3, столбец A", "строка 3, столбец D", "строка 4, столбец E"]


def test_fractions_whose_headings_became_dates():
    sizes = [">10", date(2024, 5, 10), date(2024, 2, 5), "<2"]
    (entry,) = read(xlsx([[*KEYS.split(";")[:3], *sizes], [7, 1, 2, 10, 20, 30, 40]])).content.samples
    assert {sense.span[0]: share for sense, share in entry.values.items()} == {10: 10, 5: 20, 2: 30, 0: 40}


def test_a_decimal_comma_does_not_spill_into_a_blank_last_column():
    (error,) = read("Проба,Скважина,Глубина,W,ρ\n7,1,2,20.5,1.9\n8,1,2,20,2,\n").errors
    assert (error.where, "сдвинуться" in error.message) == ("строка 3", True)


def test_a_list_of_shears_is_not_a_statement():
    text = "Одноплоскостной срез\nОбразец;Нормальное давление, кПа;Сопротивление срезу, кПа\n1;100;60\n2;200;100\n"
    (test,) = recognised(text).content.tests
    assert test.specimens[1].params == {"normal_stress_mpa": 0.2, "shear_stress_mpa": 0.1}


def test_a_gauges_division_in_the_row_of_units():
    (test,) = recognised(OEDOMETER + "Время;Давление;Осадка\nмин;МПа;0,01 мм\n0;0,05;10\n30;0,1;25\n").content.tests
    assert test.specimens[0].readings["settlement_mm"] == [0.1, 0.25]


def test_an_increment_is_not_a_settlement():
    text = OEDOMETER + "Давление;Время;Приращение\nМПа;мин;Осадка, мм\n0,05;10;0,1\n0,1;20;0,12\n"
    (unread,) = recognised(text, method="oedometer").outcome.unread
    assert unread.heading == "Приращение Осадка, мм"


def test_a_sensors_noise_below_zero_is_zero_and_a_real_tension_is_refused():
    text = OEDOMETER + "Время, с;Давление, кПа;Осадка, мм\n0;{};0\n1;50;0,1\n"
    attempt = recognised(text.format("-0,3"))
    assert attempt.content.tests[0].specimens[0].readings["pressure_mpa"] == [0, 0.05]
    assert "записано как 0 в строках 5" in attempt.outcome.warnings[0].message
    assert [error.where for error in recognised(text.format("-5")).outcome.errors] == ["строка 5, столбец B"]


def test_every_bad_reading_is_reported():
    text = OEDOMETER + "Время, с;Давление, кПа;Осадка, мм\n" + "0;50;x\n" * 1001
    assert len(recognised(text).outcome.errors) == 1001
