import pytest
from django.core.exceptions import ValidationError

from labtests import jobs, review, weighings
from labtests.elements.report import element_report
from labtests.instruments import tares
from labtests.instruments.models import Tare
from labtests.models import Series
from projects import services
from projects.conflict import ConflictError
from projects.intake import BatchError

from ..conftest import DATES
from ..journals import compressed, physical


def row(table, *cells):
    return [*cells, *[""] * (1 + len(weighings.columns(table)) - len(cells))]


def tins(number, *wet, table="moisture"):
    """Tins of 20 g with 50 g of dry soil, so that each gram of water is 2 %."""
    return [row(table, "" if index else number, "", "20", mass, "70") for index, mass in enumerate(wet)]


def save(lab, rows, base=(), table="moisture"):
    count = weighings.save(lab.technician, lab.site.pk, table, rows, base)
    jobs.drain()
    return count


def test_one_grid_fills_the_journals_of_many_samples(lab):
    second, untouched = lab.new_sample(), lab.new_sample()
    base, _ = weighings.load([lab.sample, second, untouched], "moisture")
    assert [cells[0] for cells in base] == ["П-1", "П-1", "П-2", "П-2", "П-3", "П-3"]
    assert save(lab, [*tins("П-1", "80", "80,5"), *tins("п-2", "75", "75"), *base[4:]], base) == 2
    assert [lab.settle(sample).properties.values["w_pct"] for sample in (lab.sample, second)] == pytest.approx(
        [20.5, 10]
    )
    assert not untouched.series.exists()


def test_the_preview_shows_each_value_the_mean_and_what_is_wrong(lab):
    lab.new_sample()
    rows = [*tins("П-1", "80", "82"), *tins("П-2", "80", "8о"), *tins("П-9", "80")]
    url = f"/ui/sites/{lab.site.pk}/weighings/moisture/"
    answer = lab.browser(lab.technician).post(url, {"rows": rows}, content_type="application/json").json()
    assert [float(cells[0].replace(",", ".")) for cells in answer["computed"][:2]] == [20, 24]
    assert answer["computed"][0][1] == "22,0"
    assert answer["computed"][0][2]  # they differ by more than 2 %
    assert {(error["row"], error["column"]) for error in answer["errors"]} == {(3, 3), (4, 0)}
    assert not Series.objects.exists()


def test_two_people_may_weigh_different_things_but_not_the_same(lab):
    save(lab, tins("П-1", "80", "80"))
    save(lab, tins("П-1", "85", "85", table="liquid"), table="liquid")
    lab.new_sample()
    with pytest.raises(ConflictError, match="П-1"):
        save(lab, [*tins("П-2", "75", "75"), *tins("П-1", "81", "81")])
    assert lab.settle(lab.sample).properties.values == pytest.approx({"w_pct": 20, "w_l_pct": 30})
    assert Series.objects.count() == 1


def test_an_unknown_sample_or_a_closed_journal_saves_nothing(lab):
    with pytest.raises(ValidationError, match="Строка 1: пробы «X» нет"):
        save(lab, tins("X", "80"))
    lab.submitted(physical())
    assert weighings.load([lab.sample], "moisture") == ([], 0)
    with pytest.raises(ValidationError, match="нельзя изменить"):
        save(lab, tins("П-1", "80"))


def test_one_weighing_flows_to_the_indices_the_name_the_tests_and_the_statistics(lab):
    properties = lab.draft(physical(w_pct=None))
    oedometer = lab.draft(compressed())
    before, after = tins("П-1", "78", "78"), tins("П-1", "78", "78,6")
    save(lab, before)
    described = lab.settle(lab.sample).properties
    assert (described.values["i_l"], described.name) == (pytest.approx(0), "Суглинок тяжёлый полутвёрдый")
    save(lab, tins("П-1", "77,4", "78"), before)  # w = 15.4
    assert lab.settle(lab.sample).properties.name == "Суглинок тяжёлый твёрдый"
    save(lab, after, tins("П-1", "77,4", "78"))  # w = 16.6
    assert oedometer.characteristics.get(code="m0_per_mpa").value == pytest.approx(2.72 * 1.166 / 1.92 / 5)
    properties = lab.settle(properties)
    assert properties.finished_on == DATES["finished_on"]
    review.submit(lab.technician, properties.pk, properties.inputs_version)
    review.approve(lab.head, properties.pk, properties.inputs_version)
    jobs.drain()
    assert element_report(lab.head, lab.site)["2а"]["w_pct"]["normative"] == pytest.approx(16.6)


def test_the_register_of_tares_is_replaced_whole_or_not_at_all(lab):
    tares.replace(lab.technician, "ring", [["1", "40,5", "50"], ["2", "41", "50"]], seen=0)
    with pytest.raises(ConflictError):
        tares.replace(lab.head, "ring", [], seen=0)
    with pytest.raises(BatchError) as refused:
        tares.replace(lab.head, "ring", [["1", "x", ""], ["1", "40", "50"]], tares.revision())
    assert [(cell.row, cell.column) for cell in refused.value.errors] == [
        (0, "mass_g"),
        (0, "volume_cm3"),
        (1, "number"),
    ]
    tares.replace(lab.head, "ring", [["2", "41.2", "50"]], tares.revision())
    assert list(Tare.objects.values_list("number", "mass_g")) == [("2", 41.2)]


def test_an_engineers_name_needs_a_reason_and_can_be_taken_back(lab):
    lab.draft(physical())
    with pytest.raises(ValidationError, match="Объясните"):
        services.name_soil(lab.engineer, lab.sample.pk, "Ил", "")
    form = {"soil_name": "Ил", "soil_name_reason": "Донный осадок", "revision": lab.sample.revision}
    page = lab.browser(lab.engineer).post(f"/samples/{lab.sample.pk}/name/", form, follow=True).text
    assert all(words in page for words in ("Донный осадок", "тугопластичный", "14,0"))
    assert lab.settle(lab.sample).properties.name == "Ил"
    services.name_soil(lab.engineer, lab.sample.pk, "", "")
    assert lab.settle(lab.sample).properties.name == "Суглинок тяжёлый тугопластичный"


def test_only_an_approved_test_qualifies_the_name(lab):
    lab.draft(physical(w_l_pct=40))
    free = {"params": {"diameter_mm": 56.5, "height_mm": 20, "device": "free_swell"}}
    swelled = free | {"readings": {"time_h": [0, 24, 48, 72], "heave_mm": [0, 1.9, 2, 2]}}  # 2 mm of 20 is 0.10
    series = lab.submitted({"method": "swelling", "specimens": [swelled]})
    assert "набухающ" not in lab.settle(lab.sample).properties.name
    review.approve(lab.head, series.pk, series.inputs_version)
    assert "средненабухающая" in lab.settle(lab.sample).properties.name
    assert lab.settle(series).status == "approved"
