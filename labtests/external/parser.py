"""The lines of an AGS4 file, as groups of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from ..exchange import limits
from ..exchange.format import Remark
from ..exchange.limits import UnreadableError
from . import latin

_AGS4 = re.compile(r'^[ \t]*"?GROUP"? *([,;\t]) *"?[A-Z0-9]{3,4}\b', re.MULTILINE)
_AGS3 = re.compile(r'^[ \t]*"\*\*\??[A-Z]{4}"', re.MULTILINE)


@dataclass
class Group:
    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    units_line: int = 0
    rows: list[list[str]] = field(default_factory=list)  # each starts with the word DATA, as `headings` with HEADING
    lines: list[int] = field(default_factory=list)


def place(group: str, line: int, heading: str = "") -> str:
    return f"группа {group}, строка {line}" + (f", {heading}" if heading else "")


def looks_like_ags(text: str) -> bool:
    text = text.replace("\r", "\n")
    return bool((_AGS4.search(text) and "HEADING" in text) or _AGS3.search(text))


def parse(text: str, wanted: Container[str], errors: list[Remark]) -> list[Group]:
    """Faults in a group that is not `wanted` are passed over, unless they hide the start of the next."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    start = _AGS4.search(text)
    if not start and _AGS3.search(text):
        raise UnreadableError(
            "Это файл AGS3, а читается только AGS4. Попросите отправителя выгрузить данные в формате AGS4."
        )
    if not start:
        raise UnreadableError("Это не файл AGS4: в нём нет ни одной строки GROUP.")
    if excess := limits.excess(text.count("\n"), 0, text.count(start[1])):
        raise UnreadableError(f"В файле {excess}. Разделите его на части.")
    groups: list[Group] = []
    for line, cells in _lines(text, start[1]):
        if cells and cells[0] == "DATA" and groups and len(cells) == len(groups[-1].headings):
            groups[-1].rows.append(cells)
            groups[-1].lines.append(line)
        elif cells and cells[0].strip() == "GROUP" and len(cells) > 1:
            groups.append(Group(cells[1].strip(), line))
        elif cells and cells[0].strip() == "HEADING" and groups and groups[-1].headings:
            message = "Второй заголовок в группе: строка GROUP над ним пропущена или попала в незакрытую кавычку."
            errors.append(Remark(place(groups[-1].name, line), message))
            groups.append(Group("", line))
        elif groups and (fault := _take(groups[-1], line, cells)) and groups[-1].name in wanted:
            errors.append(Remark(place(groups[-1].name, line), fault))
        elif not groups and cells and cells[0] in ("HEADING", "DATA"):
            errors.append(Remark(f"строка {line}", "Данные стоят выше первой строки GROUP."))
    for group in groups:
        _restore(group)
    return groups


def _lines(text: str, separator: str) -> Iterator[tuple[int, list[str] | None]]:
    """Each record with the line where it starts; None for one whose quotes are wrong."""
    if separator != "\t" and (" \n" in text or "\t\n" in text):
        text = re.sub(r'"[ \t]+\n(?="|\n|\Z)', '"\n', text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        line = reader.line_num + 1
        try:
            yield line, next(reader)
        except csv.Error:
            yield line, None
        except StopIteration:
            return


def _take(group: Group, line: int, cells: list[str] | None) -> str:
    """Add a line to its group, or say what is wrong with it."""
    if cells is None:
        return "Кавычка не закрыта или стоит не на месте. Кавычку внутри текста нужно удвоить."
    word, width = cells[0].strip() if cells else "", len(group.headings)
    if word == "TYPE" or not (word or "".join(cells).strip()):
        return ""
    if word == "HEADING" and not width:
        group.headings = [cell.strip().upper() for cell in cells]
        while not group.headings[-1]:
            group.headings.pop()
        twice = [name for name, count in Counter(group.headings).items() if count > 1]
        return f"Заголовок повторяется: {', '.join(twice)}." if twice else ""
    if word not in ("DATA", "UNIT") or (word == "UNIT" and group.units):
        return f"Строка начинается с «{word[:20]}», а здесь ожидается DATA."
    if not width:
        return "Выше нет строки HEADING."
    if len(cells) != width and (len(cells) < width or any(cells[width:])):
        return f"Ячеек в строке {len(cells)}, а в заголовке {width}: значения могли сдвинуться."
    if word == "UNIT":
        group.units, group.units_line = [cell.strip() for cell in cells], line
    else:
        group.rows.append(cells)
        group.lines.append(line)
    return ""


def _restore(group: Group) -> None:
    if (name := group.name + latin.EXACT) in group.headings:
        at = group.headings.index(name)
        for row in group.rows:
            for heading, text in latin.restored(row[at], dict(zip(group.headings, row, strict=False))).items():
                row[group.headings.index(heading)] = text
