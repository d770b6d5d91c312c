from datetime import timedelta

import jsonschema_rs
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from labtests import jobs, journals, review
from labtests.demo import equipment
from labtests.gost.methods import METHODS
from labtests.models import Readings

from ..journals import compressed, physical, sheared
from .caller import fields


def value(result, code):
    return next(item for item in result["values"] if item["code"] == code)


def test_a_test_goes_from_an_empty_journal_to_approval(lab, api):
    technician, head = api.technician, api.head
    series = technician.post("series/", {"sample": lab.sample.pk, "method": "oedometer"}, 201)
    path, details = f"series/{series['id']}/", {"started_on": "2024-03-01", "finished_on": "2024-03-04"}
    technician.put(f"{path}journal/", {"version": series["version"], "journal": compressed()}, 409)
    body = technician.seen(f"{path}journal/", journal=compressed(), details=details | {"other_equipment": "Весы"})
    saved = technician.put(f"{path}journal/", body)
    assert (saved["journal"], saved["details"]["other_equipment"]) == (compressed(), "Весы")
    assert technician.put(f"{path}journal/", saved)["journal"] == compressed()
    technician.put(f"{path}journal/", body, 409)
    assert technician.get(f"{path}obstacles/")["submit"] == ["Расчёт ещё не завершён."]
    jobs.drain()
    result = api.engineer.get(f"{path}result/")
    modulus = value(result, "e_oed_mpa")
    assert (modulus["value"], modulus["rounded"], modulus["unit"]) == (pytest.approx(5), 5, "МПа")
    assert modulus["conditions"].items() >= {"method": "oedometer", "range_mpa": "0.1-0.2"}.items()
    technician.post(f"{path}submit/", {"version": series["version"]}, 409)
    seen = {"version": result["version"]}
    assert technician.post(f"{path}submit/", seen)["performer"] == lab.technician.pk
    assert head.post(f"{path}return/", seen | {"reason": "Проверьте"})["status"] == "returned"
    batch = technician.post("batches/submit/", {"series": [seen | {"id": series["id"]}]}, 202)
    jobs.drain()
    assert technician.get(f"batches/{batch['id']}/")["items"][0]["state"] == "done"
    assert head.post(f"{path}approve/", seen)["status"] == "approved"
    assert "нельзя изменить" in technician.put(f"{path}journal/", saved, 400)["detail"]


def test_a_stale_result_is_never_given(lab, api):
    properties, test = lab.draft(physical()), lab.draft(compressed())
    index = value(api.engineer.get(f"series/{properties.pk}/result/"), "i_l")
    assert (index["value"], index["rounded"]) == (pytest.approx(4 / 14), 0.29)
    journals.save(lab.technician, properties.pk, properties.version, physical(w_pct=25))
    results = api.engineer.get("results/")["results"]
    assert [(row["computation"], row["current"], row["values"]) for row in results] == [("queued", False, None)] * 2
    assert api.engineer.get(f"series/{test.pk}/result/")["working"] is None
    assert api.engineer.get(f"samples/{lab.sample.pk}/")["soil"]["name"] is None
    jobs.drain()
    assert api.engineer.get(f"samples/{lab.sample.pk}/")["soil"]["name"].lower().startswith("суглинок")
    api.technician.post(f"series/{test.pk}/cancel/", api.technician.seen(f"series/{test.pk}/"))
    assert [row["current"] for row in api.engineer.get("results/")["results"]] == [True, False]


def test_impossible_input_is_named_and_a_preview_stores_nothing(lab, api):
    series = lab.draft(sheared([0, 1], [0, 0.3]))
    path = f"series/{series.pk}/preview/"
    preview = api.technician.post(path, {"journal": sheared([0, "1..5"], [0, 0.3])})
    assert (fields(preview), preview["values"]) == (["specimens.0.readings.displacement_mm.1"], None)
    assert fields(api.technician.post(path, {"journal": sheared([0], [0], {"sheme": 1})}, 400)) == ["journal"]
    assert lab.settle(series).version == series.version


def test_a_photograph_is_attached_and_removed(lab, api):
    path = f"series/{lab.draft(compressed()).pk}/photos/"
    assert fields(api.technician.post(path, {"file": "text"}, 400, form=True)) == ["file"]
    photo = api.technician.post(path, {"file": SimpleUploadedFile("a.png", equipment.sketch())}, 201, form=True)
    assert api.engineer.get(f"photos/{photo['id']}/file/").startswith(b"\xff\xd8")
    api.technician.delete(f"photos/{photo['id']}/", status=204)
    assert api.engineer.get(path)["count"] == 0


def test_each_method_describes_its_journal(lab, api):
    methods = {
        row["name"]: api.engineer.get(f"methods/{row['name']}/") for row in api.engineer.get("methods/")["results"]
    }
    assert methods.keys() == METHODS.keys()
    schemas = {name: jsonschema_rs.validator_for(method["journal_schema"]) for name, method in methods.items()}
    for journal in (physical(), compressed(), sheared([0, 1], [0, None])):
        schemas[journal["method"]].validate(journal)
    for journal in (physical(w_pct=-1), compressed(state="wet"), compressed({"presure_mpa": [1]})):
        assert not schemas[journal["method"]].is_valid(journal)
    pressure = next(item for item in methods["oedometer"]["readings"] if item["key"] == "pressure_mpa")
    assert (pressure["unit"], pressure["low"]) == ("МПа", 0)


class TestAppending:
    @pytest.fixture(autouse=True)
    def _running(self, lab, api):
        self.series, self.caller = lab.draft(sheared(["0", "0,5"], [0, 0.2])), api.technician
        self.path = f"series/{self.series.pk}/specimens/0/readings/"

    def send(self, offset, displacement, force, status=200):
        columns = {"displacement_mm": displacement, "shear_force_kn": force}
        return self.caller.post(self.path, {"offset": offset, "columns": columns}, status)

    def test_a_repeat_changes_nothing_even_after_submission(self, lab):
        first, stored = self.send(2, [1, 2], [0.3, 0.25]), Readings.objects.count()
        assert (first["added"], first["next_offset"]) == (2, 4)
        assert self.send(2, [1, 2], [0.3, 0.25]) == self.send(0, [0, 0.5], [0, 0.2]) == first | {"added": 0}
        assert Readings.objects.count() == stored
        assert self.send(3, [2, 3], [0.25, 0.24])["added"] == 1
        assert self.caller.get(self.path)["columns"]["shear_force_kn"] == [0, 0.2, 0.3, 0.25, 0.24]
        review.submit(lab.technician, self.series.pk, lab.settle(self.series).inputs_version)
        assert value(self.caller.get(f"series/{self.series.pk}/result/"), "tau_mpa")["value"] == pytest.approx(0.075)
        assert self.send(4, [3], [0.24])["added"] == 0
        assert "нельзя изменить" in self.send(5, [4], [0.2], 400)["detail"]

    def test_gaps_and_contradictions_are_refused(self):
        assert self.send(3, [1], [0.3], 409)["code"] == "gap"
        refusal = self.send(1, [0.5, 1], [0.21, 0.3], 409)
        assert (refusal["code"], fields(refusal)) == ("differs", ["columns.shear_force_kn.0"])
        for columns in (([1, 2], [0.3]), ([1, None], [0.3, ""]), ([[1]], [0.3])):
            assert fields(self.send(2, *columns, 400)) == ["columns"]
        self.caller.post(self.path.replace("/0/", "/1/"), {"offset": 0, "columns": {"displacement_mm": [0]}}, 404)
        assert self.caller.get(self.path, {"limit": 0})["lengths"] == {"displacement_mm": 2, "shear_force_kn": 2}

    def test_a_blank_cell_keeps_its_row_and_an_open_editor_loses_no_readings(self):
        path = f"series/{self.series.pk}/journal/"
        opened = self.caller.get(path)
        assert [self.send(2, [1], [None])["added"] for _ in range(2)] == [1, 0]
        self.send(3, [2], [0.3])
        assert self.caller.get(self.path, {"offset": 2})["columns"]["shear_force_kn"] == [None, 0.3]
        self.caller.put(path, opened, 409)

    def test_a_long_table_takes_a_tenth_at_once_and_less_after_a_pause(self, monkeypatch):
        self.send(2, [1] * 998, [0.3] * 998)
        assert self.send(1000, [2] * 99, [0.3] * 99, 429)["code"] == "too_often"
        assert 0 < int(self.caller.last["Retry-After"]) <= 100
        self.send(1000, [2] * 100, [0.3] * 100)
        later = timezone.now() + timedelta(seconds=110)
        monkeypatch.setattr(timezone, "now", lambda: later)
        assert self.send(1100, [3], [0.3])["next_offset"] == 1101
