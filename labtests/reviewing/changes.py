"""A series at the moment of its submission, and what has changed since."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Any

from projects.history.recorded import Line
from projects.web.listing import day

from .. import differences, presentation
from ..gost.method import Method
from ..gost.result import Result
from ..instruments import usage
from ..models import Calculation, Properties, Readings, Series

MOST_LINES = 200
Snapshot = dict[str, Any]
_SECTIONS = {
    "results": "Результаты",
    "journal": "Журнал",
    "inherited": "Взято из пробы",
    "sample": "Проба",
    "details": "Сведения об испытании",
    "findings": "Замечания",
}


@dataclass(frozen=True)
class Section:
    title: str
    lines: list[Line]
    cut: bool


def snapshot(series: Series, calculation: Calculation) -> Snapshot:
    """Readings are immutable, so their ids stand for them. The rest is pairs of words, since JSON may reorder keys."""
    method, sample = series.declaration, series.sample
    result = Result.model_validate(calculation.result or {})
    inputs = method.inputs("params")
    properties = Properties.objects.filter(sample=sample).first()
    specimens = series.specimens.filter(removed=False).order_by("position")
    return {
        "params": series.params,
        "specimens": list(specimens.values("params", "readings")),
        "results": list(_results(method, result)),
        "findings": [
            f"Образец {finding.specimen + 1}. {finding.message}" if finding.specimen is not None else finding.message
            for finding in result.findings
        ],
        "inherited": [
            (inputs[key].title, presentation.inherited_text(inputs[key], value))
            for key, value in calculation.inherited.items()
            if key in inputs
        ],
        "sample": [
            ("Выработка и глубина", f"{sample.borehole}, {sample.depth} м"),
            ("Наименование грунта", properties and properties.name),
            *(
                (_title(value), value.text)
                for value in presentation.property_values(properties.values if properties else {})
                if not method.describes_sample
            ),
        ],
        "details": [
            ("Начало испытания", day(series.started_on)),
            ("Окончание испытания", day(series.finished_on)),
            ("Приборы", "; ".join(usage.described(series))),
            ("Условия в помещении", series.ambient),
            ("Примечание", series.note),
            ("Фотографии", "; ".join(f"№ {photo.pk} {photo.caption}".strip() for photo in series.shown_photos())),
        ],
    }


def _title(value: Any) -> str:
    item = value.characteristic
    return ", ".join(filter(None, [f"{item.label} {item.symbol}".strip(), item.unit, value.conditions]))


def _results(method: Method, result: Result) -> Iterator[tuple[str, str]]:
    for index, part in enumerate([result, *result.specimens]):
        place = f"Образец {index}. " if index and len(result.specimens) > 1 else ""
        for code in method.reports:
            if code in part.values and not (index and not place and code in result.values):
                value = presentation.value_of(part, code)
                yield place + _title(value), value.text


def compare(series: Series, before: Snapshot, after: Snapshot) -> list[Section]:
    sections = []
    for key, title in _SECTIONS.items():
        if key == "journal":
            found = _of_journal(series, before, after)
        elif key == "findings":
            found = _of_findings(before[key], after[key])
        else:
            found = iter(differences.of_facts(dict(before[key]), dict(after[key])))
        if lines := list(islice(found, MOST_LINES + 1)):
            sections.append(Section(title, lines[:MOST_LINES], len(lines) > MOST_LINES))
    return sections


def _of_findings(before: list[str], after: list[str]) -> Iterator[Line]:
    yield from (("Появилось", "—", text) for text in after if text not in before)
    yield from (("Снято", "—", text) for text in before if text not in after)


def _of_journal(series: Series, before: Snapshot, after: Snapshot) -> Iterator[Line]:
    method, labels = series.declaration, series.pick_labels
    yield from differences.of_params(method.inputs("params"), before["params"], after["params"], labels)
    pairs = list(zip_longest(before["specimens"], after["specimens"]))
    known = Readings.short(side["readings"] for old, new in pairs if old and new and old != new for side in (old, new))
    for number, (old, new) in enumerate(pairs, start=1):
        place = "" if method.single else f"Образец {number}. "
        if old is None or new is None:
            yield f"Образец {number}", "—", "добавлен" if new else "убран"
            continue
        params = differences.of_params(method.inputs("specimen"), old["params"], new["params"], labels)
        for what, *values in chain(params, Readings.compare(method, old["readings"], new["readings"], known)):
            yield place + what, values[0], values[1]
