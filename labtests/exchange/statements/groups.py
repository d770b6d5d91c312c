"""Giving rows the borehole and the element of the captions that they stand under."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..format import Remark
from .captions import Caption, spelling
from .entry import Entry
from .senses import Sense
from .values import Values

_TITLES = {"borehole": "Выработка", "element": "ИГЭ"}
_MOST_LISTED = 30
_PAGE_BREAK = re.compile(r"(продолжение|окончание|лист|стр(аница)?)\b", re.IGNORECASE)


@dataclass
class _Group:
    row: int | None  # of its caption; None for the sheet's name, or where there is none
    caption: Caption
    entries: list[Entry] = field(default_factory=list)


def apply_captions(entries: list[Entry], values: Values) -> None:
    table = values.table
    for kind in _TITLES if table.kind == "samples" else ["borehole"] if table.kind == "strata" else ():
        if table.has_captions(kind):
            groups = list(_groups(entries, values, kind))
            if groups[0].entries and groups[-1].caption and not groups[-1].entries and Sense(kind) not in table.known:
                message = "Похоже, надписи стоят под своими строками, а читаются они как заголовки. Поставьте их выше."
                table.reading.errors.append(Remark(table.where(groups[-1].row), message))
        elif Sense(kind) not in table.known and table.sheet_caption.get(kind):
            groups = [_Group(None, table.sheet_caption, entries)]
        else:
            continue
        if taken := [text for group in groups if (text := _apply(group, values, kind))]:
            source = "по надписям" if table.has_captions(kind) else "по названию листа"
            listed = "; ".join(taken[:_MOST_LISTED]) + " и так далее" * (len(taken) > _MOST_LISTED)
            table.reading.warnings.append(Remark(table.where(), f"{_TITLES[kind]} {source}: {listed}."))


def _groups(entries: list[Entry], values: Values, kind: str) -> Iterator[_Group]:
    """Captions nest in the order in which they first appear, and an outer one ends the inner."""
    table, by_row = values.table, {entry.row: entry for entry in entries}
    outer = next(name for caption in table.captions.values() for name in caption)
    group, remark = _Group(None, {}), None
    for row in sorted([*by_row, *table.captions, *table.remarks]):
        caption = table.captions.get(row, {})
        if entry := by_row.get(row):
            if remark is not None and not _goes_on(values, group, kind, remark, entry):
                yield group
                group = _Group(None, {})
            group.entries.append(entry)
            remark = None
        elif kind in caption or (outer in caption and group.entries):
            yield group
            group, remark = _Group(row, caption) if kind in caption else _Group(None, {}), None
        elif not caption and group.caption and group.entries and not _PAGE_BREAK.match(table.text(row)):
            remark = row
    yield group


def _goes_on(values: Values, group: _Group, kind: str, remark: int, entry: Entry) -> bool:
    """Words such as «Насыпной грунт» may be a note, or may head rows that belong to something else."""
    table, name = values.table, group.caption[kind]
    if kind in entry.cells:
        return spelling(kind, entry.cells[kind]) == spelling(kind, name)
    text = (
        f"Относятся ли строки под надписью «{table.text(remark)[:60]}» ({table.where(remark)}) "
        f"к группе «{table.text(group.row)[:60]}»?"
    )
    return values.ask(f"{table.mark}{kind}:{remark + 1}", text, [("yes", "да"), ("no", "нет")]) == "yes"


def _apply(group: _Group, values: Values, kind: str) -> str:
    """Returns what was taken from the caption, in words."""
    table, name, title = values.table, group.caption.get(kind), _TITLES[kind]
    takers = [entry for entry in group.entries if kind not in entry.cells]
    written = {entry.cells[kind] for entry in group.entries if kind in entry.cells}
    if name and any(spelling(kind, text) != spelling(kind, name) for text in written):
        text = (
            f"Надпись «{table.text(group.row)[:60]}» ({table.where(group.row)}) расходится со столбцом «{title}» "
            "в строках под ней. Чему верить здесь и в других таких местах таблицы?"
        )
        answer = values.ask(f"{table.mark}{kind}", text, [("column", "столбцу"), ("caption", "надписи")])
        takers = group.entries if answer == "caption" else []
    if not takers:
        return ""
    first, last = takers[0].row + 1, takers[-1].row + 1
    rows = f"строка {first}" if first == last else f"строки {first}–{last}"
    if name is None:
        return f"{rows} — надписи нет"
    if not name:
        message = f"{title} в надписи читается неоднозначно. Оставьте в ней один номер или заполните столбец ({rows})."
        table.reading.errors.append(Remark(table.where(group.row), message))
        return ""
    for entry in takers:
        entry.cells[kind] = name
    if kind == "borehole" and "elevation_m" in group.caption and Sense("elevation_m") not in table.known:
        takers[0].cells["elevation_m"] = elevation = group.caption["elevation_m"]
        name += f" (отметка устья {elevation.replace('.', ',')} м)"
    return f"{rows} — {name}"
