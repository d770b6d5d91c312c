import re
import time
from collections import Counter
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.urls import get_resolver
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from labtests import jobs
from labtests.api import tokens
from labtests.api.resources.about import description
from labtests.api.shapes import In, Out

from ..releases.promises import assert_kept

ROOT = Path(__file__).parents[2]


def descendants(cls):
    return {cls}.union(*map(descendants, cls.__subclasses__()))


def test_the_schema_is_valid_and_has_every_route():
    schema = description()
    validate_schema(schema)
    assert not GENERATOR_STATS
    routes = {name for name in get_resolver().reverse_dict if str(name).startswith("api-")}
    assert len(schema["paths"]) == len(routes - {"api-unknown"})
    # The schema knows a shape by its name alone.
    assert [
        name for name, count in Counter(x.__name__ for x in descendants(In) | descendants(Out)).items() if count > 1
    ] == []


def _named(node):
    """A type, in a word."""
    if "$ref" in node:
        return node["$ref"].rpartition("/")[2]
    if "anyOf" in node:
        return "|".join(map(_named, node["anyOf"]))
    inner = node.get("items") or node.get("additionalProperties")
    kind = node.get("type", "any")
    return ("|".join(kind) if type(kind) is list else kind) + (f"[{_named(inner)}]" if type(inner) is dict else "")


def _choices(key, node):
    """The names of methods are held with their journals."""
    values = (value for own in node.get("anyOf", [node]) for value in own.get("enum", ()))
    return set() if key == "method" else {f"{key}={value}" for value in values}


def promises():
    """By operation or shape, its words."""
    schema, inputs = description(), {shape.__name__ for shape in descendants(In)}
    for path, methods in schema["paths"].items():
        for method, item in methods.items():
            parts = {"body": item.get("requestBody", {})} | {s: x for s, x in item["responses"].items() if s < "3"}
            words = {
                f"{key}:{_named(own['schema'])}" for key, x in parts.items() for own in x.get("content", {}).values()
            }
            for query in (x for x in item.get("parameters", ()) if x["in"] == "query"):
                words |= {query["name"] + "*" * query.get("required", False), *_choices(query["name"], query["schema"])}
            yield f"{method.upper()}{path.removeprefix('/api/v1')}", words | {item["operationId"]}
    for name, shape in schema["components"]["schemas"].items():
        required = shape.get("required", ()) if name in inputs else ()
        words = {f"{key}{'*' * (key in required)}:{_named(own)}" for key, own in shape["properties"].items()}
        yield name, words.union(*(_choices(key, own) for key, own in shape["properties"].items()))


def test_what_was_released_still_holds():
    assert_kept(Path(__file__).with_name("released.txt"), promises())


def test_the_reference_needs_nothing_from_outside(lab):
    browser = lab.browser(lab.engineer)
    page = browser.get("/api/docs/").text
    *assets, script = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert [bool(finders.find(asset.removeprefix("/static/"))) for asset in assets] == [True] * 3
    assert "/api/v1/schema/" in browser.get(script).text
    assert not re.search(r"<style|<script>", page)


@pytest.mark.django_db(transaction=True)
def test_the_example_in_the_manual(lab, live_server, monkeypatch, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    secret = tokens.create(lab.technician, "Одометр")
    for name, value in {
        "GRUNTWEB_URL": live_server.url,
        "GRUNTWEB_TOKEN": secret,
        "SITE": "MOST",
        "no_proxy": "*",
    }.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(time, "sleep", lambda _: jobs.drain())  # the worker's turn
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2] == "5.0 МПа submitted\n"
