"""The statements: every sample's results by borehole, and by element with its statistics."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from ..elements.rows import Row
from ..elements.wording import PROCEDURES
from ..gost.catalogue import CATALOGUE
from ..spreadsheets import Cell
from . import columns, remarks
from .columns import Part
from .description import EMPTY, Document, Line, Table, label, words
from .figures import ElementFigures, Figures, Key
from .sources import Source, Taken

OUTLIER, BY_HAND, UNAPPROVED = "*", "**", "†"
_MARKS = {
    OUTLIER: "исключено из статистики ИГЭ как выброс",
    BY_HAND: "исключено из статистики инженером",
    UNAPPROVED: "результат не утверждён",
}
_LABEL_COLUMNS = len(columns.KEY_TITLES)


def by_borehole(source: Source) -> Document:
    tables = [_table(part, list(_samples(source, part, source.samples))) for part in _parts(source, source.samples)]
    bare = sum(sample.pk not in source.rows for sample in source.samples)
    notes = [f"Проб и точек без учтённых результатов, не вошедших в ведомость: {bare}."] if bare else []
    return source.document("Ведомость результатов испытаний грунтов по выработкам", tables, notes, of_elements=False)


def by_element(source: Source) -> Document:
    samples: dict[int | None, list[Taken]] = defaultdict(list)
    for sample in source.samples:
        samples[sample.element].append(sample)
    tables = []
    for part in _parts(source, (sample for sample in source.samples if sample.element)):
        lines: list[Line] = []
        for own in source.elements:
            if results := list(_samples(source, part, samples[own.element.pk])):
                band = remarks.band(own.element, len(part.widths_mm))
                lines += [band, *results, *_statistics(own, part, source.options.rules.confidences)]
        tables.append(_table(part, lines))
    tables += [remarks.findings(source, accepted_only=False), remarks.excluded(source)]
    notes = [source.procedure]
    if unassigned := sum(sample.pk in source.rows for sample in samples[None]):
        notes.append(f"Проб и точек с результатами, не отнесённых к ИГЭ и не вошедших в ведомость: {unassigned}.")
    title = "Ведомость результатов испытаний грунтов по ИГЭ со статистической обработкой"
    return source.document(title, tables, notes, of_elements=True)


def _parts(source: Source, samples: Iterable[Taken]) -> Iterator[Part]:
    return columns.parts({(row.conditions, row.code) for sample in samples for row in source.rows.get(sample.pk, ())})


def _table(part: Part, lines: list[Line]) -> Table:
    used = {cell.mark for line in lines for cell in line}
    marks = {piece for mark in used for piece in mark.partition(UNAPPROVED)}
    explained = [f"{mark.strip()} {text}" for mark, text in (_MARKS | remarks.MARKS).items() if mark in marks]
    notes = [part.legend, *["; ".join(explained) + "."] * bool(explained)]
    return Table(part.name, part.title, part.widths_mm, part.head, lines, key_columns=2, notes=notes)


def _metres(depth: Decimal | None) -> Cell:
    if depth is None:
        return EMPTY
    return Cell(float(depth), next(step for step in ("0.1", "0.01", "0.001") if depth % Decimal(step) == 0))


def _samples(source: Source, part: Part, samples: list[Taken]) -> Iterator[Line]:
    """A sample takes further lines for its repeated tests and for the specimens of a series."""
    places, has_soil = {key: place for place, key in enumerate(part.keys)}, part.has_soil
    for sample in samples:
        groups: dict[str, dict[tuple[int, int], list[Row]]] = {}
        own = [row for row in source.rows.get(sample.pk, ()) if (row.conditions, row.code) in places]
        first: dict[tuple[str, int], int] = {}
        for row in sorted(own, key=lambda row: (row.series, row.specimen is None, row.specimen or 0)):
            # What a series says as a whole stands beside its first specimen.
            opening = first.setdefault((row.conditions, row.series), row.specimen or 0)
            slot = row.series, opening if row.specimen is None else row.specimen
            groups.setdefault(row.conditions, {}).setdefault(slot, []).append(row)
        lines = [[EMPTY] * len(places) for _ in range(max(map(len, groups.values()), default=0))]
        for slots in groups.values():
            for line, rows in zip(lines, slots.values(), strict=False):
                for row in rows:
                    line[places[row.conditions, row.code]] = _value(source, row)
        if not lines:
            continue
        element = source.names.get(sample.element or 0, "")
        depths = _metres(sample.depth_m), _metres(sample.depth_to_m)
        who = [words(sample.borehole), words(sample.number), *depths, words(element)]
        for number, line in enumerate(lines):
            yield who + line + [EMPTY if number else words(sample.soil)] * has_soil


def _value(source: Source, row: Row) -> Cell:
    mark = BY_HAND if source.excluded_by_hand(row) else OUTLIER if source.is_outlier(row) else ""
    style = "excluded" if mark else ""
    if row.series in source.waiting:
        mark, style = mark + UNAPPROVED, style or "unapproved"
    return Cell(row.value, CATALOGUE[row.code].step, style, mark)


def _statistics(own: ElementFigures, part: Part, confidences: Iterable[float]) -> Iterator[Line]:
    """Strength by monolith shares the rows of the other characteristics; the pooled line has its own."""
    for pooled in (False, True):
        figures: dict[Key, Figures] = {item.key: item for item in own.figures if (item.procedure == "pooled") == pooled}
        items = [figures.get(key) for key in part.keys]
        if not any(items):
            continue
        if strength := [item for item in items if item and item.procedure]:
            adopted = " (принято для сводной таблицы)" if all(item.accepted for item in strength) else ""
            text = f"{own.element}: φ и c — {PROCEDURES[strength[0].procedure]}{adopted}"
            yield [Cell(text, style="group", across=len(part.widths_mm))]
        titles = remarks.statistics_titles(confidences)
        cells = [remarks.statistics(item, confidences) if item else {} for item in items]
        for name, title in titles.items():
            line = [column.get(name, EMPTY) for column in cells]
            if any(cell.value is not None for cell in line):
                yield [label(title, _LABEL_COLUMNS), *line, *[EMPTY] * part.has_soil]
