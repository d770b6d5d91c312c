"""A file's samples, boreholes and strata, row by row. Nothing here touches the database."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from projects.keys import fold

from ...documents.columns import KEY_TITLES
from ..cells import is_missing, shown
from ..format import Choices, Column, Reading, Remark, Upload
from ..tables import Sheet, UnreadableError, column_letters, sheets_of
from . import doubts
from .captions import spelling
from .entry import Entry
from .groups import apply_captions
from .header import Header, find_header, find_headers
from .layout import fields_of
from .senses import RECORD, Sense, meanings
from .table import Table
from .values import BAD, Values

_SHEARS = {
    ("drained", "natural"): "консолидированно-дренированный срез, природная влажность",
    ("drained", "saturated"): "консолидированно-дренированный срез, водонасыщенное состояние",
    ("quick", "natural"): "неконсолидированный быстрый срез, природная влажность",
    ("quick", "saturated"): "неконсолидированный быстрый срез, водонасыщенное состояние",
}


@dataclass
class Statement:
    samples: list[Entry] = field(default_factory=list)
    strata: list[Entry] = field(default_factory=list)
    boreholes: list[Entry] = field(default_factory=list)


def headers_of(upload: Upload) -> list[tuple[Sheet, Header | None]]:
    """If no sheet has a header that we know, each is given its likeliest, for the user to explain."""
    sheets = sheets_of(upload)
    if "headers" not in upload.parsed:
        upload.parsed["headers"] = list(map(find_headers, sheets))
    if not any(found := upload.parsed["headers"]):
        return [(sheet, find_header(sheet, guess=True)) for sheet in sheets]
    return [(sheet, header) for sheet, headers in zip(sheets, found, strict=True) for header in headers or [None]]


def read_statement(upload: Upload, choices: Choices) -> Reading[Statement]:
    reading, keys, senses = Reading(Statement()), Counter[str](), list[Sense]()
    headers = headers_of(upload)
    if not any(header for _, header in headers):
        raise UnreadableError(
            "Не найден заголовок таблицы: нужны столбцы «Лабораторный номер», «Выработка» и «Глубина»."
        )
    if any(header and _is_our_report(sheet, header) for sheet, header in headers):
        raise UnreadableError(
            "Эту таблицу сформировал GruntWeb. В ней рассчитанные, исключённые и неутверждённые значения "
            "стоят рядом с измеренными, поэтому она не импортируется. Перенесите нужные в «Шаблон ведомости»."
        )
    for number, (sheet, header) in enumerate(headers, start=1):
        fields = fields_of(header, choices.columns, keys) if header else []
        table = header and Table(sheet, header, fields, reading, f"{number}:" * (number > 1))
        if table and (table.known or len(headers) == 1):
            _read(table, choices)
        elif any(cell != "" for row in sheet.rows for cell in row):
            message = "На листе нет знакомых заголовков; он не прочитан."
            reading.warnings.append(Remark(sheet.where(), message))
        if table:
            reading.columns += _columns(table)
            senses += table.known
    reading.meanings, content = meanings(senses), reading.content
    content.samples = _joined(content.samples, reading)
    if not (content.samples or content.strata or content.boreholes or reading.errors):
        reading.errors.append(Remark("файл", "Под заголовком нет ни одной пробы, выработки или слоя."))
    return reading


def _is_our_report(sheet: Sheet, header: Header) -> bool:
    """A statement of `labtests.documents`, or the file of `labtests.query`."""
    titles = tuple(next(filter(None, reversed(texts)), "") for texts in header.own)
    titled = shown(sheet.cell(0, 0)).startswith("Ведомость результатов испытаний грунтов по ")
    return (titled and titles[: len(KEY_TITLES)] == KEY_TITLES) or titles[-3:] == ("Журналы", "Протоколы", "Примечание")


def _columns(table: Table) -> list[Column]:
    columns = []
    for item in table.fields:
        below = (table.sheet.cell(row, item.index) for row in range(table.header.end, table.header.stop))
        examples = [shown(cell)[:60] for cell in islice((cell for cell in below if not is_missing(cell)), 3)]
        if item.sense or examples:
            where = table.sheet.where(column=item.index)
            heading = " · ".join(filter(None, [*table.header.above[item.index], item.title]))
            unit = item.unit if item.sense and item.name not in RECORD else ""
            columns.append(Column(item.key, where, heading, examples, item.sense.key if item.sense else "", unit))
    return columns


def _read(table: Table, choices: Choices) -> None:
    if errors := list(table.header_errors()):
        table.reading.errors += errors
        return
    table.reading.warnings += table.header_warnings()
    rows = table.rows()
    entries, values = [Entry(table, row) for row in rows], Values(table, rows, choices.answers)
    columns = {sense: values.column(sense) for sense in reversed(table.known)}
    used = {sense[:2] for sense, column in columns.items() if any(value is not None for value in column)}
    for sense, column in columns.items():
        if (sense.field == "fraction" and sense[:2] in used) or any(value is not None for value in column):
            _put(entries, _shear(table, values, sense) if sense.field == "tau_mpa" else sense, column)
    apply_captions(entries, values)
    doubts.raise_all(entries, values)
    getattr(table.reading.content, table.kind).extend(entries)


def _put(entries: list[Entry], sense: Sense, column: list[object]) -> None:
    name = sense.field
    for entry, value in zip(entries, column, strict=True):
        if value is BAD:
            entry.bad += (name,)
        elif name not in RECORD:
            entry.values[sense] = value if isinstance(value, float) else None
        elif value is not None:
            entry.cells[name] = f"{value:.3f}" if isinstance(value, float) else str(value)


def _shear(table: Table, values: Values, sense: Sense) -> Sense:
    """These points join the laboratory's own shear tests in statistics, so their conditions must be known."""
    stated = "drained" if sense.scheme == "consolidated" else sense.scheme
    possible = {
        f"{scheme}@{state}": label
        for (scheme, state), label in _SHEARS.items()
        if stated in ("", scheme) and sense.state in ("", state)
    }
    answer = next(iter(possible))
    if len(possible) > 1:
        where = table.where(field=table.known[sense])
        text = f"При каких условиях получено сопротивление срезу ({where} и подобные)?"
        answer = (
            values.ask(
                "-".join(filter(None, [f"{table.mark}shear", stated, sense.state])), text, list(possible.items())
            )
            or answer
        )
    scheme, state = answer.split("@")
    settled = Sense(sense.field, state, "shear", scheme, None, sense.pressure)
    if table.known.setdefault(settled, table.known[sense]) is not table.known[sense]:
        message = f"Означает то же, что столбец {column_letters(table.known[settled].index)}: {settled.label}."
        table.reading.errors.append(Remark(table.where(field=table.known[sense]), message))
    return settled


def _joined(entries: list[Entry], reading: Reading[Statement]) -> list[Entry]:
    """One entry for each sample. It may have a row on several sheets, which must agree."""
    first: dict[object, Entry] = {}
    for entry in entries:
        number = entry.cells.get("number", "")
        known = first.setdefault(fold(number) or id(entry), entry)
        if known is entry:
            continue
        if twin := next((other for other in (known, *known.more) if other.table is entry.table), None):
            reading.errors.append(Remark(entry.where("number"), f"номер «{number}» уже был в строке {twin.row + 1}"))
            continue
        clashes: list[Sense | str] = [
            name
            for name, text in entry.cells.items()
            if (held := known.cells.setdefault(name, text)) != text and spelling(name, held) != spelling(name, text)
        ]
        for sense, value in entry.values.items():
            if known.values.get(sense) is None:
                known.values[sense] = value
            elif value not in (None, known.values[sense]):
                clashes.append(sense)
        for item in clashes:
            reading.errors.append(Remark(entry.where(item), f"У пробы {number} другое значение: {known.where(item)}."))
        known.bad, known.more = known.bad + entry.bad, (*known.more, entry)
    return list(first.values())
