import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests import jobs, journals
from labtests.assigning.division import soil_of
from labtests.elements.models import Exclusion, SiteOptions, Treatment
from labtests.elements.report import element_report
from labtests.gost.naming import full_name
from labtests.models import Properties
from projects import strata
from projects.models import Borehole, Element, Sample

from ..journals import physical, stresses

DRY, WET = (18, 19, 20, 20, 21, 22), (28, 29, 30, 30, 31, 32)


def samples_with(lab, moistures, **fields):
    samples = [lab.new_sample(**fields) for _ in moistures]
    for sample, w in zip(samples, moistures, strict=True):
        params = {"state": "natural", "w_pct": w, "w_l_pct": 32, "w_p_pct": 18}
        journals.record_imported(lab.technician, sample.pk, {"method": "physical", "params": params}, "")
    jobs.drain()
    return [sample.pk for sample in samples]


def post(lab, route, **body):
    return lab.browser(lab.engineer).post(f"/ui/sites/{lab.site.pk}/{route}/", body, "application/json")


def preview(lab, samples, **target):
    return post(lab, "assignment/preview", samples=samples, **target).json()


def row(part, key="w_pct"):
    return next(row for row in part["rows"] if row["key"] == key)


def figures(side):
    return side and [side["n"], side["normative"], side["variation"]]


def test_a_split_is_foretold_as_it_then_comes_out(lab):
    samples_with(lab, DRY)
    wet = samples_with(lab, WET)
    answer = preview(lab, wet, to="new", name="3")
    old, new = answer["elements"]
    # Σ(w − 25)² = 2·10 + 12·25 = 320 together, and 10 in each half.
    assert figures(row(old)["before"]) == pytest.approx([12, 25, (320 / 11) ** 0.5 / 25])
    assert figures(row(old)["after"]) == pytest.approx([6, 20, 2**0.5 / 20])
    assert [row(old)[side]["heterogeneous"] for side in ("before", "after")] == [True, False]
    assert (row(new)["before"], row(old, "i_l")["after"]["variation"]) == (None, None)
    assert (old["samples_before"], old["samples_after"], new["samples_after"]) == (13, 7, 6)
    # t = 10/√(6·2 + 6·2)·√(6·6·10/12) = 11.18.
    (verdict,) = old["comparisons"]
    assert verdict["verdict"] == "разделение обосновано, различаются w, I_{L}"
    assert [row(verdict)["values"][key] for key in ("t", "f")] == pytest.approx([11.1803, 1], abs=1e-4)
    assert Element.objects.count() == 1

    assert post(lab, "assignment", samples=wet, to="new", name="3", seen=answer["seen"]).json()["moved"] == 6
    jobs.drain()
    report = element_report(lab.engineer, lab.site)
    assert [report[name]["w_pct"]["variation"] for name in ("2а", "3")] == pytest.approx([2**0.5 / 20, 2**0.5 / 30])

    def merged(samples):
        return preview(lab, samples, to="element", element=lab.element.pk)["elements"][0]["comparisons"][0]["outcome"]

    assert [merged(wet), merged(wet[:5]), merged(samples_with(lab, DRY, element=None))] == ["apart", "too_few", "alike"]


def test_the_preview_counts_what_statistics_count(lab):
    ids = samples_with(lab, (*DRY, 45, 20), element=None)
    excluded = Sample.objects.get(pk=ids[-1]).series.get()
    Exclusion.objects.create(series=excluded, title="всё", reason="брак", author=lab.engineer)
    first = Sample.objects.get(pk=ids[0])
    lab.approved(physical(state="saturated", w_pct=26), first)
    lab.submitted(stresses(), first)
    answer = preview(lab, ids, to="new", name="3")
    (part,) = answer["elements"]
    assert [row(part)["after"][key] for key in ("n", "outliers", "normative")] == [6, 1, 20]
    assert figures(row(part, "w_pct@saturated")["after"]) == [1, 26, None]
    assert answer["notes"] == ["Не утверждено и не учтено испытаний: 1."]
    SiteOptions.objects.create(site=lab.site, count_unapproved=True)
    (part,) = preview(lab, ids, to="new", name="3")["elements"]
    assert [row(part, key)["after"]["normative"] for key in ("tan_phi", "c_mpa")] == pytest.approx([0.4, 0.03])


def test_the_preview_screens_by_the_table_of_the_site(lab):
    # The mean is 21.67 and S is 4.32, so 30 lies 1.93·S out: beyond the amended 1.89, within the original 2.07.
    ids = samples_with(lab, (18, 19, 20, 21, 22, 30), element=None)

    def count():
        return row(preview(lab, ids, to="new", name="3")["elements"][0])["after"]["n"]

    assert count() == 5
    SiteOptions.objects.create(site=lab.site, outlier_table="original")
    assert count() == 6


def test_the_preview_treats_an_element_as_its_page_does(lab):
    ids = [samples_with(lab, [w], depth_m=depth)[0] for depth, w in ((1, 10), (2, 21), (3, 30), (9, 31))]
    conditions = "method=physical;state=natural"
    Treatment.objects.create(element=lab.element, code="w_pct", conditions=conditions, law="trend", low=1, high=5)
    foretold = row(preview(lab, ids[3:], to="none")["elements"][0])["after"]
    # w = 10·h + 1/3, taken at 3 m; the residuals are −1/3, 2/3 and −1/3, and the mean is 61/3.
    assert figures(foretold) == pytest.approx([3, 91 / 3, (2 / 3) ** 0.5 / (61 / 3)])
    post(lab, "assignment", samples=ids[3:], to="none")
    jobs.drain()
    assert figures(element_report(lab.engineer, lab.site)["2а"]["w_pct"]) == figures(foretold)


def test_back_to_the_strata_and_out_of_any_element(lab):
    strata.replace(lab.engineer, lab.borehole.pk, [["0", "3", "1"]], lab.borehole.revision)
    ids = [lab.sample.pk, lab.new_sample(depth_m=4).pk]
    stored = Sample.objects.order_by("pk").values_list("element__name", "element_by_hand")
    assert "нет слоя с ИГЭ: 1" in preview(lab, ids, to="stratum")["notes"][0]
    post(lab, "assignment", samples=ids, to="stratum")
    assert list(stored.all()) == [("1", False), (None, False)]
    assert preview(lab, ids, to="stratum")["changed"] == 0
    post(lab, "assignment", samples=ids, to="none")
    assert list(stored.all()) == [(None, True), (None, True)]


def test_bad_requests_change_nothing(lab):
    hole = Borehole.objects.create(site=lab.other_site, name="1")
    stranger = Sample.objects.create(site=lab.other_site, number="1", borehole=hole, depth_m=1)
    foreign = Element.objects.create(site=lab.other_site, name="9")
    for body, status, words in (
        ({"samples": []}, 400, "ни одной пробы"),
        ({"samples": [lab.sample.pk, stranger.pk]}, 400, "нет в объекте MOST"),
        ({"samples": [10**30]}, 400, "samples"),
        ({"to": "element", "element": foreign.pk}, 400, "нет такого ИГЭ"),
        ({"to": "\ud800"}, 400, "Допустимо одно из"),
        ({"to": "element"}, 400, "нет такого ИГЭ"),
        ({"name": " "}, 400, "Номер ИГЭ"),
        ({"name": "игэ 2А"}, 400, "уже есть"),
        ({"seen": "older"}, 409, "изменил кто-то ещё"),
    ):
        answer = post(lab, "assignment", **{"samples": [lab.sample.pk], "to": "new", "name": "3"} | body)
        assert (answer.status_code, words in answer.text) == (status, True), body
    assert (lab.site.elements.get(), lab.element.samples.get()) == (lab.element, lab.sample)


def test_the_first_division_is_offered_and_accepted_in_part(lab):
    # IL = (w − 18)/14: 19 to 21 are semi-hard, 26 and 27 soft, 17 hard.
    samples_with(lab, (20, 20))
    firm, soft, hard = (samples_with(lab, group, element=None) for group in ((19, 20, 21), (26, 27), (17,)))
    nameless = lab.new_sample(element=None)
    offer = lab.browser(lab.engineer).get(f"/sites/{lab.site.pk}/division/").context["offer"]
    assert [(group.soil, group.name, [row.pk for row in group.samples], group.like) for group in offer.groups] == [
        ("Суглинок полутвёрдый", "1", firm, lab.element),
        ("Суглинок мягкопластичный", "2", soft, None),
        ("Суглинок твёрдый", "3", hard, None),
    ]
    assert (offer.unnamed, figures(offer.groups[0].rows[0])) == ([nameless], pytest.approx([3, 20, 0.05]))

    groups = [{"name": "4б", "description": "Мягкий", "samples": soft}, {"name": "ИГЭ 2а", "samples": firm[:2]}]
    assert "Номер ИГЭ" in post(lab, "division", groups=[*groups, {"name": "", "samples": hard}]).text
    assert "дважды" in post(lab, "division", groups=[*groups, groups[0]]).text
    assert post(lab, "division", groups=groups).status_code == 200
    names = Sample.objects.filter(pk__in=firm + soft + hard).order_by("pk").values_list("element__name", flat=True)
    assert list(names) == ["2а", "2а", None, "4б", "4б", None]
    assert Element.objects.get(name="4б").description == "Мягкий"
    assert post(lab, "division", groups=groups).status_code == 409


@pytest.mark.parametrize(
    ("values", "kind", "state"),
    [
        ({"i_p_pct": 20, "i_l": 0.1, "sand_pct": 10, "eps_sw0": 0.05}, "Глина", "Глина полутвёрдая"),
        (
            {"i_p_pct": 0, "e": 0.5, "uniformity": 5} | {f"coarser_{size}_pct": 5 for size in ("2", "05", "025", "01")},
            "Песок",
            "Песок пылеватый плотный",
        ),
    ],
)
def test_groups_leave_out_the_finer_words_of_a_name(values, kind, state):
    name, sample = full_name(values, {}), Sample()
    sample.properties = Properties(name=name.text, soil_type=name.soil_type, words=list(map(vars, name.words)))
    assert [soil_of(sample, level) for level in ("kind", "state", "full")] == [kind, state, name.text]
    sample.soil_name = "Насыпной грунт"
    assert soil_of(sample, "kind") == "Насыпной грунт"


def test_queries_do_not_grow_with_the_samples(lab):
    browser, counts, ids = lab.browser(lab.engineer), [], []
    for moistures in ((20,), (17, 26, 31)):
        ids += samples_with(lab, moistures, element=None) + samples_with(lab, moistures)
        with CaptureQueriesContext(connection) as queries:
            preview(lab, ids, to="stratum")
            browser.get(f"/sites/{lab.site.pk}/division/")
            found = browser.get(f"/ui/sites/{lab.site.pk}/samples/found/?element=null&q=суглинок").json()
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert found["samples"] == [ids[0], *ids[2:5]]
