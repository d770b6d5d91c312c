import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labtests import jobs
from labtests.assigning.moves import Target, reassign
from labtests.elements.report import element_report
from labtests.exchange.importing import import_statement
from projects.history.models import Change
from projects.models import Element, Sample, Site

from ..journals import physical

HEADER = "Лаб. №;Выработка;Глубина;ИГЭ;W;WL;WP;ρ;ρs;Коэффициент пористости\n"
TWO = HEADER + "7;1;2;2a;20;30;16;1,92;2,72;0,70\n8;Шурф 1;1;2а;22;30;16;;;\n"


def load(lab, text, code="MOST"):
    report = import_statement(lab.head, code, "ведомость.csv", text.encode())
    jobs.drain()
    return report


def test_an_upload_creates_records_properties_and_statistics(lab):
    upload = {"file": SimpleUploadedFile("ведомость.csv", TWO.encode("cp1251", "ignore").replace(b";;s;", b";r;rs;"))}
    report = lab.browser(lab.technician).post(f"/sites/{lab.site.pk}/import/", upload).context["report"]
    assert (report.created, report.samples, report.boreholes, report.warnings) == (2, 3, 2, [])
    jobs.drain()
    assert Sample.objects.get(number="7").properties.name == "Суглинок тяжёлый тугопластичный"
    assert element_report(lab.head, lab.site)["2а"]["w_pct"]["normative"] == 21


def test_the_same_file_twice_changes_nothing(lab):
    load(lab, TWO)
    count = Change.objects.count()
    assert load(lab, TWO).warnings == []
    assert Change.objects.count() == count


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


def test_a_changed_file_updates_and_recomputes(lab):
    load(lab, TWO)
    load(lab, TWO.replace(";22;", ";26;"))
    assert element_report(lab.head, lab.site)["2а"]["w_pct"]["normative"] == 23


def test_the_laboratorys_own_work_is_left_alone(lab):
    series = lab.approved(physical())
    report = load(lab, HEADER + "П-1;1;9;2а;25;30;16;;;\n")
    assert len(report.warnings) == 2
    assert (lab.settle(series).params["w_pct"], lab.settle(lab.sample).depth_m) == (20, 2)


def test_every_bad_cell_is_reported_and_not_even_the_site_is_made(lab):
    report = load(lab, TWO + "9;;x;1;20;30;16;1920;;\n7;1;1;1;;;;;;\n", code="NEW")
    places = ["строка 4, столбец B", "строка 4, столбец C", "строка 4, столбец H", "строка 5, столбец A"]
    assert [error.where.partition(" «")[0] for error in report.errors] == places
    assert not Site.objects.filter(code="NEW").exists()


def test_a_derived_value_that_is_not_ours_is_a_warning(lab):
    (warning,) = load(lab, TWO.replace("0,70", "0,85")).warnings
    assert "В файле 0,85" in warning.message
    assert "0,70" in warning.message


def test_a_grading_names_a_sand_and_its_blank_fines_are_left_undivided(lab):
    header = "Проба;Скважина;Глубина;> 2 мм;2-0,5;0,5-0,25;0,25-0,1;0,1-0,05;0,05-0,002;менее 0,002\n"
    assert load(lab, header + "5;1;1;;20;40;30;10;;\n").errors == []
    properties = Sample.objects.get(number="5").properties
    assert properties.name.startswith("Песок средней крупности")
    assert properties.values["coarser_025_pct"] == 60
    assert "sand_pct" not in properties.values
