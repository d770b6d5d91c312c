from datetime import date, datetime, time
from decimal import Decimal

import pytest

from labtests.exchange import cells, units


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[("20,5", 20.5), (" 1\xa0950,5 ", 1950.5), ("−0,15", -0.15), ("0,125", 0.125), (1.234, 1.234), ("0", 0)],
        *[("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1,234,567", 1234567), ("'7", 7), ("1,2E-3", 0.0012)],
        *[("—", None), ("н/д", None), ("", None)],
    ],
)
def test_numbers(cell, value):
    assert cells.number(cell) == value


@pytest.mark.parametrize(
    "cell", ["2о", "1,2,3", "<0,1", "nan", "#ДЕЛ/0!", True, date(2024, 2, 1), time(2, 5), "02.май"]
)
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(ValueError, match=r"число|Excel"):
        cells.number(cell)


def test_three_digits_after_a_mark_are_read_by_their_neighbours():
    assert cells.number("1,234", cells.marks_of(["1,234", "0,5"])) == 1.234
    assert cells.number("1,234", cells.marks_of(["1,234", "2,345.5"])) == 1234
    with pytest.raises(cells.AmbiguousError):
        cells.number("1,234", cells.marks_of(["1,234", "0.5"]))


@pytest.mark.parametrize(
    "cell",
    [
        *["14.08.2024", "14.8.24", "2024-08-14T10:00:00Z", "14/08/2024", "8/14/2024", "14 августа 2024 г.", "20240814"],
        *["14-Aug-24", "August 14, 2024", 45518.0, datetime(2024, 8, 14, 10)],  # noqa: DTZ001
    ],
)
def test_dates(cell):
    assert cells.day(cell) == date(2024, 8, 14)


def test_a_date_with_slashes_is_read_by_its_neighbours():
    assert cells.day("01/02/2024", cells.order_of(["01/02/2024", "01/25/2024"])) == date(2024, 1, 2)
    with pytest.raises(cells.AmbiguousError) as caught:
        cells.day("01/02/2024")
    assert caught.value.options == [("dmy", "01.02.2024"), ("mdy", "02.01.2024")]


def test_what_excel_made_a_date_of():
    assert {"1-2", "2-1", "2/24", "1.2"} <= set(cells.before_excel(date(2024, 2, 1)).values())
    assert cells.before_excel("02.май")["d.m"] == "2.5"
    assert cells.before_excel("12-скв") == {}


def test_depths():
    assert cells.depth("от 2,0 до 2,5 м") == (2, Decimal("2.5"))


@pytest.mark.parametrize(
    ("heading", "parts"),
    [
        ("Плотность, г/см 3 ", ("Плотность", "г/см³")),
        ("E при 0,1 МПа, кПа", ("E при 0,1 МПа", "кПа")),
        ("Сцепление (кгс/см2)", ("Сцепление", "кгс/см²")),
        ("m0, МПа-1", ("m0", "1/МПа")),
        ("Время, с", ("Время", "с")),
        ("Сцепление с", ("Сцепление с", "")),
        ("Влажность W%", ("Влажность W", "%")),
        ("Влажность в долях единицы", ("Влажность", "д.е.")),
        ("VerticalPress_kPa", ("VerticalPress", "кПа")),
        ("Скорость, мм/мин", ("Скорость", "мм/мин")),
        ("Температура, °C", ("Температура", "°C")),
    ],
)
def test_a_headings_unit(heading, parts):
    assert units.split_unit(heading) == parts


def test_conversions():
    assert cells.quantity("2", "кгс/см²", "МПа") == 0.196133
    assert cells.quantity("0,205", "д.е.", "%") == cells.quantity("20,5 %", "д.е.", "%") == 20.5
    assert (units.factor("ч", "мин"), units.factor("%", "д. е."), units.factor("мм", "МПа")) == (60, 0.01, None)
