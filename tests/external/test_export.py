from collections import Counter
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from labtests.computing import compute_series
from labtests.demo.methods import examples
from labtests.external import presentation
from labtests.external.dictionary import GROUPS, HEADINGS
from labtests.external.export import ags_file
from labtests.external.models import ExternalResult
from labtests.models import Series
from projects.history import chain, replay
from projects.models import Borehole, Element, Stratum

from ..journals import compressed, physical, stresses
from .files import checker_errors, load, rows_of, said

ABOUT_THE_FILE = ("PROJ", "ABBR", "ELEM")


def held(site):
    def fields(rows, *extra):
        names = [field.name for field in rows.model._meta.fields if not field.is_relation and not field.primary_key]
        return Counter(rows.values_list(*names, *extra))

    strata = Stratum.objects.filter(borehole__site=site)
    return [
        *(fields(site.boreholes.all()), fields(site.elements.all())),
        *(fields(rows, "borehole__key", "element__name") for rows in (strata, site.samples.filter(in_situ=False))),
    ]


def test_the_dictionary_agrees_with_the_standard():
    import python_ags4

    standard = rows_of((Path(python_ags4.__file__).parent / "Standard_dictionary_v4_1_1.ags").read_bytes())["DICT"]
    for group, headings in GROUPS.items():
        theirs = {row.get("DICT_HDNG"): row.get("DICT_UNIT", "") for row in standard if row["DICT_GRP"] == group}
        ours = [item for item in headings.values() if not item.declared]
        assert [item.name for item in ours] == [name for name in theirs if name in headings]
        assert [item.name for item in ours if item.form != "DT" and item.unit != theirs[item.name]] == []


def test_a_gost_site_goes_out_and_comes_back(lab, tmp_path):
    details = {"x_m": Decimal("512.345"), "y_m": 7, "depth_m": 12, "water_level_m": 3, "drilled_on": date(2024, 2, 1)}
    pit = Borehole.objects.create(site=lab.site, name="1", kind="pit", note='У "моста",|\r\nслева,', **details)
    holes = [Borehole.objects.create(site=lab.site, name=name) for name in ("Скв. 2е", "Скв. 2э")]
    element = Element.objects.create(site=lab.site, name="3б+4", description="Суглинок\nтугопластичный")
    Stratum.objects.create(borehole=pit, top_m=0, bottom_m=Decimal("2.505"), element=element, description="Ил, ρ ≈ 1,5")
    dates = {"sampled_on": date(2024, 2, 1), "received_on": date(2024, 2, 2)}
    lab.new_sample(number="7е", borehole=pit, element=None, depth_to_m=Decimal("2.125"), structure="", **dates)
    lab.new_sample(number="7э", borehole=holes[0], soil_name="Торф", soil_name_reason="По виду", description="Ёж")
    bare = lab.new_sample(borehole=pit, structure="disturbed")
    bare.set_element(None)
    bare.save()
    for journal in (physical(), stresses(), compressed()):
        lab.approved(journal)
    lab.draft(physical(w_pct=33), bare)

    data = ags_file(lab.engineer, lab.site)
    assert checker_errors(data, tmp_path) == {}
    rows = rows_of(data)
    assert [row["LNMC_MC"] for row in rows["LNMC"]] == ["20.0"]
    (limits,), (shear,), (oedometer,) = rows["LLPL"], rows["SHBG"], rows["CONG"]
    assert (limits["LLPL_LL"], limits["LLPL_METH"], limits["LLPL_CONE"]) == ("30.0", "GOST 5180-2015", "76g/30deg")
    assert (shear["SHBG_PCOH"], shear["SHBG_PHI"], oedometer["CONG_EOED"]) == ("30", "22", "5.0")
    assert [(row["SHBT_NORM"], row["SHBT_PEAK"]) for row in rows["SHBT"]] == [
        ("100", "70"),
        ("200", "110"),
        ("300", "150"),
    ]
    # ε = 0.75/25, and e = 0.7 − 0.03·1.7
    assert ("100", "3.00", "0.649") in [(row["CONS_INCF"], row["CONS_STRN"], row["CONS_INCE"]) for row in rows["CONS"]]

    back = load(lab, data, lab.site)
    assert (said(back.errors), [item for item in back.items if item.effect != "unchanged"]) == ([], [])
    assert said(load(lab, data).errors) == []
    assert held(lab.other_site) == held(lab.site)
    assert [*replay.faults(), *chain.faults()] == []
    again = rows_of(ags_file(lab.head, lab.other_site))
    assert all(again[group] == rows[group] for group in rows.keys() & GROUPS.keys() - set(ABOUT_THE_FILE))


def test_the_other_methods_go_out(lab):
    for method in ("grading", "triaxial", "uniaxial_compression", "point_load"):
        for journal in examples(method):
            series = lab.draft(journal, lab.new_sample())
            series.status = "imported"
            series.save()
    data = ags_file(lab.engineer, lab.site)
    rows = rows_of(data)
    assert all(
        row[f"{group}_METH"].startswith("GOST") for group in ("GRAG", "TREG", "RPLT", "RUCS") for row in rows[group]
    )
    assert not any("RPLT_PLSI" in row for row in rows["RPLT"])
    for row in rows["TRIT"]:
        assert "TRIT_CU" not in row or float(row["TRIT_DEVF"]) / 2 == pytest.approx(float(row["TRIT_CU"]), abs=1)
    assert load(lab, data).imported
    for result in ExternalResult.objects.filter(kind="TREG"):
        for _, phi, _, recomputed, *_ in presentation.card(result, {})["strengths"]:
            assert phi == "—" or float(recomputed.replace(",", ".")) == pytest.approx(float(phi), abs=1)


def test_a_statement_s_values_do_not_claim_a_standard(lab):
    params = {"test": "shear", "scheme": "quick", "phi_deg": 21, "c_mpa": 0.034}
    series = Series.objects.create(sample=lab.sample, method="reported", params=params, status="imported")
    compute_series.request(series.pk)
    lab.settle(series)
    (row,) = rows_of(ags_file(lab.engineer, lab.site))["SHBG"]
    assert (row["SHBG_PHI"], row["SHBG_PCOH"], "GOST" in row["SHBG_METH"]) == ("21", "34", False)


def _comparable(row, names):
    """Depths and coordinates are compared as numbers."""
    return tuple(
        Decimal(row[name]) if row.get(name, "Null") != "Null" and HEADINGS[name].form == "M" else
        " ".join(row.get(name, "").replace("Null", "").replace("T00:00:00", "").split())
        for name in names
    )  # fmt: skip


@pytest.mark.parametrize(
    ("name", "counts", "queries"),
    [("portadown", (39, 324, 751), 100), ("newry-rock", (34, 118, 278), 70), ("line-breaks-in-text", (38, 160, 0), 60)],
)
def test_a_real_file_comes_back_cell_for_cell(
    lab, shared, tmp_path, django_assert_max_num_queries, name, counts, queries
):
    source, site = (shared / "data" / f"{name}.ags").read_bytes(), lab.other_site
    with django_assert_max_num_queries(queries):
        assert said(load(lab, source).errors) == []
    assert (site.boreholes.count(), Stratum.objects.count(), site.samples.count()) == counts
    data = ags_file(lab.head, site)
    before, after = rows_of(source), rows_of(data)
    for group in before.keys() & GROUPS.keys() - set(ABOUT_THE_FILE):
        names = sorted({name for row in before[group] for name in row})
        theirs, ours = (Counter(_comparable(row, names) for row in rows[group]) for rows in (before, after))
        assert ours == theirs, group
    if name != "portadown":  # the checker takes longer over it than all these tests do
        assert checker_errors(data, tmp_path) == {}
        assert not load(lab, data).changes
