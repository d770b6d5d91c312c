import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests.api.operations import OPERATIONS
from labtests.api.paging import Page
from projects.history.models import Change
from projects.models import Borehole, Element, Sample

from .caller import fields
from .world import populate


def test_a_site_is_built_changed_and_taken_apart(lab, api):
    head = api.head
    client = head.post("clients/", {"name": " Метрострой "}, 201)
    site = head.post(
        "sites/", {"code": "M", "name": "Метро", "client": client["id"], "engineers": [lab.engineer.pk]}, 201
    )
    hole = head.post("boreholes/", {"site": site["id"], "name": "Шурф 2", "depth_m": 10.1}, 201)
    element = head.post("elements/", {"site": site["id"], "name": "1"}, 201)
    sample = head.post("samples/", {"borehole": hole["id"], "number": "7", "depth_m": 2.4}, 201)
    assert (client["name"], hole["kind"], hole["depth_m"], sample["site"]) == ("Метрострой", "pit", 10.1, site["id"])
    assert Change.objects.latest("pk").actor_name == "Имя head"
    assert api.engineer.get("samples/", {"site": site["id"], "number": "7"})["results"] == [sample]
    made = {"samples": sample, "elements": element, "boreholes": hole, "sites": site, "clients": client}
    for (kind, record), field in zip(
        made.items(), ("description", "description", "note", "contract", "address"), strict=True
    ):
        path = f"{kind}/{record['id']}/"
        changed = head.patch(path, {"version": record["version"], field: "новое"})
        assert changed == head.get(path) == record | {field: "новое", "version": changed["version"]}
        assert fields(head.patch(path, {"version": record["version"], field: "чужое"}, 409)) == ["version"]
        assert fields(head.patch(path, {field: "чужое"}, 400)) == ["version"]
        head.delete(f"{path}?version={record['version']}", status=409)
        head.delete(f"{path}?version={changed['version']}", status=204)
        head.get(path, status=404)


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"number": "п-1"}, "number", "уже есть"),
        ({"number": " "}, "number", "не может быть пустым"),
        ({"number": "a\0"}, "number", "нулевой"),
        ({"depth_m": "2"}, "depth_m", "Нужно число"),
        ({"depth_m": 1.0001}, "depth_m", "3 цифр"),
        ({"depth_to_m": 0.5}, "depth_to_m", "глубже"),
        ({"sampled_on": "01.03.2024"}, "sampled_on", "2024-03-01"),
        ({"structure": "x"}, "structure", "'undisturbed', 'disturbed'"),
        ({"borehole": 10**30}, "borehole", "меньше"),
        ({"depht_m": 1}, "depht_m", "Неизвестное"),
    ],
)
def test_a_refusal_names_the_field(lab, api, change, field, words):
    refusal = api.technician.post("samples/", {"borehole": lab.borehole.pk, "number": "9", "depth_m": 1} | change, 400)
    assert (refusal["code"], fields(refusal)) == ("invalid", [field])
    assert words in refusal["detail"]


def test_bad_requests_have_the_same_shape(lab, api, settings):
    client, settings.DATA_UPLOAD_MAX_MEMORY_SIZE = api.head.client, 5000
    answers = [
        client.post("/api/v1/sites/", "{", "application/json"),
        client.post("/api/v1/sites/", '{"code": "\\ud800"}', "application/json"),
        client.post("/api/v1/sites/", "[" * 4000, "application/json"),
        client.post("/api/v1/sites/", " " * 5001, "application/json"),
        client.post("/api/v1/sites/", "a", "text/plain"),
        client.put("/api/v1/sites/"),
        client.get("/api/v1/sights/", headers={"Accept": "application/pdf"}),
        *(client.get(f"/api/v1/samples/?{query}") for query in ("sight=1", "site=1&site=2", "number=%00", "page=2")),
    ]
    assert [answer.status_code for answer in answers] == [400, 400, 400, 413, 415, 405, 404, 400, 400, 400, 404]
    assert all(answer.json().keys() == {"code", "detail", "errors"} for answer in answers)


def test_another_site_cannot_be_reached_through_a_body_or_a_list(lab, api):
    populate(lab)
    outsider = api.other_engineer
    for item in OPERATIONS:
        paged = isinstance(item.hints["return"], type) and issubclass(item.hints["return"], Page)
        if paged and "<" not in item.path and item.path not in ("methods/", "characteristics/", "import-formats/"):
            answer = outsider.client.get(f"/api/v1/{item.path}").json()
            assert answer.get("count", 0) == (item.path == "sites/"), item.path
    assert fields(outsider.post("elements/", {"site": lab.site.pk, "name": "9"}, 400)) == ["site"]
    move = {"site": lab.other_site.pk, "samples": [{"id": lab.sample.pk, "version": ""}], "element": None}
    assert fields(outsider.post("samples/assign/", move, 400)) == ["samples"]


def test_lists_make_the_same_queries_for_one_row_as_for_many(lab, api):
    for _ in range(2):
        populate(lab)
    lists = "sites boreholes elements samples series results external-results exclusions recommendations orders"
    for name in f"{lists} ordered-tests instruments imports protocols users clients".split():
        api.head.get(f"{name}/")
        counts = []
        for size in (1, 500):
            with CaptureQueriesContext(connection) as queries:
                page = api.head.get(f"{name}/", {"page_size": size})
            counts.append(len(queries))
        assert (counts[0], len(page["results"]) > 1) == (counts[1], True), name


def test_a_batch_is_all_or_nothing_and_its_pages_hold_each_sample_once(lab, api):
    rows = [{"number": f"Б-{at}", "borehole_name": "Скв. 1", "depth_m": at} for at in range(5)]
    rows[0] |= {"depth_to_m": 0.25, "structure": "disturbed", "element_name": "ИГЭ 7", "sampled_on": "2024-02-01"}
    bad = [*rows, rows[1], rows[2] | {"number": "Б-9", "depth_to_m": 1}]
    refusal = api.technician.post("samples/batch/", {"site": lab.site.pk, "rows": bad}, 400)
    assert (fields(refusal), Sample.objects.count()) == (["rows.5.number", "rows.6.depth_m"], 1)
    made = api.technician.post("samples/batch/", {"site": lab.site.pk, "rows": rows}, 201)["results"]
    assert [made[0][name] for name in ("borehole", "depth_to_m", "structure", "sampled_on", "element")] == [
        *(lab.borehole.pk, 0.25, "disturbed", "2024-02-01", Element.objects.get(key="7").pk)
    ]
    page, listed = {"next": "/api/v1/samples/?q=б-&page_size=2"}, []
    while page["next"]:
        listed += (page := api.engineer.client.get(page["next"]).json())["results"]
    assert listed == made
    assert api.engineer.get("samples/", {"depth_from_m": 0.2, "depth_to_m": 1})["results"] == made[:2]


def test_samples_follow_strata_unless_assigned_by_hand(lab, api):
    engineer, path = api.engineer, f"boreholes/{lab.borehole.pk}/strata/"
    deep, sample = Element.objects.create(site=lab.site, name="3"), f"samples/{lab.sample.pk}/"
    rows = [{"top_m": 0, "bottom_m": 1.5}, {"top_m": 1.5, "bottom_m": 4, "element": deep.pk, "description": "Глина"}]
    overlapping = engineer.seen(path, rows=[rows[0] | {"bottom_m": 2}, rows[1]])
    assert fields(engineer.put(path, overlapping, 400)) == ["rows.1.top_m"]
    old = engineer.seen(path, rows=rows)
    assert engineer.put(path, old)["rows"][1] == rows[1]
    engineer.put(path, old, 409)
    assert engineer.get(sample)["element"] == lab.element.pk
    move = {
        "site": lab.site.pk,
        "samples": [engineer.seen(sample, id=lab.sample.pk)],
        "element": None,
        "by_hand": False,
    }
    assert engineer.post("samples/assign/", move)["results"][0]["element"] == deep.pk
    assert fields(engineer.post("samples/assign/", move, 409)) == ["samples.0.version"]
    assert fields(engineer.put(f"{sample}soil-name/", engineer.seen(sample, name="Мергель"), 400)) == ["reason"]
    named = engineer.put(f"{sample}soil-name/", engineer.seen(sample, name="Мергель", reason="Вскипает"))
    assert named["soil"]["name"] == "Мергель"


def test_water_is_given_by_its_depth(lab, api):
    technician, path = api.technician, f"boreholes/{lab.borehole.pk}/"
    assert technician.patch(path, technician.seen(path, depth_m=10, water_depth_m=2.5))["water_depth_m"] == 2.5
    assert fields(technician.patch(path, technician.seen(path, water_depth_m=140), 400)) == ["water_depth_m"]


def test_a_field_test_gets_its_own_point(lab, api):
    body = {"borehole": Borehole.objects.get().pk, "depth_m": 3, "method": "physical"}
    assert fields(api.technician.post("series/in-situ/", body, 400)) == ["method"]
    series = api.technician.post("series/in-situ/", body | {"method": "blade_pressuremeter"}, 201)
    (point,) = api.technician.get("samples/?in_situ=true")["results"]
    assert (point["id"], point["number"], api.technician.get("samples/")["count"]) == (series["sample"], "ПИ-1", 1)


def test_an_order_is_placed_worked_and_closed(lab, api):
    body = {"site": lab.site.pk, "due_on": "2099-01-01", "tests": {"oedometer": [lab.sample.pk]}}
    assert fields(api.technician.post("orders/", body | {"assignee": lab.engineer.pk}, 400)) == ["assignee"]
    order = api.technician.post("orders/", body | {"assignee": lab.head.pk}, 201)
    path = f"orders/{order['id']}/"
    (test,) = api.technician.get("ordered-tests/", {"order": order["id"], "stage": "waiting"})["results"]
    assert len({api.technician.post(f"ordered-tests/{test['id']}/start/")["id"] for _ in range(2)}) == 1
    changed = api.technician.patch(path, {"version": order["version"], "note": "Срочно"})
    assert (changed["progress"]["working"], changed["tests"], changed["assignee"]) == (1, body["tests"], lab.head.pk)
    api.head.post(f"{path}close/", {"version": order["version"], "reason": "Отказ"}, 409)
    assert api.head.post(f"{path}close/", api.head.seen(path, reason="Отказ"))["state"] == "closed"
    assert api.head.post(f"{path}reopen/", api.head.seen(path))["state"] == "open"
