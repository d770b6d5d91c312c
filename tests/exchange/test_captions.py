"""Rows grouped under «ИГЭ-1» or «Скважина 5», with or without such a column."""

from decimal import Decimal

import pytest

from labtests.exchange.statements.captions import caption_of
from projects.models import Borehole, Sample

from .statements import load, read, xlsx

HEADER = "Лаб. №;Глубина;W"


def placed(data, **answers):
    reading = read(data, **answers)
    assert reading.errors == []
    assert all(question.answer for question in reading.questions)
    assert all(sense.state == "natural" for entry in reading.content.samples for sense in entry.values)
    return [(entry.cells.get("borehole"), entry.cells.get("element")) for entry in reading.content.samples]


def table(*lines, header=HEADER):
    """«H» stands for the header, and «*» for a sample."""
    rows = (header if line == "H" else f"П{row};2;20" if line == "*" else line for row, line in enumerate(lines))
    return "\n".join(rows)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("ИГЭ-1", {"element": "1"}),
        ("ИГЭ 2 — Суглинок тугопластичный, с дресвой до 10 %", {"element": "2"}),
        ("игэ № 2 а. Глина", {"element": "2а"}),
        ("ИГЭ 2 с прослоями песка", {"element": "2"}),
        ("ИГЭ-3.1-суглинок", {"element": "3.1"}),
        ("ИГЭ-3-ил", {"element": "3"}),
        ("ИГЭ 1a_t (продолжение)", {"element": "1a_t"}),
        ("ИГЭ б", {"element": "б"}),
        ("Инженерно-геологический элемент № IV", {"element": "IV"}),
        ("Песок мелкий (ИГЭ-4)", {"element": "4"}),
        ("|ИГЭ|7|Супесь", {"element": "7"}),
        ("Скв. № 5 (абс. отм. 123,4)", {"borehole": "5", "elevation_m": "123.4"}),
        ("Скважина:|С-5/21||Отметка устья, м|98,15", {"borehole": "С-5/21", "elevation_m": "98.15"}),
        ("Скважина 5, УГВ 2,5 м (абс. отм. 120,9)", {"borehole": "5"}),
        ("Выработка: шурф 3", {"borehole": "Шурф 3"}),
        ("Скв.1, ИГЭ-2", {"borehole": "1", "element": "2"}),
        ("ИГЭ 1, 2", {"element": ""}),
        ("ИГЭ-1 и ИГЭ-2", {"element": ""}),
        ("ИГЭ не выделен", {}),
        ("Итого по ИГЭ-1", {}),
        ("Скв. 1|П-1|2,0-2,5", {}),
        ("Шурф 4-1|Шурф 4|0,1", {}),
    ],
)
def test_what_a_caption_names(row, expected):
    assert caption_of(row.split("|")) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("H|Скважина 1|*|*|Шурф 1|*", [("1", None), ("1", None), ("Шурф 1", None)]),
        ("Ведомость|Скважина 1||H|*|Скважина 2|H|*", [("1", None), ("2", None)]),
        (";ИГЭ-1 Песок водонасыщенный|H|*|;;ИГЭ-2|*", [(None, "1"), (None, "2")]),
        ("H|;;ИГЭ-1|Суглинок|*|Среднее;;20|Продолжение таблицы|H|*|Составил", [(None, "1"), (None, "1")]),
        ("H|ИГЭ-1|Скв. 1|*|Скв. 2|*|ИГЭ-2|Скв. 1|*", [("1", "1"), ("2", "1"), ("1", "2")]),
        ("H|Скв. 1|ИГЭ-1|*|ИГЭ-2|*|Скв. 2|*|ИГЭ-1|*", [("1", "1"), ("1", "2"), ("2", None), ("2", "1")]),
        ("Скв. 1|H|*|Скв. 2|Лаб. №;W;Глубина|7;20;2|Лаб. №;W|8;20", [("1", None), ("2", None), (None, None)]),
    ],
)
def test_rows_belong_to_the_captions_above_them(lines, expected):
    text = table(*lines.split("|"))
    assert placed(text) == placed(xlsx([line.split(";") for line in text.splitlines()])) == expected


def test_other_words_may_end_a_group():
    text = table("H", "ИГЭ-1", "*", "Насыпной грунт", "*")
    assert [question.key for question in read(text).questions] == ["element:4"]
    assert placed(text, element_4="no") == [(None, "1"), (None, None)]
    assert placed(text, element_4="yes") == [(None, "1"), (None, "1")]


def test_a_column_fills_in_from_a_caption_and_is_asked_about_if_it_disagrees():
    text = table("H", "Скважина 1", "7;2;20;Скв. 1", "Скважина 2", "8;2;20;", "9;2;20;{}", header=f"{HEADER};Скважина")
    assert [hole for hole, _ in placed(text.format("2"))] == ["Скв. 1", "2", "2"]
    assert [question.key for question in read(text.format("3")).questions] == ["borehole"]
    assert [hole for hole, _ in placed(text.format("3"), borehole="column")] == ["Скв. 1", None, "3"]
    assert [hole for hole, _ in placed(text.format("3"), borehole="caption")] == ["Скв. 1", "2", "2"]


def test_a_caption_with_two_names_is_refused_unless_a_column_tells():
    assert [error.where for error in read(table("H", "ИГЭ 1, 2", "*")).errors] == ["строка 2"]
    assert placed(table("H", "ИГЭ 1, 2", "7;2;20;2", header=f"{HEADER};ИГЭ")) == [(None, "2")]


def test_captions_beneath_their_rows_are_refused():
    assert [error.where for error in read(table("H", "*", "ИГЭ-1", "*", "ИГЭ-2")).errors] == ["строка 5"]


def test_a_sheets_name_is_a_caption():
    assert placed(xlsx([HEADER.split(";"), [7, 2, 20]], names=["Скв. 5"])) == [("5", None)]


def test_captions_place_samples_and_strata_and_the_preview_says_so(lab):
    samples = table("H", "Скв. № 5 (абс. отм. 123,4)", "*", "*", "Скважина 6", "ИГЭ-9", "*")
    strata = "Скважина 5\nПодошва;ИГЭ\n1;7\n4;8\nСкважина 6\n3;7"
    outcome = load(lab, xlsx(*([line.split(";") for line in text.splitlines()] for text in (samples, strata))))
    assert outcome.errors == []
    said = "Выработка по надписям: строки 3–4 — 5 (отметка устья 123,4 м); строка 7 — 6."
    assert said in [warning.message for warning in outcome.warnings]
    found = Sample.objects.exclude(pk=lab.sample.pk).order_by("pk").values_list("borehole__name", "element__name")
    assert list(found) == [("5", "8"), ("5", "8"), ("6", "9")]
    assert Borehole.objects.get(name="5").elevation_m == Decimal("123.4")
