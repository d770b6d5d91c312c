import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests import jobs
from labtests.documents import columns
from labtests.documents.description import PAGE_MM
from labtests.elements.models import Exclusion, SiteOptions
from labtests.gost.catalogue import CATALOGUE
from labtests.models import Status
from projects.models import Borehole

from ..journals import physical
from .conftest import PHYSICAL, SHEAR, described, lines, result


def test_the_statement_by_element_has_statistics_and_marks_the_outlier(lab, moist):
    table, excluded = described(lab, "elements").tables
    rows = lines(table)
    assert rows[0] == ["ИГЭ 2а"]
    assert rows[7][:6] == ["Скв. 1", "П-8", "2,0", "", "2а", "45,0*"]
    assert [row[1] for row in rows[8:]] == [
        *("6", "18,0", "22,0", "20,0", "1,41", "0,071"),
        *("19,3", "20,7", "18,8", "21,2"),
    ]
    assert "* исключено из статистики ИГЭ как выброс." in table.notes
    assert [row[1::4] for row in lines(excluded)] == [["П-8", "45,0"]]


def test_a_manual_exclusion_gives_its_reason(lab, moist):
    Exclusion.objects.create(
        series=moist[6], code="w_pct", conditions=PHYSICAL, reason="Замочена", author=lab.engineer, title="w"
    )
    table, excluded = described(lab, "elements").tables
    assert lines(table)[7][5] == "45,0**"
    assert lines(excluded)[0][-1] == f"Замочена ({lab.engineer})"


def test_an_excluded_point_is_said_to_remain_in_its_monolith(lab):
    for specimen in (0, None):
        series = result(lab, {(0, "sigma_mpa"): 0.1, (0, "tau_mpa"): 0.07}, SHEAR)
        target = {"series": series, "specimen": specimen, "code": "shear", "conditions": SHEAR}
        Exclusion.objects.create(**target, reason="Гравий", author=lab.engineer, title="τ")
    assert ["точка учтена" in row[-1] for row in lines(described(lab, "summary").tables[-1])] == [True, False]


def test_samples_go_by_borehole_and_depth_and_conditions_keep_apart(lab):
    for name, depth, w in (("10", 1, 11), ("2", 5, 12), ("2", 3, 13)):
        hole = Borehole.objects.get_or_create(site=lab.site, name=name)[0]
        sample = lab.new_sample(borehole=hole, depth_m=depth, element=None)
        result(lab, {"w_pct": w}, sample=sample)
    result(lab, {"w_pct": 30}, "method=physical;state=saturated", sample=sample)
    result(lab, {"w_pct": 14}, sample=sample)
    assert [[row[0], row[2], *row[5:7]] for row in lines(described(lab, "boreholes").tables[0])] == [
        ["Скв. 2", "3,0", "13,0", "30,0"],
        ["Скв. 2", "3,0", "14,0", ""],
        ["Скв. 2", "5,0", "12,0", ""],
        ["Скв. 10", "1,0", "11,0", ""],
    ]
    assert described(lab, "elements").notes[-1].endswith("не вошедших в ведомость: 3.")


def test_strength_shows_its_points_and_both_procedures(lab):
    for c in (0.02, 0.03, 0.04):
        points = {(at, "sigma_mpa"): sigma for at, sigma in enumerate((0.1, 0.2, 0.3))}
        points |= {(at, "tau_mpa"): 0.4 * sigma + c for (at, _), sigma in points.items()}
        result(lab, points | {"tan_phi": 0.4, "phi_deg": 21.8, "c_mpa": c}, SHEAR)
    rows = lines(described(lab, "elements").tables[0])
    assert [row[5:10] for row in rows[1:3]] == [
        ["0,100", "0,060", "22", "0,020", "0,400"],
        ["0,200", "0,100", "", "", ""],
    ]
    assert [row[3:6] for row in rows if row[0] == "Число определений n"] == [["3"] * 3, ["9"] * 3]
    phi, c = lines(described(lab, "summary").tables[0])[2:]
    assert (phi[4:6], c[4:6]) == (["9", "22"], ["9", "0,030"])
    assert c[1] == "Удельное сцепление, по всем точкам совместно"
    assert "0,020" < c[9] < c[7] < "0,030"
    assert c[8] == c[10] == ""  # strength has no upper design value


def test_unapproved_results_follow_the_setting(lab):
    lab.submitted(physical())
    result(lab, {"c_mpa": 0.02, "tan_phi": 0.4}, SHEAR, sample=lab.sample)
    result(lab, {"w_pct": 99}, status=Status.CANCELLED)
    document = described(lab, "boreholes")
    assert [table.name for table in document.tables] == ["Одноплоскостной срез"]
    assert lines(document.tables[0])[0][-1] == ""  # the name comes from the unapproved test too
    assert dict(document.facts)["Учтены"].endswith("не учтено испытаний: 1.")
    assert document.warning == ""
    SiteOptions.objects.create(site=lab.site, count_unapproved=True)
    document = described(lab, "boreholes")
    assert lines(document.tables[0])[0][5] == "20,0†"
    assert document.warning == "Включены неутверждённые результаты."


def test_further_confidence_levels_are_shown_and_fit_the_page(lab, moist):
    SiteOptions.objects.create(site=lab.site, extra_confidences="0,9; 0,975; 0,98; 0,99")
    table = described(lab, "summary").tables[0]
    assert lines(table)[2][13:15] == ["18,5", "21,5"]  # t = 2.571 at 0.975
    assert sum(table.widths_mm) == pytest.approx(PAGE_MM)


def test_any_number_of_columns_is_dealt_into_tables_that_fit():
    codes = [code for code, item in CATALOGUE.items() if item.group]
    keys = {(PHYSICAL, code) for code in codes}
    keys |= {(f"method=swelling;pressure_mpa={pressure}", "eps_sw") for pressure in range(1, 31)}
    parts = list(columns.parts(keys))
    dealt = [key for part in parts for key in part.keys]
    assert sorted(dealt) == sorted(keys)
    assert [int(conditions.rpartition("=")[2]) for conditions, _ in dealt[-30:]] == list(range(1, 31))
    for part in parts:
        assert sum(part.widths_mm) <= PAGE_MM + 1e-6
        assert min(part.widths_mm[5:]) >= 12


def test_queries_do_not_grow_with_the_site(lab, moist):
    def count():
        jobs.drain()
        with CaptureQueriesContext(connection) as queries:
            described(lab, "elements")
            for page in ("documents", "summary"):
                assert browser.get(f"/sites/{lab.site.pk}/{page}/").status_code == 200
        return len(queries)

    browser = lab.browser(lab.engineer)
    before = count()
    for name in "345":
        result(lab, {"w_pct": 20}, sample=lab.new_sample(element=lab.site.elements.create(name=name)))
    assert count() == before
