"""What a protocol says, against what it would say if it were issued today."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from projects.history.recorded import Line

from .. import files, presentation
from ..computing import Outcome, evaluate
from ..differences import Facts, of_facts
from ..gost.methods import METHODS
from ..gost.result import Result
from ..models import Series, Status
from .contents import Contents, heading, subject
from .models import Coverage, Protocol

_HEADING = {
    "client": {"name": "Заказчик", "tax_id": "ИНН", "address": "Адрес заказчика", "contacts": "Контакты заказчика"},
    "site": {"code": "Шифр объекта", "name": "Объект", "address": "Местоположение", "contract": "Договор"},
}
_SAMPLE = {
    "number": "Номер пробы",
    "borehole": "Выработка",
    "depth": "Глубина, м",
    "element": "ИГЭ",
    "structure": "Сложение",
    "description": "Описание",
    "sampled_on": "Дата отбора",
    "received_on": "Дата поступления",
    "soil_name_reason": "Обоснование наименования",
}


@dataclass(frozen=True)
class Test:
    series: Series
    lines: list[Line]
    reopened: bool
    outdated: bool  # its frozen result is not what its journal gives today


@dataclass(frozen=True)
class Comparison:
    lines: list[Line]  # of the client and the site
    tests: list[Test]

    @property
    def digest(self) -> str:
        """Differs whenever the head would be signing something else."""
        tests = [(test.lines, test.series.inputs_version, test.series.status) for test in self.tests]
        return digest([self.lines, tests])

    @property
    def outdated(self) -> list[Series]:
        return [test.series for test in self.tests if test.outdated]


def digest(data: object) -> str:
    return files.checksum(json.dumps(data).encode())


def compare(protocol: Protocol) -> Comparison:
    frozen = {test["test"]["number"]: test for test in protocol.tests}
    rows = protocol.coverage.select_related("series__sample__borehole", "series__sample__element")
    lines = of_facts(_of_heading(protocol.contents), _of_heading(heading(protocol.site)))
    return Comparison(lines, [_test(row, frozen[row.series_id]) for row in rows])


def _test(row: Coverage, frozen: Contents) -> Test:
    series, reopened = row.series, row.as_issued is not None
    if series.status == Status.CANCELLED:
        return Test(series, [("Испытание", "в протоколе", "аннулировано")], reopened, outdated=False)
    today = subject(series) | {"method": frozen["method"]}
    results = list(_results(series, frozen, evaluate(series, series.journal())))
    lines = of_facts(_of_subject(frozen), _of_subject(today)) + results
    return Test(series, lines, reopened, outdated=bool(results) and not reopened)


def _results(series: Series, frozen: Contents, outcome: Outcome) -> Iterator[Line]:
    method, issued, result = series.declaration, Result.model_validate(frozen["result"]), outcome.result
    if method.version != frozen["method"]["version"] and result != issued:
        yield "Версия расчёта", str(frozen["method"]["version"]), str(method.version)
    inputs = method.inputs("params")
    for key, item in inputs.items():
        old, new = frozen["inherited"].get(key), outcome.inherited.get(key)
        if old != new and result != issued:
            shown = ["—" if value is None else presentation.inherited_text(item, value) for value in (old, new)]
            yield f"Взято из пробы: {item.title}", shown[0], shown[1]
    if result is None:
        yield "Расчёт", "выполнен", "невозможен: {place}: {message}".format_map(outcome.errors[0])
        return
    yield from of_facts(_of_result(issued), _of_result(result))
    before, after = ([finding.message for finding in side.findings] for side in (issued, result))
    yield from (("Замечание", text, "—") for text in dict.fromkeys(before) if text not in after)
    yield from (("Замечание", "—", text) for text in dict.fromkeys(after) if text not in before)


def _of_heading(contents: Contents) -> Facts:
    """The laboratory's own details are left out: moving house does not spoil its protocols."""
    return {
        title: (contents.get(part) or {}).get(key) for part, titles in _HEADING.items() for key, title in titles.items()
    }


def _of_subject(test: Contents) -> Facts:
    properties = test["properties"] or {}
    printed = {} if METHODS[test["method"]["name"]].describes_sample else properties.get("values", {})
    return {
        **{title: test["sample"][key] for key, title in _SAMPLE.items()},
        "Наименование грунта": properties.get("name"),
        **{f"Проба: {value.characteristic.title}": value.text for value in presentation.property_values(printed)},
        "Прибор": "; ".join(test["test"]["instruments"]),
        "Даты испытания": f"{test['test']['started_on']} — {test['test']['finished_on'] or '…'}",
        "Условия в помещении": test["test"]["ambient"],
        "Примечание": test["test"]["note"],
    }


def _of_result(result: Result) -> Facts:
    facts = {}
    for number, part in enumerate([result, *result.specimens]):
        place = f"Образец {number}. " if number and len(result.specimens) > 1 else ""
        for value in (presentation.value_of(part, code) for code in sorted(part.values)):
            facts[place + ", ".join(filter(None, [value.characteristic.title, value.conditions]))] = value.text
    return facts
