import re
from xml.etree import ElementTree

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from labtests.sections import columns
from projects.models import Borehole, Stratum


def page(lab, **query):
    response = lab.browser(lab.engineer).get(reverse("site-section", args=[lab.site.pk]), query)
    assert response.status_code == 200
    return response


def logs(response):
    sheets = re.findall(r'<svg class="logs".*?</svg>', response.text, re.DOTALL)
    return [log for sheet in sheets for log in ElementTree.fromstring(sheet).findall("g[@class='log']")]


def drill(lab, name, **fields):
    hole = Borehole.objects.create(site=lab.site, name=name, depth_m=10, **fields)
    Stratum.objects.create(borehole=hole, top_m=1, bottom_m=4.5, element=lab.element, description="</svg>&")
    lab.new_sample(borehole=hole)
    return hole


@pytest.fixture
def pair(lab):
    return [
        drill(lab, "2", x_m=0, y_m=500, elevation_m=100, water_level_m=0).pk,
        drill(lab, "<3>", x_m=30, y_m=540, elevation_m=98, water_level_m=3).pk,
    ]


def test_the_plan_has_north_up_and_names_what_it_leaves_out(lab, pair):
    response = page(lab)
    plan = response.context["data"]["plan"]
    assert (plan["data"][1]["x"], plan["data"][1]["y"]) == ((500, 540), (0, 30))
    assert plan["data"][1]["text"] == ["Скв. 2", "&lt;3&gt;"]
    assert plan["layout"]["yaxis"]["scaleanchor"] == "x"
    assert response.context["unlocated"] == [lab.borehole]


def test_columns_stand_at_their_elevations_in_the_order_asked(lab, pair):
    """From 100 down to 88 m fits at 1:100, so a metre is 10 mm, from 14 mm at the top."""
    response = page(lab, hole=pair[::-1])
    assert "1:100;" in response.text
    assert "50,0 м от предыдущей" in response.text
    drawn = [
        (log.find("a/rect").get("y"), log.find("a/rect").get("height"), log.find("g").get("transform"))
        for log in logs(response)
    ]
    assert drawn == [("44.0", "35.0", "translate(0 64.0)"), ("24.0", "35.0", "translate(0 14.0)")]
    assert [log.find("a/g").get("transform") for log in logs(response)] == [f"translate(23.8 {y}.0)" for y in (54, 34)]
    assert [log.find("a/rect").get("y") for log in logs(page(lab, hole=pair, axis="depth"))] == ["24.0", "24.0"]


def test_a_borehole_without_elevation_is_never_drawn_at_zero(lab, pair):
    assert len(logs(page(lab))) == 3
    response = page(lab, axis="elevation")
    assert len(logs(response)) == 2
    assert response.context["unlevelled"] == [lab.borehole]


def test_wrong_empty_and_extreme_choices(lab):
    foreign = Borehole.objects.create(site=lab.other_site, name="чужая")
    response = page(lab, hole=[foreign.pk, "x"])
    assert "нет такой выработки" in response.text
    assert "чужая" not in response.text
    assert "не выбраны" in page(lab, hole="").text
    bare = Borehole.objects.create(site=lab.site, name="7", elevation_m=-11_000)
    deep = Borehole.objects.create(site=lab.site, name="8", elevation_m=9_000, depth_m=5_000, water_level_m=-100)
    assert [len(logs(page(lab, hole=ids))) for ids in ([bare.pk], [bare.pk, deep.pk])] == [1, 2]


def test_labels_are_moved_apart_within_the_sheet():
    assert columns.spread([10, 10, 20, 20], 0, 20) == pytest.approx([10, 12.7, 17.3, 20])
    assert columns.spread([1, 2, 3], 0, 5) is None


def test_sheets_hold_six_columns_and_queries_do_not_grow(lab, pair):
    counts = []
    for ids in (pair, [drill(lab, str(n)).pk for n in range(10, 17)]):
        with CaptureQueriesContext(connection) as queries:
            response = page(lab, hole=ids)
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert [len(sheet) for sheet in response.context["drawing"].sheets()] == [6, 1]
