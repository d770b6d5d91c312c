from labtests import journals
from labtests.orders import labels
from labtests.protocols import rendering

from ..journals import physical, stresses
from .caller import fields


def test_a_draft_protocol_needs_a_current_result(lab, api, monkeypatch):
    monkeypatch.setattr(
        rendering, "render", lambda contents: f"{len(contents['tests'])} {'issue' in contents}".encode()
    )
    series = lab.draft(physical())
    path = f"series/{series.pk}/draft-protocol/"
    assert api.technician.get(path) == b"1 False"
    journals.save(lab.technician, series.pk, series.version, physical(w_pct=-1))
    assert api.technician.get(path, status=409)["code"] == "busy"
    series = lab.settle(series)
    assert "есть ошибки" in api.technician.get(path, status=400)["detail"]
    api.technician.post(f"series/{series.pk}/cancel/", api.technician.seen(f"series/{series.pk}/"))
    assert "состояние испытания" in api.technician.get(path, status=400)["detail"]


def test_labels_come_in_the_order_of_numbers(lab, api, monkeypatch):
    monkeypatch.setattr(labels, "render", lambda samples, *paper: " ".join(map(str, [*samples, *paper])).encode())
    ids = [lab.new_sample(number=number).pk for number in ("10", "9")]
    assert api.technician.post("samples/labels/", {"site": lab.site.pk, "samples": ids, "skip": 3}) == b"9 10 sheet 3"
    assert fields(api.technician.post("samples/labels/", {"site": lab.other_site.pk, "samples": ids}, 400)) == [
        "samples"
    ]


def test_a_query_gives_the_same_file_as_its_page(lab, api):
    lab.approved(stresses())
    table = api.engineer.get("query/csv/?column=c_mpa")
    assert "П-1".encode() in table
    assert table == lab.browser(lab.engineer).get("/query/result.csv?column=c_mpa").getvalue()
    assert fields(api.engineer.get("query/xlsx/?colum=c_mpa", status=400)) == ["colum"]
