"""Tables that look readable, and would give wrong readings if taken at face value."""

from datetime import time, timedelta

import pytest

from .helpers import asked, said, xlsx
from .test_table import read, specimens

HEAD = "Давление, МПа;Осадка, мм\n"
NUMBERED = f"№;{HEAD}1;0,1;0,2\n2;0,2;0,4\n"
READINGS = {"pressure_mpa": [0.1, 0.2], "settlement_mm": [0.2, 0.4]}


def readings(data, **answers):
    return [specimen.readings for specimen in specimens(read(data, **answers))]


@pytest.mark.parametrize(
    ("heading", "first", "second", "minutes"),
    [
        ("Время, ч:мин", "10:30", "09:30", 23 * 60),
        ("Время от начала опыта", "0:00:00", "20:00:00", 20 * 60),
        ("Время, мин:с", "0:00", "30:00", 30),
    ],
)
def test_a_date_beside_the_time_is_counted_once(heading, first, second, minutes):
    data = f"Дата;{heading};Осадка, мм\n01.03.2024;{first};0,1\n02.03.2024;{second};0,2\n"
    assert readings(data)[0]["time_min"] == [0, minutes]


def test_a_dated_time_that_may_be_elapsed_is_not_guessed():
    data = "Дата;Время;Осадка, мм\n01.03.2024;0:00:00;0,1\n02.03.2024;25:00:00;0,2\n"
    assert asked(read(data)) == ["unit:время"]
    assert "Больше 24 часов" in said(read(data, **{"unit:время": "часы"}).errors)


@pytest.mark.parametrize("heading", ["Время", "Время, мин:с"])
def test_minutes_that_excel_took_for_hours(heading):
    data = xlsx(Лист1=[[heading, "Осадка, мм"], [time(0), 0.1], [time(0, 30), 0.2], [timedelta(hours=30), 0.3]])
    [key] = asked(read(data))
    assert readings(data, **{key: "мин:с из Excel"})[0]["time_min"] == [0, 0.5, 30]


@pytest.mark.parametrize(
    ("method", "head", "unread"),
    [
        ("oedometer", "Давление Δp, МПа;Осадка, мм", "Давление Δp, МПа"),
        ("oedometer", "Давление u, МПа;Осадка, мм", "Давление u, МПа"),
        ("oedometer", "√t, мин;Осадка, мм", "√t, мин"),
        ("oedometer", "Поровое;Осадка\nдавление, МПа;Δh, мм", "Поровое давление, МПа"),
        ("direct_shear", "Вертикальная;Срезающая\nдеформация, мм;нагрузка, кН", "Вертикальная деформация, мм"),
    ],
)
def test_another_quantity_under_a_like_heading_stays_unread(method, head, unread):
    columns = read(f"{head}\n0,1;0,2\n0,2;0,4\n", method=method).columns
    assert [column.heading for column in columns if not column.meaning] == [unread]


@pytest.mark.parametrize(
    "data",
    [
        f"{NUMBERED}Σ;0,3;0,6\n",
        f"{NUMBERED};;0,6\n",
        f"{NUMBERED}\nE, МПа;5,2\n",
        f"{HEAD}1;2\n0,1;0,2\n0,2;0,4\n",
        NUMBERED.replace(HEAD, f"{HEAD}1;2;4\n"),
    ],
)
def test_a_row_that_may_be_no_reading_is_asked(data):
    assert asked(read(data)) == ["rows:"]
    assert readings(data, **{"rows:": "skip"}) == [READINGS]
    assert len(readings(data, **{"rows:": "read"})[0]["pressure_mpa"]) == 3


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        (f"{NUMBERED}Ср.;0,15;0,3\n", "4"),
        (f"№;{HEAD}1;0,1;0,2\nПерерыв\n2;0,2;0,4\n", "3"),
        (f"№;{HEAD}1;2;3\n1;0,1;0,2\n№;{HEAD}1;2;3\n2;0,2;0,4\n", "2, 5"),
        (f"Осадка, мм;Канал\n0,1;7\n0,2;7\n\n{NUMBERED}", "2–3"),
    ],
)
def test_what_is_skipped_is_listed(data, lines):
    assert readings(data, blocks="same") == [READINGS]
    assert f"строках {lines}." in said(read(data, blocks="same").warnings)


@pytest.mark.parametrize("rows", ["0,1,0,2\n0,2,0,4\n", "1,0.1,0.2\n2,0.2,0.4\n"])
def test_more_numbers_than_headings_are_asked(rows):
    assert asked(read(f"Pressure (MPa),Settlement (mm)\n{rows}")) == ["surplus"]


def test_a_line_that_lacks_a_cell_is_asked():
    data = "Время, мин;Давление, МПа;Осадка, мм\n0;0,1;0,15\n30;0,2\n"
    assert asked(read(data)) == ["short"]
    assert readings(data, short="last")[0]["pressure_mpa"] == [0.1, 0.2]


@pytest.mark.parametrize(
    "data",
    [
        f"Образец;{HEAD}Опыт 1.1;0,1;0,2\n;0,2;0,4\nОпыт 1.2;0,1;0,2\n;0,2;0,4\n",
        f"{NUMBERED}Образец 2;;;h = 20 мм\n1;0,1;0,2\n2;0,2;0,4\n",
    ],
)
def test_specimens_do_not_run_together(data):
    assert readings(data) == [READINGS] * 2


@pytest.mark.parametrize(("caption", "cause"), [("Проба П-2", "другая проба"), ("Образец 1-2", "по порядку")])
def test_a_caption_that_cannot_be_followed_is_refused(caption, cause):
    [error] = read(f"Проба № П-1\n{NUMBERED}{caption}\n1;0,1;0,3\n").errors
    assert (error.where, cause in error.message) == ("строка 5", True)


def test_the_sample_in_a_title_may_be_repeated():
    data = f"Проба № 12, глубина 2 м\n\nЧто;{HEAD}Проба 12;0,1;0,2\nПроба: 12\nПроба 12;0,2;0,4\n"
    assert (read(data).content.tests[0].number, readings(data)) == ("12", [READINGS])


def test_units_in_cells():
    assert readings("Давление, МПа;Осадка, 0,01 мм\n0,1;20\n0,2;0,4 мм\n") == [READINGS]
    assert asked(read("Время;Осадка, мм\n" + "5 с;0,1\n" * 30 + "30;0,2\n")) == ["unit:время"]
