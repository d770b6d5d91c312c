import pytest

from labtests import jobs

from ..conftest import PASSWORD
from ..journals import physical, stresses
from .caller import fields


def moisture(api, lab):
    blocks = api.engineer.get(f"elements/{lab.element.pk}/statistics/")["blocks"]
    return next(block for block in blocks if block["key"] == "w_pct")


def test_an_engineer_reads_statistics_and_decides_on_them(lab, api):
    engineer, path = api.engineer, f"elements/{lab.element.pk}/statistics/"
    tests = [lab.approved(physical(w_pct=w), lab.new_sample(depth_m=w - 17)) for w in (18, 19, 20, 21, 22, 23)]
    block = moisture(api, lab)
    assert (block["values"]["normative"], block["values"]["std"], block["unit"]) == (20.5, pytest.approx(3.5**0.5), "%")
    halves = engineer.get(f"elements/{lab.element.pk}/comparison/?depth_m=4&steps=true")["rows"]
    assert [row["values"][f"mean_{at}"] for row in halves if row["code"] == "w_pct" for at in (1, 2)] == [19, 22]
    assert "Группа 2 — ИГЭ 2а с 4" in str(halves[0]["steps"]).replace("\\xa0", " ")
    steps = f"{path}{block['id']}/steps/"
    assert all(text in str(engineer.get(steps)["steps"]) for text in ("20,5", "1,87083"))  # the mean and √3.5

    body = {"element": lab.element.pk, "block": block["id"], "series": tests[-1].pk, "reason": "Подсохла"}
    exclusion = engineer.post("exclusions/", body, 201)
    assert engineer.get(path).items() >= {"current": False, "computation": "queued", "blocks": None}.items()
    assert engineer.get(steps) == {"current": False, "steps": None}
    assert engineer.get(f"sites/{lab.site.pk}/summary/")["rows"] is None
    jobs.drain()
    block = moisture(api, lab)
    assert (block["values"]["normative"], block["determinations"][-1]["exclusion"]) == (20, exclusion["id"])
    engineer.delete(f"exclusions/{exclusion['id']}/", status=204)

    path = f"{path}{block['id']}/treatment/"
    assert fields(engineer.patch(path, engineer.seen(path, procedure="pooled"), 400)) == ["procedure"]
    assert fields(engineer.patch(path, engineer.seen(path, stress_to_mpa=0.3), 400)) == ["stress_to_mpa"]
    assert fields(engineer.patch(path, engineer.seen(path, depth_from_m=7, depth_to_m=1), 400)) == ["depth_to_m"]
    old = engineer.seen(path, law="trend", depth_from_m=0.5, depth_to_m=7)
    assert engineer.patch(path, old) == (treatment := engineer.get(path))
    assert (treatment["depth_to_m"], treatment["stress_to_mpa"]) == (7, None)
    engineer.patch(path, old, 409)

    path = f"sites/{lab.site.pk}/statistics-options/"
    assert fields(engineer.patch(path, engineer.seen(path, extra_confidences=[90]), 400)) == ["extra_confidences"]
    old = engineer.seen(path, extra_confidences=[0.98, 0.9])
    assert engineer.patch(path, old)["extra_confidences"] == [0.9, 0.98]
    engineer.patch(path, old, 409)


def test_documents_are_made_and_the_summary_is_signed_as_seen(lab, api):
    lab.approved(stresses())
    engineer, site = api.engineer, f"sites/{lab.site.pk}/"
    path = f"documents/{engineer.post(f'{site}documents/', {'subject': 'summary', 'format': 'xlsx'}, 202)['id']}/"
    engineer.get(f"{path}file/", status=404)
    jobs.drain()
    assert engineer.get(f"{path}file/").startswith(b"PK")
    summary = engineer.get(f"{site}summary/")
    cohesion = next(row for row in summary["rows"] if row["code"] == "c_mpa")
    assert cohesion["values"]["normative"] == pytest.approx(0.03)

    body = {name: cohesion[name] for name in ("element", "code", "conditions")} | {
        "value": 0.025,
        "reason": "С запасом",
    }
    own = engineer.post("recommendations/", body, 201)
    assert engineer.patch(f"recommendations/{own['id']}/", {"version": own["version"], "value": 0.02})["value"] == 0.02
    assert engineer.get(f"{path}file/", status=409)["code"] == "stale"
    assert engineer.get(f"{path}file/?allow_stale=true").startswith(b"PK")
    api.head.post(f"{site}summary/issue/", {"version": summary["version"], "password": PASSWORD}, 409)
    signed = api.head.post(f"{site}summary/issue/", api.head.seen(f"{site}summary/", password=PASSWORD), 201)
    assert (signed["kind"], signed["state"]) == ("summary", "preparing")
