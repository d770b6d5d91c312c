from labtests import files

from ..journals import stresses


def test_a_record_has_its_history_for_those_who_see_it(lab, api):
    path = f"samples/{lab.sample.pk}/"
    api.technician.patch(path, api.technician.seen(path, depth_m=2.5))
    created, changed = api.engineer.get(f"history/{path}")["results"]
    assert (created["action"], changed["author"]) == ("created", lab.technician.pk)
    assert (changed["collection"], changed["record"]) == ("samples", lab.sample.pk)
    assert changed["differences"] == [{"what": "Глубина отбора, м", "before": "2", "after": "2,5"}]
    assert api.head.get("history/", {"site": lab.site.pk, "action": "changed"})["results"] == [changed]
    for hidden in (f"clients/{lab.customer.pk}", f"users/{lab.engineer.pk}", f"sites/{lab.other_site.pk}"):
        api.engineer.get(f"history/{hidden}/", status=404)


def test_the_history_gives_away_no_secret(lab, api):
    protocol = lab.issued(stresses())
    assert api.head.get("history/", {"page_size": 500})["next"] is None
    text = api.head.last.text
    assert protocol.sha256 in text
    for secret in (lab.head.password, lab.head.tokens.get().digest, protocol.token, "PRIVATE KEY"):
        assert secret not in text


def test_downloads_are_logged_for_the_site_s_staff(lab, api):
    protocol = lab.issued(stresses())
    pdf = api.client.get(f"protocols/{protocol.pk}/file/")
    assert [api.client.get("protocols/", {"sha256": files.checksum(data)})["count"] for data in (pdf, b"")] == [1, 0]
    api.head.get(f"sites/{lab.site.pk}/protocols/register/")
    taken, register = api.engineer.get("downloads/")["results"]
    assert (taken["user"], taken["client_name"], taken["protocols"]) == (lab.client.pk, "Мостострой", [protocol.pk])
    for query, row in (
        ({"protocol": protocol.pk}, taken),
        ({"by_client": True}, taken),
        ({"by_client": False}, register),
    ):
        assert api.engineer.get("downloads/", query)["results"] == [row]
    assert api.other_engineer.get("downloads/")["count"] == 0
