"""What an engineer decides about statistics: exclusions, the site's options, treatments and comparisons."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from labtests import jobs, review
from labtests.elements import computing, services
from labtests.elements.blocks import Row, summarise
from labtests.elements.models import Exclusion, SiteOptions, Statistics
from labtests.elements.values import counted_rows
from labtests.models import Characteristic, Series, Status
from projects.history.models import Change
from projects.models import Element

from ..journals import physical, stresses

PHYSICAL = "method=physical;state=natural"


def measured(lab, values, element=None, depths=None):
    """Imported moistures, without the journals that would take long to compute."""
    element, made = element or lab.element, []
    for value, depth in zip(values, depths or [2] * len(values), strict=True):
        sample = lab.new_sample(element=element, depth_m=depth)
        made.append(Series.objects.create(sample=sample, method="physical", status=Status.IMPORTED))
        Characteristic.objects.create(series=made[-1], code="w_pct", conditions=PHYSICAL, value=value)
    computing.compute_element.request(element.pk)
    return made


def blocks(lab):
    return {block.key: block for block in computing.stored_blocks(lab.settle(lab.element))}


def address(lab, name, key):
    return reverse(name, args=[lab.element.pk, blocks(lab)[key].slug])


def page(lab):
    jobs.drain()
    return lab.browser(lab.engineer).get(lab.element.get_absolute_url()).text


def test_an_exclusion_needs_a_reason_survives_an_edit_and_can_be_undone(lab):
    measured(lab, [18, 19, 21, 22])
    series, browser = lab.approved(physical(w_pct=23)), lab.browser(lab.engineer)
    url = address(lab, "element-exclude", "w_pct") + f"?of={series.pk}"
    assert "reason" in browser.post(url, {"reason": " "}).context["form"].errors
    browser.post(url, {"reason": "Бюкс <b>не закрыт</b>"})
    assert "уже исключён" in browser.post(url, {"reason": "Ещё раз"}).text
    assert (blocks(lab)["w_pct"].summary.values["normative"], blocks(lab)["w_pct"].summary.excluded) == (20, [4])
    assert {row.code for row in counted_rows(lab.engineer, lab.site, [lab.sample.pk])} & {"w_pct", "e"} == {"e"}
    for text in (page(lab), browser.get(address(lab, "element-working", "w_pct")).text):
        assert "Бюкс &lt;b&gt;не закрыт" in text
    assert "нужны ещё два определения" in page(lab)

    review.send_back(lab.head, series.pk, "Повторите")
    assert "сейчас нет среди учитываемых" in page(lab)
    series = lab.save(series, physical(w_pct=24))
    review.submit(lab.technician, series.pk, series.inputs_version)
    review.approve(lab.head, series.pk, series.inputs_version)
    assert "теперь 24,0" in page(lab)
    assert blocks(lab)["w_pct"].members[4].manual.author == "Имя engineer"

    browser.post(reverse("exclusion-restore", args=[Exclusion.objects.get().pk]))
    assert blocks(lab)["w_pct"].summary.values["normative"] == pytest.approx(20.8)
    assert Change.objects.filter(subject=lab.element.subject).latest("pk").before["reason"].startswith("Бюкс")
    assert services.GONE in browser.get(url + "x", follow=True).text


def test_a_monolith_takes_its_points_but_a_point_leaves_its_monolith(lab):
    first, second, third = (lab.approved(stresses(), lab.new_sample()) for _ in range(3))
    slugs = {key.removeprefix("shear_"): block.slug for key, block in blocks(lab).items()}

    def counts(kind, series, specimen, **options):
        services.exclude(lab.engineer, lab.element.pk, slugs[kind], series.pk, specimen, "Брак", **options)
        return [block.summary.values["n"] for block in blocks(lab).values()]

    assert counts("by_monolith", first, None) == [2, 6]
    assert counts("pooled", second, 1) == [2, 5]
    assert "вместе с точками, исключёнными вручную: П-3" in page(lab)
    assert counts("pooled", third, 0, whole=True) == [1, 2]
    assert [block.summary.values["n"] for block in summarise(counted_rows(None, lab.site))] == [1, 2]
    assert counts("by_monolith", second, None) == [0, 0]
    assert "нужно ещё шесть испытаний на срез" in page(lab)
    for key in blocks(lab):
        assert "Брак" in lab.browser(lab.engineer).get(address(lab, "element-working", key)).text


def test_the_sites_options(lab):
    measured(lab, [10] * 5 + [16])
    browser, url = lab.browser(lab.engineer), reverse("statistics-options", args=[lab.site.pk])
    assert blocks(lab)["w_pct"].summary.excluded == [5]
    assert "от 0,8 до 0,999" in browser.post(url, {"outlier_table": "original", "extra_confidences": "98"}).text
    browser.post(url, {"outlier_table": "original", "extra_confidences": "0,98"})
    assert computing.state(lab.element) == "queued"
    assert computing.owed_by(lab.site).exists()
    assert blocks(lab)["w_pct"].summary.values["lower_98"] == pytest.approx(11 - 2.757, abs=0.001)
    assert "α&nbsp;=&nbsp;0,98" in page(lab)


def test_unapproved_results_count_when_the_site_says_so(lab):
    draft = lab.draft(physical())
    services.set_options(lab.engineer, SiteOptions(site=lab.site, count_unapproved=True))
    assert "Учтено неутверждённых испытаний: 1" in page(lab)
    lab.save(draft, physical(w_pct=25))
    assert blocks(lab)["w_pct"].summary.values["normative"] == 25
    review.cancel(lab.technician, draft.pk)
    assert blocks(lab) == {}


def test_a_trend_follows_depths_and_log_normal_refuses_zero(lab):
    made = measured(lab, [0, 2, 4], depths=[1, 2, 3])
    browser, url = lab.browser(lab.engineer), address(lab, "element-treatment", "w_pct")
    assert "только к положительным" in browser.post(url, {"law": "lognormal"}).text
    assert "обе границы" in browser.post(url, {"law": "trend", "low": "1"}).text
    browser.post(url, {"law": "trend", "low": "1,5", "high": "3,5"})
    assert blocks(lab)["w_pct"].summary.values["normative"] == pytest.approx(3)
    assert "<svg" in browser.get(address(lab, "element-working", "w_pct")).text
    made[0].sample.depth_m = Decimal(2)
    made[0].sample.save()
    assert blocks(lab)["w_pct"].summary.values["slope_per_m"] == pytest.approx(3)
    assert "Меняется с глубиной" in page(lab)


def test_the_procedure_and_the_design_range(lab):
    lab.approved(stresses())
    fields = {"procedure": "by_monolith", "low": "0,15", "high": "0,25"}
    lab.browser(lab.engineer).post(address(lab, "element-treatment", "shear_pooled"), fields)
    assert [block.adopted for block in blocks(lab).values()] == [True, False]
    assert blocks(lab)["shear_pooled"].summary.values["sigma_min_mpa"] == 0.15


def test_shear_is_pooled_only_while_monoliths_are_too_few():
    def adopted(count):
        rows = [Row(n, None, code, "", value) for n in range(count) for code, value in (("tan_phi", 0.4), ("c_mpa", 0))]
        rows += [Row(n, 0, code, "", 0.1 * n) for n in range(count) for code in ("sigma_mpa", "tau_mpa")]
        return [block.kind for block in summarise(rows) if block.adopted]

    assert (adopted(5), adopted(6)) == (["pooled"], ["by_monolith"])


def test_triaxial_points_are_effective_in_soil_and_total_in_rock():
    def lines(conditions, **codes):
        rows = [Row(1, k, code, conditions, a * (k + 1) + b) for code, (a, b) in codes.items() for k in range(3)]
        pooled = [block for block in summarise(rows) if block.kind == "pooled"]
        assert not any(block.adopted for block in pooled)
        return {block.code: round(block.summary.values["tan_phi"], 3) for block in pooled}

    total = {"sigma3_mpa": (0.2, 0), "sigma1_f_mpa": (0.45, 0.1)}  # N = 2.25
    effective = {"sigma3_eff_mpa": (0.1, 0), "sigma1_eff_mpa": (0.4, 0.1)}  # N = 4
    assert lines("method=triaxial;scheme=CU", **total, **effective) == {"shear": 0.75}
    assert lines("method=triaxial;scheme=CD", **total, **effective) == {"shear": 0.75}
    assert lines("method=triaxial;scheme=CD", **total) == {"shear": 0.417}
    assert lines("method=triaxial;scheme=CU", **total) == lines("method=triaxial;scheme=UU", **total) == {}
    assert lines("method=rock_triaxial", **total, sigma1_r_mpa=(0.288, 0.1)) == {"shear": 0.417, "residual": 0.183}


def test_comparing_elements_and_parts(lab):
    measured(lab, [21, 22, 23, 24, 25, 26, 24, 25, 26, 27, 28, 29], depths=[1] * 6 + [4] * 6)
    other = Element.objects.create(site=lab.site, name="3")
    measured(lab, [22, 23, 24, 26, 27, 28], other)
    browser, url = lab.browser(lab.engineer), reverse("elements-compare", args=[lab.site.pk])

    def ask(**query):
        return browser.get(url, {"first": lab.element.pk} | query)

    (row,) = ask(depth="4,0").context["pairings"]
    assert (row.verdict, row.cells[6:]) == ("split", ["2,54", "2,23", "1,00", "5,05"])  # t = 3·√(30/42)
    assert "|23,5 − 26,5| / √(6·1,87083² + 6·1,87083²)" in ask(depth="4", working=row.slug).text
    assert "не мешают объединению" in ask(second=other.pk).text
    assert "нет характеристик" in ask(depth="40").text
    foreign = Element.objects.create(site=lab.other_site, name="9")
    for query in ({"second": foreign.pk}, {"second": lab.element.pk}, {"depth": "nan"}, {"depth": ""}):
        assert ask(**query).context["form"].errors


def test_an_edit_recomputes_only_its_own_element(lab):
    other = Element.objects.create(site=lab.site, name="3")
    measured(lab, [20], other)
    series = lab.submitted(physical())
    before = Statistics.objects.get(element=other).computed_at
    review.approve(lab.head, series.pk, series.inputs_version)
    services.exclude(lab.engineer, lab.element.pk, blocks(lab)["e"].slug, series.pk, None, "Брак")
    assert [(job.kind, job.target) for job in computing.owed_by(lab.site)] == [("element", lab.element.pk)]
    assert blocks(lab)["e"].summary.values["n"] == 0
    assert Statistics.objects.get(element=other).computed_at == before


def test_an_element_edited_while_its_site_is_computed_is_computed_again(lab, monkeypatch):
    measured(lab, [20])
    jobs.drain()
    refresh = computing.refresh

    def overtaken(site_id, element_id=None):
        refresh(site_id, element_id)
        if element_id is None:
            old = Statistics.objects.get().blocks
            measured(lab, [30])
            jobs.drain()
            Statistics.objects.update(blocks=old)  # the site's job writes last

    monkeypatch.setattr(computing, "refresh", overtaken)
    computing.compute_site.request(lab.site.pk)
    assert blocks(lab)["w_pct"].summary.values["normative"] == 25


def test_queries_do_not_grow_with_the_rows(lab):
    browser, counts = lab.browser(lab.engineer), []
    for values in ([20], [19, 21, 22]):
        for series in measured(lab, values):
            Exclusion.objects.create(series=series, title="Всё", reason="Брак", author=lab.engineer)
        urls = lab.element.get_absolute_url(), address(lab, "element-working", "w_pct")
        with CaptureQueriesContext(connection) as queries:
            assert [browser.get(url).status_code for url in urls] == [200, 200]
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_one_state_of_a_point_load_series_is_excluded_and_found_apart_from_the_others(lab):
    # At S = 16 cm², σp = 0.478125·P; Rc = 16·σp.
    specimens = [
        {"params": {"failure_load_kn": sigma_t / 0.478125, "fracture_area_cm2": 16, "state": state}}
        for state, sigma_t in (("saturated", 2), ("air_dry", 4))
    ]
    series = lab.approved({"method": "point_load", "params": {"rock_group": "sedimentary"}, "specimens": specimens})
    wet, dry = (f"rc_mpa@point_load@{state}" for state in ("saturated", "air_dry"))
    browser = lab.browser(lab.engineer)
    browser.post(address(lab, "element-exclude", dry) + f"?of={series.pk}", {"reason": "Трещина"})
    assert [blocks(lab)[key].summary.values["n"] for key in (wet, dry)] == [1, 0]
    (row,) = browser.get("/api/v1/query/?column=rc_mpa&range=rc_mpa:60:").json()["results"]
    assert {round(item["value"]): item["excluded"] for (item,) in row["values"].values()} == {32: None, 64: "Трещина"}
    assert browser.get("/api/v1/query/?range=rc_mpa:60:&condition=state=saturated").json()["count"] == 0
