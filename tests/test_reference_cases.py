"""The reference cases and the real statement, where they are at hand."""

import json
import re

import pytest

from labtests import jobs
from labtests.elements.report import element_report
from labtests.exchange.flow import import_now
from labtests.exchange.format import Upload
from labtests.gost.methods import TESTS
from labtests.validation.comparing import compare
from labtests.validation.reference import Expectation
from projects.keys import fold
from projects.models import Sample, Site


def cases(shared, name):
    loaded = {path.stem: json.loads(path.read_text()) for path in sorted((shared / "cases").glob("*.json"))}
    return {stem: case for stem, case in loaded.items() if case["input"].get("method", "stats") == name}


@pytest.mark.parametrize("name", [*TESTS, "stats"])
def test_reference_cases(shared, name):
    found = cases(shared, name)
    if not found:
        pytest.skip("no reference case for this method")
    for stem, case in found.items():
        checks = compare(case["input"], Expectation(**case["expect"]))
        assert checks, stem
        assert [check for check in checks if not check.passed] == [], stem


def test_a_real_statement(shared, lab):
    site = Site(code="ROAD", name="ROAD")
    outcome = import_now(lab.head, site, Upload("statement.xlsx", (shared / "data/statement.xlsx").read_bytes()))
    assert (outcome.errors, site.samples.count(), site.boreholes.count()) == ([], 119, 25)
    # 24 samples have E50, E, ν and cu in each state; ν is given without a pressure, so it is a series of its own.
    assert outcome.counts["Механические характеристики"]["created"] == 24 * 2 * 2
    jobs.drain()
    statistics = element_report(lab.head, site)
    for element, properties in json.loads((shared / "data/statement.expected.json").read_text()).items():
        for code, values in properties.items():
            for key, (value, tolerance) in values.items():
                assert statistics[element][code][key] == pytest.approx(value, abs=tolerance), (element, code, key)
    for sample in Sample.objects.filter(site__code="ROAD"):
        theirs, ours = (re.findall(r"\w+", fold(name)) for name in (sample.description, sample.properties.name))
        assert set(theirs) <= set(ours), sample
