import pytest

from projects import strata
from projects.models import Element

from ..journals import physical
from .caller import fields


def moisture(rows):
    return next(row for row in rows if row["key"] == "w_pct")


def described(lab, *journals, **sample):
    return [lab.approved(journal, lab.new_sample(**sample)).sample_id for journal in journals]


def test_a_move_to_a_new_element_is_previewed_and_made(lab, api):
    engineer, ids = api.engineer, described(lab, *(physical(w_pct=w) for w in (18, 20, 22, 24)))
    seen = [engineer.seen(f"samples/{pk}/", id=pk) for pk in ids[2:]]
    move = {"site": lab.site.pk, "samples": seen, "element": None, "new_element": {"name": "3"}}
    assert fields(engineer.post("samples/assign/", move | {"by_hand": False}, 400)) == ["element"]
    assert fields(engineer.post("samples/assign/", move | {"new_element": {"name": "2а"}}, 400)) == ["new_element"]
    preview = engineer.post("samples/assign/preview/", move)
    old, new = preview["elements"]
    assert (preview["moved"], old["element"], new["element"], Element.objects.count()) == (2, lab.element.pk, None, 1)
    assert [moisture(old["rows"])[side]["normative"] for side in ("before", "after")] == [21, 19]
    assert (moisture(new["rows"])["after"]["normative"], old["comparisons"][0]["verdict"]) == (23, "too_few")
    moved = engineer.post("samples/assign/", move | {"preview_version": preview["version"]})["results"]
    assert [row["element"] for row in moved] == [Element.objects.get(name="3").pk] * 2


def test_a_preview_lapses_when_the_strata_change(lab, api):
    seen = [api.engineer.seen(f"samples/{lab.sample.pk}/", id=lab.sample.pk)]
    move = {"site": lab.site.pk, "samples": seen, "element": None, "by_hand": False}
    move["preview_version"] = api.engineer.post("samples/assign/preview/", move)["version"]
    strata.replace(lab.head, lab.borehole.pk, [["0", "5", "2а", ""]], lab.borehole.revision)
    assert fields(api.engineer.post("samples/assign/", move, 409)) == ["preview_version"]


def test_a_division_is_proposed_and_accepted_once(lab, api):
    engineer, path = api.engineer, f"sites/{lab.site.pk}/division/"
    ids = described(lab, physical(w_pct=20), physical(w_pct=21), physical(w_l_pct=45), element=None)
    proposed = engineer.get(path, {"level": "kind"})["groups"]
    assert [(group["soil_name"].lower(), group["samples"]) for group in proposed] == [
        ("суглинок", ids[:2]),
        ("глина", ids[2:]),
    ]
    assert moisture(proposed[0]["rows"])["normative"] == pytest.approx(20.5)
    groups = [{"samples": ids[:2], "name": "2а"}, {"samples": ids[2:], "name": proposed[1]["free_name"]}]
    assert fields(engineer.post(path, {"groups": [groups[0], groups[1] | {"name": " "}]}, 400)) == ["groups"]
    moved = engineer.post(path, {"groups": groups})["results"]
    assert [row["element"] for row in moved] == [lab.element.pk] * 2 + [Element.objects.get(name="2").pk]
    assert fields(engineer.post(path, {"groups": groups}, 409)) == ["groups"]
    alien = Element.objects.create(site=lab.other_site, name="1")
    assert fields(api.head.get(path, {"element": alien.pk}, 400)) == ["element"]
