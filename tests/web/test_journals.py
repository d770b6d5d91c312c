from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError

from labtests import journals, review
from labtests.computing import recompute_outdated
from labtests.elements.report import element_report
from labtests.gost.methods import METHODS
from labtests.models import Readings, Status
from projects import services
from projects.conflict import ConflictError

from ..journals import compressed, physical, sheared, stresses


def put(lab, user, series, journal, **fields):
    body = {"version": series.version, "journal": journal} | fields
    return lab.browser(user).put(f"/ui/series/{series.pk}/journal/", body, content_type="application/json")


def value(series, code):
    return series.characteristics.get(code=code).value


def test_a_save_is_stale_until_the_worker_has_run(lab):
    series = lab.draft(stresses())
    answer = put(lab, lab.technician, series, stresses(friction_mpa="0,01")).json()
    assert (answer["computation"], answer["obstacles"]) == ("queued", ["Расчёт ещё не завершён."])
    assert "устаревший результат" in lab.browser(lab.head).get(series.get_absolute_url()).text
    with pytest.raises(ValidationError, match="не завершён"):
        review.submit(lab.technician, series.pk, answer["inputs_version"])
    assert value(lab.settle(series), "c_mpa") == pytest.approx(0.02)


def test_a_draft_with_mistakes_is_kept_as_typed_and_has_no_result(lab):
    series = lab.save(lab.draft(sheared([0, 1], [0, 0.3])), sheared(["0", "1,0"], ["0", "о,3"]))
    stored = lab.browser(lab.technician).get(f"/ui/series/{series.pk}/journal/").json()
    assert stored["journal"]["specimens"][0]["readings"] == {
        "displacement_mm": ["0", "1,0"],
        "shear_force_kn": ["0", "о,3"],
    }
    assert stored["obstacles"] == ["В журнале есть ошибки."]
    assert not series.characteristics.exists()
    assert Readings.objects.count() == 2


def test_the_second_of_two_editors_gets_a_conflict(lab):
    series = lab.draft(physical())
    assert put(lab, lab.head, series, physical(w_pct=21)).status_code == 200
    refused = put(lab, lab.technician, series, physical(w_pct=22))
    assert refused.status_code == 409
    assert "Имя head" in refused.json()["detail"]
    assert lab.settle(series).params["w_pct"] == 21


@pytest.mark.parametrize(
    "journal",
    [
        [],
        {"method": "oedometer"},
        {"params": {"unknown": 1}},
        {"params": {"friction_mpa": {"a": 1}}},
        {"params": {"friction_mpa": "\0"}},
        {"specimens": [{}] * 61},
        {"specimens": [{"readings": {"displacement_mm": 5}}]},
        {"specimens": [{"readings": {"displacement_mm": ["1" * 201]}}]},
    ],
)
def test_a_misshapen_journal_is_refused_and_the_draft_stays(lab, journal):
    series = lab.draft(stresses())
    assert put(lab, lab.technician, series, journal).status_code == 400
    assert lab.settle(series).journal() == series.journal()


def test_the_preview_computes_and_stores_nothing(lab):
    lab.draft(physical())
    series = lab.draft(compressed())
    body = {"journal": compressed(modulus_range_mpa=["0,2", "0,4"])}
    answer = lab.browser(lab.technician).post(f"/ui/series/{series.pk}/preview/", body, content_type="application/json")
    assert answer.json()["result"]["specimens"][0]["rounded"]["m0_per_mpa"] == 0.204  # 1.7·0.024/0.2
    assert lab.settle(series).params == {}


def test_a_test_follows_its_samples_properties(lab):
    oedometer = lab.draft(compressed())
    assert not oedometer.characteristics.filter(code="m0_per_mpa").exists()
    properties = lab.draft(physical())
    assert [value(oedometer, "m0_per_mpa"), value(oedometer, "e_k_mpa")] == pytest.approx([0.34, 3])
    lab.save(properties, physical(rho_g_cm3=1.632, w_l_pct=40))  # e = 1, and now a clay
    assert [value(oedometer, "m0_per_mpa"), value(oedometer, "e_k_mpa")] == pytest.approx([0.4, 2])
    review.cancel(lab.technician, properties.pk)
    assert not lab.settle(oedometer).characteristics.filter(code="m0_per_mpa").exists()


def test_a_typed_value_wins_and_the_saturated_state_is_not_inherited(lab):
    lab.draft(physical())
    lab.draft(physical(state="saturated", rho_g_cm3=1.632))
    assert value(lab.draft(compressed()), "m0_per_mpa") == pytest.approx(0.34)
    assert value(lab.draft(compressed(e0=0.5)), "m0_per_mpa") == pytest.approx(0.3)


def test_a_sample_has_one_physical_journal_for_each_state(lab):
    lab.draft(physical())
    second = journals.start(lab.technician, lab.sample.pk, "physical")
    assert second.params == {"state": "saturated"}
    with pytest.raises(ValidationError, match="уже есть журнал"):
        lab.save(second, physical())


def test_a_change_beneath_an_approved_result_takes_the_approval_away(lab):
    properties, oedometer = lab.draft(physical()), lab.approved(compressed())
    lab.save(properties, physical())
    assert lab.settle(oedometer).status == Status.APPROVED
    lab.save(properties, physical(rho_g_cm3=1.8))
    assert lab.settle(oedometer).status == Status.SUBMITTED
    with pytest.raises(ConflictError):
        review.approve(lab.head, oedometer.pk, oedometer.inputs_version)


def test_the_samples_structure_is_a_condition_and_is_needed_for_review(lab):
    series = lab.draft(stresses())
    for structure, obstacles in (("", 1), ("disturbed", 0)):
        lab.sample.structure = structure
        services.save(lab.technician, lab.sample)
        assert len(review.obstacles(lab.settle(series))) == obstacles
    assert "structure=disturbed" in series.characteristics.first().conditions


@pytest.mark.parametrize("finished", [None, "2024-02-28", "2999-01-01"])
def test_impossible_dates_are_saved_but_stop_the_review(lab, finished):
    series = lab.draft(stresses())
    assert put(lab, lab.technician, series, stresses(), details={"finished_on": finished}).status_code == 200
    assert len(review.obstacles(lab.settle(series))) == 1


def test_a_submitted_journal_is_locked_until_it_is_returned(lab):
    series = lab.submitted(stresses())
    assert put(lab, lab.technician, series, stresses()).status_code == 400
    lab.browser(lab.head).post(f"/series/{series.pk}/return/", {"comment": "Проверьте трение"})
    assert "Проверьте трение" in lab.browser(lab.technician).get("/").text
    assert put(lab, lab.technician, series, stresses()).status_code == 200


def test_a_new_calculation_version_recomputes_all_but_issued_work(lab, monkeypatch):
    draft, issued = lab.draft(stresses()), lab.issued(stresses()).series.get()
    newer = METHODS["direct_shear"].version + 1
    monkeypatch.setitem(METHODS, "direct_shear", replace(METHODS["direct_shear"], version=newer))
    assert draft.current is None
    recompute_outdated()
    assert [lab.settle(series).current.method_version for series in (draft, issued)] == [newer, newer - 1]


def test_a_frozen_test_takes_the_freezing_point_and_salinity_and_statistics_keep_temperatures_apart(lab):
    lab.draft(physical(frozen="yes", w_pct=None, w_tot_pct=25, t_bf_c=-1.3, saline=True))
    broken = {"params": {"diameter_mm": 71.4, "height_mm": 150, "failure_force_kn": 8, "failure": "brittle"}}
    clauses = []
    for temperature in (-2, -3):  # a saline soil must be a whole degree below its freezing point
        params = {"mode": "fast", "temperature_c": temperature}
        series = lab.approved({"method": "frozen_uniaxial", "params": params, "specimens": [broken]})
        clauses.append({finding["clause"] for finding in series.current.result["findings"]})
    assert ["4.5" in found for found in clauses] == [True, False]
    strengths = [values for key, values in element_report(lab.head, lab.site)["2а"].items() if key.startswith("r_oc")]
    assert [values["n"] for values in strengths] == [1, 1]


def test_a_specimen_remoulded_from_an_undisturbed_sample_does_not_take_its_void_ratio(lab):
    lab.draft(physical())
    series = lab.draft(compressed(structure="disturbed"))
    assert not series.characteristics.filter(code="m0_per_mpa").exists()
    assert value(series, "e_k_mpa") == pytest.approx(3)  # it is still a loam
    assert "remoulded" in {finding["code"] for finding in series.current.result["findings"]}
