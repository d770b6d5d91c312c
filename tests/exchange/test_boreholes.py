from datetime import date
from decimal import Decimal

import pytest

from projects import services, strata
from projects.models import Borehole, Element, Sample

from .statements import load, xlsx

HOLES = [
    ["№ скв.", "X", "Y", "Абс. отметка, м", "Глубина, м", "УГВ, м", "Дата"],
    [5, "2 204 310,25", 415200.5, 142.3, 10, 4.2, date(2024, 3, 1)],
]
LAYERS = "Скважина;Подошва, м;ИГЭ;Описание\n5;2;1;Насыпь\n;6,5;2;Суглинок\n"
EXPECTED = [["0,0", "2,0", "1", "Насыпь"], ["2,0", "6,5", "2", "Суглинок"]]


def layers():
    return strata.as_rows(Borehole.objects.get(name="5"))


def test_one_workbook_with_samples_strata_and_boreholes(lab):
    samples = [["Проба", "Скважина", "Глубина"], [7, "Скв. 5", 3]]
    data = xlsx(samples, [line.split(";") for line in LAYERS.split("\n")], HOLES)
    assert load(lab, data).errors == []
    hole = Borehole.objects.get(name="5")
    assert (hole.x_m, hole.elevation_m, hole.depth_m) == (Decimal("2204310.25"), Decimal("142.3"), 10)
    assert (hole.water_level_m, hole.drilled_on, layers()) == (Decimal("4.2"), date(2024, 3, 1), EXPECTED)
    sample = Sample.objects.get(number="7")
    assert (sample.element.name, sample.element_by_hand) == ("2", False)
    assert not load(lab, data).changes


@pytest.mark.parametrize(
    "text",
    [
        "Выработка;Кровля;Подошва;Мощность;ИГЭ;Описание\n5;0;2;2;1;Насыпь\n5;2;6,5;4,5;2;Суглинок\n",
        "Выработка;Мощность слоя, м;ИГЭ;Описание\n5;2;1;Насыпь\n;4,5;2;Суглинок\n",
        "Выработка;Интервал залегания;ИГЭ;Описание\n5;;;\n;0-2;1;Насыпь\n;2,0-6,5;2;Суглинок\n",
        "Скважина;№ слоя;Глубина, м;;ИГЭ;Описание\n;;от;до;;\n5;1;0;2;1;Насыпь\n;2;2;6,5;2;Суглинок\n",
    ],
)
def test_ways_of_writing_strata(lab, text):
    outcome = load(lab, text)
    assert (outcome.errors, layers()) == ([], EXPECTED)
    assert all("по надписям" in warning.message for warning in outcome.warnings)


def test_changed_strata_move_samples_unless_they_were_edited_by_hand(lab):
    load(lab, LAYERS)
    hole = Borehole.objects.get(name="5")
    sample = lab.new_sample(borehole=hole, element=None, depth_m=3)
    load(lab, "Скважина;Подошва;ИГЭ\n5;2;1\n5;4;3\n")
    assert (lab.settle(sample).element.name, layers()[0]) == ("3", EXPECTED[0])
    strata.replace(lab.engineer, hole.pk, EXPECTED, hole.revision)
    (warning,) = load(lab, LAYERS.replace(";2;Суг", ";9;Суг")).warnings
    assert ("вручную" in warning.message, layers()) == (True, EXPECTED)
    assert not Element.objects.filter(name="9").exists()


def test_a_borehole_is_updated_except_where_it_was_edited_by_hand(lab):
    load(lab, xlsx(HOLES))
    hole = Borehole.objects.get(name="5")
    hole.elevation_m = 150
    services.save(lab.technician, hole)
    (warning,) = load(lab, "Скважина;Отметка устья;Глубина\n5;142,3;12\n").warnings
    assert "вручную" in warning.message
    assert (lab.settle(hole).elevation_m, lab.settle(hole).depth_m, lab.settle(hole).water_level_m) == (
        150,
        12,
        Decimal("4.2"),
    )


REFUSED = [
    ("Скважина;Кровля;Подошва\n5;0;3\n5;2;4\n", "строка 3, столбец B", "перекрывает"),
    ("Скважина;Подошва;Мощность\n5;2;2\n5;5;2\n", "строка 3, столбец C", "3,0 м"),
    ("Скважина;Глубина скважины;Подошва\n5;4;5\n", "строка 2, столбец C", "Глубже забоя"),
    ("Скважина;Отметка устья;Подошва\n5;140;2\n5;141;5\n", "строка 3, столбец B", "другое значение"),
    ("Скважина;Глубина;УГВ\n5;10;138\n", "строка 2, столбец C", "ниже забоя"),
    ("Скважина;X;Y\n5;1e30;1\n", "строка 2, столбец B", ""),
    ("Проба;Скважина;Глубина;Глубина скважины\n7;5;12;10\n", "строка 2, столбец C", "Глубже забоя"),
    ("Код;Скважина;Глубина;ИГЭ\nА7;5;2;1\n", "строка 1", "нет столбца «Лабораторный номер»"),
]


def test_refusals(lab):
    for text, where, cause in REFUSED:
        (error,) = load(lab, text).errors
        assert error.where.startswith(where), text
        assert cause in error.message
