"""The tables of a protocol over many samples, from its frozen tests."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from .. import presentation
from ..gost.catalogue import CATALOGUE, describe
from ..gost.methods import METHODS
from ..gost.result import Finding, Heading, Part, Result
from .contents import Contents

MOST_ACROSS = 11
DIGITS_ACROSS = 66
Key = tuple[str, str]  # a characteristic's code, and its conditions in words
Row = tuple[str, str, dict[Key, str]]  # number, place, values


@dataclass(frozen=True)
class Table:
    title: str
    heads: list[str]
    rows: list[tuple[str, str, list[str]]]
    note: str


def context(tests: list[Contents]) -> dict[str, Any]:
    by_method = defaultdict(list)
    for test in tests:
        by_method[test["method"]["name"]].append(test)
    by_sample = {test["sample"]["number"]: test for test in tests}
    physical = _physical(tests)
    return {
        "references": list(dict.fromkeys(test["method"]["reference"].partition(",")[0] for test in tests)),
        "samples": [(test["sample"], (test["properties"] or {}).get("name")) for test in by_sample.values()],
        "indoors": not all(test["sample"]["in_situ"] for test in tests),
        "outdoors": any(test["sample"]["in_situ"] for test in tests),
        "physical": list(_tables("", physical, list(CATALOGUE))),
        "physical_legend": _legend(physical, CATALOGUE),
        "sections": [_section(by_method[name]) for name in METHODS if name in by_method],
    }


def _place(sample: Contents) -> str:
    return f"{sample['borehole']}; {sample['depth']}"


def _values(part: Part, codes: Iterable[str]) -> dict[Key, str]:
    shown = {code: presentation.value_of(part, code) for code in codes if code in part.values}
    return {(code, value.conditions): value.text for code, value in shown.items()}


def _physical(tests: list[Contents]) -> list[Row]:
    """The properties behind mechanical tests, unless the protocol gives them as results."""
    given = {
        test["sample"]["number"]
        for test in tests
        if test["method"]["name"] == "physical" and test["journal"]["params"].get("state", "natural") == "natural"
    }
    rows: dict[str, Row] = {}
    for test in tests:
        sample, values = test["sample"], (test["properties"] or {}).get("values")
        if values and sample["number"] not in given and not METHODS[test["method"]["name"]].describes_sample:
            rows[sample["number"]] = sample["number"], _place(sample), _values(Part(values=values), values)
    return list(rows.values())


def _section(tests: list[Contents]) -> dict[str, Any]:
    method, repeats = METHODS[tests[0]["method"]["name"]], Counter(test["sample"]["number"] for test in tests)
    rows: dict[str, list[Row]] = defaultdict(list)
    circumstances: dict[str, list[str]] = defaultdict(list)
    remarks: dict[str, tuple[list[str], list[Finding]]] = {}
    for test in tests:
        sample, result = test["sample"], Result.model_validate(test["result"])
        name = sample["number"] + (f" (исп. {test['test']['number']})" if repeats[sample["number"]] > 1 else "")
        rows[describe(result.common_conditions)] += _rows(name, test, result)
        circumstances[_circumstances(test)].append(name)
        findings = list(result.findings)
        if note := test["test"]["note"]:
            findings.append(Finding(code="note", clause=None, message=f"Примечание исполнителя: {note}"))
        if findings:
            remarks.setdefault(repr(findings), ([], findings))[0].append(name)
    return {
        "method": tests[0]["method"],
        "tables": [table for title, alike in rows.items() for table in _tables(title, alike, list(method.reports))],
        "legend": _legend([row for alike in rows.values() for row in alike], method.reports),
        "circumstances": [(_listed(names, len(tests)), text) for text, names in circumstances.items()],
        "remarks": [(_listed(names, len(tests)), findings) for names, findings in remarks.values()],
    }


def _legend(rows: list[Row], order: Iterable[str]) -> list[Heading]:
    codes = {code for *_, values in rows for code, _ in values}
    return [Heading(label=CATALOGUE[code].label, symbol=CATALOGUE[code].symbol) for code in order if code in codes]


def _listed(names: list[str], total: int) -> str:
    return "Все испытания" if len(names) == total > 1 else ", ".join(names)


def _rows(name: str, test: Contents, result: Result) -> Iterator[Row]:
    """The series' own values, and a row to each specimen for the chief values that only specimens have."""
    method, place = METHODS[test["method"]["name"]], _place(test["sample"])
    own = _values(result, method.reports)
    rest = [code for code in method.reports if code not in result.values]
    if len(result.specimens) == 1:
        yield name, place, own | _values(result.specimens[0], rest)
        return
    chief = [code for code in rest if code in method.headline or not own]
    if own:
        yield name, place, own
    for number, part in enumerate(result.specimens, start=1):
        if values := _values(part, chief):
            yield f"{name}, обр.\xa0{number}", place, values


def _circumstances(test: Contents) -> str:
    own, method = test["test"], METHODS[test["method"]["name"]]
    parts = [
        " — ".join(dict.fromkeys([own["started_on"], own["finished_on"]])),
        *(f"{title}: {value}" for title, value in presentation.parameters(method, test["journal"]["params"], {})),
        f"Прибор: {'; '.join(own['instruments']) or 'не указан'}",
        own["ambient"] and f"Условия: {own['ambient']}",
        test["performer"] and f"Исполнитель: {test['performer']['name']}",
    ]
    return " ".join(f"{part.removesuffix('.')}." for part in parts if part)


def _tables(title: str, rows: list[Row], order: list[str]) -> Iterator[Table]:
    """Values under different conditions never share a column. Too many columns continue in another table."""
    keys = sorted(dict.fromkeys(key for *_, values in rows for key in values), key=lambda key: order.index(key[0]))
    if not keys:
        return
    longest = max(len(text) for *_, values in rows for text in values.values())
    most = min(MOST_ACROSS, max(DIGITS_ACROSS // longest, 1))  # a number must not break across lines
    across = math.ceil(len(keys) / math.ceil(len(keys) / most))
    for start in range(0, len(keys), across):
        shown = keys[start : start + across]
        notes = list(dict.fromkeys(conditions for _, conditions in shown if conditions))
        heads = [
            CATALOGUE[code].symbol
            + (f", {CATALOGUE[code].unit}" if CATALOGUE[code].unit else "")
            + (f" [{notes.index(conditions) + 1}]" if conditions else "")
            for code, conditions in shown
        ]
        lines = [
            (name, place, [values.get(key, "—") for key in shown])
            for name, place, values in rows
            if not values.keys().isdisjoint(shown)
        ]
        note = "; ".join(f"[{number}] {words}" for number, words in enumerate(notes, start=1))
        yield Table("" if start else title, heads, lines, note)
