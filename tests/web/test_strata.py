from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from labtests import jobs
from labtests.elements.report import element_report
from projects import services, strata
from projects.history.models import Change
from projects.intake import add_samples
from projects.models import Borehole, Element, Stratum

from ..journals import physical

TWO = [["0", "2", "1", "Суглинок"], ["", "5,5", "ИГЭ-2а", ""]]


def put(lab, rows, borehole=None, seen=None):
    borehole = borehole or lab.borehole
    body = {"rows": rows, "seen": borehole.revision if seen is None else seen}
    return lab.browser(lab.engineer).put(f"/ui/boreholes/{borehole.pk}/strata/", body, "application/json")


def place(sample):
    sample.refresh_from_db()
    return sample.element and sample.element.name, sample.element_by_hand


def test_samples_follow_the_stratum_that_holds_their_middle(lab):
    depths = [("0", None), ("1.7", "2.1"), ("1.9", "2.3"), ("2", None), ("5.5", None), ("5.6", None)]
    samples = [lab.new_sample(depth_m=top, depth_to_m=bottom, element=None) for top, bottom in depths]
    by_hand = lab.new_sample(depth_m=1)
    assert put(lab, TWO).json()["rows"] == [["0,0", "2,0", "1", "Суглинок"], ["2,0", "5,5", "2а", ""]]
    assert [place(sample)[0] for sample in samples] == ["1", "1", "2а", "2а", "2а", None]
    assert place(by_hand) == ("2а", True)
    put(lab, [])
    assert {place(sample) for sample in samples} == {(None, False)}


def test_a_change_of_strata_depth_or_borehole_moves_the_statistics(lab):
    def counted():
        jobs.drain()
        return [name for name, blocks in element_report(lab.engineer, lab.site).items() if blocks]

    put(lab, TWO)
    sample = lab.new_sample(depth_m=1, element=None)
    lab.approved(physical(), sample)
    assert counted() == ["1"]
    put(lab, [["0", "0,8", "1"], ["", "5", "2а"], ["", "9", "3"]])
    assert counted() == ["2а"]
    sample.refresh_from_db()
    sample.depth_m = Decimal(6)
    services.save(lab.technician, sample)
    assert counted() == ["3"]
    sample.borehole = Borehole.objects.create(site=lab.site, name="2")
    services.save(lab.technician, sample)
    assert counted() == []


def test_bad_rows_are_named_and_nothing_is_kept(lab):
    lab.borehole.depth_m = 10
    lab.borehole.save()
    rows = [
        ["0", "5", "новый"],
        ["1", "2"],
        ["4", "6"],
        [""],
        ["7", "7"],
        ["8", "11"],
        ["-1", "1-2"],
        ["6", "", "я" * 41],
    ]
    errors = put(lab, rows).json()["errors"]
    assert [(error["row"], error["column"]) for error in errors] == [
        *((1, "top_m"), (2, "top_m"), (4, "bottom_m"), (5, "bottom_m")),
        *((6, "top_m"), (6, "bottom_m"), (7, "bottom_m"), (7, "element")),
    ]
    assert errors[1]["message"] == "слой перекрывает слой 0,0–5,0 м из строки 1"
    assert (Stratum.objects.count(), Element.objects.count()) == (0, 1)


def test_only_changed_strata_enter_the_history_and_a_lost_update_is_refused(lab):
    seen = put(lab, TWO).json()["seen"]
    put(lab, [TWO[0], ["2", "6", "2а"]])
    (change,) = Change.objects.filter(pk__gt=seen)
    assert (change.subject, change.before, change.after) == (
        lab.borehole.subject,
        {"bottom_m": "5.5"},
        {"bottom_m": "6"},
    )
    assert put(lab, [], seen=seen).status_code == 409
    assert "Подошва, м" in lab.browser(lab.engineer).get(f"/history/borehole/{lab.borehole.pk}/").text


def test_strata_guard_their_borehole_and_element_and_go_with_the_borehole(lab):
    hole = Borehole.objects.create(site=lab.site, name="2")
    strata.replace(lab.engineer, hole.pk, TWO, hole.revision)
    hole.depth_m = Decimal(5)
    with pytest.raises(ValidationError, match="2,0–5,5 м окажется ниже забоя"):
        services.save(lab.technician, hole)
    with pytest.raises(ValidationError, match="слой"):
        services.delete(lab.engineer, Element.objects.get(name="1"))
    services.delete(lab.technician, hole)
    assert not Stratum.objects.exists()


def test_an_element_in_the_batch_grid_is_set_by_hand(lab):
    put(lab, TWO)
    rows = [{"number": name, "borehole": "1", "depth": "1", "element": name.strip("-")} for name in ("1", "2а", "-")]
    samples, _ = add_samples(lab.technician, lab.site, rows)
    assert list(map(place, samples)) == [("1", True), ("2а", True), ("1", False)]


@pytest.mark.parametrize("page", ["edit", "element"])
def test_forms_set_an_element_by_hand_and_lead_back_to_the_stratum(lab, page):
    put(lab, TWO)
    sample, browser = lab.new_sample(depth_m=1, element=None), lab.browser(lab.technician)
    url = f"/samples/{sample.pk}/{page}/"
    for choice, expected, words in (
        (lab.element.pk, ("2а", True), "назначен вручную"),
        ("none", (None, True), "снят вручную"),
        ("", ("1", False), "по слою"),
    ):
        fields = {"number": sample.number, "borehole": lab.borehole.pk, "depth_m": "1", "revision": sample.revision}
        assert words in browser.post(url, fields | {"element": choice}, follow=True).text
        assert place(sample) == expected
        assert browser.get(url).context["form"]["element"].value() == choice
