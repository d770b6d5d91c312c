from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from labtests.external.models import ExternalResult
from labtests.external.planning import blanks
from labtests.models import Characteristic, Properties, Series
from projects.history import replay
from projects.history.models import Change
from projects.history.wording import lines
from projects.models import Element, Sample, Stratum
from projects.strata import replace

from ..journals import physical
from .files import GROUPS, ags, load, said

LOOSE, TUBE = "BH1/1.00/B1", "BH1/3.00/U2"
MOVED_BOUNDARY = ("0.00|2.00", "0.00|4.00"), ("2.00|10.00", "4.00|10.00")


@pytest.fixture
def site(lab):
    assert load(lab, ags(), lab.site).imported
    return lab.site


def strata(site):
    return [(row.depths, row.description, row.element) for row in Stratum.objects.filter(borehole__site=site)]


def divide(lab, site):
    """As an earlier file of our own would have."""
    rows = [f"{row}|{name}" for row, name in zip(GROUPS["GEOL"], ("GEOL_ELEM", "", "", lab.element.name), strict=True)]
    assert load(lab, ags(GEOL=rows), site).imported


def test_records_are_ordinary_and_results_stay_apart(site):
    hole, tube = site.boreholes.get(name="BH1"), site.samples.get(number=TUBE)
    assert (hole.x_m, hole.y_m, hole.depth_m, site.boreholes.get(name="TP1").kind) == (200, 100, 10, "pit")
    assert (tube.depth_to_m, tube.structure, tube.element_by_hand) == (Decimal("3.45"), "undisturbed", False)
    assert sorted(ExternalResult.objects.values_list("sample__number", "kind")) == [(LOOSE, "LLPL"), (TUBE, "SHBG")]
    assert not any(model.objects.exists() for model in (Series, Characteristic, Properties))
    for record in (*site.boreholes.all(), *site.samples.all(), *hole.strata.all()):
        record.full_clean()
    assert not list(replay.faults())


def test_the_same_file_changes_nothing_even_after_renaming(lab, site):
    for record, field in ((site.samples.get(number=TUBE), "number"), (site.boreholes.get(name="BH1"), "name")):
        setattr(record, field, "77")
        record.save()
    count, outcome = Change.objects.count(), load(lab, ags(), site)
    assert (outcome.ok, outcome.changes, Change.objects.count()) == (True, False, count)


def test_a_correction_made_by_hand_outlives_the_file(lab, site):
    borehole = site.boreholes.get(name="BH1")
    borehole.depth_m = 12
    borehole.save()
    outcome = load(lab, ags(), site)
    assert (outcome.changes, lab.settle(borehole).depth_m) == (False, 12)
    assert any("исправленное вручную «12,0»" in line for line in said(outcome.warnings))


def test_strata_edited_by_hand_outlive_the_file(lab, site):
    hole = site.boreholes.get(name="BH1")
    replace(lab.engineer, hole.pk, [["0", "2", "", "Peat"], ["2", "10", "2а", "Clay"]], hole.revision)
    assert not load(lab, ags(), site).warnings
    replace(lab.engineer, hole.pk, [["0", "2,5", "", "Торф"], ["2,5", "9", "2а", "Clay"]], hole.revision)
    hole.depth_m = 9
    hole.save()
    outcome = load(lab, ags(("|38|", "|41|")), site)
    assert outcome.imported
    assert "исправлены вручную" in said(outcome.warnings)[-1]
    assert strata(site) == [("0,0–2,5", "Торф", None), ("2,5–9,0", "Clay", lab.element)]

    replace(lab.engineer, hole.pk, [], hole.revision)
    assert load(lab, ags(("2.00|10.00", "2.00|9.00")), site).imported
    assert [row[0] for row in strata(site)] == ["0,0–2,0", "2,0–9,0"]


def test_samples_and_elements_edited_by_hand_outlive_the_file(lab, site):
    hole, loose, tube = site.boreholes.get(name="BH1"), *(site.samples.get(number=name) for name in (LOOSE, TUBE))
    hole.depth_m, loose.borehole, lab.element.description = 12, lab.borehole, "Глина"
    tube.depth_m, tube.depth_to_m = 11, None
    for record in (hole, loose, tube, lab.element):
        record.save()
    outcome = load(lab, ags(ELEM=["ELEM_ID|ELEM_NAME|ELEM_DESC", "||", "1|2а|Clay"]), site)
    assert (outcome.errors, outcome.changes) == ([], False)
    warnings = " ".join(said(outcome.warnings))
    assert all(words in warnings for words in ("своё описание", "вручную перенесена", "вручную «11,0»"))


def test_a_changed_file_updates(lab, site):
    divide(lab, site)
    outcome = load(lab, ags(("|38|", "|41|"), ("|1|B||", "|1|B|LAB7|"), *MOVED_BOUNDARY), site)
    assert outcome.imported
    assert strata(site) == [("0,0–4,0", "Peat", None), ("4,0–10,0", "Clay", lab.element)]
    assert list(site.samples.filter(borehole__name="BH1").values_list("element", flat=True)) == [None, None]
    change = Change.objects.filter(model="external.externalresult").latest("pk")
    assert list(lines(change)) == [("Граница текучести, %", "38", "41")]
    assert all(list(lines(change)) for change in Change.objects.filter(model__startswith="external"))


def test_approved_work_holds_its_sample_and_its_element(lab, site):
    divide(lab, site)
    lab.approved(physical(), site.samples.get(number=TUBE))
    outcome = load(lab, ags(("3.45", "3.60"), *MOVED_BOUNDARY), site)
    assert [item.label for item in outcome.items if item.effect == "kept"] == ["BH1", TUBE]
    tube = site.samples.get(number=TUBE)
    assert (tube.depth_to_m, tube.element, tube.series.get().status) == (Decimal("3.45"), lab.element, "approved")


def test_nothing_is_deleted_silently(lab, site):
    smaller = {"SAMP": GROUPS["SAMP"][:2] + GROUPS["SAMP"][3:], "LLPL": GROUPS["LLPL"][:2]}
    smaller |= {"SHBG": GROUPS["SHBG"][:3], "SHBT": GROUPS["SHBT"][:2], "GEOL": [*GROUPS["GEOL"][:2], "BH1|0|1.5|Fill"]}
    warnings = " ".join(said(load(lab, ags(**smaller), site).warnings))
    assert all(words in warnings for words in (f"остаются: {LOOSE}", "остаются: 2, 3", "0,0–2,0 м удаляется"))
    assert [row[:2] for row in strata(site)] == [("0,0–1,5", "Fill"), ("2,0–10,0", "Clay")]
    assert [len(test["rows"]) for test in ExternalResult.objects.get(kind="SHBG").tests] == [1, 1, 1]


def test_a_stratum_of_an_element_is_not_displaced(lab, site):
    divide(lab, site)
    outcome = load(lab, ags(("2.00|10.00|Clay", "2.00|9.00|Sand")), site)
    assert "пропал бы слой 2,0–10,0 м" in said(outcome.warnings)[0]
    assert strata(site)[1] == ("2,0–10,0", "Clay", lab.element)


def test_records_are_validated_together_with_bad_cells(lab):
    file = ags(("2.00|10.00", "1.50|10.00"), ("3.45", "10.45"), ("TP|||3.00", "TP|||-3"), ("|38|", "|wet|"))
    outcome = load(lab, file)
    assert sorted(error.where.split(", ")[-1] for error in outcome.errors) == [
        "GEOL_TOP",
        "LLPL_LL",
        "LOCA_FDEP",
        "SAMP_BASE",
    ]
    assert not lab.other_site.boreholes.exists()


def test_a_shorter_borehole_cannot_strand_what_it_holds(lab, site):
    file = ags(("200.00|10.00", "200.00|2.50"), **{name: rows[:2] for name, rows in GROUPS.items() if name != "LOCA"})
    assert [error.message for error in load(lab, file, site).errors] == [
        "Слой 2,0–10,0 м окажется ниже забоя.",
        f"Проба {TUBE} окажется ниже забоя.",
    ]


def test_an_identifier_never_takes_over_another_sample(lab):
    assert load(lab, ags(("|1|B||", "|1|B|П-1|"), ("|2|U||", "|2|U|S9|")), lab.site).imported
    assert sorted(lab.site.samples.values_list("number", "borehole__name")) == [
        (LOOSE, "BH1"),
        ("S9", "BH1"),
        ("П-1", "1"),
    ]
    assert not Element.objects.exclude(pk=lab.element.pk).exists()


def test_pages(lab, site, django_assert_max_num_queries):
    load(lab, ags(("BS 1377", "<b>BS</b>")), site)
    browser, address = lab.browser(lab.engineer), reverse("site-external", args=[site.pk])
    with django_assert_max_num_queries(10):
        page = browser.get(address, {"kind": "LLPL"}).text
    assert ("непластичный" in page, "&lt;b&gt;BS" in page, TUBE in page) == (True, True, False)
    page = browser.get(Sample.objects.get(number=TUBE).get_absolute_url()).text
    assert "<td>28,0</td><td>8,0</td><td>26,6</td><td>10,0</td><td>3</td>" in page
    book = openpyxl.load_workbook(BytesIO(browser.get(reverse("site-external-xlsx", args=[site.pk])).getvalue()))
    assert [row[-2:] for row in book.worksheets[-1].values][2:] == [(100, 60), (200, 110), (300, 160)]


def test_a_removed_result_stays_in_the_history(lab, site):
    result = ExternalResult.objects.get(kind="LLPL")
    lab.browser(lab.technician).post(reverse("external-delete", args=[result.pk]))
    assert not ExternalResult.objects.filter(kind="LLPL").exists()
    assert ("Граница текучести, %", "38", "—") in lines(Change.objects.latest("pk"))


@pytest.mark.parametrize("model", [Sample, Stratum, ExternalResult])
def test_a_quickly_made_record_is_an_ordinary_one(model):
    quick, usual = blanks.new(model, id=7), model(id=7)
    assert vars(quick) | {"_state": None} == vars(usual) | {"_state": None}
    assert quick._state.adding
    assert quick._state is not blanks.new(model)._state
