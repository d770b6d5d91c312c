import io
from random import Random

import openpyxl
import pytest

from labtests import journals
from labtests.demo import methods as demo
from labtests.drafts import tidy_journal
from labtests.exchange.format import Choices
from labtests.exchange.readings import content, template
from labtests.exchange.readings.merging import Merge
from labtests.exchange.readings.template import Template
from labtests.gost.methods import METHODS, TESTS, calculate
from labtests.models import Series
from projects.models import Sample

from .helpers import TEMPLATE, effects, load, said, saved, series_of, upload

OEDOMETER = {
    "method": "oedometer",
    "params": {"e0": "0,7", "modulus_range_mpa": ["0,1", 0.2], "find_cv": False},
    "specimens": [
        {
            "params": {"height_mm": 20, "apparatus_calibration": [[0.1, 0.01], [1, 0.1]], "picks": {"p_str": 0.02}},
            "readings": {
                "pressure_mpa": ["0,1", 0.2, 0.3],
                "settlement_mm": [0.21, 0.42, 9],
                "excluded": ["", "", "=1+1"],
            },
        }
    ],
}


def opened(method, series=None):
    return openpyxl.load_workbook(io.BytesIO(Template(METHODS[method], series).write()))


def put(sheet, label, *values):
    [row] = [row for row in sheet.iter_rows() if str(row[0].value).startswith(label)]
    for cell, value in zip(row[2:], values, strict=False):
        cell.value = value


def fill(sheet, rows):
    headings = [cell.value for cell in sheet[2]]
    for number, row in enumerate(rows, start=3):
        for heading, value in row.items():
            sheet.cell(number, headings.index(heading) + 1, value)


@pytest.mark.parametrize("name", TESTS)
def test_a_demonstration_journal_survives_its_template(name):
    journal = demo.of(name).PLANS[0].journal(Random(3))
    series = Series(pk=1, method=name, sample=Sample(number="1-2"))
    series.journal = lambda: {"specimens": []} | journal
    reading = TEMPLATE.read(upload(Template(METHODS[name], series).write()), Choices())
    assert (reading.errors, reading.warnings, reading.questions) == ([], [], [])
    assert all(column.meaning for column in reading.columns)
    [test] = reading.content.tests
    back = Merge(test, {"params": {}, "specimens": []}).journal
    assert Merge(test, tidy_journal(METHODS[name], journal), whole=True).changes == []
    first, second = calculate(journal), calculate(back)
    assert [part.values for part in (second, *second.specimens)] == [
        pytest.approx(part.values, rel=1e-9) for part in (first, *first.specimens)
    ]


def test_a_filled_template_changes_only_what_was_changed(lab):
    series = lab.draft(OEDOMETER)
    data = lab.browser(lab.technician).get(f"/series/{series.pk}/journal.xlsx").getvalue()
    assert effects(load(lab, data, "книга.xlsx")) == ["unchanged"]

    book = openpyxl.load_workbook(io.BytesIO(data))
    assert [cell.data_type for row in book["Отсчёты"] for cell in row if cell.value == "=1+1"] == ["s"]
    fill(book["Отсчёты"], [{}, {"Деформация Δh, мм": 0.62}])
    book["Отсчёты"].delete_rows(5)
    put(book["Параметры"], "Коэффициент пористости", None)
    [after] = series_of(load(lab, saved(book), "книга.xlsx"))
    assert after.pk == series.pk
    assert after.params == {"modulus_range_mpa": ["0,1", 0.2], "find_cv": False}
    assert after.current.result["specimens"][0]["values"]["e_oed_mpa"] == pytest.approx(0.1 * 20 / 0.4)


def test_approved_work_is_not_touched(lab):
    series = lab.approved(OEDOMETER)
    book = opened("oedometer", series)
    fill(book["Отсчёты"], [{"Деформация Δh, мм": 0.3}])
    assert effects(load(lab, saved(book), "книга.xlsx")) == ["kept"]
    assert lab.settle(series).journal() == series.journal()


def test_several_samples_in_one_workbook(lab):
    waiting = journals.start(lab.technician, lab.sample.pk, "direct_shear")
    book = opened("direct_shear")
    assert book["Параметры"].data_validations.count > 3
    put(book["Параметры"], "Лабораторный номер", "П-1", "Н-7")
    put(book["Параметры"], "Выработка", None, "Скв. 3")
    put(book["Параметры"], "Глубина пробы", None, "2,0-2,5")
    put(book["Параметры"], "Начало", "01.03.2024")
    put(book["Параметры"], "Состояние", None, "ВОДОНАС")
    sigma, tau = "Нормальное напряжение σ, МПа", "Касательное напряжение при срезе τ, МПа"
    rows = [
        {"Проба": number if step == 1 else None, "Образец": step, sigma: step / 10, tau: 0.02 + slope * step / 10}
        for number, slope in (("П-1", 1), ("Н-7", 0.5))
        for step in (1, 2, 3)
    ]
    fill(book["Образцы"], rows)
    first, second = series_of(load(lab, saved(book), "срез.xlsx"))
    assert (first.pk, str(first.started_on)) == (waiting.pk, "2024-03-01")
    assert (second.sample.depth, str(second.sample.borehole), second.params) == (
        "2,0–2,5",
        "Скв. 3",
        {"state": "saturated"},
    )
    assert [item.current.result["values"]["phi_deg"] for item in (first, second)] == pytest.approx(
        [45, 26.565], abs=0.001
    )


def test_every_bad_cell_is_named_and_nothing_is_written(lab):
    book = opened("oedometer")
    put(book["Параметры"], "Лабораторный номер", "П-1")
    put(book["Параметры"], "Состояние", "мокрый")
    fill(
        book["Отсчёты"], [{"Давление p, МПа": 100, "Деформация Δh, мм": "о,2"}, {"Проба": "П-5", "Давление p, МПа": 1}]
    )
    assert [error.where for error in load(lab, saved(book), "книга.xlsx").errors] == [
        "лист «Параметры», строка 8, столбец C",
        "лист «Отсчёты», строка 3, столбец D",
        "лист «Отсчёты», строка 3, столбец I",
        "лист «Отсчёты», строка 4",
    ]
    assert not Series.objects.exists()


def test_a_field_test_makes_its_point_once(lab):
    book = opened("blade_pressuremeter")
    put(book["Параметры"], "Выработка", "1")
    put(book["Параметры"], "Глубина пробы", "4")
    fill(book["Отсчёты"], [{"Время t, мин": 0, "Ход лопасти u, мм": 0}])
    for _ in range(2):
        series_of(load(lab, saved(book), "поле.xlsx"))
    assert [(item.number, item.series.count()) for item in Sample.objects.filter(in_situ=True)] == [("ПИ-1", 1)]


def test_a_description_goes_to_the_journal_of_its_state(lab):
    series = lab.draft({"method": "physical", "params": {"rho_g_cm3": 1.9}})
    book = opened("physical")
    put(book["Параметры"], "Лабораторный номер", "П-1")
    weighing = {"№ бюкса": 12, "Масса бюкса, г": 20, "С влажным грунтом, г": 50, "С сухим грунтом, г": 45}
    fill(book["Влажность"], [weighing])
    [after] = series_of(load(lab, saved(book), "книга.xlsx"))
    assert (after.pk, after.params["rho_g_cm3"], after.current.result["values"]["w_pct"]) == (series.pk, 1.9, 20)


def test_a_file_for_another_method_or_site_is_refused(lab):
    data = saved(opened("oedometer", lab.draft(OEDOMETER)))
    other = journals.start(lab.technician, lab.sample.pk, "triaxial")
    assert "импорт начат из журнала" in said(load(lab, data, series=other.pk).errors)
    assert "на этом объекте нет" in said(load(lab, data, series=10**6).errors)


def test_a_calibration_of_another_sample_starts_from_its_first_specimen():
    book = opened("oedometer")
    put(book["Параметры"], "Лабораторный номер", "П-1", "П-2")
    [title] = template.calibrations(METHODS["oedometer"])
    rows = [("П-1", 2, title, 0.1, 0.01), ("П-2", None, None, 0.1, 0.02)]
    fill(
        book["Тарировки"], [dict(zip([cell.value for cell in book["Тарировки"][2]], row, strict=False)) for row in rows]
    )
    assert [list(test.specimens) for test in TEMPLATE.read(upload(saved(book)), Choices()).content.tests] == [[1], [0]]


def test_a_column_that_a_filled_template_has_lost_is_told():
    readings = {"pressure_mpa": [0.1, 0.2, 0.3], "settlement_mm": [0.21, 0.42, 9]}
    test = content.Test(METHODS["oedometer"], "", specimens={0: content.Specimen(readings=readings)})
    [caution] = Merge(test, OEDOMETER, whole=True).cautions
    assert "«Причина исключения» будут удалены" in caution
