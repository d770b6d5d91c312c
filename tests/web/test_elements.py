import pytest
from django.core.exceptions import ValidationError

from labtests import jobs, review
from labtests.elements.report import element_report
from projects import services
from projects.models import Element

from ..journals import compressed, physical, stresses


def report(lab):
    jobs.drain()
    return element_report(lab.engineer, lab.site)


def test_the_page_shows_statistics_and_links_the_outlier(lab):
    for w in (18, 19, 20, 20, 21, 22, 45):
        blunder = lab.approved(physical(w_pct=w), lab.new_sample())
    page = lab.browser(lab.engineer).get(lab.element.get_absolute_url())
    row = page.context["properties"][0]["tables"][0]["rows"][0]
    # S = √2; the margins are 1.156 and 2.015 times √(2/6).
    assert [row[key] for key in ("n", "normative", "std", "variation")] == [6, "20,0", "1,41", "0,071"]
    assert row["design"] == ["19,3 … 20,7", "18,8 … 21,2"]
    assert [(item.series, item.text) for item in row["excluded"]] == [(blunder, "45,0")]


def test_strength_by_both_procedures(lab):
    for c in (0.02, 0.03, 0.04):
        lab.approved(stresses([(sigma, 0.4 * sigma + c) for sigma in (0.1, 0.2, 0.3)]), lab.new_sample())
    lab.approved(stresses([(0.2, 0.11)]), lab.new_sample())  # a point, but no monolith
    statistics = report(lab)["2а"]
    for key, n in (("shear_by_monolith", 3), ("shear_pooled", 10)):
        assert [statistics[key][name] for name in ("n", "tan_phi", "c_mpa")] == pytest.approx([n, 0.4, 0.03])
    assert "c_mpa_95" in statistics["shear_pooled"]
    assert "нужны ещё три испытания на срез" in lab.browser(lab.engineer).get(lab.element.get_absolute_url()).text


def test_conditions_are_never_mixed(lab):
    for params in ({}, {"state": "saturated"}, {"modulus_range_mpa": [0.2, 0.4]}, {"structure": "disturbed"}):
        lab.approved(compressed(**params))
    counts = {key: values["n"] for key, values in report(lab)["2а"].items()}
    assert counts == {"e_oed_mpa": 1, "e_oed_mpa@saturated": 1, "e_oed_mpa@0.2-0.4": 1, "e_oed_mpa@disturbed": 1}


def test_only_approved_results_count(lab):
    series = lab.submitted(physical())
    assert report(lab) == {"2а": {}}
    assert "не учтено испытаний: 1" in lab.browser(lab.engineer).get(lab.element.get_absolute_url()).text
    review.approve(lab.head, series.pk, series.inputs_version)
    assert report(lab)["2а"]["w_pct"]["normative"] == 20
    review.send_back(lab.head, series.pk, "Повторите")
    assert report(lab) == {"2а": {}}


def test_a_moved_sample_changes_both_elements_and_stale_figures_say_so(lab):
    lab.approved(physical())
    services.assign_element(lab.engineer, lab.sample.pk, Element.objects.create(site=lab.site, name="3"))
    assert "устарели" in lab.browser(lab.engineer).get(lab.element.get_absolute_url()).text
    with pytest.raises(ValidationError, match="не пересчитана"):
        element_report(lab.engineer, lab.site)
    assert {name: bool(blocks) for name, blocks in report(lab).items()} == {"2а": False, "3": True}
