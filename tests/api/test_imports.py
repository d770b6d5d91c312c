from django.core.files.uploadedfile import SimpleUploadedFile

from labtests import jobs
from projects.models import Sample

from .caller import fields
from .world import STATEMENT


def upload(api, lab, data, status=202):
    form = {"site": lab.site.pk, "file": SimpleUploadedFile("ведомость.csv", data)}
    return api.technician.post("imports/", form, status, form=True)


def test_a_file_is_previewed_corrected_and_applied(lab, api):
    technician = api.technician
    assert fields(upload(api, lab, b"", 400)) == ["file"]
    source = upload(api, lab, STATEMENT)
    path = f"imports/{source['id']}/"
    assert (source["stage"], technician.get(f"{path}preview/", status=409)["code"]) == ("reading", "busy")
    jobs.drain()
    first = technician.get(f"{path}preview/")
    (key,) = (column["key"] for column in first["columns"] if not column["meaning"])
    density = next(meaning["key"] for meaning in first["meanings"] if meaning["key"].startswith("rho_g_cm3"))
    wrong = technician.seen(path, columns={key: {"meaning": density, "unit": "пуд"}})
    assert fields(technician.put(f"{path}choices/", wrong, 400)) == [f"columns.{key}.unit"]
    technician.put(f"{path}choices/", technician.seen(path, columns={key: {"meaning": density}}), 202)
    jobs.drain()
    technician.post(f"{path}apply/", {"version": first["version"]}, 409)
    preview = technician.get(f"{path}preview/")
    assert (preview["stage"], Sample.objects.count()) == ("ready", 1), preview
    technician.post("import-mappings/", {"from_import": source["id"], "name": "Наша"}, 201)
    assert technician.post(f"{path}apply/", {"version": preview["version"]}, 202)["progress"]["step"] == "В очереди"
    jobs.drain()
    assert technician.get(path)["stage"] == "done"
    (result,) = api.engineer.get("results/?status=imported")["results"]
    assert {item["code"]: item["value"] for item in result["values"]}.items() >= {"w_pct": 21, "rho_g_cm3": 1.9}.items()
    (origin,) = api.engineer.get("imports/", {"series": result["series"], "sample": result["sample"]})["results"]
    assert (origin["id"], origin["file_name"], origin["size_bytes"]) == (source["id"], "ведомость.csv", len(STATEMENT))
    assert api.engineer.get("imports/", {"sample": lab.sample.pk})["count"] == 0
    assert api.engineer.get(f"{path}file/") == STATEMENT

    path = f"imports/{upload(api, lab, STATEMENT)['id']}/"
    jobs.drain()
    again = technician.get(f"{path}preview/")
    assert (again["stage"], again["mapping"]) == ("needless", "Наша")
    technician.delete(f"{path}?version={again['version']}", status=204)
