import re
from datetime import date
from decimal import Decimal

import pytest

from projects.models import Borehole, Element, Sample
from projects.parsing import parse_date, parse_depth

from ..journals import physical


def first_column(response):
    cells = (next(cell for cell, css in row if css != "pick") for row in response.context["listing"].rows)
    return [re.sub("<.*?>", "", str(cell)) for cell in cells]


def add_batch(lab, rows):
    url = f"/ui/sites/{lab.site.pk}/samples/batch/"
    return lab.browser(lab.technician).post(url, {"rows": rows}, content_type="application/json")


def test_a_form_takes_a_comma_or_a_point(lab):
    form = {"name": "7", "kind": "borehole", "elevation_m": "142,35", "water_level_m": "4.2"}
    lab.browser(lab.technician).post(f"/sites/{lab.site.pk}/boreholes/new/", form)
    borehole = Borehole.objects.get(name="7")
    assert (borehole.elevation_m, borehole.water_level_m) == (Decimal("142.35"), Decimal("4.2"))


@pytest.mark.parametrize(
    ("kind", "name", "twin"), [("borehole", "Скв. 1", True), ("borehole", "Шурф 1", False), ("element", "ИГЭ-2a", True)]
)
def test_another_spelling_is_the_same_name(lab, kind, name, twin):
    response = lab.browser(lab.technician).post(
        f"/sites/{lab.site.pk}/{kind}s/new/", {"name": name, "kind": "borehole"}
    )
    assert ("Такая запись уже есть" in response.text) == twin


def test_a_sample_cannot_take_another_sites_borehole(lab):
    foreign = Borehole.objects.create(site=lab.other_site, name="9")
    form = {"number": "X", "borehole": foreign.pk, "depth_m": "1"}
    response = lab.browser(lab.head).post(f"/sites/{lab.site.pk}/samples/new/", form)
    assert list(response.context["form"].errors) == ["borehole"]


def test_a_stale_form_does_not_overwrite_in_silence(lab):
    url, browser = f"/elements/{lab.element.pk}/edit/", lab.browser(lab.engineer)
    form = {"name": "2а", "description": "моё", "revision": lab.element.revision}
    lab.browser(lab.head).post(url, form | {"description": "чужое"})
    refused = browser.post(url, form)
    assert "изменил кто-то ещё" in refused.text
    assert "моё" in refused.text
    assert Element.objects.get().description == "чужое"
    browser.post(url, refused.context["form"].data.dict())
    assert Element.objects.get().description == "моё"


def test_only_what_nothing_rests_on_is_deleted(lab):
    spare, browser = lab.new_sample(), lab.browser(lab.technician)
    lab.draft(physical())
    assert "Удалить нельзя" in browser.post(f"/samples/{lab.sample.pk}/delete/", follow=True).text
    browser.post(f"/samples/{spare.pk}/delete/")
    assert list(Sample.objects.all()) == [lab.sample]


def test_the_site_form_sets_who_sees_it(lab):
    form = {"code": "MOST", "name": "Мост", "engineers": [lab.other_engineer.pk], "revision": lab.site.revision}
    lab.browser(lab.head).post(f"/sites/{lab.site.pk}/edit/", form)
    statuses = [
        lab.browser(user).get(lab.site.get_absolute_url()).status_code for user in (lab.engineer, lab.other_engineer)
    ]
    assert statuses == [404, 200]


def test_lists_sort_naturally_search_cyrillic_filter_and_paginate(lab):
    for _ in range(54):
        lab.new_sample()
    lab.new_sample(number="Ж-1", description="Суглинок ТВЁРДЫЙ", element=None)
    browser, url = lab.browser(lab.engineer), lab.site.get_absolute_url()
    assert first_column(browser.get(url))[:4] == ["Ж-1", "П-1", "П-2", "П-3"]
    assert first_column(browser.get(url, {"sort": "-sort_key", "page": 2})) == [
        "П-5",
        "П-4",
        "П-3",
        "П-2",
        "П-1",
        "Ж-1",
    ]
    assert first_column(browser.get(url, {"q": "твердый сугл"})) == ["Ж-1"]
    assert first_column(browser.get(url, {"element": "null"})) == ["Ж-1"]
    assert first_column(browser.get(url, {"q": "%\0", "sort": "password", "page": "x", "borehole": "y"})) == []


def test_a_batch_creates_samples_with_their_boreholes(lab):
    rows = [
        {"number": "10", "borehole": "скв 1", "depth": "2,0-2,5", "structure": "нен", "sampled_on": "01.02.2024"},
        {"number": "", "borehole": ""},
        {"number": "11", "borehole": "Шурф 3", "depth": "0.4", "element": "5"},
    ]
    assert add_batch(lab, rows).status_code == 201
    first, second = Sample.objects.filter(number__in=["10", "11"]).order_by("number")
    assert (first.borehole, first.depth, first.structure, first.sampled_on) == (
        lab.borehole,
        "2,0–2,5",
        "undisturbed",
        date(2024, 2, 1),
    )
    assert (second.borehole.kind, second.element.name) == ("pit", "5")


def test_a_bad_batch_reports_every_cell_and_adds_nothing(lab):
    rows = [
        {"number": "10", "borehole": "8", "depth": "1"},
        {"number": "10", "borehole": "", "depth": "глубоко"},
        {"number": "п-1", "borehole": "1", "depth": "3-2"},
    ]
    errors = add_batch(lab, rows).json()["errors"]
    assert {(error["row"], error["column"]) for error in errors} == {
        (1, "number"),
        (1, "borehole"),
        (1, "depth"),
        (2, "number"),
        (2, "depth"),
    }
    assert (Sample.objects.count(), Borehole.objects.count()) == (1, 1)


def test_depths_and_dates():
    assert parse_depth("2,0 – 2,5 м") == (2, Decimal("2.5"))
    assert {parse_date(text) for text in ("14.08.2024", "14.8.24", "2024-08-14", "14/08/2024")} == {date(2024, 8, 14)}
    for unclear in ("01/02/2024", "31.02.2024", "август"):
        with pytest.raises(ValueError, match=r"ДД\.ММ\.ГГГГ"):
            parse_date(unclear)


def test_an_id_too_long_for_the_database_is_a_forms_error(lab):
    answer = lab.browser(lab.head).post("/sites/new/", {"code": "N", "name": "Новый", "engineers": "9" * 30})
    assert list(answer.context["form"].errors) == ["engineers"]


def test_a_batchs_unknown_column_is_named_whatever_it_holds(lab):
    url, body = f"/ui/sites/{lab.site.pk}/samples/batch/", '{"rows": [{"\\ud800": "1"}]}'
    answer = lab.browser(lab.head).post(url, body, content_type="application/json")
    assert (answer.status_code, "ud800" in answer.text) == (400, True)
