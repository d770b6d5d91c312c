from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from labtests import journals, review
from labtests.assigning.moves import Target, reassign
from labtests.documents import formats, making
from labtests.elements.report import element_report
from labtests.models import Series, Status
from labtests.orders import services as orders
from labtests.orders.models import Order
from projects import services
from projects.history import chain, replay
from projects.history.models import Change
from projects.models import Element, Sample, Site

from ..journals import physical, stresses
from .statements import load

HEADER = "Лаб. №;Выработка;Глубина;ИГЭ;W;WL;WP;ρ;ρs;Коэффициент пористости\n"
TWO = HEADER + "7;1;2;2a;20;30;16;1,92;2,72;0,70\n8;Шурф 1;1;2а;22;30;16;;;\n"
KEYS = "Проба;Скважина;Глубина;ИГЭ"


def test_a_file_creates_records_then_changes_only_what_changed_in_it(lab):
    outcome = load(lab, TWO)
    assert (outcome.counts["Пробы"], outcome.counts["Выработки"], outcome.warnings) == (
        {"created": 2},
        {"created": 1},
        [],
    )
    assert all(item.record.pk for item in outcome.items)
    assert Sample.objects.get(number="7").properties.name == "Суглинок тяжёлый тугопластичный"
    assert element_report(lab.head, lab.site)["2а"]["w_pct"]["normative"] == 21

    count, outcome = Change.objects.count(), load(lab, TWO)
    assert ({item.effect for item in outcome.items}, outcome.warnings) == ({"unchanged"}, [])
    assert Change.objects.count() == count

    outcome = load(lab, TWO.replace(";22;", ";26;"))
    assert [item.detail for item in outcome.items if item.effect == "changed"] == ["w: 22 → 26"]
    assert element_report(lab.head, lab.site)["2а"]["w_pct"]["normative"] == 23
    assert [*replay.faults(), *chain.faults()] == []


@pytest.mark.parametrize("to", ["new", "none", "stratum"])
def test_the_same_file_does_not_undo_a_reassignment(lab, to):
    load(lab, TWO)
    reassign(lab.engineer, lab.site, [Sample.objects.get(number="7").pk], Target(to, name="3"))
    count = Change.objects.count()
    (warning,) = load(lab, TWO).warnings
    assert warning.where == "строка 2, столбец D «ИГЭ»"
    assert ("отнесена к ИГЭ 3" if to == "new" else "оставлена без ИГЭ") in warning.message
    assert Change.objects.count() == count


def test_only_a_sample_that_never_had_an_element_takes_the_files(lab):
    load(lab, TWO.replace(";2a;", ";;"))
    load(lab, TWO.replace(";2a;", ";4;").replace(";2а;", ";5;"))
    assert [Sample.objects.get(number=number).element.name for number in "78"] == ["4", "2а"]
    assert not Element.objects.filter(name="5").exists()


def test_a_file_with_fewer_columns_keeps_the_rest_and_needs_no_depth(lab):
    load(lab, TWO)
    outcome = load(lab, "Проба;ρ\n8;1,83\n")
    assert outcome.ok
    assert Sample.objects.get(number="8").properties.values["rho_d_g_cm3"] == pytest.approx(1.5)
    assert [error.message.split("«")[1][:7] for error in load(lab, "Проба;ρ\n9;1,8\n10;1,8\n").errors] == [
        "Выработ",
        "Глубина",
    ]


def test_a_field_edited_by_hand_is_kept_through_later_imports(lab):
    load(lab, TWO)
    load(lab, TWO.replace("7;1;2;", "7;1;3;"))
    sample = Sample.objects.get(number="7")
    assert sample.depth_m == 3
    sample.depth_m = Decimal("3.5")
    services.save(lab.technician, sample)
    for depth, hole in (("3", "2"), ("4-5", "1")):
        (warning,) = load(lab, TWO.replace("7;1;2;", f"7;{hole};{depth};")).warnings[:1]
        assert "исправленное вручную «3,5»" in warning.message
        assert (lab.settle(sample).depth, lab.settle(sample).borehole.name) == ("3,5", hole)


def test_the_laboratorys_own_work_is_left_alone(lab):
    series = lab.approved(physical())
    outcome = load(lab, HEADER + "П-1;9;9;2а;25;30;16;;;\n")
    assert ([item.effect for item in outcome.items], len(outcome.warnings)) == (["kept", "kept"], 2)
    assert (lab.settle(series).params["w_pct"], lab.settle(lab.sample).depth_m) == (20, 2)


def test_imported_results_fulfil_an_order(lab):
    tests = {"physical": [lab.sample.pk]}
    order = orders.save(
        lab.technician, Order(site=lab.site, placed_on=date(2024, 3, 1), due_on=date(2024, 4, 1), tests=tests)
    )
    load(lab, "Проба;W\nП-1;20\n")
    assert list(order.cells.values_list("series", "stage")) == [(Series.objects.get().pk, "done")]


def test_a_page_opened_before_a_file_moved_the_sample_cannot_approve(lab):
    series = lab.submitted(stresses())
    assert load(lab, "Проба;Глубина\nП-1;4\n").imported
    with pytest.raises(ValidationError):
        review.approve(lab.head, series.pk, series.inputs_version)


def test_imported_properties_under_an_approved_test_stay(lab):
    load(lab, TWO)
    series = lab.approved(stresses(structure="undisturbed"), Sample.objects.get(number="7"))
    outcome = load(lab, TWO.replace(";20;", ";25;").replace(";22;", ";26;"))
    assert outcome.counts["Физические свойства"] == {"kept": 1, "changed": 1}
    assert lab.settle(series).status == Status.APPROVED


def test_our_own_reports_are_not_taken_for_measurements(lab):
    load(lab, TWO)
    files = [formats.write(making.describe(lab.site.pk, subject)[0], "xlsx") for subject in ("boreholes", "elements")]
    for data in (*files, lab.browser(lab.head).get("/query/result.csv?column=borehole&column=w_pct").getvalue()):
        (error,) = load(lab, data, lab.other_site).errors
        assert "сформировал GruntWeb" in error.message


def test_every_bad_cell_is_reported_and_not_even_the_site_is_made(lab):
    outcome = load(lab, TWO + "9;;x;1;20;30;16;1920;;\n7;1;1;1;;;;;;\n10;1;2-1;1;x;;;;;\n", Site(code="NEW", name="N"))
    places = [(4, "B"), (4, "C"), (4, "H"), (5, "A"), (6, "C"), (6, "E")]
    found = sorted(error.where.partition(" «")[0] for error in outcome.errors)
    assert found == [f"строка {row}, столбец {column}" for row, column in places]
    assert not Site.objects.filter(code="NEW").exists()


def test_a_derived_value_that_is_not_ours_is_a_warning(lab):
    (warning,) = load(lab, TWO.replace("0,70", "0,85")).warnings
    assert "В файле 0,85" in warning.message
    assert "0,70" in warning.message


def test_a_grading_names_a_sand_and_its_blank_fines_are_left_undivided(lab):
    header = "Проба;Скважина;Глубина;> 2 мм;2-0,5;0,5-0,25;0,25-0,1;0,1-0,05;0,05-0,002;менее 0,002\n"
    assert load(lab, header + "5;1;1;;20;40;30;10;;\n6;1;1;1;20;40;30;5;3;1\n").errors == []
    properties = Sample.objects.get(number="5").properties
    assert properties.name.startswith("Песок средней крупности")
    assert properties.values["coarser_025_pct"] == 60
    assert "sand_pct" not in properties.values
    assert load(lab, header + "9;1;1;;20;400;30;10;;\n").errors[0].where.startswith("строка 2, столбец F")


def test_shear_points_become_a_journal_once_their_conditions_are_known(lab):
    text = f"{KEYS};Сопротивление срезу, кПа, при σ, МПа;;\n;;;;0,1;0,2;0,3\n7;1;2;2а;70;120;170\n"
    assert [question.key for question in load(lab, text).open_questions] == ["shear"]
    assert load(lab, text, shear="quick@saturated").warnings == []
    series = Series.objects.get(method="direct_shear")
    assert (series.status, series.params) == ("imported", {"state": "saturated", "scheme": "unconsolidated_quick"})
    values = series.calculation.result["values"]
    assert (values["tan_phi"], values["c_mpa"]) == pytest.approx((0.5, 0.02))
    assert not load(lab, text, shear="quick@saturated").changes


def test_reported_values_are_pooled_only_with_their_like(lab):
    lab.approved(stresses())
    header = f"{KEYS};Сложение;φ, град;c, кПа;Срез КД, природной влажности: c, кПа;Срез КД, природной влажности: tg φ"
    header += ";Eoed, МПа;Eoed 0,1-0,2 МПа, МПа\n"
    rows = [f"{number};1;{number};2а;ненар;45;20;30;0,5;{number};10" for number in range(1, 8)]
    assert load(lab, header + "\n".join(rows)).errors == []
    report = element_report(lab.head, lab.site)["2а"]
    unstated, stated = (report[f"shear_by_monolith@reported@{key}"] for key in ("no_scheme@no_state", "drained@shear"))
    assert (unstated["n"], stated["n"], report["shear_by_monolith"]["n"]) == (7, 7, 1)
    assert (unstated["tan_phi"], stated["tan_phi"], stated["c_mpa"]) == pytest.approx((1, 0.5, 0.03))
    assert report["e_oed_mpa@no_pressure@reported@no_state@compression"]["normative"] == 4
    assert report["e_oed_mpa@reported@no_state@compression"]["normative"] == 10


def test_a_reported_value_is_never_started_edited_or_sent_for_signing(lab):
    load(lab, f"{KEYS};WL;WP;Свободное набухание, д.е.\nП-1;1;2;2а;50;25;0,2\n")
    series = Series.objects.get(method="reported")
    assert "набух" not in lab.sample.properties.name
    browser = lab.browser(lab.technician)
    assert "расчёт не выполнялся" in browser.get(series.get_absolute_url()).text
    assert 'value="reported"' not in browser.get(lab.sample.get_absolute_url()).text
    with pytest.raises(ValidationError, match="Такого метода"):
        journals.start(lab.technician, lab.sample.pk, "reported")
    review.send_back(lab.head, series.pk, "Ошибка в ведомости")
    with pytest.raises(ValidationError, match="не измерены здесь"):
        lab.save(series, series.journal())
    series.status = Status.SUBMITTED
    with pytest.raises(ValidationError, match="не измерены здесь"):
        series.save()
    review.cancel(lab.technician, series.pk)
    assert not series.characteristics.exists()


def test_an_impossible_reported_value_names_its_cell(lab):
    rows = "7;1;2;1;20;1;;\n8;1;2;1;;;3;\n9;1;2;1;0;;;0\n"
    errors = load(lab, f"{KEYS};φ, град;tg φ;Коэффициент Пуассона;c, кПа\n{rows}").errors
    assert [error.where.partition(" «")[0] for error in errors] == [
        "строка 2, столбец F",
        "строка 3, столбец G",
        "строка 4, столбец H",
    ]
