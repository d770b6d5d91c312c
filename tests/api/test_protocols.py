import hashlib
from io import BytesIO
from zipfile import ZipFile

import pytest
from axes.models import AccessAttempt
from django.core.files.uploadedfile import SimpleUploadedFile

from labtests import jobs, review
from labtests.delivery.models import Download
from labtests.protocols.models import Protocol
from projects import services

from ..conftest import PASSWORD
from ..journals import stresses
from ..signatures.test_detached import authority, gost  # noqa: F401
from .caller import fields

SIGNED = {"password": PASSWORD}


def selection(api, *tests):
    return {"series": [api.head.seen(f"series/{series.pk}/", id=series.pk) for series in tests]}


def test_a_protocol_is_signed_with_a_password_and_reaches_its_client(lab, api):
    body = selection(api, *(lab.submitted(stresses(), lab.new_sample()) for _ in range(2)))
    assert api.head.post("protocols/", body | {"password": "x"}, 403)["code"] == "not_confirmed"
    assert AccessAttempt.objects.get().failures_since_start == 1
    protocol = api.head.post("protocols/", body | SIGNED, 201)
    path = f"protocols/{protocol['id']}/"
    assert (protocol["state"], len(protocol["series"]), api.client.get("protocols/")["count"]) == ("preparing", 2, 0)
    jobs.drain()
    (listed,) = api.client.get("protocols/?state=standing")["results"]
    assert hashlib.sha256(pdf := api.client.get(f"{path}file/")).hexdigest() == listed["sha256"]
    archive = ZipFile(BytesIO(api.client.get(f"sites/{lab.site.pk}/protocols/archive/")))
    assert archive.read(archive.namelist()[0]) == pdf
    assert list(Download.objects.values_list("user", flat=True)) == [lab.client.pk] * 2
    values = api.client.get(f"{path}results/")["results"][0]["values"]
    assert [item["value"] for item in values if item["code"] == "tan_phi"] == [pytest.approx(0.4)]
    Protocol.objects.get().path.write_bytes(b"other")
    assert api.client.get(f"{path}file/", status=503)["code"] == "file_lost"


def test_a_batch_signs_what_was_seen_and_refuses_the_rest(lab, api):
    kept, changed = (lab.submitted(stresses(), lab.new_sample()) for _ in range(2))
    body = selection(api, kept, changed) | SIGNED | {"per": "series"}
    changed.sample.depth_m = 3
    services.save(lab.technician, changed.sample)
    batch = api.head.post("batches/issue/", body, 202)
    jobs.drain()
    items = api.head.get(f"batches/{batch['id']}/")["items"]
    assert [(item["state"], item["protocol"]) for item in items] == [
        ("done", Protocol.objects.get().pk),
        ("refused", None),
    ]


def test_a_protocol_is_corrected_reissued_and_withdrawn(lab, api):
    head, protocol = api.head, lab.issued(stresses())
    series, path = protocol.series.get(), f"protocols/{protocol.pk}/"
    correction = head.seen(path, series=[series.pk], reason="Опечатка")
    assert head.post(f"{path}correct/", correction)["under_correction"]
    head.post(f"{path}abandon/", {"version": correction["version"]}, 409)
    early = head.seen(f"{path}comparison/", reason="Опечатка") | SIGNED
    series = lab.save(series, stresses(((0.1, 0.08), (0.2, 0.12), (0.3, 0.16))))
    review.submit(lab.technician, series.pk, series.inputs_version)
    head.post(f"{path}reissue/", early, 409)
    comparison = head.get(f"{path}comparison/")
    assert ("0,030", "0,040") in [(line["issued"], line["now"]) for line in comparison["tests"][0]["differences"]]
    new = head.post(f"{path}reissue/", early | {"version": comparison["version"]}, 201)
    jobs.drain()
    assert api.client.get(path).items() >= {"state": "superseded", "replaced_by": new["id"]}.items()
    path = f"protocols/{new['id']}/"
    assert head.post(f"{path}withdraw/", head.seen(path, reason="Не та проба") | SIGNED)["state"] == "withdrawn"


def test_a_discrepancy_is_listed_until_the_protocol_is_upheld(lab, api):
    protocol, lab.site.contract = lab.issued(stresses()), "№ 5"
    services.save(lab.head, lab.site)
    jobs.drain()
    (row,) = api.head.get("discrepancies/")["results"]
    assert row["differences"] == [{"what": "Договор", "issued": "—", "now": "№ 5"}]
    api.head.post(f"protocols/{protocol.pk}/uphold/", {"version": row["version"]})
    assert api.head.get("discrepancies/")["count"] == 0


def test_a_gost_signature_is_verified_and_handed_out(lab, api, gost):  # noqa: F811
    path = f"protocols/{lab.issued(stresses()).pk}/"
    good, bad = (gost.sign(data, "short") for data in (api.head.get(f"{path}file/"), b"other"))
    assert fields(api.head.post(f"{path}signatures/", {"file": SimpleUploadedFile("a", bad)}, 400, form=True)) == [
        "file"
    ]
    signature = api.head.post(f"{path}signatures/", {"file": SimpleUploadedFile("a", good)}, 201, form=True)
    assert api.client.get(f"{path}signatures/")["results"] == [signature]
    assert api.client.get(f"signatures/{signature['id']}/file/") == good
    assert [row["kind"] for row in api.head.get("downloads/")["results"]] == ["pdf", "sig"]
