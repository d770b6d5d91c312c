from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from labtests import jobs
from labtests.elements.computing import compute_element
from labtests.elements.models import Exclusion, SiteOptions, Treatment
from labtests.gost.naming.clay import clay_name
from labtests.sections import distribution, soils
from projects.models import Borehole, Element

from ..journals import physical, stresses

NATURAL = "method=physical;state=natural"


def page(lab, **query):
    response = lab.browser(lab.engineer).get(reverse("element-charts", args=[lab.element.pk]), query)
    assert response.status_code == 200
    return response


def traces(response, key):
    data = response.context["data"]
    figure = next(item for item in data["own"] + data["soils"] if item["key"] == key)
    return {trace["name"]: trace for trace in figure["data"]}


def moist(lab, values, **fields):
    return [lab.approved(physical(w_pct=w), lab.new_sample(depth_m=n, **fields)) for n, w in enumerate(values, 1)]


def recompute(lab):
    compute_element.request(lab.element.pk)
    jobs.drain()


def test_outliers_and_manual_exclusions_are_marked_and_stay_out_of_the_normative(lab):
    """Without 22: the mean is 20.83 and S is 2.14, so 25 lies 1.95·S away, beyond ν(6) = 1.89. The rest average 20."""
    *_, far, refused = moist(lab, [19, 20, 21, 20, 20, 25, 22])
    Exclusion.objects.create(series=refused, code="w_pct", conditions=NATURAL, reason="<b>бюкс", author=lab.head)
    recompute(lab)
    response = page(lab)
    drawn = traces(response, "profile")
    assert (drawn["ИГЭ 2а"]["x"], drawn["ИГЭ 2а"]["y"]) == ([19, 20, 21, 20, 20], [1, 2, 3, 4, 5])
    assert (drawn["Выбросы"]["x"], drawn["Выбросы"]["customdata"]) == ([25], [far.sample_id])
    assert drawn["Исключены инженером"]["hovertext"][0].endswith("Исключено инженером: &lt;b&gt;бюкс")
    assert drawn["Нормативное: 20,0 %"]["x"] == [20, 20]
    bars = traces(response, "histogram")
    assert (bars["ИГЭ 2а"]["x"], bars["ИГЭ 2а"]["y"]) == ([19, 21], [1, 4])
    assert (bars["Исключены"]["x"], bars["Исключены"]["y"]) == ([23, 25], [1, 1])

    compute_element.request(lab.element.pk)
    stale = page(lab)
    assert "пересчитывается" in stale.text
    assert set(traces(stale, "profile")) == {"ИГЭ 2а", "Исключены инженером"}


def test_conditions_stay_apart_and_waiting_results_follow_the_site(lab):
    lab.approved(physical())
    lab.approved(physical(w_pct=25, state="saturated"))
    lab.submitted(physical(w_pct=21), lab.new_sample())
    assert traces(page(lab), "profile")["ИГЭ 2а"]["x"] == [20]
    assert "не показано испытаний: 1" in page(lab).text
    assert traces(page(lab, value="w_pct@method=physical;state=saturated"), "profile")["ИГЭ 2а"]["x"] == [25]
    SiteOptions.objects.create(site=lab.site, count_unapproved=True)
    recompute(lab)
    assert traces(page(lab), "profile")["ИГЭ 2а"]["x"] == [20, 21]


def test_overlays_and_elevations(lab):
    other = Element.objects.create(site=lab.site, name="<i>3")
    hole = Borehole.objects.create(site=lab.site, name="2", elevation_m=Decimal("140.5"))
    lab.approved(physical())
    for element, w in ((lab.element, 22), (other, 18), (None, 24)):
        moist(lab, [w], element=element, borehole=hole)
    assert set(traces(page(lab), "profile")) == {"ИГЭ 2а", "Нормативное: 21,0 %"}
    response = page(lab, axis="elevation", **{"with": [other.pk, "none"]})
    drawn = {name: (t["x"], t["y"]) for name, t in traces(response, "profile").items() if "customdata" in t}
    assert drawn == {"ИГЭ 2а": ([22], [139.5]), "ИГЭ &lt;i&gt;3": ([18], [139.5]), "Без ИГЭ": ([24], [139.5])}
    assert "не попало определений: 1" in response.text
    assert "<i>3" not in response.text


def test_a_trend_is_drawn_against_depth_only(lab):
    """w = 2h + 16, with residuals that neither shift nor turn the line."""
    lab.borehole.elevation_m = 100
    lab.borehole.save()
    moist(lab, [18.5, 19.5, 21.5, 24.5])
    Treatment.objects.create(element=lab.element, code="w_pct", conditions=NATURAL, title="w", law="trend")
    recompute(lab)
    line = traces(page(lab), "profile")["Нормативное, с учётом глубины"]
    assert (line["x"], line["y"]) == (pytest.approx([18, 24]), [1, 4])
    assert set(traces(page(lab, axis="elevation"), "profile")) == {"ИГЭ 2а"}


def test_cohesion_has_the_normative_of_both_procedures(lab):
    lab.approved(stresses())
    menu = [item.key for item in page(lab).context["population"].quantities()]
    assert not [key for key in menu if key.startswith(("tau_mpa", "sigma_mpa"))]
    drawn = traces(page(lab, value=next(key for key in menu if key.startswith("c_mpa"))), "profile")
    assert set(drawn) == {
        "ИГЭ 2а",
        "Справочно, по монолитам: 0,030 МПа",
        "Нормативное, по всем точкам совместно: 0,030 МПа",
    }


def test_plasticity_and_grading(lab):
    lab.approved(physical())
    readings = {"fractions_size_mm": [2, 0.05, 0.002, 0], "fractions_pct": [0, 30, 50, 20]}
    lab.approved({"method": "grading", "params": {}, "specimens": [{"params": {}, "readings": readings}]})
    response = page(lab)
    limits, state, curve = (traces(response, key)["ИГЭ 2а"] for key in ("plasticity", "consistency", "grading"))
    assert (limits["x"], limits["y"], state["x"]) == ([30], [14], [pytest.approx(4 / 14)])
    assert (curve["x"], curve["y"]) == ([0.002, 0.05, 2, None], [20, 70, 100, None])
    assert curve["customdata"] == [lab.sample.pk] * 3 + [None]


def test_the_drawn_bounds_are_those_that_name_the_soil():
    for bound, name in soils.PLASTICITY.items():
        below = clay_name(bound - 0.1, None)
        assert clay_name(bound + 0.1, None).text.lower() == name != (below and below.text.lower())
    for bound, name in soils.LIQUIDITY.items():
        above, below = (clay_name(14, bound + shift).text.split()[-1] for shift in (0.01, -0.01))
        assert above == name[:-1] + "й" != below


@pytest.mark.parametrize(
    ("values", "step", "width"),
    [([1.9], "0.01", "0.01"), ([1.8, 1.9, 1.9, 1.95], "0.01", "0.05"), ([-40, 20], "1", "20")],
)
def test_classes_have_round_widths(values, step, width):
    assert distribution.bin_width(values, step) == Decimal(width)


def test_a_wrong_address_is_explained_and_shows_nothing_of_another_site(lab):
    assert "Результатов для графиков пока нет" in page(lab).text
    lab.approved(physical())
    foreign = Element.objects.create(site=lab.other_site, name="чужой")
    response = page(lab, value="\0", axis="x", **{"with": [foreign.pk, "9" * 40]})
    assert len(response.context["problems"]) == 3
    assert "чужой" not in response.text
    assert traces(response, "profile")["ИГЭ 2а"]["x"] == [20]


def test_queries_do_not_grow_with_the_samples(lab):
    counts = []
    for values in ([20], [19, 21, 22]):
        moist(lab, values)
        with CaptureQueriesContext(connection) as queries:
            page(lab)
        counts.append(len(queries))
    assert counts[0] == counts[1]
