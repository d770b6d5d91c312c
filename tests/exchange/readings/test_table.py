import csv
import io
from datetime import datetime, time, timedelta

import pytest
import xlwt
from odf import opendocument, table, text

from labtests.exchange.format import Choice, Choices

from .helpers import TABLE, asked, effects, load, said, series_of, upload, xlsx

HEAD = ["Время t, мин", "Давление p, МПа", "Деформация Δh, мм"]
ROWS = [[0, 0.1, 0.15], [30, 0.1, 0.2], [60, 0.2, 0.35], [1200, 0.2, 0.4]]
CLEAN = {"time_min": [0, 30, 60, 1200], "pressure_mpa": [0.1, 0.1, 0.2, 0.2], "settlement_mm": [0.15, 0.2, 0.35, 0.4]}
START = datetime(2024, 3, 1, 9)  # noqa: DTZ001


def written(rows, separator=";", mark=",", encoding="utf-8"):
    output = io.StringIO()
    spelled = ([str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows)
    csv.writer(output, delimiter=separator).writerows(spelled)
    return output.getvalue().encode(encoding, "replace")


def xls(rows):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Лист1")
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell)
    book.save(output)
    return output.getvalue()


def ods(rows):
    book, sheet, output = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Лист1"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row:
            number = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
            line.addElement(place := table.TableCell(**number))
            place.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.write(output)
    return output.getvalue()


def column(index, heading, change):
    return [[*row[:index], heading if row is HEAD else change(row[index]), *row[index + 1 :]] for row in (HEAD, *ROWS)]


def moment(minutes):
    return START + timedelta(minutes=minutes)


def read(data, columns=None, **answers):
    return TABLE.read(upload(data), Choices(columns or {}, {"method": "oedometer"} | answers))


def specimens(reading):
    assert (reading.errors, asked(reading)) == ([], [])
    [test] = reading.content.tests
    return [test.specimens[index] for index in sorted(test.specimens)]


WAYS = {
    "clean": lambda: written([HEAD, *ROWS], ",", "."),
    "semicolons": lambda: written([HEAD, *ROWS]),
    "quoted commas": lambda: written([HEAD, *ROWS], ","),
    "tabs in UTF-16": lambda: written([HEAD, *ROWS], "\t", encoding="utf-16"),
    "byte-order mark": lambda: written([HEAD, *ROWS], encoding="utf-8-sig"),
    "Windows-1251": lambda: written([HEAD, *ROWS], encoding="cp1251"),
    "xlsx": lambda: xlsx(Лист1=[HEAD, *ROWS]),
    "xls": lambda: xls([HEAD, *ROWS]),
    "ods": lambda: ods([HEAD, *ROWS]),
    "spaces in numbers": lambda: written(column(0, HEAD[0], lambda t: f"{t:_}".replace("_", "\xa0"))),
    "titles, blanks and totals": lambda: written(
        [
            ["Журнал испытания"],
            [],
            HEAD,
            [1, 2, 3],
            *ROWS[:2],
            [],
            *ROWS[2:],
            ["Итого", "", 1.1],
            ["Исполнитель", "лаборант"],
        ]
    ),
    "units in a second row": lambda: written([["Время", "Давление", "Осадка"], ["мин", "МПа", "(мм)"], *ROWS]),
    "merged headings": lambda: xlsx(
        ["A1:A2", "B1:C1"], Лист1=[["Время, мин", "Показания"], [None, "давление, МПа", "осадка, мм"], *ROWS]
    ),
    "other words": lambda: written([["ВРЕМЯ (МИН)", "Bертикальное давление [МПа]", "осадка образца в мм"], *ROWS]),
    "symbols": lambda: written([["t, мин", "P, МПа", "Δh, мм"], *ROWS]),
    "keys": lambda: written([list(CLEAN), *ROWS]),
    "English": lambda: written([["Time (min)", "Pressure (MPa)", "Settlement (mm)"], *ROWS]),
    "dashes": lambda: written([[*HEAD, "Поправка прибора, мм"], *([*row, "—"] for row in ROWS)]),
    "kPa": lambda: written(column(1, "Давление, кПа", lambda p: round(1000 * p))),
    "kgf/cm²": lambda: written(column(1, "Давление, кгс/см2", lambda p: p / 0.0980665)),
    "units in cells": lambda: written(column(1, "Давление", lambda p: f"{1000 * p:.0f} кПа")),
    "µm": lambda: written(column(2, "Деформация, мкм", lambda mm: round(1000 * mm))),
    "divisions": lambda: written(column(2, "Деформация, 0,01 мм", lambda mm: round(100 * mm))),
    "seconds": lambda: written(column(0, "Время, с", lambda t: 60 * t)),
    "hours": lambda: written(column(0, "Время, ч", lambda t: t / 60)),
    "stopwatch": lambda: written(column(0, "Время", lambda t: f"{t // 60}:{t % 60:02}:00")),
    "date-times": lambda: written(column(0, "Дата и время", lambda t: f"{moment(t):%d.%m.%Y %H:%M}")),
    "ISO date-times": lambda: written(column(0, "Время", lambda t: moment(t).isoformat())),
    "Excel's date-times": lambda: xlsx(Лист1=column(0, "Время", moment)),
    "Excel's serial numbers": lambda: written(column(0, "Дата и время", lambda t: 45352.375 + t / 1440)),
    "Excel's durations": lambda: xlsx(Лист1=column(0, "Время", lambda t: timedelta(minutes=t))),
    "a date beside the time": lambda: xlsx(
        Лист1=[["Дата", "Время", *HEAD[1:]], *([moment(t).date(), moment(t).time(), *rest] for t, *rest in ROWS)]
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_way_of_saving_gives_the_same_readings(way):
    data = WAYS[way]()
    assert TABLE.fit(upload(data)) > 0.5
    assert [specimen.readings for specimen in specimens(read(data))] == [CLEAN]


@pytest.mark.parametrize(
    ("rows", "key", "answer", "expected"),
    [
        (column(1, "Давление", lambda p: 1000 * p), "unit:давление", "кПа", {}),
        (column(2, "Деформация, дел.", lambda mm: 100 * mm), "unit:деформация, дел.", "0,01 мм", {}),
        (column(0, "Время", lambda t: f"{t}:00"), "unit:время", "мин:с", {}),
        (column(0, "Время", lambda t: f"{9 + t // 600}:{t % 60:02}:00"), "unit:время", "часы", {"time_min": [0, 30]}),
    ],
)
def test_a_missing_unit_is_asked(rows, key, answer, expected):
    data = written(rows[:3] if expected else rows)
    assert asked(read(data)) == [key]
    [specimen] = specimens(read(data, **{key: answer}))
    assert specimen.readings.items() >= (expected or CLEAN).items()


def test_a_number_that_reads_two_ways_is_asked():
    data = 'Время (с),Деформация (мкм)\n0,0\n60,"1,250"\n'
    assert asked(read(data)) == ["comma"]
    assert specimens(read(data, comma="thousands"))[0].readings["settlement_mm"] == [0, 1.25]


def test_midnight_is_crossed_but_a_night_is_not_guessed():
    def clock(*times):
        return read(xlsx(Лист1=[["Время суток", HEAD[2]], *([at, 0.1] for at in times)]))

    assert specimens(clock(time(23, 50), time(0, 20)))[0].readings["time_min"] == [0, 30]
    assert "строка 3, столбец A: Время идёт назад" in said(clock(time(17), time(9)).errors)


def test_the_method_is_asked_unless_the_file_tells_it():
    assert asked(TABLE.read(upload(written([HEAD, *ROWS])), Choices())) == ["method"]
    titled = TABLE.read(upload(written([["Компрессионное сжатие"], HEAD, *ROWS])), Choices())
    assert titled.content.tests[0].method.name == "oedometer"


def test_a_strain_is_not_taken_for_a_deformation():
    reading = read(written(column(2, "Деформация, %", lambda mm: 4 * mm)))
    assert [item.heading for item in reading.columns if not item.meaning] == ["Деформация, %"]


def test_a_loggers_channels_go_through_the_mapping():
    data = written([["CH0", "CH1", "CH2", "CH3"], *([60 * t, 1000 * p, 7, mm] for t, p, mm in ROWS)], "\t", ".")
    keys = [item.key for item in TABLE.read(upload(data), Choices()).columns]
    chosen = [("time_min", "с"), ("pressure_mpa", "кПа"), None, ("settlement_mm", "мм")]
    columns = {key: Choice(f"oedometer:readings.{it[0]}", it[1]) for key, it in zip(keys, chosen, strict=True) if it}
    assert specimens(TABLE.read(upload(data), Choices(columns)))[0].readings == CLEAN


def test_a_wandering_pressure_becomes_steps_when_the_user_says_so():
    pressures = [0, 40, 99.6, 100.4, 100, 99.6, 130, 170, 200.4, 199.2, 200.8, 199.6]
    data = written([["Давление, кПа", HEAD[2]], *([p, row / 8] for row, p in enumerate(pressures))])
    assert asked(read(data)) == ["steps"]
    reading = read(data, steps="nominal")
    assert specimens(reading)[0].readings == {
        "pressure_mpa": [0] + [0.1] * 4 + [0.2] * 4,
        "settlement_mm": [row / 8 for row in (0, 2, 3, 4, 5, 8, 9, 10, 11)],
    }
    assert "№ 2, 7–8" in said(reading.warnings)


PAIR = ["Деформация среза, мм", "Нагрузка, Н"]
CURVES = [[[0, 0], [1.5, 200], [3, 250]], [[0, 0], [1.5, 400]]]
SHEARS = {
    "stacked": [["Образец", *PAIR], *([n, *row] for n in (1, 2) for row in CURVES[n - 1])],
    "named once": [["№ образца", *PAIR], ["а", 0, 0], ["", 1.5, 200], ["", 3, 250], ["б", 0, 0], ["", 1.5, 400]],
    "under captions": [["Образец 1"], PAIR, *CURVES[0], [], ["Образец 2"], PAIR, *CURVES[1]],
    "side by side": [PAIR * 2, [0, 0, 0, 0], [1.5, 200, 1.5, 400], [3, 250]],
    "under group headings": [
        ["Образец 1", "", "Образец 2", ""],
        PAIR * 2,
        [0, 0, 0, 0],
        [1.5, 200, 1.5, 400],
        [3, 250],
    ],
    "one column shared": [[PAIR[0], PAIR[1], ""], ["", "обр. 1", "обр. 2"], [0, 0, 0], [1.5, 200, 400], [3, 250, "-"]],
}


@pytest.mark.parametrize("layout", [*SHEARS, "sheets"])
def test_specimens_however_they_are_laid_out(layout):
    sheets = {f"Образец_{n}": [PAIR, *CURVES[n - 1]] for n in (2, 1)}
    data = written(SHEARS[layout]) if layout in SHEARS else xlsx(**sheets)
    assert [specimen.readings for specimen in specimens(read(data, method="direct_shear"))] == [
        {"displacement_mm": [0, 1.5, 3], "shear_force_kn": [0, 0.2, 0.25]},
        {"displacement_mm": [0, 1.5], "shear_force_kn": [0, 0.4]},
    ]


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (lambda: written([[*HEAD, "Давление, кПа"], *([*row, 100] for row in ROWS)]), "repeated"),
        (lambda: written([HEAD, *ROWS, HEAD, *ROWS]), "blocks"),
        (lambda: xlsx(Первый=[HEAD, *ROWS], Второй=[HEAD, *ROWS]), "sheets"),
    ],
)
def test_what_may_be_another_specimen_is_asked(data, key):
    assert asked(read(data())) == [key]


def test_a_list_of_specimens():
    data = written([["σ, кПа", "Диаметр, мм"], [100, 71.4], [200, 71.4]])
    assert [specimen.params for specimen in specimens(read(data, method="direct_shear"))] == [
        {"normal_stress_mpa": sigma, "diameter_mm": 71.4} for sigma in (0.1, 0.2)
    ]


def test_a_table_becomes_a_draft_and_follows_its_file(lab):
    above = [["Компрессионное сжатие"], ["Проба", "П-1"], ["Высота образца, мм", 20], []]
    data = written([*above, HEAD, *ROWS])
    outcome = load(lab, data, "опыт.csv")
    [series] = series_of(outcome)
    assert (series.sample, series.source) == (lab.sample, "опыт.csv")
    assert "10,0" in outcome.items[0].detail
    assert effects(load(lab, data, "копия.csv")) == ["unchanged"]
    [after] = series_of(load(lab, data.replace(b"0,4", b"0,6"), "опыт.csv"))
    assert (after.pk, after.current.result["specimens"][0]["values"]["e_oed_mpa"]) == (series.pk, pytest.approx(5))


def test_the_preview_tells_why_nothing_is_computed(lab):
    outcome = load(lab, written([HEAD, *ROWS]), method="oedometer")
    assert effects(outcome) == ["created"]
    assert "Расчёт не выполнен. Образец 1, «Высота»" in said(outcome.warnings)


def test_gauges_numbered_under_one_heading():
    data = written([["Давление, МПа", "Индикатор, мм", ""], ["", 1, 2], [0, 1.5, 2.5], [0.1, 1.7, 2.8]])
    assert specimens(read(data))[0].readings == {
        "pressure_mpa": [0, 0.1],
        "gauge_1_mm": [1.5, 1.7],
        "gauge_2_mm": [2.5, 2.8],
    }


def test_a_statement_is_left_to_its_own_format(shared):
    assert TABLE.fit(upload((shared / "data/statement.xlsx").read_bytes())) < 0.1
