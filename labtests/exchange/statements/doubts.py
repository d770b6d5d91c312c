"""What the rows of a table say against its header."""

import re
from itertools import pairwise

from ..cells import is_missing, shown
from ..format import Remark
from ..units import unit_named
from .entry import Entry
from .headings import sense_of
from .senses import RECORD, Sense
from .table import Table
from .values import Values
from .words import words_of

_CONDITION = re.compile("состояни|услови|схем|режим", re.IGNORECASE)


def raise_all(entries: list[Entry], values: Values) -> None:
    table = values.table
    _refuse_subheadings(table)
    _doubt_states(entries, values)
    _doubt_soaking(table, values)
    _carry_elements(table, entries, values)


def _refuse_subheadings(table: Table) -> None:
    """Other headings or units over the same columns, in a row that names no sample."""
    for row in table.remarks:
        for field in table.fields:
            text = shown(table.sheet.cell(row, field.index))[:200]
            if not field.sense or field.name in RECORD or is_missing(text) or text in field.title.split(" · "):
                continue
            unit, sense = unit_named(text) or words_of(text).unit, sense_of([words_of(text)], [])
            if unit not in ("", field.unit) or (sense and sense.field not in (field.name, *RECORD)):
                message = f"Посреди таблицы другой заголовок: «{text[:60]}». Повторите над ним заголовок целиком."
                table.reading.errors.append(Remark(table.where(row, field), message))


def _doubt_states(entries: list[Entry], values: Values) -> None:
    """Moving a column moves the title of its group, and nothing but the numbers shows that."""
    pairs = ([entry.values.get(Sense("w_pct", state)) for state in ("natural", "saturated")] for entry in entries)
    gains = [soaked - natural for natural, soaked in pairs if natural is not None and soaked is not None]
    if len(gains) >= 3 and sum(gain < 0 for gain in gains) > 2 * len(gains) / 3:
        where = values.table.where(field=values.table.known[Sense("w_pct", "saturated")])
        text = (
            f"После водонасыщения влажность у большинства проб ниже природной ({where}). Похоже, надписи стоят "
            "не над своими столбцами: исправьте файл или значения столбцов."
        )
        values.ask(f"{values.table.mark}states", text, [("right", "состояния указаны верно")])


def _doubt_soaking(table: Table, values: Values) -> None:
    """In a caption or in a column of conditions. «Песок водонасыщенный» over an element's rows is a soil's name."""
    captions = ((row, " ".join(map(shown, table.sheet.rows[row]))) for row in [*table.remarks, *table.captions])
    texts = [(row, text) for row, text in captions if re.search(r"состояни|\b(после|при) ", text.lower())]
    for field in table.fields:
        if not field.sense and _CONDITION.search(field.title):
            texts += [(row, shown(table.sheet.cell(row, field.index))) for row in values.rows]
    soaked = next((row for row, text in texts if words_of(text.strip()[:200]).state == "saturated"), None)
    if soaked is not None and table.kind == "samples":
        text = (
            f"В таблице сказано о водонасыщении ({table.where(soaked)}), но состояние грунта берётся только из "
            "заголовков столбцов. Значения, полученные после водонасыщения, нужно вынести в свои столбцы."
        )
        values.ask(f"{table.mark}soaking", text, [("right", "читать по заголовкам столбцов")])


def _carry_elements(table: Table, entries: list[Entry], values: Values) -> None:
    """A text file keeps only the first cell of a merged one. But a sample may also have no element."""
    column = [entry.cells.get("element") for entry in entries]
    named = list(filter(None, column))
    if table.kind != "samples" or table.has_captions("element") or not (column and column[0]):
        return
    if not len(set(named)) == len(named) <= len(column) / 2:
        return
    text = f"Каждый ИГЭ записан один раз ({table.where(field=table.known[Sense('element')])}). Что в пустых ячейках?"
    options = [("above", "тот же ИГЭ, что выше"), ("none", "ИГЭ не указан")]
    if values.ask(f"{table.mark}elements", text, options) == "above":
        for above, entry in pairwise(entries):
            entry.cells.setdefault("element", above.cells["element"])
