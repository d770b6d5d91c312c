import csv
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from labtests import journals, review
from labtests.elements.models import Exclusion
from labtests.models import Characteristic
from labtests.query import files
from projects.models import Borehole, Element, Sample

from ..conftest import DATES
from ..journals import compressed, physical, stresses

OEDOMETER = "e_oed_mpa@method=oedometer;range_mpa=0.1-0.2;state={};structure=undisturbed"


def get(lab, query="", path="/api/v1/query/", user=None):
    return lab.browser(user or lab.engineer).get(f"{path}?{query}")


def found(lab, query="", user=None):
    return " ".join(row["number"] for row in get(lab, query, user=user).json()["results"])


def values(row):
    return {key: [round(item["value"], 3) for item in items] for key, items in row["values"].items()}


@pytest.fixture
def four(lab):
    """IL = (w − 16)/14 is 0.286, 0.5 and 0.714. П-4 has no results."""
    hole = Borehole.objects.create(site=lab.site, name="10")
    second = lab.new_sample(depth_m=3, depth_to_m=4)
    third = lab.new_sample(depth_m=5, borehole=hole, element=None)
    lab.new_sample(depth_m=6, borehole=hole)
    lab.approved(physical())
    lab.approved(physical(w_pct=23), second)
    lab.draft(physical(w_pct=26), third)
    lab.approved(compressed())
    steps = {"pressure_mpa": [0.05, 0.1, 0.2], "settlement_mm": [0.5, 1, 2]}  # 0.1/(1/25) = 2.5 MPa
    lab.approved(compressed(steps, state="saturated"))
    lab.draft(compressed(steps), second)
    return hole


def test_filters_and_order(lab, four):
    expected = {
        "": "П-1 П-2 П-3 П-4",
        f"borehole={four.pk}": "П-3 П-4",
        "element=none": "П-3",
        f"element={lab.element.pk}": "П-1 П-2 П-4",
        f"element={lab.element.pk}&element=none": "П-1 П-2 П-3 П-4",
        "depth_from=3,5&depth_to=5": "П-2 П-3",
        "soil=МЯГКОПЛ+суглинок": "П-3",
        "method=oedometer": "П-1 П-2",
        "condition=state=saturated": "П-1",
        "condition=state=saturated&condition=state=natural": "П-1 П-2 П-3",
        "condition=state=saturated&method=physical": "",
        "status=waiting": "П-2 П-3",
        "status=counted&method=oedometer": "П-1",
        "range=i_l:0,5:": "П-2 П-3",
        "range=i_l:0.29:0.29": "П-1",  # as shown
        "range=i_l::0.289": "",
        "range=i_l:0.5:&range=e_oed_mpa::3": "П-2",
        "range=i_l:0.5:&method=oedometer": "П-2",
        "range=i_l:0.5:&status=counted": "П-2",
        "range=e_oed_mpa::3": "П-1 П-2",
        "range=e_oed_mpa::3&condition=state=natural": "П-2",
        f"range={OEDOMETER.format('saturated')}::": "П-1",
        "range=w_pct:22:&condition=range_mpa=0.1-0.2": "П-2",
        "sort=-i_l": "П-3 П-2 П-1 П-4",
        f"sort={OEDOMETER.format('natural')}": "П-2 П-1 П-3 П-4",
        "sort=-depth": "П-4 П-3 П-2 П-1",
        "sort=-element": "П-1 П-2 П-4 П-3",
        "sort=-borehole": "П-3 П-4 П-1 П-2",
        "sort=soil": "П-3 П-1 П-2 П-4",
        "sort=-number&page_size=3&page=2": "П-1",
    }
    assert {query: found(lab, query) for query in expected} == expected


def test_conditions_have_their_own_columns_on_every_page(lab, four):
    natural, saturated = OEDOMETER.format("natural"), OEDOMETER.format("saturated")
    first = get(lab, "column=e_oed_mpa&page_size=3").json()
    assert values(first["results"][0]) == {natural: [5], saturated: [2.5]}
    last = lab.browser(lab.engineer).get(first["next"]).json()
    assert [column["key"] for column in last["columns"]] == [natural, saturated]
    assert (last["count"], last["next"]) == (4, None)
    assert get(lab, "page=2").status_code == 404
    assert values(get(lab, "column=e_oed_mpa&condition=state=saturated").json()["results"][0]) == {saturated: [2.5]}
    assert len(get(lab, "page_size=1&status=waiting", "/ui/query/ids/").json()["sites"][str(lab.site.pk)]) == 2


def test_a_series_value_stands_for_its_specimens_and_a_half_rounds_away_from_zero(lab):
    series = lab.approved(compressed())
    conditions = series.characteristics.get(code="e_oed_mpa").conditions
    series.characteristics.all().delete()
    for specimen, code, value in [(None, "e_oed_mpa", 6.05), (0, "e_oed_mpa", 4), (None, "i_l", -0.125)]:
        Characteristic.objects.create(series=series, specimen=specimen, code=code, conditions=conditions, value=value)
    assert list(values(get(lab, "column=e_oed_mpa").json()["results"][0]).values()) == [[6.05]]
    ranges = {"e_oed_mpa::6": "", "e_oed_mpa:6.1:": "П-1", "i_l:-0.12:": "", "i_l::-0.13": "П-1"}
    assert {text: found(lab, f"range={text}") for text in ranges} == ranges


def test_numbers_link_to_their_sources_and_say_how_far_to_trust_them(lab):
    protocol = lab.issued(stresses())
    Exclusion.objects.create(series=protocol.series.get(), title="Срез", reason="Гравий <b>", author=lab.engineer)
    review.cancel(lab.technician, lab.draft(compressed()).pk)
    draft = lab.draft(physical(), lab.new_sample())
    journals.save(lab.technician, draft.pk, draft.version, physical(w_pct=25), DATES)
    query = "column=c_mpa&column=w_pct&column=e_oed_mpa"
    ([issued],), ([stale],) = (row["values"].values() for row in get(lab, query).json()["results"])
    assert (issued["current"], issued["excluded"]) == (True, "Гравий <b>")
    assert issued["protocol"] == protocol.pk
    assert (stale["value"], stale["status"], stale["current"], stale["protocol"]) == (None, "draft", False, None)
    page = get(lab, query, "/query/").text
    assert f'class="number unapproved outdated" href="/series/{draft.pk}/"' in page
    assert f'class="number excluded" href="/series/{protocol.series.get().pk}/"' in page
    assert f'href="/protocols/{protocol.pk}/file/"' in page
    assert "Гравий &lt;b&gt;" in page
    assert "черновик, результат устарел" in get(lab, query, "/query/result.csv").getvalue().decode()


def test_files_hold_the_whole_result_with_a_specimen_to_a_line(lab):
    sample = lab.new_sample(number="=1+1", depth_m=1)
    first, second = lab.approved(stresses(), sample), lab.draft(stresses([(0.2, 0.125)]), sample)
    query = "column=depth&column=sigma_mpa&column=tau_mpa&column=c_mpa&page_size=1"
    text = get(lab, query, "/query/result.csv").getvalue().decode("utf-8-sig")
    _, *rows = csv.reader(StringIO(text), delimiter=";")
    assert [row[:7] for row in rows] == [
        ["'=1+1", "1,00", "", "0,100", "0,070", "0,030", f"№ {first.pk}"],
        ["'=1+1", "1,00", "", "0,200", "0,110", "", f"№ {first.pk}"],
        ["'=1+1", "1,00", "", "0,300", "0,150", "", f"№ {first.pk}"],
        ["'=1+1", "1,00", "", "0,200", "0,125", "", f"№ {second.pk}"],
        ["П-1", "2,00", "", "", "", "", ""],
    ]
    assert ["черновик" in row[-1] for row in rows] == [False, False, False, True, False]
    book = get(lab, query, "/query/result.xlsx").getvalue()
    cells = CalamineWorkbook.from_filelike(BytesIO(book)).get_sheet_by_index(0).to_python()
    assert cells[1][:6] == ["=1+1", 1, "", 0.1, 0.07, pytest.approx(0.03)]
    assert f"/series/{second.pk}/" in ZipFile(BytesIO(book)).read("xl/worksheets/_rels/sheet1.xml.rels").decode()


def test_a_file_of_too_many_samples_is_refused(lab, monkeypatch):
    monkeypatch.setattr(files, "MOST_SAMPLES", 1)
    lab.new_sample(depth_m=5)
    for path in ("/query/result.csv", "/query/result.xlsx"):
        refused = get(lab, "", path)
        assert (refused.status_code, "до 1 проб, а найдено 2" in refused.text) == (400, True)
        assert get(lab, "depth_to=3", path).status_code == 200


def test_an_engineer_gets_only_their_own_sites(lab):
    hole = Borehole.objects.create(site=lab.other_site, name="Чужая")
    element = Element.objects.create(site=lab.other_site, name="Чужой")
    sample = Sample.objects.create(site=lab.other_site, borehole=hole, number="Чужак", depth_m=1)
    lab.draft(physical(state="saturated"), sample)
    both = f"site={lab.site.pk}&site={lab.other_site.pk}"
    assert [found(lab), found(lab, both, lab.head), found(lab, f"site={lab.site.pk}", lab.head)] == [
        "П-1",
        "Чужак П-1",
        "П-1",
    ]
    secrets = ("Чужая", "Чужой", "Чужак", "Дорога", "state=saturated")
    for query, status in {"": 200, both: 400, f"element={element.pk}": 400, f"borehole={hole.pk}": 400}.items():
        for path in ("/query/", "/query/result.csv", "/api/v1/query/"):
            response = get(lab, query, path)
            assert response.status_code == status
            text = response.getvalue().decode()
            assert [secret for secret in secrets if secret in text] == []
    assert all(secret in get(lab, "", "/query/", lab.head).text for secret in secrets)


def test_bad_input_names_the_place_and_the_cause(lab):
    causes = {
        "site=1e99": "Объект: «1e99» — не целое",
        "depth_from=abc": "Глубина от: «abc» — не число",
        "depth_from=5&depth_to=2": "Глубина до: конец интервала выше",
        "method=x": "Метод: значения «x» нет",
        "condition=state=wet": "Условия: условие «state=wet» неизвестно",
        "condition=range_mpa=%00": "неизвестно",
        "range=i_l:2:1": "Диапазон: показатель текучести: начало больше конца",
        "range=i_l:nan:": "«nan» — не число",
        "range=i_l": "код:от:до",
        "column=w_pct@method=x": "Столбцы: условие «method=x» неизвестно",
        "sort=password": "Сортировка: характеристики «password» нет",
        "page_size=501": "не больше 500",
    }
    for query, cause in causes.items():
        for path in ("/query/", "/api/v1/query/"):
            response = get(lab, query, path)
            assert (response.status_code, cause in response.text) == (400, True), query
    assert get(lab, "sight=1").json()["errors"] == [{"field": "sight", "message": "Неизвестное поле."}]
    assert found(lab, "range=i_l:-9e99:9e99&soil=%00%25") == ""


def test_the_number_of_queries_does_not_grow(lab):
    def counts():
        for path in ("/query/", "/api/v1/query/", "/query/result.xlsx"):
            with CaptureQueriesContext(connection) as queries:
                assert browser.get(f"{path}?range=w_pct:1:&sort=c_mpa").status_code == 200
            yield len(queries)

    browser = lab.browser(lab.engineer)
    lab.approved(physical())
    few = list(counts())
    for _ in range(3):
        lab.approved(physical(), sample := lab.new_sample())
        lab.draft(stresses(), sample)
    assert list(counts()) == few
