"""What the rows of a table say against its header."""

import re
from itertools import pairwise

from ..cells import is_missing, shown
from ..format import Remark
from ..units import unit_named
from .entry import Entry
from .headings import sense_of
from .senses import MECHANICAL, RECORD, Sense
from .table import Table
from .values import Values
from .words import words_of

_CONDITION = re.compile("состояни|услови|схем|режим|вид испытани|(?P<note>примечани)", re.IGNORECASE)
_OF_A_STATE = re.compile(r"состояни|\b(после|при) ", re.IGNORECASE)
_UNUSUAL_TEST = re.compile(r"остаточн|плашк|повторн\w+ (срез|сдвиг|нагруж)|м[её]рзл|(?<!не )\bнарушенн", re.IGNORECASE)


def raise_all(entries: list[Entry], values: Values) -> None:
    table = values.table
    _refuse_subheadings(table)
    _doubt_states(entries, values)
    _doubt_soaking(table, values)
    _doubt_tests(table, values)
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
    """In a title, a caption or a column of conditions. «Песок водонасыщенный» over some rows is a soil's name."""
    stated = any(field.state == "saturated" for field in table.fields)
    rows = [*table.remarks, *table.captions, *(() if stated else table.header.preamble)]
    texts: list[tuple[int | None, str]] = [(row, text) for row in rows if _OF_A_STATE.search(text := table.text(row))]
    texts += [] if stated else [(None, table.sheet.name)]
    for field in table.fields:
        if not field.sense and (match := _CONDITION.search(field.title)):
            column = ((row, shown(table.sheet.cell(row, field.index))) for row in values.rows)
            texts += [(row, text) for row, text in column if not match["note"] or _OF_A_STATE.search(text)]
    soaked = [row for row, text in texts if words_of(text[:200]).state == "saturated"]
    if soaked and table.kind == "samples":
        text = (
            f"В таблице сказано о водонасыщении ({table.where(soaked[0])}), но состояние грунта берётся только из "
            "заголовков столбцов. Значения, полученные после водонасыщения, нужно вынести в свои столбцы."
        )
        values.ask(f"{table.mark}soaking", text, [("right", "читать по заголовкам столбцов")])


def _doubt_tests(table: Table, values: Values) -> None:
    """A column with such words in its heading is left unread, but a title may or may not speak of every column."""
    if not values.rows or not any(field.name in MECHANICAL for field in table.fields):
        return
    titles = range(table.header.preamble.start, table.header.row - len(table.header.above[0]))
    for row in (None, *titles, *(row for row in table.remarks if row < values.rows[-1])):
        if _UNUSUAL_TEST.search(title := table.text(row)):
            text = (
                f"Надпись «{title[:100]}» ({table.where(row)}) говорит об особых испытаниях, а в статистику их "
                "результаты войдут как обычные. Такие столбцы лучше оставить непрочитанными."
            )
            values.ask(f"{table.mark}tests", text, [("right", "читать как обычные испытания")])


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
